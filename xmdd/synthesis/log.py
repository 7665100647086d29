"""What the planner tells the logger "xmdd.planner": a summary as INFO, and each plan as DEBUG."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from time import perf_counter
from typing import Any, Protocol

from xmdd.circuit.builder import Estimate
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.problem import Problem

LOGGER = logging.getLogger("xmdd.planner")


class Tried(Protocol):
    """What the log reads of a candidate."""

    strategy: str
    expected: Estimate

    @property
    def known(self) -> Estimate | None:
        """Its estimate, if that has been made and there is a circuit."""


def started(problem: Problem, budget: Budget) -> None:
    """Say what is being planned."""
    model, measure = problem.model, ", with measurement" * budget.measure
    LOGGER.info(
        f"planning a {problem.signature.kind} oracle of {len(model.inputs):,} inputs for the "
        f"least {budget.objective}, with ancillas={budget.ancillas}{measure}"
    )


@contextmanager
def asking(strategy: str) -> Iterator[list[Any]]:
    """Time a strategy while it fills the list with its offers."""
    offered: list[Any] = []
    start = perf_counter()
    yield offered
    if offered:
        LOGGER.info("%s: %d on offer after %.2f s", strategy, len(offered), perf_counter() - start)


def estimated(strategy: str, estimate: Estimate | None, seconds: float) -> None:
    """Say what a plan came to."""
    if LOGGER.isEnabledFor(logging.DEBUG):
        outcome = "no circuit" if estimate is None else _shown(estimate)
        LOGGER.debug("%s: estimated in %.2f s: %s", strategy, seconds, outcome)


def passed_over(strategy: str, forecast: Estimate, leader: Estimate) -> None:
    """Say why a search was not begun."""
    LOGGER.info(
        f"{strategy}: not searched; its forecast of {forecast.t:,} T and {forecast.cx:,} CX "
        f"does not beat {_shown(leader)}"
    )


def ended(candidates: Sequence[Tried], chosen: Tried, limit: int | None) -> None:
    """Say how each strategy did, and why its other plans were skipped."""
    if not LOGGER.isEnabledFor(logging.INFO):
        return
    for strategy in dict.fromkeys(each.strategy for each in candidates):
        own = [each for each in candidates if each.strategy == strategy]
        wide = [e for e in own if limit is not None and (e.known or e.expected).ancillas > limit]
        estimates = [each.known for each in own if each.known and each not in wide]
        skipped = [each.expected for each in own if not each.known and each not in wide]
        parts = (
            [f"{len(estimates)} estimated, the least {_shown(min(estimates))}"] if estimates else []
        )
        if skipped:
            least = f"{min(e.t for e in skipped):,} T and {min(e.cx for e in skipped):,} CX"
            parts.append(f"{len(skipped)} skipped, being expected to cost at least {least}")
        if wide:
            parts.append(f"{len(wide)} past the budget")
        LOGGER.info("%s: %s", strategy, "; ".join(parts))
    assert chosen.known
    LOGGER.info("chose %s: %s, before cancellation", chosen.strategy, _shown(chosen.known))


def _shown(estimate: Estimate) -> str:
    return f"{estimate.t:,} T and {estimate.cx:,} CX on {estimate.ancillas:,} ancillas"
