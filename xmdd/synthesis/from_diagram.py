"""Makes a strategy of a function that plans phases from the XMDD."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial, wraps

from xmdd.circuit.builder import ONE, Builder, wire
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.linear_structures import Reduction, remove_linear_structures
from xmdd.synthesis.plan import Plan
from xmdd.synthesis.problem import Plans, Problem
from xmdd.synthesis.task import Task

_PhasePlans = Callable[[Task, Budget], Iterable[Plan]]


def from_diagram(plans: _PhasePlans) -> Plans:
    """The strategy that applies wherever there is a BDD, and hands `plans` its phase."""
    return _strategy(plans, lambda problem, budget: plans(problem.shared(_task), budget))


def from_reduced_diagram(plans: _PhasePlans) -> Plans:
    """As `from_diagram`, with the function's linear structures taken out first."""

    def offered(problem: Problem, budget: Budget) -> Iterable[Plan]:
        reduction = problem.shared(_reduction)
        return map(reduction.around, plans(reduction.core, budget))

    return _strategy(plans, offered)


def _strategy(original: _PhasePlans, offered: Plans) -> Plans:
    @wraps(original)
    def strategy(problem: Problem, budget: Budget) -> Iterator[Plan]:
        if problem.bdd is None:
            return
        # These plans are not made for depth, so there they compete with their fewest T gates.
        goal = replace(budget, objective="t") if budget.objective == "t_depth" else budget
        for plan in offered(problem, goal):
            yield replace(plan, write=partial(_write, plan, problem.signature.targets))

    return strategy


def _write(plan: Plan, targets: range, builder: Builder) -> None:
    with builder.phases_as_flips(targets):
        plan.write(builder)


def _task(problem: Problem) -> Task:
    bdd, signature = problem.bdd, problem.signature
    assert bdd is not None
    controls = tuple(map(wire, signature.targets)) or (ONE,) * len(bdd.roots)
    return Task(bdd, controls, signature.qubits)


def _reduction(problem: Problem) -> Reduction:
    return remove_linear_structures(problem.shared(_task))
