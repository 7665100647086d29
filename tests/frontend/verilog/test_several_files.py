import json
from itertools import permutations

import pytest

import xmdd
from xmdd.cli import main

FILES = {
    "base.sv": "`define BITS 4\n`define ONE 1",
    "keys.sv": "package keys; localparam [3:0] K = 8 + `ONE; endpackage",
    "alu.sv": """module alu(input [`BITS-1:0] a, output [3:0] y);
        wire [3:0] t; pass it(a, t); assign y = t ^ keys::K; endmodule""",
    "pass.v": "module pass(input [3:0] final, output [3:0] y); assign y = final; endmodule",
}


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)


@pytest.mark.parametrize("names", list(permutations(FILES))[::7])
def test_the_files_of_a_design_come_in_any_order(front_end, names):
    assert xmdd.load(names).evaluate(3) == 10


def test_options_hold_for_a_design():
    assert xmdd.load([*FILES, "./alu.sv"], top="pass", outputs="y[1]").evaluate(2) == 1
    assert xmdd.load(["pass.v"]) == xmdd.load("pass.v")


def test_an_error_names_the_file_that_has_it(front_end, tmp_path):
    (tmp_path / "keys.sv").write_text("package keys;\nlocalparam K = ; endpackage")
    with pytest.raises(xmdd.InputError, match=r"^keys\.sv:2: syntax"):
        xmdd.load(list(FILES))


@pytest.mark.parametrize(
    ("names", "message"),
    [([], "empty"), (["alu.sv", "a.cnf"], "a.cnf: only a Verilog"), (["alu.sv", 3], "a path")],
)
def test_a_list_that_is_no_design_is_refused(names, message):
    with pytest.raises(xmdd.InputError, match=message):
        xmdd.load(names)


def test_every_command_takes_a_design(capsys, tmp_path):
    assert main(["info", *FILES, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["inputs"] == [f"a[{at}]" for at in range(4)]
    assert main(["convert", *FILES, "-o", "alu.aag"]) == 0
    assert xmdd.load("alu.aag").evaluate(3) == 10
    assert main(["synth", *FILES, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["files"] == list(FILES)
    assert main(["synth", *FILES, "-o", "one.qasm"]) == 0
    assert main(["synth", *FILES, "--top", "alu", "-o", "out/"]) == 0
    assert (tmp_path / "out" / "alu.qasm").read_text() == (tmp_path / "one.qasm").read_text()


def test_files_that_stand_alone_get_an_oracle_each(tmp_path):
    (tmp_path / "pass.v").write_text("`define ONE 2\n" + FILES["pass.v"])
    other = '`include "base.sv"\n' + FILES["pass.v"].replace("= final", "= final + `ONE")
    (tmp_path / "other.v").write_text(other)
    assert main(["synth", "pass.v", "other.v", "--top", "pass", "-o", "out"]) == 0
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["other.qasm", "pass.qasm"]
