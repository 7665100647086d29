"""The planner: it gathers the plans, estimates the promising ones, and builds the best.

Lower bounds spare most of the estimates, and estimates spare most of the building. All searches
are bounded by work, so the choice is reproducible.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple, NoReturn

from xmdd.bdd import Bdd
from xmdd.circuit.block import Block
from xmdd.circuit.builder import Estimate
from xmdd.circuit.signature import Signature
from xmdd.errors import BudgetError, LimitError
from xmdd.limits import Limits
from xmdd.model import Model
from xmdd.support import progress
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.candidate import Candidate
from xmdd.synthesis.problem import Problem, Strategy
from xmdd.synthesis.strategies import STRATEGIES, WITHOUT_BDD

_Key = tuple[int, ...]


class _Cancellation(NamedTuple):
    """The least share of an estimate that cancellation was seen to leave, in random trials."""

    most_gates: int
    left: float
    left_of_tidy: float


_THOROUGH = (
    _Cancellation(120, 0.58, 0.76),
    _Cancellation(5_000, 0.62, 0.88),
    _Cancellation(20_000, 0.92, 0.92),
)
"""Larger circuits are chosen by their estimates alone, since building a loser would take long."""
_QUICK = (_Cancellation(60, 0.62, 0.78), _Cancellation(300, 0.7, 0.88))
"""For the default budget, which is meant to be fast."""
_FEWEST_NODES_TO_SPARE = 200
"""The searches on a smaller diagram are quick, and always run in full."""
_MOST_GATES_FOR_A_FRONT = 5_000
"""Under "t_depth", a circuit this small is built for every budget, to find the shallowest."""


class Planner:
    """The plans for one oracle, from the strategies that the user's `choice` selects."""

    def __init__(
        self, model: Model, signature: Signature, budget: Budget, choice: str, limits: Limits
    ) -> None:
        self._budget = replace(budget, is_named=choice != "auto", leader=None)
        self._choice, self._limits, self._limit = choice, limits, budget.limit
        self._problem = Problem(model, signature, self._find_bdd, self._solve)
        self._qubits = signature.qubits
        self.candidates: list[Candidate] = []
        self._shallow: list[Candidate] = []
        """The plans that are made for T-depth, which only building them tells."""
        self._gather()

    def _find_bdd(self, model: Model) -> Bdd | None:
        if self._choice == WITHOUT_BDD and model.has_netlist:
            return None
        return model.quick_bdd if self._choice == "auto" else model.bdd

    def _solve(self, model: Model, signature: Signature, budget: Budget) -> Block:
        return Planner(model, signature, budget, "auto", self._limits).choose().block

    def _gather(self) -> None:
        chosen = [each for each in STRATEGIES if self._choice in ("auto", each.chosen_by)]
        late = [each for each in chosen if each.chosen_by != WITHOUT_BDD]
        for strategy in chosen:
            if strategy not in late:
                for each in self._offers(strategy, self._budget):
                    (self._shallow if each.plan.is_for_depth else self.candidates).append(each)
        if late and self._problem.bdd is not None:
            budget = self._with_leader(len(self._problem.bdd))
            self.candidates[:0] = [c for each in late for c in self._offers(each, budget)]

    def _offers(self, strategy: Strategy, budget: Budget) -> list[Candidate]:
        progress.report("planning", STRATEGIES.index(strategy), len(STRATEGIES))
        name = strategy.name if self._choice == "auto" else self._choice
        return [
            Candidate(name, plan, self._problem) for plan in strategy.plans(self._problem, budget)
        ]

    def _with_leader(self, nodes: int) -> Budget:
        """The budget, with what a long search on the diagram would have to beat."""
        budget = self._budget
        if budget.whole_front or nodes < _FEWEST_NODES_TO_SPARE:
            return budget
        key = self._volume if budget.ancillas == "auto" else budget.rank
        leader = self._best_estimated(key, self._limit)
        return replace(budget, leader=leader.estimate) if leader else budget

    def choose(self) -> Candidate:
        """The best plan within the options' budget."""
        if self._budget.objective == "t_depth":
            return min(self._by_depth(), key=lambda each: self._budget.score(each.block.cost))
        if self._budget.ancillas == "auto":
            return self._cheapest(self._volume, None, _QUICK) or self._refuse()
        best = self._cheapest(self._budget.rank, self._limit, _THOROUGH)
        return best or self._refuse()

    def front(self) -> list[Candidate]:
        """The best plan for each budget, the largest budget first. Some may be dominated."""
        if self._budget.objective == "t_depth":
            return self._by_depth()
        return self._each_budget() or self._refuse()

    def _each_budget(self, most_gates: float = inf) -> list[Candidate]:
        limit, found = self._limit, []
        while best := self._cheapest(self._budget.rank, limit, _THOROUGH):
            if best.estimate.t + best.estimate.cx > most_gates:
                break
            found.append(best)
            limit = best.estimate.ancillas - 1
        return found

    def _by_depth(self) -> list[Candidate]:
        """The plans for depth that fit, and those for T, which may be shallower on few ancillas."""
        found = [each for each in self._shallow if self._is_allowed(each, self._limit)]
        best = self._cheapest(self._budget.rank, self._limit, _THOROUGH)
        if best is None:
            return found or self._refuse()
        if self._budget.whole_front:
            return found + self._each_budget()
        return [*found, best, *self._each_budget(_MOST_GATES_FOR_A_FRONT)]

    def _cheapest(
        self, key: Callable[[Estimate], _Key], limit: int | None, sizes: Sequence[_Cancellation]
    ) -> Candidate | None:
        """The plan of the least estimate or, among small circuits, one that cancels better.

        Those tried are the best of each kind for each number of ancillas, with measurement and
        without. More freedom only adds to them, so it cannot raise the real cost.
        """
        if (best := self._best_estimated(key, limit)) is None:
            return None
        gates = best.estimate.t + best.estimate.cx
        shares = next((each for each in sizes if gates <= each.most_gates), None)
        if shares is None:
            return best

        def may_win(candidate: Candidate, estimate: Estimate, leader: Candidate) -> bool:
            left = shares.left_of_tidy if candidate.plan.cancels_little else shares.left
            return key(estimate)[0] * left <= key(leader.cost)[0]

        allowed = [
            each
            for each in self.candidates
            if may_win(each, each.expected, best) and self._is_allowed(each, limit)
        ]
        least: dict[tuple[str, bool, bool, int], _Key] = {}
        for each in sorted(allowed, key=lambda each: key(each.estimate)):
            kind = (
                each.strategy,
                each.plan.measure,
                each.plan.cancels_little,
                each.estimate.ancillas,
            )
            is_best_of_kind = least.setdefault(kind, key(each.estimate)) == key(each.estimate)
            if is_best_of_kind and may_win(each, each.estimate, best):
                best = min(best, each, key=lambda c: key(c.cost))
        return best

    def _volume(self, estimate: Estimate) -> _Key:
        return self._budget.volume(estimate, self._qubits + estimate.ancillas)

    def _best_estimated(
        self, key: Callable[[Estimate], _Key], limit: int | None
    ) -> Candidate | None:
        """The plan with the least key among those that fit."""
        best = None
        for done, each in enumerate(sorted(self.candidates, key=lambda c: key(c.expected))):
            if best and key(each.expected) >= key(best.estimate):
                break
            progress.report("estimating", done)
            if self._is_allowed(each, limit) and (
                not best or key(each.estimate) < key(best.estimate)
            ):
                best = each
        return best

    def _is_allowed(self, candidate: Candidate, limit: int | None) -> bool:
        return (
            self._fits(candidate.expected, limit)
            and candidate.is_possible
            and self._fits(candidate.estimate, limit)
        )

    def _fits(self, estimate: Estimate, limit: int | None) -> bool:
        within_budget = limit is None or estimate.ancillas <= limit
        return within_budget and estimate.t + estimate.cx <= self._limits.gates

    def _refuse(self) -> NoReturn:
        subject, other_way = "every circuit found", ""
        if self._choice != "auto":
            subject = f"every circuit of the strategy {self._choice!r}"
            other_way = ", or let strategy='auto' choose"
        smallest = self._best_estimated(lambda estimate: (estimate.ancillas,), None)
        if smallest is None:
            refusal = self._limits.refusal("gates", f"{subject} has too many gates")
            raise LimitError(refusal + other_way)
        enough, fault = smallest.estimate.ancillas, f"needs more than {self._limit} ancillas"
        bounds = [each.expected for each in self.candidates]
        if any(not self._fits(bound, None) for bound in bounds if bound.ancillas < enough):
            fault += f", or is past the limit 'gates' of {self._limits.gates:,}"
        if self._choice == "auto" and self._problem.bdd is None:
            other_way = ". The BDD was not built, being slow; strategy='network' waits for it"
        raise BudgetError(f"{subject} {fault}; ancillas={enough} would do{other_way}", enough)
