"""The tables and the plot of the benchmark on real work."""

from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.markdown import cell, table
from benchmarks.real.runs import Figures


class Match(NamedTuple):
    """A peer on a problem, and xmdd on that peer's ancillas and leave to measure."""

    problem: str
    peer: str
    measure: bool
    theirs: Figures
    ours: Figures | None

    @property
    def is_loss(self) -> bool:
        if self.ours is None or self.theirs.t is None:
            return False
        return self.ours.t is None or self.ours.t > self.theirs.t


def alone(found: dict[str, Figures]) -> str:
    """xmdd with any ancillas and measurement."""
    titles = ["Problem", "Check", "T", "CX", "Qubits", "Ancillas", "T-depth", "Seconds", "MB"]
    return table(titles, ([name, *figures] for name, figures in found.items()), words=2)


def side_by_side(matches: Sequence[Match]) -> str:
    """Each cell is the peer's figure, and then xmdd's."""
    titles = ["Problem", "Peer", "Peer's check", "Measures", "T", "CX", "Qubits", "Ancillas"]
    rows = []
    for each in matches:
        if each.ours is not None:
            pairs = zip(each.theirs[1:], each.ours[1:], strict=True)
            texts = [f"{cell(theirs)} → {cell(ours)}" for theirs, ours in pairs]
            texts[0] += f" **loss**{f': {each.ours.check}' * (each.ours.t is None)}" * each.is_loss
            rows.append([*each[:2], each.theirs.check, "yes" if each.measure else "no", *texts])
    return table([*titles, "T-depth", "Seconds", "MB"], rows, words=4)


def failures(matches: Sequence[Match]) -> str:
    """The peers that gave no circuit, or a wrong one."""
    rows = [[*each[:2], each.theirs.check] for each in matches if each.theirs.t is None]
    return table(["Problem", "Peer", "Outcome"], rows, words=3)


def summary(matches: Sequence[Match]) -> str:
    """Geometric means of xmdd's figure over the peer's."""
    both = [each for each in matches if each.ours is not None]
    groups = {name: [m for m in both if m.peer == name] for name in {m.peer: 0 for m in both}}
    groups["The best peer on each problem"] = list(_best(both).values())
    rows = []
    for name, group in groups.items():
        means = (_mean_ratio(group, figure) for figure in ("t", "cx", "seconds"))
        rows.append([name, len(group), sum(each.is_loss for each in group), *means])
    return table(["Peer", "Problems", "Losses on T", "T", "CX", "Seconds"], rows)


def _mean_ratio(matches: Sequence[Match], figure: str) -> str | None:
    pairs = [(getattr(each.ours, figure), getattr(each.theirs, figure)) for each in matches]
    ratios = [ours / theirs for ours, theirs in pairs if ours and theirs]
    return f"{geometric_mean(ratios):.2f}" if ratios else None


def _best(matches: Sequence[Match]) -> dict[str, Match]:
    best: dict[str, Match] = {}
    for each in matches:
        if each.theirs.t and each.theirs.t <= (best.setdefault(each.problem, each).theirs.t or 0):
            best[each.problem] = each
    return best


def plot(matches: Sequence[Match], path: Path) -> None:
    """For each problem, the best peer's T beside xmdd's on that peer's terms."""
    from matplotlib.figure import Figure

    best = list(_best([each for each in matches if each.ours and each.ours.t]).values())
    figure = Figure(figsize=(8, 1.2 + 0.24 * len(best)), layout="constrained")
    axes = figure.subplots()
    labels = [
        f"{each.problem} ({each.peer}{'*' * (each.theirs.check == 'formula')})" for each in best
    ]
    theirs, ours = [each.theirs.t for each in best], [each.ours and each.ours.t for each in best]
    axes.hlines(labels, ours, theirs, color="0.8", zorder=0)
    axes.plot(theirs, labels, "s", color="0.45", label="the peer of fewest T (*by formula)")
    axes.plot(ours, labels, "o", color="tab:blue", label="xmdd, on that peer's ancillas")
    axes.set(xscale="log", xlabel="T gates")
    axes.invert_yaxis()
    axes.grid(axis="x", color="0.92")
    axes.set_axisbelow(True)
    figure.legend(loc="outside upper right", ncols=2, frameon=False)
    figure.savefig(path, dpi=110)
