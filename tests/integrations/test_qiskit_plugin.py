import pytest

import xmdd
from tests.backends.circuits import assert_is_oracle, random_table

pytest.importorskip("qiskit")

import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import BitFlipOracleGate, PhaseOracleGate
from qiskit.quantum_info import Operator, Statevector, random_statevector
from qiskit.transpiler.passes import HLSConfig

from xmdd.integrations.qiskit_plugin import BitOraclePlugin, PhaseOraclePlugin

GATES = {"bit": BitFlipOracleGate, "phase": PhaseOracleGate}
PLUGINS = {"bit": BitOraclePlugin(), "phase": PhaseOraclePlugin()}
kinds = pytest.mark.parametrize("kind", GATES)


def gate_of(table, kind="bit"):
    names = [f"x{i}" for i in range(len(table).bit_length() - 1)]
    minterms = [
        " & ".join(name if index >> i & 1 else f"~{name}" for i, name in enumerate(names))
        for index, value in enumerate(table)
        if value
    ]
    return GATES[kind](" | ".join(minterms), var_order=names)


def hosting(gate, spare=0):
    circuit = QuantumCircuit(gate.num_qubits + spare)
    circuit.append(gate, range(gate.num_qubits))
    return circuit


def compiled(circuit, options=None, **settings):
    method = "xmdd" if options is None else ("xmdd", options)
    config = HLSConfig(**{"Bit-flip Oracle": [method], "Phase Oracle": [method]})
    return transpile(circuit, basis_gates=["cx", "u"], hls_config=config, **settings)


def used_qubits(circuit):
    return len({qubit for step in circuit.data for qubit in step.qubits})


@kinds
@pytest.mark.parametrize("spare", [0, 1, 2])
@pytest.mark.parametrize("solutions", [1, 6, 7, 15, 16])
@pytest.mark.parametrize("objective", ["t", "cx"])
def test_the_transpiled_gate_is_the_oracle(kind, spare, solutions, objective):
    table = random_table(solutions, 4, solutions)
    circuit = compiled(hosting(gate_of(table, kind), spare), {"objective": objective})
    assert_is_oracle(Operator(circuit).data, table, kind)


@kinds
@pytest.mark.parametrize("objective", ["t", "cx"])
def test_dirty_qubits_are_left_as_they_were(kind, objective):
    table = random_table(0, 4, solutions=7)
    gate = gate_of(table, kind)
    circuit = compiled(hosting(gate, 1), {"objective": objective}, qubits_initially_zero=False)
    assert Operator(circuit) == Operator(gate).expand(np.eye(2))


def test_a_dirty_qubit_makes_a_clifford_t_circuit_possible():
    circuit = BitOraclePlugin().run(
        BitFlipOracleGate("a & b & c"), num_dirty_ancillas=3, objective="t"
    )
    assert circuit.num_qubits == 5
    assert set(circuit.count_ops()) <= {"x", "z", "h", "s", "sdg", "t", "tdg", "cx", "cz"}


@kinds
@pytest.mark.parametrize("solutions", [4, 5])
def test_a_wide_sparse_function_needs_no_ancilla(kind, solutions):
    table = random_table(1, 12, solutions)
    circuit = compiled(hosting(gate_of(table, kind)), optimization_level=0)
    assert circuit.count_ops()["cx"] < 2**circuit.num_qubits - 2
    state = random_statevector(2**circuit.num_qubits, seed=0)
    marked = np.array(table, dtype=bool)
    if kind == "bit":
        rows = state.data.reshape(2, -1)
        expected = np.where(marked, rows[::-1], rows).ravel()
    else:
        expected = np.where(marked, -state.data, state.data)
    assert abs(state.evolve(circuit).data - expected).max() < 1e-8


def test_a_dense_function_with_no_ancilla_costs_no_more_than_its_diagonal():
    circuit = compiled(hosting(gate_of(random_table(0, 7, solutions=61))))
    assert circuit.count_ops()["cx"] <= 2**8 - 2


@pytest.mark.parametrize("seed", range(2))
def test_seven_inputs_with_four_spare_qubits_take_under_half_of_qiskits_cx(seed):
    table = random_table(seed, 7)
    circuit = hosting(gate_of(table), spare=4)
    ours = compiled(circuit)
    assert (
        2 * ours.count_ops()["cx"] <= transpile(circuit, basis_gates=["cx", "u"]).count_ops()["cx"]
    )
    amplitudes = random_statevector(128, seed=0).data
    start, expected = np.zeros((2, 2**12), dtype=complex)
    start[:128] = expected[np.arange(128) + 128 * np.array(table)] = amplitudes
    assert abs(Statevector(start).evolve(ours).data - expected).max() < 1e-8


def test_the_ancillas_serve_one_oracle_after_another():
    gate = gate_of(random_table(0, 5, solutions=15))
    once = hosting(gate, spare=3)
    single, double = (compiled(c, optimization_level=0) for c in (once, once.compose(once)))
    assert used_qubits(single) > gate.num_qubits
    assert double.count_ops()["cx"] == 2 * single.count_ops()["cx"]


def test_an_inverted_oracle_gate_beside_a_spare_qubit_is_right():
    table = random_table(1, 3, solutions=1)
    circuit = compiled(hosting(gate_of(table, "bit").inverse(annotated=True), spare=1))
    assert_is_oracle(Operator(circuit).data, table, "bit")


def test_a_controlled_oracle_gate_is_right():
    table = random_table(2, 4, solutions=7)
    circuit = compiled(hosting(gate_of(table, "phase").control(1, annotated=True), spare=1))
    interleaved = [value & control for value in table for control in (0, 1)]
    assert_is_oracle(Operator(circuit).data, interleaved, "phase")


@kinds
@pytest.mark.parametrize(
    "expression",
    [
        "true & ~xor | OR ^ false",
        "not a & b ^ c",
        "x1 & ~x0 | größe & ~\N{MICRO SIGN}",
        "(b &  # a comment\n ~a) | \\\n c",
        "a & ~a | b & ~b",
    ],
)
def test_an_expression_means_what_it_means_to_qiskit(kind, expression):
    gate = GATES[kind](expression)
    meaning = gate.boolean_expression
    width = len(meaning.args)
    table = [int(meaning.simulate(f"{index:0{width}b}"[::-1])) for index in range(2**width)]
    assert_is_oracle(Operator(PLUGINS[kind].run(gate)).data, table, kind)


def test_options_reach_the_synthesis():
    gate = gate_of(random_table(0, 5, solutions=15))
    circuit = hosting(gate, spare=6)
    model = xmdd.from_expression(gate.boolean_expression.expression)
    paper = xmdd.synthesize(model, ancillas=6, objective="cx", strategy="paper")
    by_paper = compiled(circuit, {"strategy": "paper"}, optimization_level=0)
    assert by_paper.count_ops()["cx"] == paper.cost.cx
    assert used_qubits(compiled(circuit, {"ancillas": 1})) == 7 < used_qubits(compiled(circuit))


@pytest.mark.parametrize("options", [{"measure": True}, {"ancillas": -1}, {"strategy": "best"}])
def test_a_bad_option_is_refused_by_name(options):
    with pytest.raises(xmdd.InputError, match=next(iter(options))):
        compiled(hosting(BitFlipOracleGate("a & b")), options)
