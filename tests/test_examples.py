import runpy
from pathlib import Path

import pytest

import xmdd

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs an example in an empty folder, and returns its variables."""
    monkeypatch.chdir(tmp_path)
    return lambda name: runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="__main__")


def is_valid_bicycle(has):
    return (
        "bicycle" in has
        and len(has & {"steel_frame", "carbon_frame"}) == 1
        and len(has & {"derailleur", "hub_gears"}) == 1
        and not has >= {"belt_drive", "derailleur"}
        and not has >= {"rack", "carbon_frame"}
        and ("rack" in has or "child_seat" not in has)
        and has & {"motor", "battery", "lights", "dynamo"}
        in (set(), {"lights", "dynamo"}, {"motor", "battery"}, {"motor", "battery", "lights"})
    )


def test_the_feature_model_holds_the_rules_that_its_comments_state():
    model = xmdd.load(EXAMPLES / "bicycle.dimacs")
    assert model.solutions() == (48,)
    for choice in range(1 << 12):
        has = {name for bit, name in enumerate(model.inputs) if choice >> bit & 1}
        assert model.evaluate(choice) == is_valid_bicycle(has)


@pytest.mark.slow
def test_grover_search_in_qiskit_finds_a_valid_bicycle(run):
    pytest.importorskip("qiskit")
    result = run("grover_qiskit")
    assert result["success"] > 0.99
    assert is_valid_bicycle(set(result["chosen"]))


@pytest.mark.slow
def test_grover_search_in_cirq_finds_the_one_rota(run):
    pytest.importorskip("cirq")
    result = run("sat_cirq")
    assert result["chosen"] == ["bakery_tue", "mill_mon", "shop_wed"]
    assert result["hits"] > 90


@pytest.mark.slow
def test_the_aes_sbox_has_its_published_values_and_a_plot(run):
    pytest.importorskip("matplotlib")
    result = run("aes_sbox")
    table = [result["model"].evaluate(byte) for byte in range(256)]
    assert (table[:4], table[0x53], len(set(table))) == ([0x63, 0x7C, 0x77, 0x7B], 0xED, 256)
    unitary, measured = result["fronts"].values()
    assert measured[-1].cost.t < unitary[-1].cost.t < unitary[0].cost.t
    assert Path("aes_sbox.png").read_bytes().startswith(b"\x89PNG")


def test_the_reachable_states_reach_pyzx(run):
    pytest.importorskip("pyzx")
    result = run("dd_pyzx")
    marked = {state for state in range(32) if result["model"].evaluate(state)}
    assert marked == {pow(7, steps, 29) for steps in range(29)}
    assert result["circuit"].tcount() == result["optimized"].cost.t <= result["oracle"].cost.t


def test_the_papers_example_has_four_nodes_and_two_paths(run, capsys):
    result = run("paper_example")
    assert "4 nodes and 2 reduced paths" in capsys.readouterr().out
    assert result["best"].cost.t <= result["published"].cost.t
    assert Path("paper_example.dot").read_text().startswith("digraph")


def test_one_line_halves_qiskits_cx_and_keeps_the_state(run):
    states = pytest.importorskip("qiskit.quantum_info").Statevector
    result = run("one_line_qiskit")
    before, after = result["before"], result["after"]
    assert 2 * after.count_ops()["cx"] <= before.count_ops()["cx"]
    assert states(after).equiv(states(result["circuit"]))


def test_grover_search_factors_35(run):
    pytest.importorskip("qiskit")
    assert sorted(run("factoring")["factors"].values()) == [5, 7]


def test_the_subset_sum_is_cheaper_on_more_qubits(run):
    result = run("subset_sum")
    model, (tightest, *_, widest) = result["model"], result["front"]
    assert model.evaluate(model.encode(items=[1, 0, 1, 0, 1, 1, 0, 0, 0, 0, 0, 0])) == 0
    assert model.evaluate(model.encode(items=[1, 0, 1, 0, 1, 0, 0, 1, 1, 0, 0, 1])) == 1
    assert widest.cost.t < tightest.cost.t
    assert all(oracle.verification.proved for oracle in result["front"])


def test_the_sudoku_oracle_knows_a_solved_grid(run):
    result = run("sudoku")
    grid, model = "1243431234212134", result["model"]
    cells = [
        int(digit) - 1 for digit, clue in zip(grid, result["CLUES"], strict=True) if clue == "."
    ]
    assert model.evaluate(model.encode(cells=cells)) == 1
    assert model.evaluate(model.encode(cells=cells[::-1])) == 0
    assert result["oracle"].verification.proved


def test_the_small_cipher_has_one_key(run):
    result = run("key_search")
    assert [result["model"].evaluate(key) for key in (0xC0DE, 0xC0DF)] == [1, 0]
    assert result["oracle"].verification.proved


@pytest.mark.slow
def test_the_aes_model_knows_the_published_key(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    result = runpy.run_path(str(EXAMPLES / "aes_key_search.py"))
    model = result["model"]
    assert model.evaluate(model.encode(key=result["KEY"])) == 1
    assert model.evaluate(model.encode(key=result["KEY"][::-1])) == 0


@pytest.mark.slow
def test_both_estimators_price_every_budget(run):
    for package in ("qdk", "qualtran", "matplotlib"):
        pytest.importorskip(package)
    result = run("resource_estimate")
    for found in result["estimates"].values():
        assert len(found) == len(result["front"])
        assert min(qubits for qubits, _ in found) > result["front"][0].cost.qubits
    assert Path("resource_estimate.png").read_bytes().startswith(b"\x89PNG")
