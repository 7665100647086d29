"""Networks on fewer ancillas than they have ANDs, at the cost of computing some of them again.

Three moves are combined, and the combinations that no other beats are offered.

*Checkpoint.* Compute the lower levels, copy the few slots of a narrow cut, and uncompute them. The
upper levels reuse the ancillas. Then do the lower levels once more, to clear the copies. This is
Bennett's method.

*Borrow.* A run of levels leaves most inputs idle, and its ANDs can go onto those. Their unknown
values add an error that is linear in them, so a second pass with all else left out cancels it.

*Take turns.* Split the outputs into two groups, and give each its own network.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from itertools import accumulate
from typing import Generic, NamedTuple, TypeVar

from xmdd.circuit.builder import ONE, Builder, qubits_of, top_qubit, wire
from xmdd.circuit.gadgets.costs import MIRRORED_TOFFOLI, stored_and
from xmdd.diagram.linear.chain import Level
from xmdd.gf2 import bits
from xmdd.synthesis.network.register import Targets
from xmdd.synthesis.network.segment import Slots, write_segment

How = TypeVar("How")

_EVERY_BUDGET_UP_TO, _BUDGET_STEP = 16, 1.1
"""Past that many ancillas a front keeps one point for each tenth more, so that it stays short."""
_GRID_SLACK, _HALVING_SLACK = 0.4, 0.2
"""How far a cut may move to a narrower place: as a share of a piece, and of a run being halved."""


class Point(NamedTuple, Generic[How]):
    """A way to do some work, with its ancillas and its estimated T count."""

    ancillas: int
    t: int
    how: How


Recipe = Callable[[Builder, Slots, Slots, bool], None]
"""Writes a run of levels, given its controls, its values, and whether the controls are copies."""


def undominated(points: Iterable[Point[How]]) -> list[Point[How]]:
    """The points that no other beats, fewest ancillas first, thinned where they lie close."""
    front: list[Point[How]] = []
    for point in sorted(points, key=lambda point: (point.ancillas, point.t)):
        if not front or point.t < front[-1].t:
            if len(front) > 1 and _EVERY_BUDGET_UP_TO < point.ancillas < (
                front[-2].ancillas * _BUDGET_STEP
            ):
                front.pop()
            front.append(point)
    return front


def matched(
    first: list[Point[How]], second: list[Point[How]]
) -> Iterable[tuple[int, Point[How], Point[How]]]:
    """For each budget at which either front improves, the best point of each."""
    if first and second:
        least = max(first[0].ancillas, second[0].ancillas)
        for budget in sorted({max(point.ancillas, least) for point in first + second}):
            one, other = (front[bisect_left(front, (budget + 1,)) - 1] for front in (first, second))
            yield budget, one, other


def recipes(
    levels: Sequence[Level], idle: int, outputs: int, measure: bool, pieces: int
) -> list[Point[Recipe]]:
    """The front for a chain. `outputs` counts its controls' qubits, and `idle` the untested others.

    Checkpoints are tried at the cuts that part the ANDs into about `pieces`, and between those by
    halving, until the runs are short enough to borrow.
    """
    before = [0, *accumulate(level.ands for level in levels)]

    def narrowest(top: int, bottom: int, share: float, slack: float) -> int:
        """The narrowest cut between two others, near that share of their ANDs."""
        ands = before[bottom] - before[top]
        start, end = (
            min(
                bisect_left(before, before[top] + ands * (share + off), top + 1, bottom), bottom - 1
            )
            for off in (-slack, slack)
        )
        middle = (start + end) / 2
        return min(
            range(start, end + 1), key=lambda cut: (levels[cut].live.bit_count(), abs(cut - middle))
        )

    grid = sorted(
        {narrowest(0, len(levels), k / pieces, _GRID_SLACK / pieces) for k in range(1, pieces)}
        if len(levels) > 1
        else ()
    )

    @cache
    def front(top: int, bottom: int) -> list[Point[Recipe]]:
        run, ands = levels[top:bottom], before[bottom] - before[top]
        points: list[Point[Recipe]] = [
            Point(ands, ands * stored_and(measure).t, partial(_plain, run))
        ]
        # Below the first cut the controls are copies, so the outputs are idle as well.
        lacking = max(ands - (idle + outputs * (top > 0) + len(levels) - len(run)), 0)
        points.append(
            Point(lacking, 2 * ands * MIRRORED_TOFFOLI.t, partial(_borrowing, run, lacking))
        )
        cuts = [cut for cut in grid if top < cut < bottom]
        if not cuts and lacking and len(run) > 1:
            cuts = [narrowest(top, bottom, 0.5, _HALVING_SLACK)]
        for cut in cuts:
            slots = bits(levels[cut].live)[1:]
            for budget, upper, lower in matched(front(top, cut), front(cut, bottom)):
                how = partial(_checkpoint, slots, upper.how, lower.how)
                points.append(Point(len(slots) + budget, upper.t + 2 * lower.t, how))
        return undominated(points)

    return front(0, len(levels))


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
