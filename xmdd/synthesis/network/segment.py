"""The circuit for a run of a chain's levels: tokens come down, values go up, and phases join them."""

from collections.abc import Iterable, Sequence

from xmdd.circuit.builder import ONE, Builder, Parity, qubits_of, top_qubit, weight
from xmdd.circuit.shared_control import Pair, controlled_pairs, fewest_pairs
from xmdd.gf2 import bits, total
from xmdd.synthesis.network.chain import CONSTANT, Level, Row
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
        tokens, crossing = dict(tokens), []
        if meeting is not None:
            _carry_down(builder, levels[:meeting], tokens, targets)
            for token, (low, difference) in _take(tokens, levels[meeting]):
                crossing.append((token, difference))
                _spread(tokens, token, low)
        below = levels if meeting is None else levels[meeting + 1 :]
        needed = 0
        for _, difference in crossing:
            needed |= difference
        values = _carry_up(builder, below, tokens, values, needed, targets)
        if meeting is not None:
            pairs = [(token, _sum(values, slots) & targets.visible) for token, slots in crossing]
            _cross(builder, top_qubit(levels[meeting].variable), pairs, spare)


def _take(tokens: Slots, level: Level) -> list[tuple[Parity, Row]]:
    return [(tokens.pop(slot, 0), row) for slot, row in level.rows.items()]


def _spread(tokens: Slots, token: Parity, slots: int) -> None:
    for slot in bits(slots):
        tokens[slot] = tokens.get(slot, 0) ^ token


def _sum(values: Slots, slots: int) -> Parity:
    return total(values[slot] for slot in bits(slots))


def _carry_down(builder: Builder, levels: Sequence[Level], tokens: Slots, targets: Targets) -> None:
    """A slot's token is its coefficient in the phase, so the rows act on tokens transposed."""
    register = Register(builder, tokens, targets)
    for level in levels:
        x = top_qubit(level.variable)
        differences: Slots = {}
        for token, (low, difference) in _take(tokens, level):
            _spread(tokens, token, low)
            _spread(differences, token, difference)
        builder.phase(tokens.pop(0, 0))
        builder.phase(differences.pop(0, 0), x)
        register.advance(x, {slot: (tokens.get(slot, 0), d) for slot, d in differences.items()})


def _carry_up(
    builder: Builder,
    levels: Sequence[Level],
    tokens: Slots,
    values: Slots,
    needed: int,
    targets: Targets,
) -> Slots:
    """Compute the slots, and return those `needed`. Each meets its token as soon as it exists."""
    tokens = dict(tokens)
    schedule = []
    for level in levels:
        due = {slot: tokens.pop(slot) for slot in level.rows if slot in tokens}
        schedule.append((level, due, needed | CONSTANT))
        needed &= ~sum(1 << slot for slot in level.rows)
        for low, difference in level.rows.values():
            needed |= low | difference
    _join(builder, ((token, values[slot] & targets.visible) for slot, token in tokens.items()))
    register = Register(builder, dict(values), targets)
    for level, due, needed in reversed(schedule):
        values = register.values
        rows = {s: (_sum(values, low), _sum(values, d)) for s, (low, d) in level.rows.items()}
        values = register.values = {slot: v for slot, v in values.items() if needed >> slot & 1}
        register.advance(top_qubit(level.variable), rows)
        _join(builder, ((token, values[slot] & targets.visible) for slot, token in due.items()))
    return register.values


def _join(builder: Builder, pairs: Iterable[Pair]) -> None:
    """Apply the phase of each token times its value, which takes CZ gates only."""
    pairs = list(pairs)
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
