"""Factor 35 by Grover search, from a Python function to a decoded measurement, in Qiskit."""

import math

from qiskit import QuantumCircuit
from qiskit.circuit.library import grover_operator
from qiskit.quantum_info import Statevector

import xmdd


def is_factoring(x, y):
    return x * y == 35


model = xmdd.from_program(is_factoring, {"x": 3, "y": 3})
# "netlist" does the arithmetic. A circuit made from the BDD would already hold the factors.
oracle = xmdd.synthesize(model, kind="phase", ancillas=9, strategy="netlist")
print(oracle)
print(oracle.verify())

inputs = list(range(len(model.inputs)))
step = grover_operator(oracle.to_qiskit(), reflection_qubits=inputs)
search = QuantumCircuit(*step.qregs)
search.h(inputs)
# A product of two primes has two factorings.
for _ in range(int(math.pi / 4 * math.sqrt(2 ** len(inputs) / 2))):
    search.compose(step, inplace=True)

state = Statevector(search)
state.seed(1)
bits, _ = state.measure(inputs)
factors = model.decode_inputs(int(bits, 2))
print("measured:", factors)
