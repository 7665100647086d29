"""The descent of an expansion, and the choice of where to spend ancillas on the way.

Every gate below a branch carries the controls above it. Before it branches, a step may shorten
them in one of three ways, and dynamic programming picks the cheapest for the budget:

*Iterate.* AND the controls together, on one clean ancilla each.
*Fold.* Put their product on a single ancilla, by one multi-controlled X.
*Tuck.* AND them on qubits that an earlier product has made known (see `multi_control`).
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum, auto
from functools import cache, partial
from typing import NamedTuple

from xmdd.bdd.transforms import inner_product
from xmdd.circuit.builder import ONE, Builder, Estimate, NoCircuitError, Tally, qubits_of, top_qubit
from xmdd.circuit.gadgets.multi_control import conjoin_conditionally, mcx, mcz
from xmdd.support.recursion import Recursive, run
from xmdd.synthesis.kronecker.expansion import Branch, Step, expand
from xmdd.synthesis.options import Options
from xmdd.synthesis.ordering import cheapest_order
from xmdd.synthesis.task import Plan, Task, least_t

_XOR_ROOM = 8_000
_ORDER_WORK = 400
_MOST_CHOICES = 10_000
_MOST_SPARSE_ENTRIES = 1 << 16
_MOST_DENSE_ENTRIES = 1 << 21
_EVERY_BUDGET_UP_TO = 16
_MOST_EXPANDED = 1_500
_MANY_FORKS = 3_000
_MOST_KNOWN = 8

_Expansion = tuple[Task, list[Branch]]


def plans(task: Task, options: Options) -> Iterator[Plan]:
    """A plan for each budget: for the outputs in turn, and for all of them as one look-up table."""
    outputs, width = len(task.controls), len(task.support)
    # A dense function is slow to expand and seldom wins, so its forks are guessed from its size,
    # unless the budget is fixed: a tight one may leave no better plan.
    is_guessed = task.is_dense and (options.ancillas == "auto" or len(task.bdd) > _MOST_EXPANDED)
    guess = (outputs << width) // 4 if is_guessed else None
    yield from _plans(lambda: task, options, guess, task)
    most_entries = _MOST_DENSE_ENTRIES if task.is_dense else _MOST_SPARSE_ENTRIES
    if outputs > 1 and task.controls[0] != ONE and outputs << width <= most_entries:

        def joint() -> Task:
            selectors = [top_qubit(token) for token in task.controls]
            return Task(inner_product(task.bdd, selectors), (ONE,), task.qubits)

        forks = (min(outputs, 6) << width) // 8 if task.is_dense else None
        yield from _plans(joint, options, forks, task)
    if outputs == 1 and width + (task.controls[0] != ONE) == task.qubits:
        # A product of all the qubits has no circuit without an ancilla. Davio forms avoid it
        # whenever that can be done, which is when the number of solutions is even.
        davio = cache(lambda: (task, expand(task, _XOR_ROOM * options.effort, shannon=False)))
        forks = _forks(*davio()) if guess is None else guess
        yield Plan(_Descent(davio, 0, options).write, False, _lower_bound(forks, 0, measure=False))


def _plans(
    make_task: Callable[[], Task], options: Options, forks: int | None, original: Task
) -> Iterator[Plan]:
    is_guessed = forks is not None
    room = _XOR_ROOM * options.effort * min(len(original.controls), 4)

    @cache
    def expansion() -> _Expansion:
        task = make_task()
        if options.reorder is not False and not original.is_dense:
            task = cheapest_order(task, partial(_size, room=room), _ORDER_WORK * options.effort)
        return task, expand(task, room)

    depth = len(original.support)
    if forks is None:
        forks, depth = _forks(*expansion()), max(root.step.depth for root in expansion()[1])
    for measure in options.measurement_choices:
        for budget in _budgets(depth, sparingly=forks > _MANY_FORKS and not is_guessed):
            write = _Descent(expansion, budget, options).write
            yield Plan(write, measure, _lower_bound(forks, budget, measure))


def _forks(task: Task, roots: list[Branch]) -> int:
    """The forks that cost T gates. Under the constant token, one on each level may be free."""
    free = len(task.support) * task.controls.count(ONE)
    return sum(root.step.forks for root in roots) - free


def _lower_bound(forks: int, budget: int, measure: bool) -> Estimate:
    return Estimate(least_t(forks, measure), least_t(forks, measure=True), budget)


def _size(task: Task, room: int) -> tuple[int, int]:
    steps = [branch.step for branch in expand(task, room)]
    return sum(step.forks for step in steps), sum(step.literals for step in steps)


def _budgets(most: int, sparingly: bool) -> Iterator[int]:
    budget = 0
    while budget < most:
        yield budget
        if sparingly:
            budget = 3 * budget or 1
        else:
            budget += 1 if budget < _EVERY_BUDGET_UP_TO else budget // 4
    yield most


class _Controls(NamedTuple):
    qubits: tuple[int, ...]
    clean: int
    """The ancillas that are left."""
    known: tuple[int, ...] = ()
    """Qubits that are 1 wherever the first control is."""


class _Shortening(Enum):
    NONE = auto()
    ITERATE = auto()
    FOLD = auto()
    TUCK = auto()


class _Move(NamedTuple):
    shortening: _Shortening
    share: bool
    """Whether one AND serves both sides of a Shannon form."""


class _Descent:
    def __init__(self, expansion: Callable[[], _Expansion], budget: int, options: Options) -> None:
        self._expansion, self._budget = expansion, budget
        self._rank = options.rank
        self._most_choices = _MOST_CHOICES * options.effort
        self._best: dict[tuple[Step, int, int, int], tuple[Estimate, _Move] | None] = {}

    def write(self, builder: Builder) -> None:
        task, roots = self._expansion()
        for token, root in zip(task.controls, roots, strict=True):
            controls = _Controls(tuple(qubits_of(token)), self._budget)
            if not run(self._visit(builder, root, controls)):
                raise NoCircuitError

    def _visit(self, builder: Builder, branch: Branch, controls: _Controls) -> Recursive[bool]:
        """Write a branch by its cheapest move, and say whether it has a circuit at all."""
        controls = controls._replace(known=controls.known[:_MOST_KNOWN])
        step, (qubits, clean, known) = branch.step, controls
        plenty = step.depth + len(qubits) + 2
        key = (step, len(qubits), min(clean, plenty), min(len(known), plenty))
        if key not in self._best:
            estimated = []
            moves = _moves(step, controls)
            for move in moves if len(self._best) < self._most_choices else moves[-1:]:
                trial = Tally(builder.in_use, builder.measure)
                if (yield self._descend(trial, step, controls, move)):
                    estimated.append((trial.estimate, move))
            self._best[key] = min(estimated, key=lambda each: self._rank(each[0]), default=None)
        if (best := self._best[key]) is None:
            return False
        if isinstance(builder, Tally):
            builder.charge(best[0])
            return True
        with builder.scope():
            for qubit in branch.flips:
                builder.compute("x", qubit)
            yield self._descend(builder, step, controls, best[1])
        return True

    def _descend(
        self, builder: Builder, step: Step, controls: _Controls, move: _Move
    ) -> Recursive[bool]:
        with suppress(NoCircuitError), _shortened(builder, controls, move.shortening) as controls:
            for control, target in step.shears:
                builder.compute("cx", control, target)
            _term(builder, step.affine, controls)
            x, possible = step.variable, True
            if move.share:
                (control,), (low, high) = controls.qubits, step.branches
                both = builder.conjoin(control, x)
                controls = _Controls((both,), controls.clean - 1, (*controls.known, control, x))
                possible = yield self._visit(builder, high, controls)
                builder.compute("cx", control, both)
                builder.compute("x", x)
                return possible and bool((yield self._visit(builder, low, controls)))
            for branch in step.branches:
                with builder.scope():
                    if branch.literal is False:
                        builder.compute("x", x)
                    qubits = controls.qubits if branch.literal is None else (*controls.qubits, x)
                    possible &= yield self._visit(builder, branch, controls._replace(qubits=qubits))
            return possible
        return False


def _moves(step: Step, controls: _Controls) -> list[_Move]:
    """The moves worth estimating. The last is the one to take when no work is left to choose."""
    width, clean = len(controls.qubits), controls.clean
    is_shannon = [branch.literal for branch in step.branches] == [False, True]
    moves = [_Move(_Shortening.NONE, share=False)]
    if width == 1 and is_shannon and clean:
        moves.append(_Move(_Shortening.NONE, share=True))
    if width < 2 or len(step.branches) + bool(step.affine) < 2:
        return moves
    if 0 < clean < width - 1 or (width > 2 and clean and step.depth > clean):
        moves.insert(0, _Move(_Shortening.FOLD, share=False))
    if 2 < width <= len(controls.known) and clean < width - 1 + step.depth:
        moves.append(_Move(_Shortening.TUCK, share=False))
    if clean >= width - 1:
        moves.append(_Move(_Shortening.ITERATE, share=False))
    if clean >= width and is_shannon:
        moves.append(_Move(_Shortening.ITERATE, share=True))
    return moves


@contextmanager
def _shortened(builder: Builder, controls: _Controls, how: _Shortening) -> Iterator[_Controls]:
    """A scope in which fewer qubits hold the same product."""
    qubits, clean, known = controls
    with builder.scope():
        if how is _Shortening.NONE:
            yield controls
        elif how is _Shortening.ITERATE:
            product = qubits[0]
            for qubit in qubits[1:]:
                product = builder.conjoin(product, qubit)
            yield _Controls((product,), clean - len(qubits) + 1, (*known, *qubits))
        elif how is _Shortening.TUCK:
            product = qubits[1]
            for qubit, spare in zip(qubits[2:], known, strict=False):
                product = conjoin_conditionally(builder, product, qubit, spare)
            yield _Controls((qubits[0], product), clean, known[len(qubits) - 2 :])
        else:
            product = builder.ancilla()
            mcx(builder, qubits, product, clean - 1)
            with builder.scope():
                yield _Controls((product,), clean - 1, (*known, *qubits))
            mcx(builder, qubits, product, clean - 1)


def _term(builder: Builder, affine: int, controls: _Controls) -> None:
    qubits, clean, known = controls
    if len(qubits) < 2:
        builder.phase(affine, *qubits)
    elif affine:
        with builder.scope():
            parity = () if affine == ONE else (builder.gather(affine),)
            mcz(builder, (*qubits, *parity), clean, known)
