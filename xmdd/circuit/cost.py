"""What a Clifford+T circuit costs."""

from dataclasses import dataclass

from xmdd.circuit.gates import Circuit


@dataclass(frozen=True)
class Cost:
    """Counts of the gates that a Clifford+T circuit really holds."""

    t: int
    """T gates and their inverses."""
    cx: int
    """Two-qubit gates: CX and CZ, conditioned ones too."""
    qubits: int
    ancillas: int
    depth: int
    """The longest chain of gates, each sharing a qubit or a classical bit with the next."""
    t_depth: int
    """The most T gates on any such chain."""
    measurements: int


def count(circuit: Circuit) -> Cost:
    """Count a circuit of Clifford+T gates."""
    qubits = circuit.qubits
    # Classical bits are wires too, numbered after the qubits.
    depths = [0] * (qubits + circuit.bits)
    t_depths = depths.copy()
    t = cx = measurements = 0
    for name, on, bit in circuit.gates:
        if bit is not None:
            cx += len(on) == 2
            measurements += name == "measure"
            wires = (*on, qubits + bit)
            depth, t_depth = max(depths[w] for w in wires) + 1, max(t_depths[w] for w in wires)
            for wire in wires:
                depths[wire], t_depths[wire] = depth, t_depth
        elif len(on) == 2:
            cx += 1
            a, b = on
            depths[a] = depths[b] = max(depths[a], depths[b]) + 1
            t_depths[a] = t_depths[b] = max(t_depths[a], t_depths[b])
        else:
            depths[on[0]] += 1
            if name in ("t", "tdg"):
                t += 1
                t_depths[on[0]] += 1
    depth, t_depth = max(depths, default=0), max(t_depths, default=0)
    return Cost(t, cx, qubits, circuit.ancillas, depth, t_depth, measurements)
