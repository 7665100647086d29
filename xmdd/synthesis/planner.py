"""The planner: it gathers the plans, estimates the promising ones, and builds the best.

Lower bounds spare most of the estimates, and estimates spare most of the building. All searches
are bounded by work, so the choice is reproducible.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple, NoReturn

from xmdd.circuit.builder import Estimate
from xmdd.errors import BudgetError, LimitError
from xmdd.model import Model
from xmdd.support import progress
from xmdd.synthesis.candidate import Candidate
from xmdd.synthesis.options import Options
from xmdd.synthesis.strategies import (
    NetlistOffers,
    bdd_candidates,
    diagram_candidates,
    shallow_bdd_candidates,
)
from xmdd.synthesis.task import is_dense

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
_MOST_NODES_AS_NETLIST = 20_000
"""A larger BDD's netlist takes ten seconds to plan, which only a hard limit is worth."""
_MOST_GATES_FOR_A_FRONT = 5_000
"""Under "t_depth", a circuit this small is built for every budget, to find the shallowest."""


class Planner:
    """The plans for one model under one set of options."""

    def __init__(self, model: Model, options: Options) -> None:
        self._options, self._limit = options, options.limit
        self._qubits = len(model.inputs) + (len(model.outputs) if options.kind == "bit" else 0)
        self.candidates: list[Candidate] = []
        self._shallow: list[Candidate] = []
        """The plans that are made for T-depth, which only building them tells."""
        self._lacks_bdd = False
        self._gather(model)

    def _gather(self, model: Model) -> None:
        options = self._options
        wants_depth, is_auto = options.objective == "t_depth", options.strategy == "auto"
        if options.strategy == "netlist" or (is_auto and self._tries_netlist(model)):
            offers = NetlistOffers(model, options)
            self.candidates += offers.cheap()
            self._shallow += offers.shallow() if wants_depth else ()
        if options.strategy == "netlist":
            return
        bdd = model.quick_bdd if is_auto else model.bdd
        if bdd is None:
            self._lacks_bdd = True
            return
        if is_auto and (model.has_netlist or not self._tries_netlist(model)):
            self.candidates += bdd_candidates(model, bdd, options)
            self._shallow += shallow_bdd_candidates(model, bdd, options) if wants_depth else ()
        # In front, since of two plans that tie the earlier is taken.
        self.candidates[:0] = diagram_candidates(bdd, self._with_leader(len(bdd)))

    def _with_leader(self, nodes: int) -> Options:
        """The options, with what a long search on the diagram would have to beat."""
        options = self._options
        if options.whole_front or nodes < _FEWEST_NODES_TO_SPARE:
            return options
        key = self._volume if options.ancillas == "auto" else options.rank
        leader = self._best_estimated(key, self._limit)
        return replace(options, t_to_beat=leader.estimate.t) if leader else options

    def _tries_netlist(self, model: Model) -> bool:
        """A BDD's netlist is `network`'s over again, so the default budget does without it.

        So does a dense table on a tight budget, where `walk` is several times cheaper.
        """
        options, limit = self._options, self._limit
        if model.has_netlist or options.objective == "t_depth":
            return True
        if limit is None:
            return options.ancillas == "any" and len(model.bdd) <= _MOST_NODES_AS_NETLIST
        return not (limit < len(model.inputs) and is_dense(model.bdd))

    def choose(self) -> Candidate:
        """The best plan within the options' budget."""
        if self._options.objective == "t_depth":
            return min(self._by_depth(), key=lambda each: self._options.score(each.counts))
        if self._options.ancillas == "auto":
            return self._cheapest(self._volume, None, _QUICK) or self._refuse()
        best = self._cheapest(self._options.rank, self._limit, _THOROUGH)
        return best or self._refuse()

    def front(self) -> list[Candidate]:
        """The best plan for each budget, the largest budget first. Some may be dominated."""
        if self._options.objective == "t_depth":
            return self._by_depth()
        return self._each_budget() or self._refuse()

    def _each_budget(self, most_gates: float = inf) -> list[Candidate]:
        limit, found = self._limit, []
        while best := self._cheapest(self._options.rank, limit, _THOROUGH):
            if best.estimate.t + best.estimate.cx > most_gates:
                break
            found.append(best)
            limit = best.estimate.ancillas - 1
        return found

    def _by_depth(self) -> list[Candidate]:
        """The plans for depth that fit, and those for T, which may be shallower on few ancillas."""
        found = [each for each in self._shallow if self._is_allowed(each, self._limit)]
        best = self._cheapest(self._options.rank, self._limit, _THOROUGH)
        if best is None:
            return found or self._refuse()
        if self._options.whole_front:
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
            left = shares.left_of_tidy if candidate.is_tidy else shares.left
            return key(estimate)[0] * left <= key(leader.cost)[0]

        allowed = [
            each
            for each in self.candidates
            if may_win(each, each.lower_bound, best) and self._is_allowed(each, limit)
        ]
        least: dict[tuple[str, bool, bool, int], _Key] = {}
        for each in sorted(allowed, key=lambda each: key(each.estimate)):
            kind = (each.strategy, each.measure, each.is_tidy, each.estimate.ancillas)
            is_best_of_kind = least.setdefault(kind, key(each.estimate)) == key(each.estimate)
            if is_best_of_kind and may_win(each, each.estimate, best):
                best = min(best, each, key=lambda c: key(c.cost))
        return best

    def _volume(self, estimate: Estimate) -> _Key:
        return self._options.volume(estimate, self._qubits + estimate.ancillas)

    def _best_estimated(
        self, key: Callable[[Estimate], _Key], limit: int | None
    ) -> Candidate | None:
        """The plan with the least key among those that fit."""
        best = None
        for done, each in enumerate(sorted(self.candidates, key=lambda c: key(c.lower_bound))):
            if best and key(each.lower_bound) >= key(best.estimate):
                break
            progress.report("estimating", done)
            if self._is_allowed(each, limit) and (
                not best or key(each.estimate) < key(best.estimate)
            ):
                best = each
        return best

    def _is_allowed(self, candidate: Candidate, limit: int | None) -> bool:
        return (
            self._fits(candidate.lower_bound, limit)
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
        bounds = [each.lower_bound for each in self.candidates]
        if any(not self._fits(bound, None) for bound in bounds if bound.ancillas < enough):
            fault += f", or is past the limit 'gates' of {options.limits.gates:,}"
        if self._lacks_bdd:
            other_way = ". The BDD was not built, being slow; strategy='network' waits for it"
        raise BudgetError(f"{subject} {fault}; ancillas={enough} would do{other_way}", enough)
