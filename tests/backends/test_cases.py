"""Functions on which oracle tools are known to fail, as each framework sees them."""

import pytest

import xmdd
from tests.backends.circuits import assert_is_oracle, random_table, reversed_qubits

CASES = {
    "constant true": (lambda: xmdd.from_expression("p | ~p"), [1, 1]),
    "constant false": (lambda: xmdd.from_expression("p & ~p"), [0, 0]),
    "no inputs": (lambda: xmdd.from_truth_table([1]), [1]),
    "bit order": (lambda: xmdd.from_expression("p & ~q & ~r"), [0, 1, 0, 0, 0, 0, 0, 0]),
    "idle input": (
        lambda: xmdd.from_expression("p & ~q", inputs=["q", "spare", "p"]),
        [0, 0, 0, 0, 1, 0, 1, 0],
    ),
    "constant and repeated outputs": (
        lambda: xmdd.from_truth_table([4, 20, 4, 30]),
        [4, 20, 4, 30],
    ),
    "random": (lambda: xmdd.from_truth_table(random_table(7, 4)), random_table(7, 4)),
}


def matrix_in(framework, oracle):
    pytest.importorskip(framework)
    if framework == "qiskit":
        from qiskit.quantum_info import Operator

        return Operator(oracle.to_qiskit()).data
    if framework == "cirq":
        return reversed_qubits(oracle.to_cirq().unitary())
    return reversed_qubits(oracle.to_pyzx().to_matrix())


@pytest.mark.parametrize("framework", ["qiskit", "cirq", "pyzx"])
@pytest.mark.parametrize("kind", ["bit", "phase"])
@pytest.mark.parametrize("case", CASES)
def test_the_frameworks_own_unitary_is_the_oracle(framework, kind, case):
    make, table = CASES[case]
    model = make()
    oracle = xmdd.synthesize(model, kind=kind, ancillas=1)
    matrix = matrix_in(framework, oracle)
    assert len(matrix) == 2**oracle.cost.qubits
    assert_is_oracle(matrix, table, kind, len(model.outputs))
    if case in ("random", "constant true"):
        pytest.importorskip("pyzx")
        assert_is_oracle(matrix_in(framework, oracle.optimize()), table, kind)
