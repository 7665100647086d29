"""The tables of xmdd beside its peers."""

from collections import Counter
from collections.abc import Iterator

from benchmarks.comparison.experiments import OURS, PAPER, Trial
from benchmarks.comparison.peers import PEERS, Peer
from benchmarks.comparison.results import Result
from benchmarks.comparison.statistics import (
    HIGHER,
    LOWER,
    NONE,
    SAME,
    mean,
    most_ancillas,
    verdict,
    verdicts,
)
from benchmarks.markdown import cells, table

_HEADLINE_SIZES = (6, 8, 10)


def peers_in(trials: list[Trial]) -> list[Peer]:
    return [peer for peer in PEERS if peer.name in trials[0].matched]


def headline(trials: list[Trial]) -> str:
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
    return table(["Peer", "Ancillas", "Measures", *(f"n = {t.n}" for t in shown)], rows, words=3)


def _duel(theirs: list[Result], ours: list[Result]) -> str:
    return f"{cells(mean(theirs, 't'))} → **{cells(mean(ours, 't'))}**"


def means(trials: list[Trial], count: str) -> str:
    """The mean of one count for every tool that has it."""
    rows = [
        [tool, *(mean(trial.results[tool], count) for trial in trials)] for tool in _tools(trials)
    ]
    present = [row for row in rows if any(value is not None for value in row[1:])]
    return table(_titles("Tool", trials), present)


def ancillas(trials: list[Trial]) -> str:
    """The most that each tool used."""
    rows = [[tool, *(most_ancillas(t.results[tool]) for t in trials)] for tool in _tools(trials)]
    return table(_titles("Tool", trials), rows)


def samples(trials: list[Trial]) -> str:
    return table(_titles("", trials), [["Functions", *(len(t.functions) for t in trials)]])


def outcomes(trials: list[Trial], count: str) -> str:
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
    return table(_titles("Peer", trials), rows)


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
        f"{peer.name}, n = {trial.n}: {len(faults)} circuits failed the check and are not counted"
        for peer in peers_in(trials)
        for trial in trials
        if (faults := [result for result in trial.results[peer.name] if result.fault])
    ]


def losses(trials: list[Trial]) -> Iterator[list[object]]:
    """A heading, and a row for each function and count on which xmdd is behind a peer."""
    yield ["peer", "n", "table", "ancillas", "measure", "objective", "count", "theirs", "ours"]
    for peer in peers_in(trials):
        for trial in trials:
            columns = trial.functions, trial.matched[peer.name], trial.results[peer.name]
            for function, ours, theirs in zip(*columns, strict=True):
                case = [peer.name, trial.n, hex(function.table), theirs.ancillas, peer.measure]
                for count in ("t", "cx"):
                    if verdict(ours, theirs, count) in (HIGHER, NONE):
                        counts = getattr(theirs, count), getattr(ours, count)
                        yield [*case, peer.objective, count, *counts]


def _tools(trials: list[Trial]) -> list[str]:
    return [*(peer.name for peer in peers_in(trials)), PAPER, *OURS]


def _titles(first: str, trials: list[Trial]) -> list[object]:
    return [first, f"n = {trials[0].n}", *(trial.n for trial in trials[1:])]
