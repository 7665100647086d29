"""The plans of the Kronecker expansion: which functions are expanded, and for which budgets."""

from collections.abc import Callable, Iterator
from functools import cache, partial

from xmdd.bdd.transforms import inner_product
from xmdd.circuit.builder import ONE, Estimate, top_qubit
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.from_diagram import from_reduced_diagram
from xmdd.synthesis.kronecker.descent import Descent, Expansion
from xmdd.synthesis.kronecker.expansion import Branch, expand
from xmdd.synthesis.ordering import cheapest_order
from xmdd.synthesis.plan import Plan
from xmdd.synthesis.task import Task, least_t

_XOR_ROOM, _OUTPUTS_WITH_ROOM = 8_000, 4
"""The XORs of nodes worked out for Davio forms, for each of the first few outputs. They can grow
exponentially, and past this the Shannon form is taken."""
_ORDER_WORK = 400
"""BDD nodes spent on the order. Each is expanded anew, so only tiny diagrams are reordered."""
_MOST_SPARSE_ENTRIES, _MOST_DENSE_ENTRIES = 1 << 16, 1 << 21
"""The largest tables whose outputs are joined. A dense one is joined only if that might win."""
_EVERY_BUDGET_UP_TO = 16
"""Past this an ancilla more gains little, so budgets grow by a quarter."""
_MOST_EXPANDED = 1_500
"""The largest dense BDD that is expanded before it is known to have a chance."""
_MANY_FORKS = 3_000
"""Past this a budget is slow to estimate, so each is three times the last."""
_ENTRIES_PER_FORK, _JOINT_ENTRIES_PER_FORK = 4, 8
"""A random table has a fork for fewer entries than this, so the guess errs on the low side."""
_OUTPUTS_THAT_FORK = 6
"""With this many outputs nearly all neighbouring rows differ, and more add no fork."""


@from_reduced_diagram
def plans(task: Task, budget: Budget) -> Iterator[Plan]:
    """A plan for each budget: for the outputs in turn, and for all of them as one look-up table."""
    outputs, width = len(task.controls), len(task.support)
    # A dense function is slow to expand and seldom wins, so its forks are guessed from its size,
    # unless the budget is fixed: a tight one may leave no better plan.
    has_room = task.is_large_table and (budget.limit is None or budget.limit >= width)
    is_unlikely = budget.ancillas == "auto" or has_room or len(task.bdd) > _MOST_EXPANDED
    is_guessed = task.is_dense and is_unlikely
    guess = (outputs << width) // _ENTRIES_PER_FORK if is_guessed else None
    yield from _plans(lambda: task, budget, guess, task)
    most_entries = _MOST_DENSE_ENTRIES if task.is_dense else _MOST_SPARSE_ENTRIES
    if outputs > 1 and task.controls[0] != ONE and outputs << width <= most_entries:

        def joint() -> Task:
            selectors = [top_qubit(control) for control in task.controls]
            return Task(inner_product(task.bdd, selectors), (ONE,), task.qubits)

        entries = min(outputs, _OUTPUTS_THAT_FORK) << width
        forks = entries // _JOINT_ENTRIES_PER_FORK if task.is_dense else None
        yield from _plans(joint, budget, forks, task)
    if outputs == 1 and width + (task.controls[0] != ONE) == task.qubits:
        # A product of all the qubits has no circuit without an ancilla. Davio forms avoid it
        # whenever that can be done, which is when the number of solutions is even.
        davio = cache(lambda: (task, expand(task, _XOR_ROOM * budget.effort, shannon=False)))
        forks = _forks(*davio()) if guess is None else guess
        write = Descent(davio, 0, budget).write
        yield Plan(write, False, forecast=_forecast(forks, 0, measure=False))


def _plans(
    make_task: Callable[[], Task], budget: Budget, forks: int | None, original: Task
) -> Iterator[Plan]:
    """The plans for one function. Given a guess of its forks, it is not expanded until needed."""
    is_guessed = forks is not None
    room = _XOR_ROOM * budget.effort * min(len(original.controls), _OUTPUTS_WITH_ROOM)

    @cache
    def expansion() -> Expansion:
        task = make_task()
        if budget.reorder is not False and not original.is_dense:
            task = cheapest_order(task, partial(_size, room=room), _ORDER_WORK * budget.effort)
        return task, expand(task, room)

    depth = len(original.support)
    if forks is None:
        forks, depth = _forks(*expansion()), max(root.step.depth for root in expansion()[1])
    for measure in budget.measurement_choices:
        for clean in _budgets(depth, sparingly=forks > _MANY_FORKS and not is_guessed):
            write = Descent(expansion, clean, budget).write
            yield Plan(write, measure, forecast=_forecast(forks, clean, measure))


def _forks(task: Task, roots: list[Branch]) -> int:
    """The forks that cost T gates. Under the constant control, one on each level may be free."""
    free = len(task.support) * task.controls.count(ONE)
    return sum(root.step.forks for root in roots) - free


def _forecast(forks: int, clean: int, measure: bool) -> Estimate:
    return Estimate(least_t(forks, measure), least_t(forks, measure=True), clean)


def _size(task: Task, room: int) -> tuple[int, int]:
    steps = [branch.step for branch in expand(task, room)]
    return sum(step.forks for step in steps), sum(step.literals for step in steps)


def _budgets(most: int, sparingly: bool) -> Iterator[int]:
    clean = 0
    while clean < most:
        yield clean
        if sparingly:
            clean = 3 * clean or 1
        else:
            clean += 1 if clean < _EVERY_BUDGET_UP_TO else clean // 4
    yield most
