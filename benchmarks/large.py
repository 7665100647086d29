"""Take two large models to verified OpenQASM, and fail if either takes too long or too much.

    python -m benchmarks.large [--only random|automotive]

Each runs in a fresh process. Seconds are by the clock, and memory is the process's peak.
"""

import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import xmdd
from benchmarks.budgets import file
from benchmarks.fetch import NO_MODELS, model_path
from benchmarks.functions import sample
from benchmarks.markdown import header, row
from benchmarks.options import parser_for
from benchmarks.timing import in_fresh_process, machine, peak_megabytes
from xmdd.synthesis.budget import Ancillas

_AUTOMOTIVE = "dddmp/bdd4va_LargeAutomotive.dddmp"


class Case(NamedTuple):
    title: str
    model: Callable[[], xmdd.Model]
    ancillas: Ancillas
    seconds: float
    megabytes: float
    times_verification: bool
    """Whether the limit on seconds includes the verification."""


CASES = {
    "random": Case("Random, 16 inputs", lambda: sample(16, 1)[0].model(), "auto", 60, 1000, True),
    "automotive": Case("LargeAutomotive", partial(file, _AUTOMOTIVE), "any", 300, 4000, False),
}


class Run(NamedTuple):
    cost: xmdd.Cost
    to_qasm: float
    to_verified: float
    megabytes: float
    verification: str


def run(name: str) -> Run:
    case, started = CASES[name], time.perf_counter()
    oracle = xmdd.synthesize(case.model(), ancillas=case.ancillas)
    with TemporaryDirectory() as folder:
        Path(folder, "oracle.qasm").write_text(oracle.to_qasm(), encoding="utf-8")
    to_qasm = time.perf_counter() - started
    verification = str(oracle.verify())
    to_verified = time.perf_counter() - started
    return Run(oracle.cost, to_qasm, to_verified, peak_megabytes(), verification)


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--only", choices=CASES)
    only = parser.parse_args(argv).only
    titles = ["Model", "Budget", "Ancillas", "T", "CX", "To OpenQASM, s", "Verified, s", "MB"]
    print(header([*titles, "At most"], words=2))
    missed, notes = False, []
    for name in [only] if only else CASES:
        if name == "automotive" and not model_path(_AUTOMOTIVE):
            notes.append(f"LargeAutomotive is skipped: {NO_MODELS}")
            continue
        case, found = CASES[name], in_fresh_process(run, name)
        seconds = found.to_verified if case.times_verification else found.to_qasm
        over = seconds > case.seconds or found.megabytes > case.megabytes
        missed |= over
        limits = f"{case.seconds} s, {case.megabytes:,} MB" + " MISSED" * over
        counts = found.cost.ancillas, found.cost.t, found.cost.cx
        print(row([case.title, case.ancillas, *counts, *found[1:4], limits]), flush=True)
        notes.append(f"{case.title}: {found.verification}")
    print("", *notes, machine(), sep="\n")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
