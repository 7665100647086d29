"""Makes a strategy of a function that plans phases from the XMDD."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial, wraps

from xmdd.circuit.builder import ONE, Builder, wire
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.linear_structures import Reduction, remove_linear_structures
from xmdd.synthesis.plan import Plan
from xmdd.synthesis.problem import Plans, Problem
from xmdd.synthesis.task import Task

_PhasePlans = Callable[[Task, Budget], Iterable[Plan]]


def from_diagram(plans: _PhasePlans, *, is_reduced: bool = False) -> Plans:
    """The strategy that applies wherever there is a BDD, and hands `plans` its phase."""

    @wraps(plans)
    def strategy(problem: Problem, budget: Budget) -> list[Plan]:
        # These plans are not made for depth, so there they compete with their fewest T gates.
        goal = replace(budget, objective="t") if budget.objective == "t_depth" else budget
        return [] if problem.bdd is None else problem.shared(_plans, plans, is_reduced, goal)

    return strategy


def from_reduced_diagram(plans: _PhasePlans) -> Plans:
    """As `from_diagram`, with the function's linear structures taken out first."""
    return from_diagram(plans, is_reduced=True)


def _plans(problem: Problem, plans: _PhasePlans, is_reduced: bool, budget: Budget) -> list[Plan]:
    if is_reduced:
        reduction = problem.shared(_reduction)
        found: Iterable[Plan] = map(reduction.around, plans(reduction.core, budget))
    else:
        found = plans(problem.shared(_task), budget)
    targets = problem.signature.targets
    return [replace(plan, write=partial(_write, plan, targets)) for plan in found]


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
