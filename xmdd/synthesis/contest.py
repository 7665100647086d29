"""Finds the cheapest of many plans, with as few of them estimated and built as possible.

The plans are taken in the order of what they are expected to cost at least. Once that is no better
than the best estimate so far, the rest are skipped. Cancellation can take a good share off a small
circuit, so there the near rivals are built too, and their real costs decide.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from xmdd.circuit.builder import Estimate
from xmdd.support import progress
from xmdd.synthesis.candidate import Candidate
from xmdd.synthesis.plan import Plan

Key = Callable[[Estimate], tuple[int, ...]]
"""Orders estimates, the best first. Its first number is the one that matters most."""


class Cancellation(NamedTuple):
    """The least share of an estimate that cancellation was seen to leave, in random trials."""

    most_gates: int
    """The size of the circuits to which this applies."""
    left: float
    left_if_little: float
    """The same for a plan that `cancels` little."""

    def left_of(self, plan: Plan) -> float:
        if plan.cancels == "next to nothing":
            return _LEFT_IF_NEXT_TO_NOTHING
        return self.left_if_little if plan.cancels == "little" else self.left


THOROUGH = (
    Cancellation(120, 0.58, 0.76),
    Cancellation(5_000, 0.62, 0.88),
    Cancellation(20_000, 0.92, 0.92),
)
"""Larger circuits are chosen by their estimates alone, since building a loser would take long."""
QUICK = (Cancellation(60, 0.62, 0.78), Cancellation(300, 0.7, 0.88))
"""For the default budget, which is meant to be fast."""
_LEFT_IF_NEXT_TO_NOTHING = 0.99


class Contest:
    """The candidates for one oracle. None with more than `most_gates` is allowed."""

    def __init__(self, most_gates: int) -> None:
        self.candidates: list[Candidate] = []
        self._most_gates = most_gates

    def cheapest(
        self, key: Key, limit: int | None, sizes: Sequence[Cancellation]
    ) -> Candidate | None:
        """The candidate of the least real cost on at most `limit` ancillas, if any fits.

        The rivals that are built are the best of each strategy on each number of ancillas, with
        measurement and without. More freedom only adds to those, so it cannot raise the cost.
        """
        if (best := self.best_estimated(key, limit)) is None:
            return None
        gates = best.estimate.t + best.estimate.cx
        shares = next((each for each in sizes if gates <= each.most_gates), None)
        if shares is None:
            return best

        def may_win(candidate: Candidate, estimate: Estimate, leader: Candidate) -> bool:
            return key(estimate)[0] * shares.left_of(candidate.plan) <= key(leader.cost)[0]

        rivals = self.allowed((c for c in self.candidates if may_win(c, c.expected, best)), limit)
        least: dict[tuple[str, bool, str, int], tuple[int, ...]] = {}
        for each in sorted(rivals, key=lambda each: key(each.estimate)):
            plan, rank = each.plan, key(each.estimate)
            kind = (each.strategy, plan.measure, plan.cancels, each.estimate.ancillas)
            if least.setdefault(kind, rank) == rank and may_win(each, each.estimate, best):
                best = min(best, each, key=lambda candidate: key(candidate.cost))
        return best

    def best_estimated(self, key: Key, limit: int | None) -> Candidate | None:
        """The candidate of the least estimate on at most `limit` ancillas, if any fits."""
        best = None
        for done, each in enumerate(sorted(self.candidates, key=lambda c: key(c.expected))):
            if best and key(each.expected) >= key(best.estimate):
                break
            progress.report("estimating", done)
            if self.allowed([each], limit) and (
                not best or key(each.estimate) < key(best.estimate)
            ):
                best = each
        return best

    def allowed(self, candidates: Iterable[Candidate], limit: int | None) -> list[Candidate]:
        """Those that have a circuit within the limits. One is estimated only if it may."""
        return [
            each
            for each in candidates
            if self.fits(each.expected, limit)
            and each.is_possible
            and self.fits(each.estimate, limit)
        ]

    def fits(self, estimate: Estimate, limit: int | None) -> bool:
        """Whether an estimate is within `limit` ancillas, and within the limit on gates."""
        within_budget = limit is None or estimate.ancillas <= limit
        return within_budget and estimate.t + estimate.cx <= self._most_gates
