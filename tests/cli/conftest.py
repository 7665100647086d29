from pathlib import Path
from typing import NamedTuple

import pytest

from xmdd.cli import main

HALF_ADDER = ".i 2\n.o 2\n.ilb a b\n.ob sum carry\n10 10\n01 10\n11 01\n.e\n"


class Ended(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, in a folder that holds adder.pla."""
    monkeypatch.chdir(tmp_path)
    Path("adder.pla").write_text(HALF_ADDER)
    return lambda *argv: Ended(main(argv), *capsys.readouterr())
