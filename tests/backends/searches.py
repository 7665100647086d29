"""A Grover search that is certain to succeed, so that any fault in the oracle shows.

A quarter of the inputs are marked. After one round, and again after four, only they remain.
"""

from functools import cache

import pytest

import xmdd
from tests.backends.circuits import random_table

INPUTS = 5
ROUNDS = 4
SHOTS = 48
TABLE = random_table(seed=3, n=INPUTS, solutions=2**INPUTS // 4)
MARKED = {index for index, value in enumerate(TABLE) if value}


@cache
def measured_oracle():
    model = xmdd.from_truth_table(TABLE)
    oracle = xmdd.synthesize(model, kind="phase", ancillas="any", measure=True)
    assert oracle.cost.measurements
    return oracle


def search_with_qiskit(oracle):
    """The values that the inputs and ancillas are found to have."""
    aer = pytest.importorskip("qiskit_aer")
    from qiskit import transpile
    from qiskit.circuit.library import grover_operator

    search = oracle.copy_empty_like()
    search.h(range(INPUTS))
    for _ in range(ROUNDS):
        search.compose(grover_operator(oracle, reflection_qubits=range(INPUTS)), inplace=True)
    search.measure_all()
    simulator = aer.AerSimulator(seed_simulator=0, max_parallel_threads=1)
    counts = simulator.run(transpile(search, simulator), shots=SHOTS).result().get_counts()
    return {int(key.split()[0], 2) for key in counts}


def search_with_cirq(oracle):
    """The values that the inputs and ancillas can have at the end of one run."""
    import cirq

    qubits = sorted(oracle.all_qubits())
    inputs = qubits[:INPUTS]
    reflection = cirq.Z.controlled(INPUTS - 1).on(*inputs)
    change = cirq.Circuit(cirq.H.on_each(inputs), cirq.X.on_each(inputs))
    diffusion = change + cirq.Circuit(reflection) + cirq.inverse(change)
    search = cirq.Circuit(cirq.H.on_each(inputs)) + (oracle + diffusion) * ROUNDS
    result = cirq.Simulator(seed=0).simulate(search, qubit_order=qubits[::-1])
    return {index for index, value in enumerate(result.final_state_vector) if abs(value) > 1e-3}
