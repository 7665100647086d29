"""From logic gates to exact Clifford+T, gate by gate."""

from collections.abc import Iterable

from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Gate

_MEASURING = {name for name, gate in GATES.items() if any(p.has_bit for p in gate.lowering or ())}


def lower(gates: Iterable[Gate]) -> list[Gate]:
    """The same circuit in Clifford+T gates, on the same qubits."""
    gates = tuple(gates)
    next_bit = 1 + max((gate.bit for gate in gates if gate.bit is not None), default=-1)
    # A circuit repeats few distinct gates, so they are made once and shared.
    expansions: dict[Gate, list[Gate]] = {}
    shared: dict[Gate, Gate] = {}
    lowered: list[Gate] = []
    for gate in gates:
        if gate.name in _MEASURING:
            lowered += _expansion(gate, next_bit)
            next_bit += 1
            continue
        if gate not in expansions:
            expansions[gate] = [shared.setdefault(part, part) for part in _expansion(gate, None)]
        lowered += expansions[gate]
    return lowered


def _expansion(gate: Gate, bit: int | None) -> list[Gate]:
    parts, on = GATES[gate.name].lowering, gate.qubits
    if parts is None:
        return [gate]
    return [
        Gate(name, tuple([on[place] for place in places]), bit if has_bit else None)
        for name, places, has_bit in parts
    ]
