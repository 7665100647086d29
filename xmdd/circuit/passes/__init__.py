"""Passes over a gate list: lowering to Clifford+T, and cancellation."""

from collections.abc import Sequence

from xmdd.circuit.gates import Gate
from xmdd.circuit.passes.cancellation import simplify
from xmdd.circuit.passes.lowering import lower


def to_clifford_t(gates: Sequence[Gate], qubits: int) -> tuple[Gate, ...]:
    """The gates that are exported: lowered, with what cancels taken out."""
    return tuple(simplify(lower(gates), qubits))
