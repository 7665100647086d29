import random
from dataclasses import replace

import pytest

import xmdd
from tests.backends.circuits import random_circuit, random_table, unitary
from tests.backends.searches import MARKED, measured_oracle, search_with_cirq
from xmdd.circuit.cost import count
from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes.certificates import Replacement
from xmdd.support import progress
from xmdd.verify import verification
from xmdd.verify.lowering import replacements

pytest.importorskip("pyzx")

from xmdd.backends.pyzx_optimizer import optimize
from xmdd.backends.pyzx_optimizer.methods import REWRITES

METHODS = ["auto", "basic", "merge", "teleport", "full_reduce", "todd"]


def paper_oracle(seed, n=5, **options):
    model = xmdd.from_truth_table(random_table(seed, n))
    return xmdd.synthesize(model, strategy="paper", **options)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(4))
def test_any_circuit_keeps_its_unitary_with_its_global_phase(method, seed):
    circuit = random_circuit(seed, qubits=5, length=80)
    optimized, _ = optimize(circuit, method, effort=1, objective="t")
    assert abs(unitary(optimized) - unitary(circuit)).max() < 1e-9
    assert count(optimized).t < count(circuit).t


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("objective", ["t", "cx"])
def test_an_oracle_stays_exact_and_its_counts_keep_to_the_rules(method, objective):
    oracle = paper_oracle(1, n=4, objective=objective)
    optimized = oracle.optimize(method=method)
    assert optimized.verify().proved
    assert optimized.cost.qubits == oracle.cost.qubits
    assert optimized.cost.t == optimized.to_pyzx().tcount() <= oracle.cost.t
    if method == "auto" or objective == "cx":
        assert optimized.cost.cx <= oracle.cost.cx


def test_a_tenth_of_the_t_gates_go_from_the_papers_circuits_of_five_inputs():
    oracles = [paper_oracle(seed) for seed in range(8)]
    optimized = [oracle.optimize() for oracle in oracles]
    assert all(oracle.verify().proved for oracle in optimized)
    assert sum(o.cost.t for o in optimized) <= 0.9 * sum(o.cost.t for o in oracles)


def test_t_gates_merge_across_a_computation_and_its_undoing():
    toffoli = xmdd.synthesize(xmdd.from_expression("a & b")).clifford_t().gates
    t = Gate("t", (2,))
    gates = (t, *toffoli, Gate("cz", (2, 3)), *toffoli, t)
    circuit = Circuit(gates, tuple("abcd"), (), ancillas=0)
    optimized, _ = optimize(circuit, "merge", effort=1, objective="t")
    assert count(optimized).t == 8
    assert abs(unitary(optimized) - unitary(circuit)).max() < 1e-9


def test_two_qubit_gates_are_traded_for_t_gates_only_where_the_user_allows_it(monkeypatch):
    cx = Gate("cx", (0, 1))
    circuit = Circuit((Gate("t", (0,)), Gate("t", (0,)), cx), ("a", "b"), (), ancillas=0)
    for method in REWRITES:
        monkeypatch.setitem(REWRITES, method, lambda *_: (Gate("s", (0,)), cx, cx, cx))
    assert count(optimize(circuit, "todd", 1, "t")[0]).cx == 3
    assert optimize(circuit, "todd", 1, "cx")[0] == optimize(circuit, "auto", 1, "t")[0] == circuit


def test_a_wrong_rewriting_is_not_taken(monkeypatch):
    def without_first_t(piece, _):
        position = next((i for i, gate in enumerate(piece) if gate.name == "t"), 0)
        return piece[:position] + piece[position + 1 :]

    monkeypatch.setitem(REWRITES, "basic", without_first_t)
    oracle = paper_oracle(0).clifford_t()
    assert oracle.optimize(method="basic") == oracle


def test_a_piece_on_which_pyzx_gives_up_is_kept(monkeypatch):
    def give_up(_):
        raise Exception("no extraction")

    monkeypatch.setattr("pyzx.extract_circuit", give_up)
    oracle = paper_oracle(0, n=3).clifford_t()
    assert oracle.optimize(method="full_reduce") == oracle


def test_a_measured_oracle_is_optimised_between_its_measurements():
    oracle = measured_oracle().clifford_t()
    waste = (Gate("t", (0,)), Gate("x", (0,))) * 2
    padded = []
    for gate in oracle.gates:
        padded += (*waste * 8, gate) if gate.name == "measure" else (gate,)
    optimized = replace(oracle, gates=tuple(padded)).optimize()
    assert optimized.cost.t <= oracle.cost.t
    assert optimized.cost.measurements == oracle.cost.measurements
    assert optimized.verify().proved
    pytest.importorskip("cirq")
    assert search_with_cirq(optimized.to_cirq()) == MARKED


def test_a_wide_circuit_is_taken_piece_by_piece():
    model = xmdd.from_expression(" | ".join(f"a{i} & b{i} & c{i}" for i in range(7)))
    oracle = xmdd.synthesize(model, strategy="flow", ancillas="any").clifford_t()
    thrice = replace(oracle, gates=oracle.gates * 3)
    optimized = thrice.optimize()
    assert thrice.cost.qubits > 30
    assert optimized.cost.t < thrice.cost.t
    optimized.verify()


def test_more_effort_goes_further_and_none_changes_nothing():
    oracle = paper_oracle(0, n=7)
    none, little, more = (oracle.optimize(effort=effort) for effort in (0, 0.001, 0.03))
    assert none == oracle.clifford_t()
    assert none.cost.t > little.cost.t > more.cost.t
    assert little.verify().proved


def test_the_result_repeats_and_the_users_random_numbers_are_untouched():
    results = []
    for seed in (1, 2):
        random.seed(seed)
        results.append(paper_oracle(2).optimize())
        assert random.getstate() == random.Random(seed).getstate()
    assert results[0] == results[1]


def test_progress_is_reported_up_to_the_end():
    oracle, reports = paper_oracle(0), []
    with progress.listening(lambda *report: reports.append(report)):
        oracle.optimize()
    done = [done for _, done, _ in reports]
    assert len(done) > 2
    assert done == sorted(done)
    assert done[-1] == reports[-1][2]


@pytest.mark.parametrize(
    "options",
    [
        {"method": "best"},
        {"method": []},
        {"effort": -1},
        {"effort": float("nan")},
        {"effort": "1"},
        {"objective": "depth"},
    ],
)
def test_a_bad_option_is_refused_by_name(options):
    with pytest.raises(xmdd.InputError, match=next(iter(options))):
        paper_oracle(0, n=2).optimize(**options)


@pytest.mark.parametrize(
    ("method", "effort"),
    [
        *((method, 0.001) for method in ("auto", "basic", "merge")),
        pytest.param("teleport", 0.001, marks=pytest.mark.slow),
        pytest.param("full_reduce", 0.001, marks=pytest.mark.slow),
        pytest.param("todd", 0.1, marks=pytest.mark.slow),
    ],
)
def test_an_optimised_oracle_of_ten_qubits_is_proved_by_certificates(method, effort, monkeypatch):
    monkeypatch.setattr(verification, "_exhaust", lambda *_: None)
    optimized = paper_oracle(1, n=8).optimize(method, effort)
    assert optimized.cost.qubits == 10
    assert optimized.replacements
    assert "lowering to Clifford+T was checked exactly" in str(optimized.verify())


@pytest.fixture(scope="module")
def wide():
    """An optimised oracle whose basis states are too many to simulate them all."""
    model = xmdd.from_expression(" | ".join(f"a{i} & b{i} & c{i}" for i in range(7)))
    oracle = xmdd.synthesize(model, strategy="flow", ancillas="any", measure=True)
    waste = [Gate("ccx", (0, 1, 2)), Gate("ccx", (1, 0, 2))]
    optimized = replace(oracle, gates=(*waste, *oracle.gates, *waste)).optimize("full_reduce")
    assert optimized.replacements
    return optimized


def test_a_wide_oracle_keeps_its_proof_in_a_file_and_through_a_second_optimisation(wide, tmp_path):
    wide.save(tmp_path / "oracle.json")
    loaded = xmdd.load_oracle(tmp_path / "oracle.json")
    assert loaded.replacements == wide.replacements
    assert "lowering to Clifford+T was checked exactly" in str(loaded.verify())
    assert "lowering to Clifford+T was checked exactly" in str(loaded.optimize().verify())


def test_a_piece_that_cannot_be_checked_leaves_the_oracle_tested(wide, monkeypatch):
    # No other method can follow a T gate between Hadamards.
    nothing = tuple(Gate(name, (0,)) for name in ("h", "t", "h", "h", "tdg", "h"))
    steps = (*wide.replacements, Replacement(0, 0, nothing))
    padded = replace(wide, gates=nothing + wide.gates, replacements=steps)
    assert padded.verify().proved
    monkeypatch.setattr(replacements, "MOST_SIMULATED_QUBITS", 0)
    assert str(padded.verify()).startswith("tested, not proved")


def test_a_wrong_piece_is_found_though_its_certificate_agrees_with_the_gates(wide):
    z, end = Gate("z", (0,)), len(wide.gates)
    steps = (*wide.replacements, Replacement(end, end, (z,)))
    with pytest.raises(xmdd.VerificationError):
        replace(wide, gates=(*wide.gates, z), replacements=steps).verify()
