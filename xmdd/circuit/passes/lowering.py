"""From logic gates to exact Clifford+T, gate by gate."""

from collections.abc import Iterable
from dataclasses import replace

from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Circuit, Gate, placed
from xmdd.circuit.passes.certificates import Expansions


def expand_gadgets(circuit: Circuit) -> tuple[Circuit, Expansions]:
    """The pass that puts each logic gate's lowering in its place."""
    gadgets = {
        name: tuple(placed(gate.lowering, range(gate.arity), 0))
        for name, gate in GATES.items()
        if gate.lowering is not None
    }
    return replace(circuit, gates=tuple(lower(circuit.gates))), Expansions(gadgets)


def lower(gates: Iterable[Gate]) -> list[Gate]:
    """The same circuit in Clifford+T gates, on the same qubits."""
    gates = tuple(gates)
    next_bit = 1 + max((gate.bit for gate in gates if gate.bit is not None), default=-1)
    # A circuit repeats few distinct gates, so they are made once and shared.
    expansions: dict[Gate, list[Gate]] = {}
    shared: dict[Gate, Gate] = {}
    measuring = {name for name, gate in GATES.items() if gate.measures}
    lowered: list[Gate] = []
    for gate in gates:
        if gate.name in measuring:
            lowered += _expansion(gate, next_bit)
            next_bit += 1
            continue
        if gate not in expansions:
            expansions[gate] = [shared.setdefault(part, part) for part in _expansion(gate, None)]
        lowered += expansions[gate]
    return lowered


def _expansion(gate: Gate, bit: int | None) -> list[Gate]:
    parts = GATES[gate.name].lowering
    return [gate] if parts is None else placed(parts, gate.qubits, bit)
