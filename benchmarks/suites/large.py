"""Take two large models to verified OpenQASM, and fail if either takes too long or too much.

Each runs in a fresh process. Seconds are by the clock, and memory is the process's peak.
"""

import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import xmdd
from benchmarks.cases.case import Case, chosen, public_file, sample
from benchmarks.harness.tables import Report, Table, judged
from benchmarks.harness.timing import peak_megabytes
from benchmarks.harness.worker import in_fresh_process


class _Target(NamedTuple):
    case: Case
    ancillas: Any
    seconds: float
    megabytes: float
    times_verification: bool
    """Whether the limit on seconds includes the verification."""


_RANDOM = sample(16, 1)[0]._replace(name="Random, 16 inputs")
_AUTOMOTIVE = public_file("dddmp/bdd4va_LargeAutomotive.dddmp", "LargeAutomotive")
_TARGETS = (_Target(_RANDOM, "auto", 60, 1000, True), _Target(_AUTOMOTIVE, "any", 300, 4000, False))


def _row(place: int) -> list[object]:
    target, started = _TARGETS[place], time.perf_counter()
    oracle = xmdd.synthesize(target.case.model(), ancillas=target.ancillas)
    with TemporaryDirectory() as folder:
        Path(folder, "oracle.qasm").write_text(oracle.to_qasm(), encoding="utf-8")
    to_qasm = time.perf_counter() - started
    check = "proved" if oracle.verify().proved else "sampled"
    to_verified, megabytes = time.perf_counter() - started, peak_megabytes()
    seconds = to_verified if target.times_verification else to_qasm
    is_met = seconds <= target.seconds and megabytes <= target.megabytes
    limits = judged(f"{target.seconds} s, {target.megabytes:,} MB", is_met)
    counts = oracle.cost.ancillas, oracle.cost.t, oracle.cost.cx
    return [
        target.case.name,
        target.ancillas,
        *counts,
        to_qasm,
        to_verified,
        megabytes,
        check,
        limits,
    ]


def report(only: Sequence[str] = ()) -> Report:
    columns = ["Model", "Budget", "Ancillas", "T", "CX", "To OpenQASM, s", "Verified, s", "MB"]
    places = [place for place, target in enumerate(_TARGETS) if chosen([target.case], only)]
    rows = (in_fresh_process(_row, place) for place in places)
    yield Table("Large models", [*columns, "Check", "At most"], rows, words=2)
