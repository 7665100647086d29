"""What the public model files cost, with any ancillas and leave to measure.

Seconds are CPU time from the file to the cost, in a fresh process.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import xmdd
from benchmarks.cases.case import Case, chosen, public_file
from benchmarks.cases.files import NETLISTS, pinned_files
from benchmarks.harness.runner import Runner
from benchmarks.harness.runs import Settings, build
from benchmarks.harness.tables import Report, Table
from benchmarks.harness.worker import in_fresh_process

_ELSEWHERE = (
    *NETLISTS,
    "bristol/aes_128.txt.xz",
    "dddmp/bdd4va_LargeAutomotive.dddmp",
    "dddmp/bdd4va_Truck.dddmp",
    "pla/5xp1.pla",
)
"""The files that `real`, `large` and `regression` measure."""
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


def _cells(case: Sequence[Any], settings: Settings) -> list[object]:
    model, found = build(Case(*case), settings)
    nodes = (None, None) if model.quick_bdd is None else (len(model.bdd), len(xmdd.reduce(model)))
    sizes = len(model.inputs), len(model.outputs), *nodes, found.qubits
    check = "yes" if found.check == "proved" else found.check
    return [*sizes, found.t, found.cx, f"{found.seconds:.2f}", check, found.t and found.t / 4]


def _fresh_cells(case: Case, settings: Settings) -> list[object]:
    return list(in_fresh_process(_cells, case, settings))


def report(runner: Runner, only: Sequence[str] = ()) -> Report:
    files = [each.file for each in pinned_files() if each.file not in _ELSEWHERE]
    cases = chosen((public_file(file, Path(file).name) for file in files), only)
    jobs = [(case, {"ancillas": "any", "measure": True}) for case in cases]
    found = zip(cases, runner.each("files", _fresh_cells, jobs), strict=True)
    rows = ([case.name, *cells, EPFL_RECORDS.get(case.name)] for case, cells in found)
    columns = ["File", "In", "Out", "BDD nodes", "XMDD nodes", "Qubits", "T", "CX", "Seconds"]
    yield Table("Model files", [*columns, "Proved", "T / 4", "Record ANDs, quoted"], rows)
