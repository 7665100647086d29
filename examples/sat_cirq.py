"""Solve a SAT instance by Grover search, in Cirq, on qubits named after its variables."""

import math
from pathlib import Path

import cirq

import xmdd

model = xmdd.load(Path(__file__).with_name("rota.cnf"))
oracle = xmdd.synthesize(model, kind="phase", ancillas=1)
print(oracle)
print(oracle.verify())

variables = [cirq.NamedQubit(name) for name in model.inputs]
ancillas = cirq.NamedQubit.range(oracle.cost.ancillas, prefix="ancilla")
hadamards = cirq.H.on_each(variables)
mark_zero = cirq.GlobalPhaseGate(-1).controlled(control_values=[0] * len(variables))
step = oracle.to_cirq(variables + ancillas) + cirq.Circuit(
    hadamards, mark_zero.on(*variables), hadamards
)

rounds = int(math.pi / 4 * math.sqrt(2 ** len(variables) / model.solutions()[0]))
search = cirq.Circuit(hadamards) + step * rounds + cirq.measure(variables, key="rota")
result = cirq.Simulator(seed=1).run(search, repetitions=100)

[(bits, hits)] = result.histogram(key="rota", fold_func=tuple).most_common(1)
chosen = [name for name, bit in zip(model.inputs, bits, strict=True) if bit]
print(f"after {rounds} rounds, {hits} of 100 shots give:", ", ".join(chosen))
