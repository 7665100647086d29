"""The tables of xmdd beside its peers."""

from collections import Counter
from collections.abc import Iterator

from benchmarks.harness.runs import Figures
from benchmarks.harness.tables import Table, cells
from benchmarks.peers import TABLE_PEERS, Peer
from benchmarks.suites.comparison.statistics import (
    HIGHER,
    LOWER,
    NONE,
    SAME,
    mean,
    most_ancillas,
    verdict,
    verdicts,
)
from benchmarks.suites.comparison.trials import OURS, PAPER, Trial

_HEADLINE_SIZES = (6, 8, 10)


def peers_in(trials: list[Trial]) -> list[Peer]:
    return [peer for peer in TABLE_PEERS if peer.name in trials[0].matched]


def headline(trials: list[Trial]) -> Table:
    """Mean T of each peer, and of xmdd with the same ancillas and leave to measure."""
    shown = [trial for trial in trials if trial.n in _HEADLINE_SIZES] or trials[-1:]
    rows = [
        [
            peer.name,
            cells(*(most_ancillas(trial.results[peer.name]) for trial in shown)),
            "yes" if peer.measure else "no",
            *(_duel(trial.results[peer.name], trial.matched[peer.name]) for trial in shown),
        ]
        for peer in peers_in(trials)
        if peer.objective == "t"
    ]
    columns = ["Peer", "Ancillas", "Measures", *(f"n = {trial.n}" for trial in shown)]
    return Table("Mean T: the peer → xmdd on the peer's terms", columns, rows, words=3)


def _duel(theirs: list[Figures], ours: list[Figures]) -> str:
    return f"{cells(mean(theirs, 't'))} → **{cells(mean(ours, 't'))}**"


def means(trials: list[Trial], count: str) -> Table:
    """The mean of one count for every tool that has it."""
    rows = [
        [tool, *(mean(trial.results[tool], count) for trial in trials)] for tool in _tools(trials)
    ]
    present = [row for row in rows if any(value is not None for value in row[1:])]
    return Table(f"Mean {count.upper()}", _titles("Tool", trials), present)


def ancillas(trials: list[Trial]) -> Table:
    """The most that each tool used."""
    rows = [[tool, *(most_ancillas(t.results[tool]) for t in trials)] for tool in _tools(trials)]
    return Table("Most ancillas used", _titles("Tool", trials), rows)


def samples(trials: list[Trial]) -> Table:
    return Table(
        "Samples", _titles("", trials), [["Functions", *(len(t.functions) for t in trials)]]
    )


def outcomes(trials: list[Trial], count: str) -> Table:
    """The functions on which xmdd, on the peer's terms, is lower / the same / higher."""
    rows = []
    for peer in peers_in(trials):
        tallies = [verdicts(t.matched[peer.name], t.results[peer.name], count) for t in trials]
        texts = [
            f"{tally[LOWER]}/{tally[SAME]}/{tally[HIGHER]}" + f"+{tally[NONE]}" * bool(tally[NONE])
            for tally in tallies
        ]
        if any(tallies):
            rows.append([peer.name, *texts])
    title = "functions on which xmdd, on the peer's terms, is lower/the same/higher+has no circuit"
    return Table(f"{count.upper()}: {title}", _titles("Peer", trials), rows)


def retried(trials: list[Trial]) -> str:
    """What becomes of the losses on CX when xmdd is asked for few CX."""
    tally = Counter(verdict(*pair, "cx") for trial in trials for pair in trial.retried)
    return (
        f'With `objective="cx"`, of the {tally.total()} that are higher, {tally[LOWER]} become '
        f"lower, {tally[SAME]} the same, and {tally[HIGHER]} stay higher."
    )


def refused(trials: list[Trial]) -> list[str]:
    """A line for each peer and size at which a circuit failed its check."""
    return [
        f"- {peer.name}, n = {trial.n}: {len(faults)} circuits failed the check and are not counted"
        for peer in peers_in(trials)
        for trial in trials
        if (faults := [each for each in trial.results[peer.name] if not each.has_circuit])
    ]


def losses(trials: list[Trial]) -> Iterator[list[object]]:
    """A heading, and a row for each function and count on which xmdd is behind a peer."""
    yield ["peer", "n", "table", "ancillas", "measure", "objective", "count", "theirs", "ours"]
    for peer in peers_in(trials):
        for trial in trials:
            columns = trial.functions, trial.matched[peer.name], trial.results[peer.name]
            for function, ours, theirs in zip(*columns, strict=True):
                case = [peer.name, trial.n, function.name, theirs.ancillas, peer.measure]
                for count in ("t", "cx"):
                    if verdict(ours, theirs, count) in (HIGHER, NONE):
                        counts = getattr(theirs, count), getattr(ours, count)
                        yield [*case, peer.objective, count, *counts]


def _tools(trials: list[Trial]) -> list[str]:
    return [*(peer.name for peer in peers_in(trials)), PAPER, *OURS]


def _titles(first: str, trials: list[Trial]) -> list[object]:
    return [first, f"n = {trials[0].n}", *(trial.n for trial in trials[1:])]
