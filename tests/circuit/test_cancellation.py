from hypothesis import given, settings
from hypothesis import strategies as st

from tests.functions import are_close, random_state, simulate
from xmdd.circuit.cost import count
from xmdd.circuit.gate_table import CLIFFORD_T, GATES
from xmdd.circuit.gates import Circuit, Gate, global_phase
from xmdd.circuit.passes.cancellation import between_hadamards, fuse_hadamards
from xmdd.circuit.passes.lowering import lower
from xmdd.circuit.passes.pipeline import to_clifford_t

gates = st.builds(
    lambda name, qubits: Gate(name, tuple(qubits[: GATES[name].arity])),
    st.sampled_from([name for name in CLIFFORD_T if name != "measure"]),
    st.permutations(range(3)),
)
STATE = random_state(8, 8)


def simplify(sequence, qubits):
    return list(to_clifford_t(Circuit(tuple(sequence), (), (), qubits)).gates)


def cost(sequence):
    return count(Circuit(tuple(sequence), (), (), 3))


@settings(max_examples=200)
@given(st.lists(gates, max_size=40))
def test_simplifying_keeps_the_unitary_and_raises_no_cost(circuit):
    simpler = simplify(circuit, 3)
    assert are_close(simulate(simpler, STATE), simulate(circuit, STATE))
    assert cost(simpler).t <= cost(circuit).t
    assert cost(simpler).cx <= cost(circuit).cx


@given(st.lists(gates, max_size=20))
def test_fusing_hadamards_keeps_the_unitary(circuit):
    assert are_close(simulate(fuse_hadamards(circuit), STATE), simulate(circuit, STATE))


@given(st.lists(gates.filter(lambda gate: gate.name != "h"), max_size=12))
def test_hadamards_at_the_first_and_last_use_act_as_at_the_ends(circuit):
    ends, inner = [Gate("h", (0,)), Gate("h", (1,))], Gate("h", (2,))
    circuit = [*circuit[:3], inner, *circuit[3:6], inner, *circuit[6:]]
    expected = simulate([*ends, *circuit, *ends], STATE)
    assert are_close(simulate(between_hadamards(circuit, [0, 1]), STATE), expected)


def test_a_toffoli_and_its_mirror_image_vanish():
    assert simplify(lower([Gate("rccx", (0, 1, 2))] * 2), 3) == []


def test_phases_on_one_parity_merge_across_other_gates():
    names = [("cx", 0, 1), ("t", 1), ("cx", 0, 1), ("h", 2), ("cx", 1, 0), ("t", 0)]
    assert cost(simplify([Gate(name, tuple(on)) for name, *on in names], 3)).t == 0


def test_nothing_cancels_across_a_measurement():
    circuit = [Gate("x", (0,)), Gate("measure", (0,), 0), Gate("x", (0,)), Gate("x", (0,), 0)]
    assert simplify(circuit, 1) == circuit


@given(st.integers(0, 7))
def test_a_global_phase_is_made_of_clifford_gates(eighths):
    turned = {basis: a * ((1 + 1j) / 2**0.5) ** eighths for basis, a in STATE.items()}
    assert are_close(simulate(global_phase(eighths, 1), STATE), turned)
    assert cost(global_phase(eighths, 1)).t == 0


def test_depth_follows_qubits_and_classical_bits():
    circuit = [Gate("t", (0,)), Gate("t", (1,)), Gate("measure", (0,), 0), Gate("cz", (1, 2), 0)]
    found = cost([*circuit, Gate("tdg", (2,))])
    assert (found.t, found.cx, found.depth, found.t_depth, found.measurements) == (3, 1, 4, 2, 1)
