"""The planner: it gathers the plans, estimates the promising ones, and builds the best.

The plans on offer never depend on the ancilla budget, which only filters them. So one more ancilla
cannot make the choice worse. All searches are bounded by work, so the choice is reproducible.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, NoReturn

from xmdd.circuit.builder import ONE, Estimate, wire
from xmdd.errors import BudgetError, LimitError
from xmdd.model import Model
from xmdd.support import progress
from xmdd.synthesis import flow, network, paper, walk
from xmdd.synthesis.candidate import Candidate
from xmdd.synthesis.linear_structures import peel
from xmdd.synthesis.options import Options
from xmdd.synthesis.task import Plan, Task

_Key = tuple[int, ...]


class _Strategy(NamedTuple):
    plans: Callable[[Task, Options], Iterable[Plan]]
    peeled: bool


_STRATEGIES = {
    "network": _Strategy(network.plans, peeled=True),
    "walk": _Strategy(walk.plans, peeled=True),
    "flow": _Strategy(flow.plans, peeled=True),
    "paper": _Strategy(paper.plans, peeled=False),
}

_SECOND_LOOKS = {5_000: 0.62, 20_000: 0.92}
"""For circuits of up to so many gates, the least share of a estimate that cancellation leaves."""
_QUICK_SECOND_LOOKS = {300: 0.7}
"""The same for the default budget, which is meant to be fast."""
_TIDY_SHARE = 0.88
"""The same for a tidy plan, of any size."""
_LOPSIDED = 16


class Planner:
    """The plans for one model under one set of options."""

    def __init__(self, model: Model, options: Options) -> None:
        inputs, outputs = len(model.inputs), len(model.outputs)
        if options.kind == "bit":
            tokens = tuple(map(wire, range(inputs, inputs + outputs)))
            self._task = Task(model.bdd, tokens, inputs + outputs)
        else:
            self._task = Task(model.bdd, (ONE,) * outputs, inputs)
        self._options = options
        self._limit = None if isinstance(options.ancillas, str) else int(options.ancillas)
        self.candidates = list(self._gather())

    def _gather(self) -> Iterator[Candidate]:
        peeled = None
        for done, (name, strategy) in enumerate(_STRATEGIES.items()):
            if self._options.strategy not in ("auto", name):
                continue
            progress.report("planning", done, len(_STRATEGIES))
            if strategy.peeled:
                peeled = peeled or peel(self._task)
                plans: Iterable[Plan] = map(
                    peeled.around, strategy.plans(peeled.core, self._options)
                )
            else:
                plans = strategy.plans(self._task, self._options)
            yield from (Candidate(name, plan, self._task) for plan in plans)

    def choose(self) -> Candidate:
        """The best plan within the options' budget."""
        if self._options.ancillas == "auto":
            return self._cheapest(self._volume, None, _QUICK_SECOND_LOOKS) or self._refuse()
        return self._cheapest(self._options.rank, self._limit, _SECOND_LOOKS) or self._refuse()

    def front(self) -> list[Candidate]:
        """The plans that no other beats on both ancillas and cost, fewest ancillas first."""
        rank, limit = self._options.rank, self._limit
        front: list[Candidate] = []
        while best := self._cheapest(rank, limit, _SECOND_LOOKS):
            while front and rank(front[-1].cost)[0] >= rank(best.cost)[0]:
                front.pop()
            front.append(best)
            limit = best.estimate.ancillas - 1
        return front[::-1] or self._refuse()

    def _cheapest(
        self, key: Callable[[Estimate], _Key], limit: int | None, looks: dict[int, float]
    ) -> Candidate | None:
        """The best-estimated plan or, among small circuits, a near rival that cancels better.

        The rivals are the best of each kind for each number of ancillas, with measurement and
        without. More freedom only adds rivals, so it cannot raise the real cost.
        """
        if (best := self._best_estimated(key, limit)) is None:
            return None
        size = best.estimate.t + best.estimate.cx
        share = next((share for most, share in looks.items() if size <= most), None)
        if share is None:
            return best

        def may_win(rival: Candidate, estimate: Estimate, leader: Candidate) -> bool:
            least = max(share, _TIDY_SHARE) if rival.plan.is_tidy else share
            return key(estimate)[0] * least <= key(leader.cost)[0]

        rivals: dict[tuple[str, bool, bool, int], Candidate] = {}
        for each in self.candidates:
            if may_win(each, each.plan.lower_bound, best) and self._is_allowed(each, limit):
                group = (
                    each.strategy,
                    each.plan.measure,
                    each.plan.is_tidy,
                    each.estimate.ancillas,
                )
                rivals[group] = min(rivals.get(group, each), each, key=lambda c: key(c.estimate))
        for rival in sorted(rivals.values(), key=lambda each: key(each.estimate)):
            if may_win(rival, rival.estimate, best):
                best = min(best, rival, key=lambda each: key(each.cost))
        return best

    def _volume(self, estimate: Estimate) -> _Key:
        qubits = self._task.qubits + estimate.ancillas
        first, second, _ = self._options.rank(estimate)
        # A small gain in one count must not buy a flood of the other.
        first = max(first, (first + second // _LOPSIDED) // 2)
        return first * qubits, second * qubits, qubits

    def _best_estimated(
        self, key: Callable[[Estimate], _Key], limit: int | None
    ) -> Candidate | None:
        """The plan with the least key among those that fit. Floors spare most of the estimating."""
        best = None
        for done, each in enumerate(sorted(self.candidates, key=lambda c: key(c.plan.lower_bound))):
            if best and key(each.plan.lower_bound) >= key(best.estimate):
                break
            progress.report("estimating", done)
            if self._is_allowed(each, limit) and (
                not best or key(each.estimate) < key(best.estimate)
            ):
                best = each
        return best

    def _is_allowed(self, candidate: Candidate, limit: int | None) -> bool:
        return (
            self._fits(candidate.plan.lower_bound, limit)
            and candidate.is_possible
            and self._fits(candidate.estimate, limit)
        )

    def _fits(self, estimate: Estimate, limit: int | None) -> bool:
        within_budget = limit is None or estimate.ancillas <= limit
        return within_budget and estimate.t + estimate.cx <= self._options.limits.gates

    def _refuse(self) -> NoReturn:
        options = self._options
        subject, other_way = "every circuit found", ""
        if options.strategy != "auto":
            subject = f"every circuit of the strategy {options.strategy!r}"
            other_way = ", or let strategy='auto' choose"
        smallest = self._best_estimated(lambda estimate: (estimate.ancillas,), None)
        if smallest is None:
            refusal = options.limits.refusal("gates", f"{subject} has too many gates")
            raise LimitError(refusal + other_way)
        enough, fault = smallest.estimate.ancillas, f"needs more than {self._limit} ancillas"
        lower_bounds = [each.plan.lower_bound for each in self.candidates]
        if any(
            not self._fits(lower_bound, None)
            for lower_bound in lower_bounds
            if lower_bound.ancillas < enough
        ):
            fault += f", or is past the limit 'gates' of {options.limits.gates:,}"
        raise BudgetError(f"{subject} {fault}; ancillas={enough} would do{other_way}", enough)
