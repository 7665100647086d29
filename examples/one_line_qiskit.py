"""Add one line to existing Qiskit code, and its transpiler hands the oracles to xmdd."""

from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import BitFlipOracleGate
from qiskit.transpiler.passes import HLSConfig

# Existing code: a vote of five that carries with three, unless it is vetoed.
gate = BitFlipOracleGate(
    "~veto & (a & b & (c | d | e) | (a | b) & (c & d | c & e | d & e) | c & d & e)"
)
circuit = QuantumCircuit(gate.num_qubits + 4)
circuit.h(range(gate.num_qubits - 1))
circuit.append(gate, range(gate.num_qubits))
basis = ["cx", "rz", "sx", "x"]

before = transpile(circuit, basis_gates=basis, seed_transpiler=1)
after = transpile(
    circuit,
    basis_gates=basis,
    seed_transpiler=1,
    hls_config=HLSConfig(**{"Bit-flip Oracle": ["xmdd"]}),  # The one line.
)

for title, result in (("Qiskit alone", before), ("with xmdd", after)):
    print(f"{title:12} {result.count_ops()['cx']:4} CX, depth {result.depth()}")
