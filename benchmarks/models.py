"""What a real model costs, with any ancillas and leave to measure."""

import time
from pathlib import Path
from typing import NamedTuple

import xmdd
from benchmarks.markdown import table

EPFL_RECORDS = {
    "ctrl.aig": 45,
    "int2float.aig": 85,
    "dec.aig": 328,
    "cavlc.aig": 394,
    "priority.aig": 323,
    "adder.aig": 128,
    "router.aig": 93,
    "i2c.aig": 557,
}
"""Quoted: the ANDs of the best XOR-AND graphs in lsils/date2020_experiments."""


class Figures(NamedTuple):
    inputs: int = 0
    outputs: int = 0
    bdd_nodes: int | None = None
    xmdd_nodes: int | None = None
    qubits: int = 0
    t: int = 0
    cx: int = 0
    seconds: float = 0
    """Of CPU time, to load, synthesise, lower and count."""
    proved: bool = False
    refusal: str = ""


def figures(path: Path) -> Figures:
    """Build and verify one file's oracle, or say why xmdd refuses the file."""
    started = time.thread_time()
    try:
        model = xmdd.load(path)
        oracle = xmdd.synthesize(model, ancillas="any", measure=True)
    except (xmdd.InputError, xmdd.LimitError) as error:
        refusal = str(error).replace(str(path), path.name)
        return Figures(seconds=time.thread_time() - started, refusal=refusal)
    cost, seconds = oracle.cost, time.thread_time() - started
    nodes = (None, None) if model.quick_bdd is None else (len(model.bdd), len(xmdd.reduce(model)))
    sizes = len(model.inputs), len(model.outputs), *nodes
    return Figures(*sizes, cost.qubits, cost.t, cost.cx, seconds, oracle.verify().proved)


def model_table(found: dict[str, Figures]) -> str:
    titles = ["File", "In", "Out", "BDD nodes", "XMDD nodes", "Qubits", "T", "CX", "Seconds"]
    rows = [_row(name, each) for name, each in found.items() if not each.refusal]
    return table([*titles, "Proved", "T / 4", "Record ANDs, quoted"], rows)


def _row(name: str, each: Figures) -> list[object]:
    check = "yes" if each.proved else "sampled"
    return [name, *each[:7], f"{each.seconds:.2f}", check, each.t / 4, EPFL_RECORDS.get(name)]


def refusal_table(found: dict[str, Figures]) -> str:
    rows = [[name, each.refusal, each.seconds] for name, each in found.items() if each.refusal]
    return table(["File", "Refused because", "Seconds"], rows, words=2)
