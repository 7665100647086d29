"""Find a valid configuration of a feature model by Grover search, in Qiskit.

The default strategy may build the model's BDD, which solves the search. The oracle is then right,
but no evidence of what a quantum search costs. For that, pass strategy="netlist".
"""

import math
from pathlib import Path

from qiskit import QuantumCircuit
from qiskit.circuit.library import grover_operator
from qiskit.quantum_info import Statevector

import xmdd

model = xmdd.load(Path(__file__).with_name("bicycle.dimacs"))
oracle = xmdd.synthesize(model, kind="phase", ancillas=1)
print(oracle)
print(oracle.verify())

# The model counts its own solutions, which gives the best number of rounds.
features = list(range(len(model.inputs)))
share = model.solutions()[0] / 2 ** len(features)
rounds = int(math.pi / 4 / math.asin(math.sqrt(share)))

step = grover_operator(oracle.to_qiskit(), reflection_qubits=features)
search = QuantumCircuit(*step.qregs)
search.h(features)
for _ in range(rounds):
    search.compose(step, inplace=True)

state = Statevector(search)
state.seed(1)
bits, _ = state.measure(features)
chosen = [name for name, bit in zip(model.inputs, reversed(bits), strict=True) if bit == "1"]
success = sum(p for k, p in enumerate(state.probabilities(features)) if model.evaluate(k))
print(f"{rounds} rounds raise the chance of a valid bicycle from {share:.1%} to {success:.1%}")
print("measured:", ", ".join(chosen))
