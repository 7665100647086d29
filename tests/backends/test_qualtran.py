import pytest

import xmdd
from tests.backends.circuits import assert_is_oracle, random_table, reversed_qubits
from tests.backends.searches import measured_oracle

pytest.importorskip("qualtran")

import numpy as np
from qualtran import BloqBuilder
from qualtran.resource_counting import QECGatesCost, QubitCount, get_cost_value
from qualtran.simulation.classical_sim import do_phased_classical_simulation
from qualtran.testing import assert_valid_bloq_decomposition

TABLE = [3, 1, 0, 2, 2, 2, 1, 3]


def oracle_of(table, **options):
    return xmdd.synthesize(xmdd.from_truth_table(table), **options)


def bits(value, width):
    return np.array([value >> bit & 1 for bit in range(width)], dtype=np.uint8)


def test_registers_are_named_by_role_and_ancillas_are_allocated_inside():
    oracle = oracle_of(random_table(0, 4, solutions=5))
    bloq = oracle.to_qualtran()
    assert [(r.name, r.shape) for r in bloq.signature] == [("inputs", (4,)), ("outputs", (1,))]
    assert get_cost_value(bloq, QubitCount()) == oracle.cost.qubits > 5
    assert_valid_bloq_decomposition(bloq)


@pytest.mark.parametrize("measure", [False, True])
def test_qualtrans_counter_agrees_with_the_cost(measure):
    oracle = oracle_of(random_table(1, 5), ancillas="any", measure=measure)
    bloq = oracle.to_qualtran()
    counts = get_cost_value(bloq, QECGatesCost())
    assert counts.total_t_count() == bloq.t_complexity().t == oracle.cost.t
    assert counts.measurement == oracle.cost.measurements
    assert get_cost_value(bloq.decompose_bloq(), QECGatesCost()) == counts


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "kind"), [([1, 1], "phase"), ([1], "bit"), ([0, 1, 0, 0, 0, 0, 0, 0], "bit")]
)
def test_the_decomposition_contracts_to_the_oracle(table, kind):
    matrix = oracle_of(table, kind=kind).to_qualtran().tensor_contract()
    assert_is_oracle(reversed_qubits(matrix), table, kind)


@pytest.mark.slow
def test_a_measured_decomposition_is_the_oracles_channel():
    from qualtran.simulation.tensor import bloq_to_dense

    oracle = oracle_of([0] * 7 + [1], kind="bit", ancillas="any", measure=True)
    assert oracle.cost.measurements
    matrix = np.eye(16)[[*range(14), 15, 14]]
    channel = bloq_to_dense(oracle.to_qualtran(), superoperator=True)
    assert abs(channel - np.einsum("ac,bd->abcd", matrix, matrix)).max() < 1e-9


def test_classical_simulation_follows_the_table():
    bit, phase = (oracle_of(TABLE, kind=kind).to_qualtran() for kind in ("bit", "phase"))
    for index, value in enumerate(TABLE):
        _, outputs = bit.call_classically(inputs=bits(index, 3), outputs=bits(1, 2))
        assert list(outputs) == list(bits(value ^ 1, 2))
        _, sign = do_phased_classical_simulation(phase, {"inputs": bits(index, 3)})
        assert sign == (-1) ** value.bit_count()


def test_a_bloq_and_its_adjoint_cost_twice_as_much():
    bloq = measured_oracle().to_qualtran()
    builder, wires = BloqBuilder.from_signature(bloq.signature)
    wires = builder.add_d(bloq.adjoint(), **builder.add_d(bloq, **wires))
    counts = get_cost_value(builder.finalize(**wires), QECGatesCost())
    assert counts.t == 2 * measured_oracle().cost.t
