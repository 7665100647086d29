import os
import shlex
import sys
from pathlib import Path

import pytest

from xmdd.cli.parser import COMMANDS

REFUSALS = {
    "": "a command is needed",
    "synthesise adder.pla": "'synthesise' is no command",
    "synth": "a model is needed",
    "synth -e a b": "both -e and the file b",
    "synth -e 'a &'": "expression",
    "synth -e a --format pla": "is for files",
    "synth missing.pla": "missing.pla: cannot be read",
    "synth -- --odd.pla": "--odd.pla: cannot be read",
    "synth adder.pla --ancilla 1": "did you mean --ancillas?",
    "synth adder.pla --ancillas -1": "from 0 up or auto or any",
    "synth adder.pla --effort 0": "from 1 up",
    "synth adder.pla --strategy best": "invalid choice",
    "synth adder.pla --limit qubits=3": "NAME=N",
    "synth adder.pla --limit variables=1": "--limit variables=N",
    "synth adder.pla --outputs borrow": "no output 'borrow'",
    "synth adder.pla --outputs '\"sum'": "not a list of names",
    "synth adder.pla --format dimacs": "adder.pla:1",
    "synth -e a&b&c --ancillas 0": "--ancillas 1 would do",
    "synth adder.pla -o nowhere/o.qasm": "no folder nowhere",
    "synth adder.pla -o ./adder.pla": "would replace an input",
    "synth adder.pla -o o.json --qasm3": "holds no OpenQASM",
    "synth adder.pla -o - --json": "--json takes standard output",
    "synth adder.pla adder.pla": "need a folder",
    "synth adder.pla adder.pla -o o.qasm": "need a folder",
    "synth adder.pla adder.pla -o adder.pla": "it is a file",
    "synth adder.pla - -o out": "standard input cannot",
    "info adder.pla adder.pla": "takes one FILE",
    "convert adder.pla -o o.txt": "names no format",
    "convert adder.pla -o adder.pla --to json": "would replace an input",
    "draw adder.pla -o o.bmp": "names no picture",
    "draw adder.pla -o .": "no file's name",
    "draw adder.pla --max-nodes 2": "allow it with --max-nodes 5",
    "tradeoffs adder.pla --plot o.bmp": "names no plot",
}


@pytest.mark.parametrize(("command", "fault"), REFUSALS.items())
def test_bad_input_gives_one_message_and_status_2_and_writes_nothing(run, command, fault):
    model = Path("adder.pla").read_text()
    status, out, err = run(*shlex.split(command))
    assert (status, out, err.count("xmdd: ")) == (2, "", 1)
    assert fault in err
    assert (os.listdir(), Path("adder.pla").read_text()) == (["adder.pla"], model)


def test_an_input_is_not_replaced_through_a_link(run):
    os.symlink("adder.pla", "o.qasm")
    assert run("synth", "adder.pla", "-o", "o.qasm").status == 2


@pytest.mark.parametrize(
    ("package", "command", "extra"),
    [("pyzx", "synth --optimize", "pyzx"), ("matplotlib", "tradeoffs --plot o.png", "plot")],
)
def test_a_missing_extra_is_named_before_the_model_is_read(
    run, monkeypatch, package, command, extra
):
    monkeypatch.setitem(sys.modules, package, None)
    status, _, err = run(*command.split(), "missing.pla")
    assert (status, f"xmdd[{extra}]" in err) == (2, True)


@pytest.mark.parametrize("command", ["--help", "--version", *(f"{c} -h" for c in COMMANDS)])
def test_asking_for_help_is_no_error(run, command):
    status, out, err = run(*command.split())
    assert (status, err, "xmdd " in out) == (0, "", True)
