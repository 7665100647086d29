"""Which tools run on which functions."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from benchmarks.comparison.peers import PEERS, Peer
from benchmarks.comparison.results import Result
from benchmarks.comparison.statistics import HIGHER, verdict
from benchmarks.comparison.sweep import Sweep
from benchmarks.functions import Function, sample

PAPER, BEST_ORDER = "paper", "paper, best order"
ONE_ANCILLA = "xmdd, 1 ancilla"
_BUDGETS: dict[str, int | str] = {ONE_ANCILLA: 1, "xmdd, n ancillas": "n", "xmdd, any": "any"}
OURS = {
    name + ", measured" * measure: (budget, measure)
    for measure in (False, True)
    for name, budget in _BUDGETS.items()
}
PAPER_OPTIONS: dict[str, Any] = {"strategy": "paper", "ancillas": 1}
BEST_ORDER_OPTIONS: dict[str, Any] = {**PAPER_OPTIONS, "reorder": True, "effort": 100}
"""With this effort every order of up to 7 inputs is priced."""


class Size(NamedTuple):
    """The number of functions for each number of inputs."""

    samples: dict[int, int]
    reordered: dict[int, int]
    """How many of them are also tried in every variable order."""


SIZES = {
    "quick": Size(
        {2: 16, 3: 256, 4: 100, 5: 200, 6: 200, 7: 30, 8: 20, 9: 10, 10: 6},
        {3: 256, 4: 100, 5: 50, 6: 10, 7: 3},
    ),
    "full": Size(dict.fromkeys(range(2, 11), 20_000), dict.fromkeys(range(3, 8), 20_000)),
}


@dataclass
class Trial:
    """Every tool's results on the functions of one size, in the functions' order."""

    n: int
    functions: list[Function]
    results: dict[str, list[Result]] = field(default_factory=dict)
    matched: dict[str, list[Result]] = field(default_factory=dict)
    """Ours on each peer's terms, by the peer's name."""
    retried: list[tuple[Result, Result]] = field(default_factory=list)
    """Wherever ours had more CX than a peer's: ours with the objective "cx", and the peer's."""


def run_trial(sweep: Sweep, n: int, samples: int, reordered: int) -> Trial:
    """Peers that are not installed are left out."""
    functions = sample(n, samples, sweep.seed)
    trial = Trial(n, functions)
    trial.results[PAPER] = sweep.ours(functions, **PAPER_OPTIONS)
    if reordered:
        chosen = sample(n, min(reordered, samples), sweep.seed)
        trial.results[BEST_ORDER] = sweep.ours(chosen, **BEST_ORDER_OPTIONS)
    for name, (budget, measure) in OURS.items():
        ancillas = n if budget == "n" else budget
        trial.results[name] = sweep.ours(
            functions, ancillas=ancillas, measure=measure, objective="t"
        )
    for peer in PEERS:
        if sweep.versions[peer.software.name]:
            trial.results[peer.name] = sweep.peer(functions, peer)
            trial.matched[peer.name] = sweep.matched(functions, peer)
            trial.retried += _retry_for_cx(sweep, trial, peer)
    return trial


def _retry_for_cx(sweep: Sweep, trial: Trial, peer: Peer) -> Iterator[tuple[Result, Result]]:
    rows = zip(trial.functions, trial.matched[peer.name], trial.results[peer.name], strict=True)
    lost = [function for function, ours, theirs in rows if verdict(ours, theirs, "cx") == HIGHER]
    retried = sweep.matched(lost, peer._replace(objective="cx"))
    return zip(retried, sweep.peer(lost, peer), strict=True)
