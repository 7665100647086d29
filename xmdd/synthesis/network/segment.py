"""The circuit for a run of levels: controls come down, values go up, and phases join them."""

from collections.abc import Sequence

from xmdd.circuit.builder import ONE, Builder, Parity, qubits_of, top_qubit, weight
from xmdd.circuit.gadgets.shared_control import Pair, controlled_pairs, fewest_pairs
from xmdd.diagram.linear.chain import CONSTANT, Level, spread, take_rows
from xmdd.gf2 import combination, mask, total
from xmdd.synthesis.network.slots import SlotValues, Targets

Slots = dict[int, Parity]
"""The parity of qubits that holds each slot's value, or its control."""


def write_segment(
    builder: Builder,
    levels: Sequence[Level],
    controls: Slots,
    values: Slots,
    targets: Targets,
    meeting: int | None = None,
    spare: int = 0,
) -> None:
    """Apply the phase of each top slot times its control, given the `values` of the bottom slots.

    Each level must test one qubit. Controls are carried down to the level `meeting`, whose ANDs are
    never stored: they are CCZs that share a control, or are measured away on `spare` ancillas.
    """
    with builder.scope():
        if meeting is None:
            _carry_up(builder, levels, controls, values, 0, targets)
            return
        controls = _carry_down(builder, levels[:meeting], controls, targets)
        crossing, needed = [], 0
        for control, (low, difference) in take_rows(controls, levels[meeting]):
            spread(controls, control, low)
            crossing.append((control, difference))
            needed |= difference
        below = _carry_up(builder, levels[meeting + 1 :], controls, values, needed, targets)
        pairs = [
            (control, below.parity(combination(below.values, slots))) for control, slots in crossing
        ]
        _cross(builder, top_qubit(levels[meeting].variable), pairs, spare)


def _carry_down(builder: Builder, levels: Sequence[Level], top: Slots, targets: Targets) -> Slots:
    """A slot's control is its coefficient in the phase, so the rows act on controls transposed."""
    state = SlotValues(builder, top, targets)
    controls = state.values
    for level in levels:
        x = top_qubit(level.variable)
        differences: Slots = {}
        for control, (low, difference) in take_rows(controls, level):
            spread(controls, control, low)
            spread(differences, control, difference)
        builder.phase(state.parity(controls.pop(0, 0)))
        builder.phase(state.parity(differences.pop(0, 0)), x)
        rows = {slot: (controls.get(slot, 0), control) for slot, control in differences.items()}
        state.begin(x, rows)
        state.advance(rows)
    return {slot: state.parity(control) for slot, control in controls.items()}


def _carry_up(
    builder: Builder,
    levels: Sequence[Level],
    controls: Slots,
    bottom: Slots,
    needed: int,
    targets: Targets,
) -> SlotValues:
    """Compute the slots, keeping those `needed`. Each meets its control as soon as it exists."""
    controls = dict(controls)
    schedule = []
    for level in levels:
        due = {slot: controls.pop(slot) for slot in level.rows if slot in controls}
        schedule.append((level, due, needed | CONSTANT))
        needed &= ~mask(level.rows)
        for low, difference in level.rows.values():
            needed |= low | difference
    state = SlotValues(builder, bottom, targets)
    values = state.values

    def join_and_drop(due: Slots, needed: int) -> None:
        """Join the slots that are due and exist, and forget those that are not `needed`."""
        if ready := [slot for slot in due if slot in values]:
            _join(builder, [(due.pop(slot), state.parity(values[slot])) for slot in ready])
        for slot in [slot for slot in values if not needed >> slot & 1]:
            del values[slot]

    join_and_drop(controls, -1)
    for level, due, needed in reversed(schedule):
        rows = {
            s: (combination(values, low), combination(values, d))
            for s, (low, d) in level.rows.items()
        }
        join_and_drop({}, needed & ~mask(rows))
        state.begin(top_qubit(level.variable), rows)
        # Slots that need no AND are let go first, which leaves more room to work in place.
        state.advance({slot: row for slot, row in rows.items() if row[1] <= ONE})
        if targets.in_place:
            join_and_drop(due, needed)
        state.advance({slot: row for slot, row in rows.items() if row[1] > ONE})
        join_and_drop(due, needed)
    return state


def _join(builder: Builder, pairs: list[Pair]) -> None:
    """Apply the phase of each control times its value, which takes CZ gates only."""
    by_qubit: dict[int, Parity] = {}
    for control, value in pairs:
        for qubit in qubits_of(control):
            by_qubit[qubit] = by_qubit.get(qubit, 0) ^ value
    builder.phase(total(value for control, value in pairs if control & ONE))
    pairs = [(control & ~ONE, value) for control, value in pairs if control > ONE]
    gathered = sum(2 * weight(control) - 2 + weight(value) for control, value in pairs)
    if sum(map(weight, by_qubit.values())) <= gathered:
        for qubit, value in by_qubit.items():
            builder.phase(value, qubit)
        return
    for control, value in pairs:
        with builder.scope():
            builder.phase(value, builder.gather(control))


def _cross(builder: Builder, x: int, pairs: list[Pair], spare: int) -> None:
    """Apply the phase of x times each control times its value."""
    linear = total(value for control, value in pairs if control & ONE)
    linear ^= total(control & ~ONE for control, value in pairs if value & ONE)
    builder.phase(linear, x)
    products = fewest_pairs((control & ~ONE, value & ~ONE) for control, value in pairs)
    controlled_pairs(builder, x, products, spare)
