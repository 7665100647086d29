"""The check of phase gates that are said to merge.

In a sum over paths each qubit holds a parity of the first values and of those that Hadamards
leave. So new turns keep the circuit if, on each parity, their changes add up to nothing.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from xmdd.circuit.gate_table import PHASE_GATES
from xmdd.circuit.gates import Gate, global_phase
from xmdd.support import progress
from xmdd.verify.lowering.amplitudes import TURNS, maps
from xmdd.verify.parities import Parities
from xmdd.verify.specification import OutOfRoomError


def merged(
    gates: Sequence[Gate], qubits: int, turns: Mapping[int, int], overall: int
) -> list[Gate]:
    """The gates with new turns at some positions, and then a global phase, all in eighths."""
    graph = Parities()
    values = [graph.unknown() for _ in range(qubits)]
    changes = Counter({0: overall})
    """By node. Node 0 stands for the global phase."""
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
        elif name in ("h", "x"):
            values[on[0]] = graph.unknown()
    tail = global_phase(overall, 0)
    is_global = all(maps(tail, basis, basis, overall) for basis in (0, 1))
    if not is_global or any(change % 8 for change in changes.values()):
        raise OutOfRoomError
    return result + tail
