"""The planner: it asks each strategy for its plans, and takes the best within the budget.

It knows the strategies only through their table. All searches are bounded by counted work, so the
same problem gets the same circuit on every machine.
"""

from dataclasses import replace
from math import inf
from typing import NoReturn

from xmdd.circuit.builder import Estimate
from xmdd.errors import BudgetError, InputError, LimitError
from xmdd.limits import Limits
from xmdd.support import progress
from xmdd.synthesis import log
from xmdd.synthesis.budget import SMALL_CIRCUIT, Budget
from xmdd.synthesis.candidate import Candidate
from xmdd.synthesis.contest import QUICK, THOROUGH, Contest
from xmdd.synthesis.plan import Plan, Prospect
from xmdd.synthesis.problem import Problem, Strategy
from xmdd.synthesis.strategies import STRATEGIES, WITH_BDD

_MOST_GATES_FOR_A_FRONT = 5_000
"""Under "t_depth", a circuit this small is built for every budget, to find the shallowest."""


class Planner:
    """The plans for one problem, from the strategies that the user's `choice` selects."""

    def __init__(self, problem: Problem, budget: Budget, choice: str, limits: Limits) -> None:
        self._problem, self._choice, self._limits = problem, choice, limits
        self._budget = replace(budget, is_named=choice != "auto", leader=self._leader)
        self.contest = Contest(limits.gates)
        self._shallow: list[Candidate] = []
        log.started(problem, budget)
        self._gather([each for each in STRATEGIES if choice in ("auto", each.chosen_by)])

    def choose(self) -> Candidate:
        """The best plan within the budget. It raises `BudgetError` if there is none."""
        budget = self._budget
        if budget.objective == "t_depth":
            best = min(self._by_depth(), key=lambda each: budget.score(each.block.cost))
        else:
            sizes = QUICK if budget.ancillas == "auto" else THOROUGH
            best = self.contest.cheapest(self._key, budget.limit, sizes) or self._refuse()
        log.ended([*self.contest.candidates, *self._shallow], best, budget.limit)
        return best

    def front(self) -> list[Candidate]:
        """The best plan for each budget, the largest budget first. Some may be dominated."""
        if self._budget.objective == "t_depth":
            return self._by_depth()
        return self._each_budget(self.contest) or self._refuse()

    def _gather(self, strategies: list[Strategy]) -> None:
        """Take each strategy's plans in turn, and then follow up the prospects that could win."""
        prospects = []
        for done, strategy in enumerate(strategies):
            progress.report("planning", done, len(strategies))
            with log.asking(strategy.name) as offered:
                offered += strategy.plans(self._problem, self._budget)
            self._enter(strategy, [each for each in offered if isinstance(each, Plan)])
            prospects += [(strategy, each) for each in offered if isinstance(each, Prospect)]
        for strategy, prospect in prospects:
            leader = self._leader()
            if leader is None or self._key(prospect.forecast) < self._key(leader):
                with log.asking(strategy.name) as offered:
                    offered += prospect.plans()
                self._enter(strategy, offered)
            else:
                log.passed_over(strategy.name, prospect.forecast, leader)

    def _enter(self, strategy: Strategy, plans: list[Plan]) -> None:
        name = strategy.name if self._choice == "auto" else self._choice
        candidates = [self._problem.shared(Candidate, name, plan) for plan in plans]
        self._shallow += (each for each in candidates if each.plan.is_for_depth)
        self.contest.candidates += (each for each in candidates if not each.plan.is_for_depth)

    def _key(self, estimate: Estimate) -> tuple[int, ...]:
        if self._budget.ancillas != "auto":
            return self._budget.rank(estimate)
        return self._budget.volume(estimate, self._problem.signature.qubits + estimate.ancillas)

    def _leader(self) -> Estimate | None:
        """The best estimate so far. A front has no one leader, since every budget counts there."""
        if self._budget.whole_front:
            return None
        best = self.contest.best_estimated(self._key, self._budget.limit)
        return best.estimate if best else None

    def _each_budget(self, contest: Contest, most_gates: float = inf) -> list[Candidate]:
        limit, found = self._budget.limit, []
        while best := contest.cheapest(self._budget.rank, limit, THOROUGH):
            if best.estimate.t + best.estimate.cx > most_gates:
                break
            found.append(best)
            limit = best.estimate.ancillas - 1
        return found

    def _by_depth(self) -> list[Candidate]:
        """The plans for depth that fit, and those for T, which may be shallower on few ancillas."""
        budget = self._budget
        found = self.contest.allowed(self._shallow, budget.limit)
        best = self.contest.cheapest(budget.rank, budget.limit, THOROUGH)
        if best is None:
            return found or self._refuse()
        if budget.whole_front:
            return found + self._each_budget(self.contest)
        found += [best, *self._each_budget(self.contest, _MOST_GATES_FOR_A_FRONT)]
        if budget.measure and best.estimate.t + best.estimate.cx <= SMALL_CIRCUIT:
            # A circuit that does not measure has more T gates, but may have fewer layers of them.
            unmeasured = Contest(self._limits.gates)
            unmeasured.candidates += (c for c in self.contest.candidates if not c.plan.measure)
            found += self._each_budget(unmeasured, _MOST_GATES_FOR_A_FRONT)
        return found

    def _refuse(self) -> NoReturn:
        subject, other_way = "every circuit found", ""
        if self._choice != "auto":
            subject = f"every circuit of the strategy {self._choice!r}"
            other_way = ", or let strategy='auto' choose"
        contest, limits = self.contest, self._limits
        if not contest.candidates and not self._shallow:
            raise InputError(f"the strategy {self._choice!r} has no plan for this kind of oracle")
        smallest = contest.best_estimated(lambda estimate: (estimate.ancillas,), None)
        if smallest is None:
            raise LimitError(limits.refusal("gates", f"{subject} has too many gates") + other_way)
        enough, fault = smallest.estimate.ancillas, f"needs more than {self._budget.limit} ancillas"
        narrower = (each.expected for each in contest.candidates if each.expected.ancillas < enough)
        if not all(contest.fits(each, None) for each in narrower):
            fault += f", or is past the limit 'gates' of {limits.gates:,}"
        if self._choice == "auto" and self._problem.bdd is None:
            other_way = f". The BDD was not built, being slow; strategy={WITH_BDD!r} waits for it"
        raise BudgetError(f"{subject} {fault}; ancillas={enough} would do{other_way}", enough)
