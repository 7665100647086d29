"""`info`, `convert`, `tradeoffs` and `draw`."""

import json
import re
from decimal import Decimal
from pathlib import Path

import pytest

import xmdd
from tests.netlist.circuits import multiplier


def test_info_gives_the_papers_counts(run):
    words = ("info", "-e", "x2 & ~x1 | ~x2 & (x1 ^ x0)")
    assert json.loads(run(*words, "--json").out) == {
        "inputs": ["x2", "x1", "x0"],
        "outputs": ["f"],
        "ands": 3,
        "xors": 1,
        "bdd_nodes": 4,
        "xmdd_nodes": 4,
        "paths": 2,
        "solutions": [4],
    }
    assert re.search(r"XMDD nodes +4\nreduced paths +2\nsolutions of f +4\n", run(*words).out)


def test_info_does_without_a_bdd_that_is_slow_to_build(run):
    Path("product.bench").write_text(multiplier(24))
    facts = json.loads(run("info", "product.bench", "--json").out)
    assert (len(facts["inputs"]), facts["bdd_nodes"], facts["solutions"]) == (48, None, None)
    assert facts["ands"] > 300
    assert "limit 'nodes'" in run("info", "product.bench", "--bdd", "--limit", "nodes=500").err


def test_a_count_of_thousands_of_digits_is_rounded_for_people_and_exact_on_request(run):
    Path("wide.cnf").write_text("p cnf 20001 1\n1 0\n")
    digits = str(Decimal(2**20_000))
    brief = run("info", "wide.cnf").out
    assert "about 3.980277e+6020" in brief
    assert len(brief) < 400
    assert digits in run("info", "wide.cnf", "--full").out
    assert json.loads(run("info", "wide.cnf", "--json").out)["solutions"] == [digits]


def test_names_stay_text_on_the_terminal(run):
    names = ["<b>", 'a"b', "[red]", "$x_1$", "=1+1", "\x1b[2J"]
    xmdd.save(xmdd.from_truth_table(1, inputs=names, outputs=["\x07\n"]), "odd.json")
    out = run("info", "odd.json").out
    assert '(<b>, a"b, [red], $x_1$, =1+1, \\x1b[2J)' in out
    assert "solutions of \\x07\\n" in out
    assert "\x1b" not in run("synth", "odd.json", "--\x1b").err


def test_latches_are_cut_on_request(run):
    Path("toggle.aag").write_text("aag 1 0 1 1 0\n2 3\n2\n")
    assert run("info", "toggle.aag").status == 2
    assert json.loads(run("info", "toggle.aag", "--cut-latches", "--json").out)["solutions"] == [
        1,
        1,
    ]


@pytest.mark.parametrize("words", ["-o m.dddmp", "-o m.json.gz", "-o m.txt --to json"])
def test_a_converted_file_holds_the_same_model(run, words):
    assert run("convert", "adder.pla", *words.split())[:2] == (0, "")
    assert xmdd.load(words.split()[1]) == xmdd.load("adder.pla")


def test_convert_writes_dddmp_to_stdout(run):
    Path("piped").write_text(run("convert", "adder.pla").out)
    assert xmdd.load("piped", format="dddmp") == xmdd.load("adder.pla")


def test_the_tradeoff_table_and_its_json_list_the_front(run):
    expression = "a & b & c & d & (e | f)"
    front = xmdd.tradeoffs(xmdd.from_expression(expression), measure=True)
    expected = [(oracle.cost.qubits, oracle.cost.t) for oracle in front]
    words = ("tradeoffs", "-e", expression, "--measure")
    header, *rows = map(str.split, run(*words).out.splitlines())
    assert [(int(row[0]), int(row[header.index("T")])) for row in rows] == expected
    costs = [entry["cost"] for entry in json.loads(run(*words, "--json").out)["oracles"]]
    assert [(cost["qubits"], cost["t"]) for cost in costs] == expected


def test_the_plot_is_titled_by_its_model(run):
    pytest.importorskip("matplotlib")
    assert run("tradeoffs", "adder.pla", "--plot").status == 0
    assert ">adder.pla<" in Path("tradeoffs.svg").read_text()


def test_without_graphviz_dot_still_works_and_the_message_says_what_to_install(run, monkeypatch):
    monkeypatch.setenv("PATH", "")
    expected = xmdd.reduce(xmdd.load("adder.pla")).draw(bdd=True, depth=1).dot
    assert run("draw", "adder.pla", "--bdd", "--depth", "1") == (0, expected, "")
    status, _, err = run("draw", "adder.pla", "-o", "o.svg")
    assert (status, "install Graphviz" in err, Path("o.svg").exists()) == (2, True, False)


def test_a_readers_doubt_is_one_plain_line(run):
    Path("open.blif").write_text(".model m\n.inputs a\n.outputs f\n.names a f\n1 1\n")
    ended = run("info", "open.blif")
    assert ended.status == 0
    assert ended.err.startswith("xmdd: warning: open.blif:5: the file ends without .end")
    assert ended.err.count("\n") == 1
