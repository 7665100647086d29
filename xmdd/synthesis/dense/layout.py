"""How a truth table is laid out over the qubits that there are.

The bottom variables follow a schedule. Those above them are handled in two ways.

*Spread.* Each doubles the controls: t becomes t and t & x. They share the schedule's Toffolis.

*Fold.* One ancilla holds t & [the top variables equal p], and p steps through Gray order with one
multi-controlled X a step. Where the ancilla is 1 those qubits are conditionally clean, so the
schedule takes them as extra wires.
"""

import random
from collections.abc import Sequence
from typing import NamedTuple

from xmdd.bdd.tables import exchanged
from xmdd.circuit.builder import Builder
from xmdd.circuit.gadgets.multi_control import mcx
from xmdd.gf2 import bits
from xmdd.synthesis.dense.schedule import toffoli_schedule
from xmdd.synthesis.dense.table import Tables, write_tables


class VariableSplit(NamedTuple):
    """How many variables are handled in each way, from the top."""

    folded: int
    spread: int
    walked: int
    extra: int
    """The schedule's wires beside its variables."""
    shuffle: int = 0
    """The seed for the variables' order."""
    shortcut: bool = True


def write_layout(
    layout: VariableSplit, ancillas: int, qubits: list[int], tables: Tables, builder: Builder
) -> None:
    """Apply the tables' phases. `qubits` are their variables, lowest bit first."""
    qubits, shuffled = _shuffled(qubits, tables, layout.shuffle)
    if not layout.folded:
        _write_spread(builder, layout, qubits, (), shuffled)
        return
    size = 1 << layout.walked + layout.spread
    top = qubits[-layout.folded :]
    for control, table in shuffled:
        selectors = top if control is None else [*top, control]
        with builder.scope():
            marker, pattern = builder.ancilla(), (1 << layout.folded) - 1
            mcx(builder, selectors, marker, ancillas - 1)
            for count in range(1 << layout.folded):
                if count:
                    changed = bits(count)[0]
                    mcx(builder, [q for q in selectors if q != top[changed]], marker, ancillas - 1)
                    builder.gate("x", top[changed])
                    pattern ^= 1 << changed
                part = table >> pattern * size & (1 << size) - 1
                _write_spread(builder, layout, qubits, selectors, [(marker, part)])
            mcx(builder, selectors, marker, ancillas - 1)
            builder.gate("x", top[-1])


def _shuffled(qubits: list[int], tables: Tables, seed: int) -> tuple[list[int], Tables]:
    """The same functions over the variables in another order. Seed 0 keeps the order."""
    qubits, rng = qubits.copy(), random.Random(seed)
    for high in range(1, len(qubits) if seed else 0):
        low = rng.randint(0, high)
        qubits[low], qubits[high] = qubits[high], qubits[low]
        tables = [(control, exchanged(table, low, high, len(qubits))) for control, table in tables]
    return qubits, tables


def _write_spread(
    builder: Builder,
    layout: VariableSplit,
    qubits: list[int],
    conditional: Sequence[int],
    tables: Tables,
) -> None:
    with builder.scope():
        for variable in reversed(range(layout.walked, layout.walked + layout.spread)):
            x, size, doubled = qubits[variable], 1 << variable, []
            for control, table in tables:
                low, high = table & (1 << size) - 1, table >> size
                doubled.append((control, low))
                if low != high:
                    doubled.append(
                        (x if control is None else builder.conjoin(control, x), low ^ high)
                    )
            tables = doubled
        schedule = toffoli_schedule(layout.walked, layout.extra)
        write_tables(
            builder, schedule, qubits[: layout.walked], conditional, tables, layout.shortcut
        )
