"""An exclusive sum of products from ABC's exorcism, with one of our MCX gates for each cube."""

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import xmdd
from benchmarks.comparison.results import Result, checked
from benchmarks.functions import Function
from xmdd.circuit.emitter import Emitter
from xmdd.circuit.gadgets.multi_control import mcz
from xmdd.circuit.passes.cancellation import cancel_inverses, fuse_hadamards

PROGRAM = "berkeley-abc"
_SETTINGS = ("-Q 2", "-Q 20", "-Q 20 -q")
"""The default, a longer search, and that search for the least quantum cost."""


def run(function: Function, measure: bool) -> Result:
    """The cheapest of the covers: on one ancilla, or with `measure` on as many as help."""
    oracles = [oracle_of(function, cover, measure) for cover in covers(function)]
    return checked(min(oracles, key=lambda oracle: (oracle.cost.t, oracle.cost.cx)))


def abc(script: str, folder: str | None = None) -> str:
    """Run ABC without its start-up file, and return what it printed."""
    command = [PROGRAM, "-s", "-q", script]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def covers(function: Function) -> list[tuple[str, ...]]:
    """The distinct covers that the settings give. Character i of a cube is input i."""
    if len(set(function.values())) == 1:
        # ABC refuses a constant.
        return [("-" * function.n,) * (function.table & 1)]
    with TemporaryDirectory() as folder:
        Path(folder, "f.txt").write_text(f"{function.table:0{1 << function.n}b}\n")
        searches = (f"&exorcism {flags} {place}.esop" for place, flags in enumerate(_SETTINGS))
        abc("; ".join(["read_truth -x -f f.txt; strash; &get", *searches]), folder)
        texts = [Path(folder, f"{place}.esop").read_text() for place in range(len(_SETTINGS))]
    return sorted(set(map(_cubes, texts)))


def _cubes(text: str) -> tuple[str, ...]:
    # Sorted, neighbours begin with the same literals, and more of their gates cancel.
    return tuple(sorted(line.split()[0] for line in text.splitlines() if line[:1] in list("01-")))


def oracle_of(function: Function, cover: tuple[str, ...], measure: bool) -> xmdd.Oracle:
    """The cover's circuit, which is then lowered and cancelled just as our own are."""
    output = function.n
    emitter = Emitter(output + 1, measure)
    with emitter.hadamard_basis(output):
        for cube in cover:
            controls = [qubit for qubit, literal in enumerate(cube) if literal != "-"]
            with emitter.scope():
                for qubit in controls:
                    if cube[qubit] == "0":
                        emitter.compute("x", qubit)
                mcz(emitter, [*controls, output], clean=function.n if measure else 1)
    gates = cancel_inverses(fuse_hadamards(emitter.gates), emitter.peak)
    return xmdd.Oracle(function.model(), "bit", tuple(gates), emitter.ancillas, "esop", "t")
