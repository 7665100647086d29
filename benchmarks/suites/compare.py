"""Give the same random functions to xmdd and its peers, and check every circuit.

Beside the tables it writes two plots, and losses.csv with the truth table of every loss.
"""

import csv
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from benchmarks.harness.runner import Runner
from benchmarks.harness.tables import Report
from benchmarks.peers import ESOP, TABLE_PEERS
from benchmarks.suites.comparison import paper_tables, peer_tables
from benchmarks.suites.comparison.plots import plot_comparison, plot_savings
from benchmarks.suites.comparison.trials import SIZES, Trial, run_trial

_HISTOGRAM_INPUTS = 5


def report(
    runner: Runner,
    size: str = "quick",
    inputs: Sequence[int] = range(2, 11),
    samples: int | None = None,
    seed: int = 0,
) -> Report:
    most, reordered = SIZES[size]
    if not set(inputs) <= set(most):
        raise SystemExit(f"--inputs must be from {min(most)} to {max(most)}")
    yield f"- Seed {seed}; xmdd {runner.versions['xmdd']}"
    for software in sorted({peer.software for peer in TABLE_PEERS}):
        version = runner.versions[software.name]
        yield f"- {software.name} {version}" if version else f"- {software.missing}"
    trials = []
    for n in sorted(set(inputs)):
        count = min(most[n], samples or most[n])
        trials.append(run_trial(runner, n, count, reordered.get(n, 0), seed))
        print(f"n = {n} is done; {runner.computed:,} new results so far", file=sys.stderr)
    yield from peer_tables.refused(trials)
    yield from _plot(runner.folder, trials)
    with (runner.folder / "losses.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(peer_tables.losses(trials))
    yield peer_tables.samples(trials)
    yield peer_tables.headline(trials)
    yield from (peer_tables.means(trials, count) for count in ("t", "cx"))
    yield peer_tables.ancillas(trials)
    yield from (peer_tables.outcomes(trials, count) for count in ("t", "cx"))
    yield peer_tables.retried(trials)
    yield paper_tables.means(trials)
    yield paper_tables.shares_table(trials)
    yield paper_tables.orders(trials)


def _plot(folder: Path, trials: list[Trial]) -> Report:
    comparison, savings = folder / "comparison.png", folder / "savings.png"
    # An earlier run's picture must not pass for this one's.
    for path in (comparison, savings):
        path.unlink(missing_ok=True)
    if not find_spec("matplotlib"):
        yield "- Matplotlib is missing, so there are no plots: pip install matplotlib"
        return
    plot_comparison(trials, comparison)
    for trial in trials:
        if trial.n == _HISTOGRAM_INPUTS and ESOP.name in trial.results:
            plot_savings(trial, savings)
