"""Circuits for the exporters' tests, and what they must do, worked out without any framework."""

import random
from collections import Counter

import pytest

from xmdd.circuit.gate_table import CLIFFORD_T, GATES
from xmdd.circuit.gates import Circuit, Gate

EIGHTH = (1 + 1j) / 2**0.5
PHASES = {"z": -1, "cz": -1, "ccz": -1, "s": 1j, "sdg": -1j, "t": EIGHTH, "tdg": 1 / EIGHTH}
AWKWARD_NAMES = ("bus[3]", "t", "2nd", "größe", 'a"; x q[0];', "b\nx q[0];", "gate g {\r*/ \\")


def random_circuit(seed, qubits=4, length=60):
    """Random unitary gates on all qubits but the second, which stays idle."""
    rng = random.Random(seed)
    names = [name for name in CLIFFORD_T if name != "measure"]
    busy = [qubit for qubit in range(qubits) if qubit != 1]
    gates = [
        Gate(name, tuple(rng.sample(busy, GATES[name].arity)))
        for name in names + rng.choices(names, k=length - len(names))
    ]
    return Circuit(tuple(gates), tuple(f"x{i}" for i in range(qubits - 2)), ("f",), ancillas=1)


def unitary(circuit):
    """The matrix of a unitary circuit, in which qubit i is bit i of an index."""
    np = pytest.importorskip("numpy")
    indices = np.arange(2**circuit.qubits)
    matrix = np.eye(len(indices), dtype=complex)
    for name, qubits, _ in circuit.gates:
        *controls, target = (1 << qubit for qubit in qubits)
        controlled = indices & sum(controls) == sum(controls)
        is_one = indices & target != 0
        if name in PHASES:
            matrix[controlled & is_one] *= PHASES[name]
        elif name == "h":
            matrix = (matrix[indices ^ target] + (1 - 2 * is_one)[:, None] * matrix) / 2**0.5
        else:
            matrix = matrix[np.where(controlled, indices ^ target, indices)]
    return matrix


def reversed_qubits(matrix):
    """The same operator with qubit 0 at the other end of an index."""
    np = pytest.importorskip("numpy")
    width = len(matrix).bit_length() - 1
    order = [int(f"{index:0{width}b}"[::-1], 2) for index in range(len(matrix))]
    return matrix[np.ix_(order, order)]


def assert_is_oracle(matrix, table, kind, outputs=1):
    """The matrix, with qubit i as bit i, is the table's oracle wherever its ancillas are 0."""
    np = pytest.importorskip("numpy")
    size = len(table)
    expected = np.zeros((len(matrix), size << outputs if kind == "bit" else size))
    for column in range(expected.shape[1]):
        value = table[column % size]
        if kind == "bit":
            expected[column ^ value * size, column] = 1
        else:
            expected[column, column] = (-1) ** value.bit_count()
    np.testing.assert_allclose(matrix[:, : expected.shape[1]], expected, atol=1e-7)


def random_table(seed, n, solutions=None):
    rng = random.Random(seed)
    if solutions is None:
        return [rng.getrandbits(1) for _ in range(2**n)]
    marked = rng.sample(range(2**n), solutions)
    return [int(index in marked) for index in range(2**n)]


def assert_counts_are_cost(names, cost):
    counts = Counter(names)
    assert counts["t"] + counts["tdg"] == cost.t
    assert counts["cx"] + counts["cz"] == cost.cx
    assert counts["measure"] == cost.measurements
