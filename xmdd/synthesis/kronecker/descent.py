"""The descent of an expansion, and the choice of where to spend ancillas on the way.

Every gate below a branch carries the controls above it. Before it branches, a step may shorten
them in one of three ways, and dynamic programming picks the cheapest for the budget:

*Ladder.* AND the controls together, on one clean ancilla each. With one AND for both sides of a
Shannon form, this is the unary iteration of Babbush et al. (arXiv:1805.03662).
*One ancilla.* Put their product on a single ancilla, by one multi-controlled X.
*Conditionally clean.* AND them on qubits that an earlier product frees (see `multi_control`).
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum, auto
from typing import NamedTuple

from xmdd.circuit.builder import ONE, Builder, Estimate, NoCircuitError, Tally, qubits_of
from xmdd.circuit.gadgets.multi_control import conjoin_conditionally, mcx, mcz
from xmdd.support.recursion import Recursive, run
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.kronecker.expansion import Branch, ExpansionStep
from xmdd.synthesis.task import Task

_MOST_CHOICES = 10_000
"""The states whose moves are compared. Later ones take the last move, to bound the work."""
_MOST_SPARE = 8
"""The conditionally clean qubits kept track of. Each more multiplies the states, for little."""

Expansion = tuple[Task, list[Branch]]
"""A task in the order that was chosen for it, and a branch for each output."""


class _Controls(NamedTuple):
    qubits: tuple[int, ...]
    clean: int
    """The ancillas that are left."""
    spare: tuple[int, ...] = ()
    """Conditionally clean qubits, which are 1 wherever the first control is."""


class _Shortening(Enum):
    NONE = auto()
    LADDER = auto()
    ONE_ANCILLA = auto()
    CONDITIONALLY_CLEAN = auto()


class _Move(NamedTuple):
    shortening: _Shortening
    share: bool
    """Whether one AND serves both sides of a Shannon form."""


class Descent:
    """The circuit of an expansion on `room` ancillas. It expands only when it is written."""

    def __init__(self, expansion: Callable[[], Expansion], room: int, budget: Budget) -> None:
        self._expansion, self._room = expansion, room
        self._rank = budget.rank
        self._most_choices = _MOST_CHOICES * budget.effort
        self._best: dict[tuple[ExpansionStep, int, int, int], tuple[Estimate, _Move] | None] = {}

    def write(self, builder: Builder) -> None:
        task, roots = self._expansion()
        for control, root in zip(task.controls, roots, strict=True):
            controls = _Controls(tuple(qubits_of(control)), self._room)
            if not run(self._visit(builder, root, controls)):
                raise NoCircuitError

    def _visit(self, builder: Builder, branch: Branch, controls: _Controls) -> Recursive[bool]:
        """Write a branch by its cheapest move, and say whether it has a circuit at all."""
        controls = controls._replace(spare=controls.spare[:_MOST_SPARE])
        step, (qubits, clean, spare) = branch.step, controls
        # Ancillas beyond what the step can use make no difference, so those states are one.
        plenty = step.depth + len(qubits) + 2
        key = (step, len(qubits), min(clean, plenty), min(len(spare), plenty))
        if key not in self._best:
            estimated = []
            moves = _moves(step, controls)
            for move in moves if len(self._best) < self._most_choices else moves[-1:]:
                trial = builder.trial()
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
        self, builder: Builder, step: ExpansionStep, controls: _Controls, move: _Move
    ) -> Recursive[bool]:
        """Write a step by one move, and say whether that could be done."""
        with suppress(NoCircuitError), _shortened(builder, controls, move.shortening) as controls:
            for control, target in step.cnots:
                builder.compute("cx", control, target)
            _term(builder, step.affine, controls)
            x, possible = step.variable, True
            if move.share:
                (control,), (low, high) = controls.qubits, step.branches
                both = builder.conjoin(control, x)
                controls = _Controls((both,), controls.clean - 1, (*controls.spare, control, x))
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


def _moves(step: ExpansionStep, controls: _Controls) -> list[_Move]:
    """The moves worth estimating. The last is the one to take when no work is left to choose."""
    width, clean = len(controls.qubits), controls.clean
    is_shannon = [branch.literal for branch in step.branches] == [False, True]
    moves = [_Move(_Shortening.NONE, share=False)]
    if width == 1 and is_shannon and clean:
        moves.append(_Move(_Shortening.NONE, share=True))
    if width < 2 or len(step.branches) + bool(step.affine) < 2:
        return moves
    if 0 < clean < width - 1 or (width > 2 and clean and step.depth > clean):
        moves.insert(0, _Move(_Shortening.ONE_ANCILLA, share=False))
    if 2 < width <= len(controls.spare) and clean < width - 1 + step.depth:
        moves.append(_Move(_Shortening.CONDITIONALLY_CLEAN, share=False))
    if clean >= width - 1:
        moves.append(_Move(_Shortening.LADDER, share=False))
    if clean >= width and is_shannon:
        moves.append(_Move(_Shortening.LADDER, share=True))
    return moves


@contextmanager
def _shortened(builder: Builder, controls: _Controls, how: _Shortening) -> Iterator[_Controls]:
    """A scope in which fewer qubits hold the same product."""
    qubits, clean, spare = controls
    with builder.scope():
        if how is _Shortening.NONE:
            yield controls
        elif how is _Shortening.LADDER:
            product = qubits[0]
            for qubit in qubits[1:]:
                product = builder.conjoin(product, qubit)
            yield _Controls((product,), clean - len(qubits) + 1, (*spare, *qubits))
        elif how is _Shortening.CONDITIONALLY_CLEAN:
            product = qubits[1]
            for qubit, target in zip(qubits[2:], spare, strict=False):
                product = conjoin_conditionally(builder, product, qubit, target)
            yield _Controls((qubits[0], product), clean, spare[len(qubits) - 2 :])
        else:
            product = builder.ancilla()
            mcx(builder, qubits, product, clean - 1)
            with builder.scope():
                yield _Controls((product,), clean - 1, (*spare, *qubits))
            mcx(builder, qubits, product, clean - 1)


def _term(builder: Builder, affine: int, controls: _Controls) -> None:
    """Apply the phase of the controls times an affine term."""
    qubits, clean, spare = controls
    if len(qubits) < 2:
        builder.phase(affine, *qubits)
    elif affine:
        with builder.scope():
            parity = () if affine == ONE else (builder.gather(affine),)
            mcz(builder, (*qubits, *parity), clean, spare)
