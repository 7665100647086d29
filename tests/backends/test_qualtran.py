from dataclasses import replace

import pytest

import xmdd
from tests.backends import states
from tests.backends.circuits import assert_is_oracle, random_table, reversed_qubits
from tests.backends.searches import measured_oracle
from xmdd.model.words import Word, Words
from xmdd.netlist.graph import NetlistBuilder

pytest.importorskip("qualtran")

import numpy as np
from qualtran import BloqBuilder, CtrlSpec, QBit, QInt, QUInt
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


@states.sorts
def test_qualtran_counts_our_toffolis_and_measurements(sort):
    oracle = states.oracle_of(sort)
    bloq = oracle.to_qualtran(level="toffoli")
    counts = get_cost_value(bloq, QECGatesCost())
    assert (counts.t, counts.and_bloq + counts.toffoli) == (0, oracle.toffolis)
    assert counts.and_bloq == counts.measurement == oracle.cost.measurements
    assert get_cost_value(bloq.decompose_bloq(), QECGatesCost()) == counts
    assert get_cost_value(bloq, QubitCount()) <= oracle.cost.qubits


@pytest.mark.slow
@states.sorts
def test_the_controlled_toffoli_level_acts_on_a_superposition_as_the_table_says(sort):
    bloq = states.oracle_of(sort).to_qualtran(level="toffoli").controlled(CtrlSpec(cvs=0))
    trial = states.trial_of(sort, control_values=(0,))
    trial.assert_ends_in(reversed_qubits(bloq.tensor_contract()) @ trial.before)


@pytest.mark.parametrize("sort", ["bit", "measured bit"])
def test_a_control_costs_two_ands_for_each_output_at_most(sort):
    oracle = states.oracle_of(sort)
    bloq = oracle.to_qualtran().controlled()
    assert bloq.adjoint() == bloq
    assert oracle.cost.t < get_cost_value(bloq, QECGatesCost()).t <= oracle.cost.t + 8 * 2


def test_controls_of_any_type_nest_and_can_be_wired():
    inner = oracle_of(TABLE).to_qualtran(level="toffoli").controlled()
    bloq, add_controlled = inner.get_ctrl_system(CtrlSpec(QUInt(2), cvs=2))
    assert [register.name for register in bloq.signature] == ["ctrl2", "ctrl", "inputs", "outputs"]
    builder, wires = BloqBuilder.from_signature(bloq.signature)
    (outer,), rest = add_controlled(builder, [wires.pop("ctrl2")], wires)
    wired = builder.finalize(ctrl2=outer, **dict(zip(wires, rest, strict=True)))
    assert_valid_bloq_decomposition(bloq)
    for outer, control in np.ndindex(4, 2):
        *_, outputs = wired.call_classically(
            ctrl2=outer, ctrl=control, inputs=bits(0, 3), outputs=bits(0, 2)
        )
        assert list(outputs) == list(bits(TABLE[0] * (outer == 2 and control), 2))


def difference_model():
    """x - bb[1] for a signed x of 2 bits and two words of 1 bit, and whether bb[0] is 1."""
    table = [((k & 1) - (k & 2) - (k >> 3)) % 8 | (k & 4) << 1 for k in range(16)]
    inputs = {"x": Word((0, 1), "signed"), "bb": [Word((2,)), Word((3,))]}
    outputs = {"x": Word((0, 1, 2), "signed"), "is set": Word((3,), "bool")}
    return replace(xmdd.from_truth_table(table), words=Words(inputs, outputs))


def test_registers_are_typed_by_the_words_and_named_as_keywords_can_be():
    bloq = xmdd.synthesize(difference_model()).to_qualtran(registers=True)
    assert [(r.name, r.dtype, r.shape) for r in bloq.signature] == [
        ("x", QInt(2), ()),
        ("bb_", QUInt(1), (2,)),
        ("x_", QInt(3), ()),
        ("is_set", QBit(), ()),
    ]
    for x, first, second in np.ndindex(4, 2, 2):
        results = bloq.call_classically(x=x - 2, bb_=np.array([first, second]), x_=0, is_set=1)
        assert results[2:] == (x - 2 - second, 1 - first)


@pytest.mark.slow
def test_the_gates_of_a_typed_bloq_agree_with_its_classical_action():
    bloq = xmdd.synthesize(difference_model()).to_qualtran(level="toffoli", registers=True)
    assert_valid_bloq_decomposition(bloq)
    # In Qualtran's index x = -2 is 10, then come bb, and x - bb[1] = -3 is 101.
    assert bloq.tensor_contract()[0b10_01_101_0, 0b10_01_000_0] == pytest.approx(1)


@states.sorts
@states.levels
def test_a_bloq_passes_qualtrans_checks_and_flattens(sort, level):
    bloq = states.oracle_of(sort).to_qualtran(level=level)
    for each in (bloq, bloq.controlled()):
        flat = assert_valid_bloq_decomposition(each).flatten()
        assert flat.signature == each.signature
        counts, flat_counts = (get_cost_value(one, QECGatesCost()) for one in (each, flat))
        assert flat_counts.total_t_count() == counts.total_t_count()


@pytest.mark.parametrize("kind", ["unsigned", "signed"])
@pytest.mark.parametrize("width", [7, 63, 64, 65, 130])
def test_classical_simulation_is_exact_on_wide_words(width, kind):
    """The function is a copy of two words and of one more, so every bit of them must survive."""
    netlist = NetlistBuilder(3 * width)
    first, second, third = (Word(tuple(range(k * width, (k + 1) * width)), kind) for k in range(3))
    model = xmdd.Model(
        tuple(f"i{bit}" for bit in range(3 * width)),
        tuple(f"o{bit}" for bit in range(3 * width)),
        logic=netlist.finish(netlist.inputs),
        words=Words({"v": [first, second], "w": third}, {"a": [first, second], "b": third}),
    )
    bloq = xmdd.synthesize(model, strategy="netlist").to_qualtran(registers=True)
    low, high = first.values[0], first.values[-1]
    for v in ([high // 2 + 2, 3], [low, high]):
        results = bloq.call_classically(v=v, w=v[0], a=[0, 0], b=0)
        assert [[int(each) for each in np.ravel(part)] for part in results] == [v, v[:1]] * 2
