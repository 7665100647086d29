import gzip
import json
import os
import re
from collections import Counter
from dataclasses import fields, replace
from pathlib import Path

import pytest

import xmdd
from tests.shared_models import MODELS, needs_models

FUNCTION = "a & b & (c | d) ^ e & ~a & d"


def test_the_circuit_goes_to_stdout_and_its_cost_and_check_to_stderr(run):
    status, out, err = run("synth", "-e", "a & b")
    assert (status, out) == (0, xmdd.synthesize(xmdd.from_expression("a & b")).to_qasm())
    assert re.search(r"7 T, \d+ CX, 3 qubits with 0 ancillas, 0 measurements.*\n  proved: ", err)
    assert run("synth", "-e", "a & b", "-q", "-o", "-") == (0, out, "")


def test_the_report_counts_the_gates_in_the_file(run):
    status, out, _ = run("synth", "--json", "-e", FUNCTION, "-o", "o.qasm", "--measure")
    report = json.loads(out)
    gates = Counter(re.findall(r"^(?:if\S+ )?(\w+) ", Path("o.qasm").read_text(), re.MULTILINE))
    assert (status, report["inputs"], report["outputs"]) == (0, list("abcde"), ["f"])
    assert report["proved"] is True
    assert report["cost"]["t"] == gates["t"] + gates["tdg"]
    assert report["cost"]["cx"] == gates["cx"] + gates["cz"]
    assert report["cost"]["measurements"] == gates["measure"]


@needs_models
@pytest.mark.parametrize(
    "name",
    [
        *("flamapy_Pizzas.dddmp", "bdd4va_Truck.dddmp", "oxidd_b01.dddmp"),
        *("cudd_4.bdd", "cudd_s27deltaDddmp1.bdd"),
    ],
)
def test_qiskit_reads_a_real_models_file_with_the_reported_gates(run, name):
    qasm2 = pytest.importorskip("qiskit.qasm2")
    report = json.loads(run("synth", str(MODELS / "dddmp" / name), "-o", "o.qasm", "--json").out)
    circuit = qasm2.load("o.qasm", strict=True)
    gates = Counter(circuit.count_ops())
    counted = gates["t"] + gates["tdg"], gates["cx"] + gates["cz"], circuit.num_qubits
    assert counted == tuple(report["cost"][key] for key in ("t", "cx", "qubits"))


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("--phase --ancillas 1", {"kind": "phase", "ancillas": 1}),
        ("--ancillas any --measure", {"ancillas": "any", "measure": True}),
        ("--objective cx --effort 2", {"objective": "cx", "effort": 2}),
        ("--strategy paper --reorder", {"strategy": "paper", "reorder": True}),
        ("--strategy flow --no-reorder", {"strategy": "flow", "reorder": False}),
    ],
)
def test_options_give_the_oracle_of_their_python_twins(run, words, options):
    assert run("synth", "-e", FUNCTION, "-o", "o.json", *words.split()).status == 0
    assert xmdd.load_oracle("o.json") == xmdd.synthesize(xmdd.from_expression(FUNCTION), **options)


def test_inputs_and_outputs_are_ordered_picked_and_named(run):
    picked = run("synth", "adder.pla", "--json", "--inputs", "b,a", "--outputs", "carry,0")
    assert '"inputs": ["b", "a"], "outputs": ["carry", "sum"]' in picked.out
    named = run("synth", "-e", "a", "-e", "~a", "--json", "--outputs", 'same, "m[0,1]"')
    assert json.loads(named.out)["outputs"] == ["same", "m[0,1]"]


def test_a_flag_or_the_suffix_picks_openqasm_3_and_compression(run):
    program = run("synth", "adder.pla", "--qasm3").out
    run("synth", "adder.pla", "-o", "o.qasm3.gz")
    assert program.startswith("OPENQASM 3")
    assert gzip.decompress(Path("o.qasm3.gz").read_bytes()).decode() == program


def test_optimisation_saves_t_gates_and_is_verified(run):
    pytest.importorskip("pyzx")
    words = ("synth", "-e", FUNCTION, "--strategy", "paper", "--json")
    before, after = (json.loads(run(*words, *more).out) for more in ([], ["--optimize"]))
    assert after["cost"]["t"] < before["cost"]["t"]
    assert after["proved"]
    status, _, err = run("synth", "missing.pla", "--optimize-method", "magic")
    assert (status, "'magic'" in err) == (2, True)


def test_an_optimised_circuit_that_is_undecided_falls_back_on_the_original(run, monkeypatch):
    class Undecidable(xmdd.Oracle):
        def verify(self, seconds):
            raise xmdd.UndecidedError("undecided")

    def optimize(oracle, *settings):
        return Undecidable(*(getattr(oracle, field.name) for field in fields(oracle) if field.init))

    monkeypatch.setattr(xmdd.Oracle, "optimize", optimize)
    report = json.loads(run("synth", "adder.pla", "--json", "--optimize").out)
    assert report["proved"] is False
    assert "Before optimisation it was proved" in report["verification"]


def test_a_wrong_circuit_is_written_only_without_verification(run, monkeypatch):
    def broken(model, **options):
        oracle = xmdd.synthesize(model, **options)
        return replace(oracle, gates=(*oracle.gates, xmdd.Gate("z", (0,))))

    monkeypatch.setattr("xmdd.cli.pipeline.synthesize", broken)
    Path("o.qasm").write_text("old")
    assert run("synth", "adder.pla", "-o", "o.qasm").status == 1
    assert Path("o.qasm").read_text() == "old"
    status, _, err = run("synth", "adder.pla", "-o", "o.qasm", "--no-verify")
    assert (status, "not verified" in err) == (0, True)
    assert Path("o.qasm").read_text().startswith("OPENQASM")


def test_a_proof_with_no_time_is_reported_as_a_test(run):
    wide = " & ".join(f"x{index}" for index in range(24))
    report = json.loads(run("synth", "-e", wide, "--json", "--verify-seconds", "0").out)
    assert (report["proved"], report["verification"][:6]) == (False, "tested")


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_many_files_keep_their_order_and_survive_a_bad_one(run, jobs):
    os.mkdir("other")
    Path("other/ADDER.pla").write_text(".i 1\n.o 1\n0 1\n")
    Path("bad.cnf").write_text("p cnf 1 2\n1 0\n")
    Path("unit.cnf").write_text("p cnf 1 1\n1 0\n")
    files = ["adder.pla", "bad.cnf", "other/ADDER.pla", "unit.cnf"]
    status, out, err = run("synth", files[0], "-o", "new/out", "--json", "-j", jobs, *files[1:])
    reports = [json.loads(line) for line in out.splitlines()]
    assert (status, [report["file"] for report in reports]) == (2, files)
    assert reports.pop(1)["error"] in err
    assert sorted(os.listdir("new/out")) == ["ADDER.pla-2.qasm", "adder.pla.qasm", "unit.qasm"]
    for report in reports:
        assert Path(report["output"]).read_text() == run("synth", report["file"]).out


def test_one_file_goes_into_a_folder_that_is_named_as_one(run):
    assert run("synth", "adder.pla", "-o", "out/").status == 0
    assert os.listdir("out") == ["adder.qasm"]


def test_the_summary_says_when_the_bdd_has_solved_a_cnf(run):
    Path("f.cnf").write_text("p cnf 4 3\n1 2 0\n-1 3 4 0\n-2 -3 0\n")
    assert "--strategy netlist" in run("synth", "f.cnf", "--strategy", "flow").err
    assert "solved" in run("synth", "f.cnf", "--strategy", "flow", "--controls", "1").err
    status, _, summary = run("synth", "f.cnf", "--strategy", "netlist")
    assert (status, "solved" in summary) == (0, False)
    assert "solved" not in run("synth", "adder.pla", "--strategy", "flow").err


def test_controls_and_dont_cares_reach_a_compressed_saved_oracle(run):
    Path("f.pla").write_text(".i 2\n.o 1\n11 1\n10 -\n.e\n")
    assert run("synth", "f.pla", "--controls", "1", "--dont-cares", "-o", "o.json.gz").status == 0
    assert json.loads(gzip.decompress(Path("o.json.gz").read_bytes()))
    oracle = xmdd.load_oracle("o.json.gz")
    assert [oracle.model.evaluate(k) for k in range(8)] == [0, 0, 0, 1, 0, 0, 0, 1]
    assert (oracle.controls, oracle.cost.t, oracle.verify().proved) == (1, 7, True)


def test_verbose_tells_what_the_planner_tried_and_leaves_the_data_alone(run):
    plain, once, twice = (run("synth", "adder.pla", *flags) for flags in ([], ["-v"], ["-vv"]))
    assert plain.out == once.out == twice.out
    assert ["chose " in each.err for each in (plain, once, twice)] == [False, True, True]
    assert ["estimated in" in each.err for each in (once, twice)] == [False, True]
    assert "chose " not in run("synth", "adder.pla").err
