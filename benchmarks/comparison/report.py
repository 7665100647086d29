"""Writes the comparison's tables, losses and plots to a folder."""

import csv
import io
from importlib.util import find_spec
from pathlib import Path

from benchmarks.comparison import paper_tables, peer_tables
from benchmarks.comparison.experiments import Trial
from benchmarks.comparison.peers import ESOP
from benchmarks.comparison.plots import plot_comparison, plot_savings
from benchmarks.models import Figures, model_table, refusal_table
from xmdd.support.files import write_whole

_HISTOGRAM_INPUTS = 5


def write_report(
    folder: Path, trials: list[Trial], models: dict[str, Figures], notes: list[str]
) -> str:
    """Write report.md, losses.csv and the plots, and return the report."""
    notes = [*notes, *peer_tables.refused(trials), *_plot(folder, trials)]
    outcome = (
        "functions on which xmdd, on the peer's terms, is lower/the same/higher+has no circuit"
    )
    sections = {
        "Run": "\n".join(f"- {note}" for note in notes),
        "Samples": peer_tables.samples(trials),
        "Mean T: the peer → xmdd on the peer's terms": peer_tables.headline(trials),
        "Mean T": peer_tables.means(trials, "t"),
        "Mean CX": peer_tables.means(trials, "cx"),
        "Most ancillas used": peer_tables.ancillas(trials),
        f"T: {outcome}": peer_tables.outcomes(trials, "t"),
        f"CX: {outcome}": f"{peer_tables.outcomes(trials, 'cx')}\n\n{peer_tables.retried(trials)}",
        "The paper: mean T / CX on one ancilla": paper_tables.means(trials),
        "The paper: % lower / same / higher (quoted % lower)": paper_tables.shares_table(trials),
        "The paper: the best variable order": paper_tables.orders(trials),
    }
    if models:
        sections["Real models, with any ancillas and measurement"] = model_table(models)
        sections["Files that are refused"] = refusal_table(models)
    report = "\n".join(f"## {title}\n\n{body}\n" for title, body in sections.items())
    losses = io.StringIO()
    csv.writer(losses).writerows(peer_tables.losses(trials))
    write_whole(folder / "report.md", report)
    write_whole(folder / "losses.csv", losses.getvalue())
    return report


def _plot(folder: Path, trials: list[Trial]) -> list[str]:
    comparison, savings = folder / "comparison.png", folder / "savings.png"
    # An earlier run's picture must not pass for this one's.
    for path in (comparison, savings):
        path.unlink(missing_ok=True)
    if not find_spec("matplotlib"):
        return ["Matplotlib is missing, so there are no plots: pip install matplotlib"]
    plot_comparison(trials, comparison)
    for trial in trials:
        if trial.n == _HISTOGRAM_INPUTS and ESOP.name in trial.results:
            plot_savings(trial, savings)
    return []
