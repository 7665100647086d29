"""The circuit for a run of levels: tokens come down, values go up, and phases join them."""

from collections.abc import Sequence

from xmdd.circuit.builder import ONE, Builder, Parity, qubits_of, top_qubit, weight
from xmdd.circuit.gadgets.shared_control import Pair, controlled_pairs, fewest_pairs
from xmdd.diagram.linear.chain import CONSTANT, Level, spread, take_rows
from xmdd.gf2 import bits, total
from xmdd.synthesis.network.register import Register, Targets

Slots = dict[int, Parity]


def write_segment(
    builder: Builder,
    levels: Sequence[Level],
    tokens: Slots,
    values: Slots,
    targets: Targets,
    meeting: int | None = None,
    spare: int = 0,
) -> None:
    """Apply the phase of each top slot times its token, given the `values` of the bottom slots.

    Each level must test one qubit. Tokens are carried down to the level `meeting`, whose ANDs are
    never stored: they are CCZs that share a control, or are measured away on `spare` ancillas.
    """
    with builder.scope():
        if meeting is None:
            _carry_up(builder, levels, tokens, values, 0, targets)
            return
        tokens = _carry_down(builder, levels[:meeting], tokens, targets)
        crossing, needed = [], 0
        for token, (low, difference) in take_rows(tokens, levels[meeting]):
            spread(tokens, token, low)
            crossing.append((token, difference))
            needed |= difference
        below = _carry_up(builder, levels[meeting + 1 :], tokens, values, needed, targets)
        pairs = [(token, below.parity(_sum(below.values, slots))) for token, slots in crossing]
        _cross(builder, top_qubit(levels[meeting].variable), pairs, spare)


def _sum(values: Slots, slots: int) -> int:
    return total(values[slot] for slot in bits(slots))


def _carry_down(builder: Builder, levels: Sequence[Level], top: Slots, targets: Targets) -> Slots:
    """A slot's token is its coefficient in the phase, so the rows act on tokens transposed."""
    register = Register(builder, top, targets)
    tokens = register.values
    for level in levels:
        x = top_qubit(level.variable)
        differences: Slots = {}
        for token, (low, difference) in take_rows(tokens, level):
            spread(tokens, token, low)
            spread(differences, token, difference)
        builder.phase(register.parity(tokens.pop(0, 0)))
        builder.phase(register.parity(differences.pop(0, 0)), x)
        rows = {slot: (tokens.get(slot, 0), token) for slot, token in differences.items()}
        register.begin(x, rows)
        register.advance(rows)
    return {slot: register.parity(token) for slot, token in tokens.items()}


def _carry_up(
    builder: Builder,
    levels: Sequence[Level],
    tokens: Slots,
    bottom: Slots,
    needed: int,
    targets: Targets,
) -> Register:
    """Compute the slots, keeping those `needed`. Each meets its token as soon as it exists."""
    tokens = dict(tokens)
    schedule = []
    for level in levels:
        due = {slot: tokens.pop(slot) for slot in level.rows if slot in tokens}
        schedule.append((level, due, needed | CONSTANT))
        needed &= ~sum(1 << slot for slot in level.rows)
        for low, difference in level.rows.values():
            needed |= low | difference
    register = Register(builder, bottom, targets)
    values = register.values

    def discharge(due: Slots, needed: int) -> None:
        if ready := [slot for slot in due if slot in values]:
            _join(builder, [(due.pop(slot), register.parity(values[slot])) for slot in ready])
        for slot in [slot for slot in values if not needed >> slot & 1]:
            del values[slot]

    discharge(tokens, -1)
    for level, due, needed in reversed(schedule):
        rows = {s: (_sum(values, low), _sum(values, d)) for s, (low, d) in level.rows.items()}
        discharge({}, needed & ~sum(1 << slot for slot in rows))
        register.begin(top_qubit(level.variable), rows)
        # Slots that need no AND are let go first, which leaves more room to work in place.
        register.advance({slot: row for slot, row in rows.items() if row[1] <= ONE})
        if targets.in_place:
            discharge(due, needed)
        register.advance({slot: row for slot, row in rows.items() if row[1] > ONE})
        discharge(due, needed)
    return register


def _join(builder: Builder, pairs: list[Pair]) -> None:
    """Apply the phase of each token times its value, which takes CZ gates only."""
    by_qubit: dict[int, Parity] = {}
    for token, value in pairs:
        for qubit in qubits_of(token):
            by_qubit[qubit] = by_qubit.get(qubit, 0) ^ value
    builder.phase(total(value for token, value in pairs if token & ONE))
    pairs = [(token & ~ONE, value) for token, value in pairs if token > ONE]
    gathered = sum(2 * weight(token) - 2 + weight(value) for token, value in pairs)
    if sum(map(weight, by_qubit.values())) <= gathered:
        for qubit, value in by_qubit.items():
            builder.phase(value, qubit)
        return
    for token, value in pairs:
        with builder.scope():
            builder.phase(value, builder.gather(token))


def _cross(builder: Builder, x: int, pairs: list[Pair], spare: int) -> None:
    """Apply the phase of x times each token times its value."""
    linear = total(value for token, value in pairs if token & ONE)
    linear ^= total(token & ~ONE for token, value in pairs if value & ONE)
    builder.phase(linear, x)
    products = fewest_pairs((token & ~ONE, value & ~ONE) for token, value in pairs)
    controlled_pairs(builder, x, products, spare)
