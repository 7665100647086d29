import pytest

import xmdd
from tests.backends.circuits import random_circuit, random_table, reversed_qubits, unitary
from tests.backends.searches import measured_oracle

pytest.importorskip("pyzx")

from xmdd.backends.pyzx import to_pyzx


def test_every_gate_is_exported_as_itself():
    circuit = random_circuit(seed=0)
    assert reversed_qubits(to_pyzx(circuit).to_matrix()) == pytest.approx(unitary(circuit))


def test_the_cost_is_what_pyzx_counts():
    oracle = xmdd.synthesize(xmdd.from_truth_table(random_table(0, 6)))
    circuit, cost = oracle.to_pyzx(), oracle.cost
    assert (circuit.tcount(), circuit.twoqubitcount()) == (cost.t, cost.cx)
    assert circuit.qubits == cost.qubits


def test_a_measured_oracle_is_refused_with_the_reason():
    with pytest.raises(xmdd.XmddError, match=r"depend on a measurement.*measure=False"):
        measured_oracle().to_pyzx()
