"""What `optimize()` gains on random functions, with one ancilla.

Counts are means, seconds are CPU time for each circuit, and every optimised circuit is verified.
"""

from collections.abc import Sequence
from statistics import fmean

import xmdd
from benchmarks.cases.case import sample
from benchmarks.harness.tables import Report, Table, cells
from benchmarks.harness.timing import timed


def _row(strategy: str, n: int, samples: int) -> list[object]:
    models = [case.model() for case in sample(n, samples)]
    oracles = [xmdd.synthesize(model, ancillas=1, strategy=strategy) for model in models]
    seconds, optimized = timed(lambda: [oracle.optimize() for oracle in oracles])
    for oracle in optimized:
        oracle.verify()
    counts = (
        cells(fmean(oracle.cost.t for oracle in each), fmean(oracle.cost.cx for oracle in each))
        for each in (oracles, optimized)
    )
    return [f"`{strategy}`", n, *counts, f"{seconds / len(oracles):.2f}"]


def report(inputs: Sequence[int] = (4, 6, 8), samples: int = 5) -> Report:
    try:
        # This loads PyZX off the clock.
        xmdd.synthesize(xmdd.from_expression("a & b")).optimize()
    except xmdd.MissingExtraError as error:
        raise SystemExit(str(error)) from None
    rows = (_row(strategy, n, samples) for strategy in ("paper", "auto") for n in inputs)
    yield Table("`optimize()`", ["Strategy", "n", "T / CX", "Optimised", "Seconds"], rows)
