"""Networks on fewer ancillas than they have ANDs, at the cost of computing some of them again.

Three moves are combined, and the combinations that no other beats are offered.

*Checkpoint.* Compute the lower levels, copy the few slots of a narrow cut, and uncompute them. The
upper levels reuse the ancillas. Then do the lower levels once more, to clear the copies. This is
Bennett's method.

*Borrow.* A run of levels leaves most inputs idle, and its ANDs can go onto those. Their unknown
values add an error that is linear in them, so a second pass with all else left out cancels it.

*Take turns.* Split the outputs into two groups, and give each its own network.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from typing import Generic, NamedTuple, TypeVar

from xmdd.circuit.builder import ONE, Builder, qubits_of, top_qubit, wire
from xmdd.circuit.gadgets.costs import MIRRORED_TOFFOLI, stored_and
from xmdd.diagram.linear.chain import Level
from xmdd.gf2 import bits
from xmdd.synthesis.network.segment import Slots, write_segment
from xmdd.synthesis.network.slots import Targets
from xmdd.synthesis.pebbling.schedules import Checkpoint, DirectRun, Pebbling
from xmdd.synthesis.pebbling.search import Pebbler

How = TypeVar("How")

_ON_ANCILLAS, _BORROWING = range(2)
"""The methods of a direct run."""
_GRID_SLACK, _HALVING_SLACK = 0.4, 0.2
"""How far a cut may move to a narrower place: as a share of a piece, and of a run being halved."""


class Point(NamedTuple, Generic[How]):
    """A way to do some work, with its ancillas and its estimated T count."""

    ancillas: int
    t: int
    how: How


Recipe = Callable[[Builder, Slots, Slots, bool], None]
"""Writes a run of levels, given its controls, its values, and whether the controls are copies."""


def recipes(
    levels: Sequence[Level], idle: int, outputs: int, measure: bool, pieces: int
) -> list[Point[Recipe]]:
    """Return the front of ways to write a chain's `levels`, the fewest ancillas first.

    `outputs` counts the qubits of the chain's controls, and `idle` the others that no level tests.
    Checkpoints are tried at the cuts that part the ANDs into about `pieces`, and between those by
    halving, until the runs are short enough to borrow.
    """
    line = _LevelLine(levels, idle, outputs, measure, pieces)
    front = Pebbler(line, 0, len(levels)).front()
    return [Point(each.qubits, each.cost, _recipe(levels, each)) for each in front]


class _LevelLine:
    """A chain as a line for the pebbler. It runs upwards, so cut c has c levels below it."""

    def __init__(
        self, levels: Sequence[Level], idle: int, outputs: int, measure: bool, pieces: int
    ) -> None:
        self._size, self._idle, self._outputs = len(levels), idle, outputs
        self._and_t = stored_and(measure).t
        self._below = [0, *accumulate(level.ands for level in reversed(levels))]
        self._slots = [0, *(level.live.bit_count() - 1 for level in reversed(levels))]
        shares = [k / pieces for k in range(1, pieces)] if len(levels) > 1 else []
        grid = {self._narrowest(0, len(levels), share, _GRID_SLACK / pieces) for share in shares}
        self._grid = sorted(grid, reverse=True)

    def runs(self, start: int, stop: int) -> list[DirectRun]:
        """Return the levels between two cuts on ancillas, and on borrowed qubits."""
        ands, lacking = self._below[stop] - self._below[start], self._lacking(start, stop)
        return [
            DirectRun(ands, ands * self._and_t, start, stop, _ON_ANCILLAS),
            DirectRun(lacking, 2 * ands * MIRRORED_TOFFOLI.t, start, stop, _BORROWING),
        ]

    def cuts(self, start: int, stop: int) -> list[int]:
        """Return the grid's cuts between two others, or one to halve what cannot borrow."""
        cuts = [cut for cut in self._grid if start < cut < stop]
        if not cuts and stop - start > 1 and self._lacking(start, stop):
            return [self._narrowest(start, stop, 0.5, _HALVING_SLACK)]
        return cuts

    def copies(self, start: int, cut: int) -> int:
        """Return the slots of `cut`. All are copied, even those that pass up from `start`."""
        return self._slots[cut]

    def _lacking(self, start: int, stop: int) -> int:
        """Return how many more ANDs a run has than there are qubits for it to borrow."""
        # Below the top the controls are copies, so the outputs are idle as well.
        idle = self._idle + self._outputs * (stop < self._size) + self._size - (stop - start)
        return max(self._below[stop] - self._below[start] - idle, 0)

    def _narrowest(self, start: int, stop: int, share: float, slack: float) -> int:
        """Return the narrowest inner cut that has `share` of the ANDs above, within `slack`."""
        below, ands = self._below, self._below[stop] - self._below[start]
        high, low = (
            max(bisect_right(below, below[stop] - ands * (share + off), start, stop) - 1, start + 1)
            for off in (-slack, slack)
        )
        middle = (high + low) / 2
        return min(range(high, low - 1, -1), key=lambda cut: (self._slots[cut], abs(cut - middle)))


def _recipe(levels: Sequence[Level], pebbling: Pebbling) -> Recipe:
    """Return what writes a schedule of `levels`."""
    if isinstance(pebbling, Checkpoint):
        slots = bits(levels[-pebbling.cut].live)[1:]
        upper, lower = _recipe(levels, pebbling.rest), _recipe(levels, pebbling.head)
        return partial(_checkpoint, slots, upper, lower)
    run = levels[len(levels) - pebbling.stop : len(levels) - pebbling.start]
    if pebbling.method == _BORROWING:
        return partial(_borrowing, run, pebbling.qubits)
    return partial(_plain, run)


def _plain(
    run: Sequence[Level], builder: Builder, controls: Slots, values: Slots, copying: bool
) -> None:
    with builder.hadamard_basis(*map(top_qubit, controls.values() if copying else ())):
        write_segment(builder, run, controls, values, Targets())


def _borrowing(
    run: Sequence[Level],
    lacking: int,
    builder: Builder,
    controls: Slots,
    values: Slots,
    copying: bool,
) -> None:
    """Write a run twice on idle qubits, and on `lacking` ancillas where those are too few."""
    busy = {
        qubit
        for parity in (*controls.values(), *values.values(), *(level.variable for level in run))
        for qubit in qubits_of(parity)
    }
    idle = list(builder.pool.idle(busy))
    with builder.scope():
        borrowed = [builder.ancilla() for _ in range(lacking)]
        borrowed += idle[: sum(level.ands for level in run) - lacking]
        copies = map(top_qubit, controls.values() if copying else ())
        with builder.hadamard_basis(*copies), builder.borrowing(borrowed):
            for is_correction in (False, True):
                targets = Targets(borrowed=iter(borrowed), is_correction=is_correction)
                write_segment(builder, run, controls, values, targets)


def _checkpoint(
    slots: list[int],
    upper: Recipe,
    lower: Recipe,
    builder: Builder,
    controls: Slots,
    values: Slots,
    copying: bool,
) -> None:
    """Copy the slots of a cut out of the lower run, do the upper one, and clear the copies."""
    with builder.scope():
        copies = {slot: wire(builder.ancilla()) for slot in slots}
        lower(builder, copies, values, True)
        upper(builder, controls, {0: ONE, **copies}, copying)
        lower(builder, copies, values, True)
