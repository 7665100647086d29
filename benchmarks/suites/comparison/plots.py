"""The comparison's pictures."""

from pathlib import Path
from typing import Any

from benchmarks.peers import ESOP, QISKIT_ONE_SPARE
from benchmarks.suites.comparison.statistics import mean, savings
from benchmarks.suites.comparison.trials import ONE_ANCILLA, PAPER, Trial

_PANELS = {
    "One ancilla, no measurement": {
        QISKIT_ONE_SPARE.name: ("Qiskit", "#8e44ad", "s--"),
        PAPER: ('xmdd, strategy="paper"', "#7fa8d6", "o-"),
        ESOP.name: ("ESOP (ABC exorcism)", "#d9730d", "^--"),
        ONE_ANCILLA: ("xmdd", "#1f5fa8", "o-"),
    },
    "With measurement, on each peer's ancillas": {
        "QROM": ("Qualtran QROM", "#2e8b57", "s--"),
        "=QROM": ("xmdd on QROM's ancillas", "#7fa8d6", "s-"),
        "QROAMClean": ("Qualtran QROAMClean (by formula)", "#c0392b", "^--"),
        "=QROAMClean": ("xmdd on QROAMClean's ancillas", "#1f5fa8", "^-"),
    },
}
"""Each line's legend, colour and style, by tool. "=" marks xmdd on that peer's terms."""
_FEWEST_INPUTS = 3


def plot_comparison(trials: list[Trial], path: Path) -> None:
    """Mean T against the number of inputs."""
    trials = [trial for trial in trials if trial.n >= _FEWEST_INPUTS] or trials
    sizes = [trial.n for trial in trials]
    figure, panels = _two_panels()
    for axes, (title, lines) in zip(panels, _PANELS.items(), strict=True):
        for tool, (legend, colour, style) in lines.items():
            name = tool.removeprefix("=")
            if name in trials[0].results:
                columns = ((t.results if name == tool else t.matched)[name] for t in trials)
                points = [mean(column, "t") for column in columns]
                axes.plot(sizes, points, style, color=colour, label=legend, markersize=4)
        axes.set(title=title, xlabel="inputs of a random function", xticks=sizes, yscale="log")
        axes.yaxis.set_major_formatter("{x:,.0f}")
        if axes.lines:
            axes.legend(frameon=False, loc="upper left")
    panels[0].set_ylabel("mean T gates")
    figure.savefig(path)


def plot_savings(trial: Trial, path: Path) -> None:
    """Histograms of the gates saved against ESOP, all on one ancilla."""
    figure, panels = _two_panels()
    tools = {PAPER: ('strategy="paper"', "#d9730d"), ONE_ANCILLA: ("xmdd", "#1f5fa8")}
    for axes, count in zip(panels, ("t", "cx"), strict=True):
        saved = [savings(trial.results[tool], trial.results[ESOP.name], count) for tool in tools]
        values = [value for each in saved for value in each]
        edges = [edge - 0.5 for edge in range(min(values) // 8 * 8, max(values) + 9, 8)]
        for each, (legend, colour) in zip(saved, tools.values(), strict=True):
            axes.hist(each, edges, color=colour, alpha=0.7, label=legend)
        axes.axvline(-0.5, color="black", linewidth=0.8)
        axes.set_xlabel(f"{count.upper()} gates saved against ESOP")
    panels[0].set_ylabel(f"functions of {trial.n} inputs, of {len(trial.functions):,}")
    panels[0].legend(frameon=False, loc="upper left")
    figure.savefig(path)


def _two_panels() -> tuple[Any, Any]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9.6, 3.9), dpi=110, layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e6e6e6")
        axes.set_axisbelow(True)
    return figure, panels
