"""The third link of a proof: the exported Clifford+T gates equal the logic gates.

The passes are asked what they did, and are not believed. Each gadget is simulated exactly, once,
and each cancellation and merge is checked and then made here. The result must be the exported
gates, one for one.
"""

from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes.cancellation import inverse_pairs, phase_merges
from xmdd.verify.lowering.cancellations import cancelled
from xmdd.verify.lowering.gadgets import expanded
from xmdd.verify.lowering.merges import merged
from xmdd.verify.specification import OutOfRoomError


def checked_lowering(logic: Circuit) -> tuple[Gate, ...] | None:
    """Clifford+T gates that act as these do, or None if a pass made a claim that does not hold.

    They act so wherever each `and` finds its target 0 and each `unand` leaves it so.
    """
    qubits = logic.qubits
    try:
        gates = expanded(logic.gates, logic.bits)
        gates = cancelled(gates, qubits, inverse_pairs(gates, qubits))
        merges = phase_merges(gates, qubits)
        if merges.eighths:
            gates = merged(gates, qubits, merges.eighths, merges.overall)
            gates = cancelled(gates, qubits, inverse_pairs(gates, qubits))
    except OutOfRoomError:
        return None
    return tuple(gates)
