"""Give real problems to xmdd and its peers, check every circuit, and write tables and a plot.

For a peer in an environment of its own, set QRISP_PYTHON or QLASSKIT_PYTHON to its interpreter.
"""

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.cases.case import chosen
from benchmarks.cases.problems import problems
from benchmarks.harness.runner import Runner
from benchmarks.harness.runs import NOT_EXPRESSED, Figures
from benchmarks.harness.tables import Report, Table, change
from benchmarks.peers import REAL_PEERS

_COLUMNS = {
    "t": "T",
    "cx": "CX",
    "qubits": "Qubits",
    "ancillas": "Ancillas",
    "t_depth": "T-depth",
    "seconds": "Seconds",
    "megabytes": "MB",
}


class Match(NamedTuple):
    """A peer on a problem, and xmdd on that peer's ancillas and leave to measure."""

    problem: str
    peer: str
    measure: bool
    theirs: Figures
    ours: Figures

    @property
    def is_loss(self) -> bool:
        return self.theirs.t is not None and (self.ours.t is None or self.ours.t > self.theirs.t)


def report(
    runner: Runner, only: Sequence[str] = (), peers: Sequence[str] | None = None, seed: int = 0
) -> Report:
    cases, matches = chosen(problems(seed), only), []
    # The BDD of a search problem would solve it, so only tables may have one.
    jobs = [(case, {"strategy": "auto" if case.kind == "table" else "netlist"}) for case in cases]
    for peer in (peer for peer in REAL_PEERS if peers is None or peer.name in peers):
        version = runner.versions[peer.software.name]
        yield f"- {peer.name} {version}" if version else f"- {peer.software.missing}"
        if version:
            columns = runner.theirs(peer, cases, fresh=True), runner.matched(peer, jobs, fresh=True)
            for case, theirs, ours in zip(cases, *columns, strict=True):
                matches.append(Match(case.name, peer.name, peer.measure, theirs, ours))
    names = [case.name for case in cases]
    matches.sort(key=lambda each: names.index(each.problem))
    compared = [each for each in matches if each.theirs.has_circuit]
    yield summary(compared)
    yield side_by_side(compared)
    failed = [m for m in matches if not m.theirs.has_circuit and m.theirs != NOT_EXPRESSED]
    rows = [[each.problem, each.peer, each.theirs.check] for each in failed]
    yield Table("Peers with no circuit", ["Problem", "Peer", "Outcome"], rows, words=3)
    free = [(case, {**settings, "ancillas": "any", "measure": True}) for case, settings in jobs]
    found = zip(names, runner.ours(free, fresh=True), strict=True)
    yield Table(
        "xmdd with any ancillas and measurement",
        ["Problem", "Check", *_COLUMNS.values()],
        ([name, figures.check, *_shown(figures)] for name, figures in found),
        words=2,
    )
    (runner.folder / "real.png").unlink(missing_ok=True)
    if compared and find_spec("matplotlib"):
        plot(compared, runner.folder / "real.png")


def _shown(figures: Figures) -> list[object]:
    return [getattr(figures, name) if figures.has_circuit else None for name in _COLUMNS]


def side_by_side(matches: Sequence[Match]) -> Table:
    rows = []
    for each in matches:
        texts = list(map(change, _shown(each.theirs), _shown(each.ours)))
        texts[0] += f" **loss**{f': {each.ours.check}' * (each.ours.t is None)}" * each.is_loss
        rows.append([*each[:2], each.theirs.check, "yes" if each.measure else "no", *texts])
    columns = ["Problem", "Peer", "Peer's check", "Measures", *_COLUMNS.values()]
    return Table("The peer → xmdd on the peer's terms", columns, rows, words=4)


def summary(matches: Sequence[Match]) -> Table:
    groups = {each.peer: [m for m in matches if m.peer == each.peer] for each in matches}
    groups["The best peer on each problem"] = list(_best(matches).values())
    rows = []
    for name, group in groups.items():
        means = (_mean_ratio(group, figure) for figure in ("t", "cx", "seconds"))
        rows.append([name, len(group), sum(each.is_loss for each in group), *means])
    columns = ["Peer", "Problems", "Losses on T", "T", "CX", "Seconds"]
    return Table("xmdd over the peer, as geometric means", columns, rows)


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

    best = list(_best([each for each in matches if each.ours.t]).values())
    figure = Figure(figsize=(8, 1.2 + 0.24 * len(best)), layout="constrained")
    axes = figure.subplots()
    labels = [
        f"{each.problem} ({each.peer}{'*' * (each.theirs.check == 'formula')})" for each in best
    ]
    theirs, ours = [each.theirs.t for each in best], [each.ours.t for each in best]
    axes.hlines(labels, ours, theirs, color="0.8", zorder=0)
    axes.plot(theirs, labels, "s", color="0.45", label="the peer of fewest T (*by formula)")
    axes.plot(ours, labels, "o", color="tab:blue", label="xmdd, on that peer's ancillas")
    axes.set(xscale="log", xlabel="T gates")
    axes.invert_yaxis()
    axes.grid(axis="x", color="0.92")
    axes.set_axisbelow(True)
    figure.legend(loc="outside upper right", ncols=2, frameon=False)
    figure.savefig(path, dpi=110)
