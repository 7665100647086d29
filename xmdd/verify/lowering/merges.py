"""The check of phase gates that are said to merge.

In a sum over paths each qubit holds a parity of the first values and of those that Hadamards
leave. So new turns keep the circuit if, on each parity, their changes add up to nothing.
"""

from collections import Counter

from xmdd.circuit.gate_table import PHASE_GATES
from xmdd.circuit.gates import Circuit, Gate, global_phase
from xmdd.circuit.passes.certificates import PhaseMerges
from xmdd.support import progress
from xmdd.verify.kit.parities import Parities
from xmdd.verify.lowering.amplitudes import TURNS, maps
from xmdd.verify.specification import OutOfRoomError

_KEEP_VALUES = {*TURNS, "ccz", "measure"}


def merged(circuit: Circuit, certificate: PhaseMerges, _seconds: float) -> list[Gate]:
    """The circuit's gates with the certificate's turns, and then its global phase."""
    gates, (turns, overall) = circuit.gates, certificate
    graph = Parities()
    values = [graph.unknown() for _ in range(circuit.qubits)]
    # By node, where node 0 stands for the global phase.
    changes = Counter({0: overall})
    result: list[Gate] = []
    for position, gate in enumerate(progress.counted("checking the merged phases", gates)):
        name, on, bit = gate
        if position in turns:
            if name not in TURNS or len(on) != 1 or bit is not None:
                raise OutOfRoomError
            names, literal = PHASE_GATES[turns[position] % 8], values[on[0]]
            result += [Gate(each, on) for each in names]
            change = sum(TURNS[each] for each in names) - TURNS[name]
            changes[literal >> 1] += -change if literal & 1 else change
            changes[0] += change if literal & 1 else 0
            continue
        result.append(gate)
        if name == "cx":
            values[on[1]] = graph.xor(values[on[1]], values[on[0]])
        elif name == "x" and bit is None:
            values[on[0]] ^= 1
        elif name not in _KEEP_VALUES:
            for qubit in on:
                values[qubit] = graph.unknown()
    tail = global_phase(overall, 0)
    is_global = all(maps(tail, basis, basis, overall) for basis in (0, 1))
    if not is_global or any(change % 8 for change in changes.values()):
        raise OutOfRoomError
    result += tail
    return result
