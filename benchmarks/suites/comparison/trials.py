"""Which tools run on which functions."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from benchmarks.cases.case import Case, sample
from benchmarks.harness.runner import Runner
from benchmarks.harness.runs import Figures
from benchmarks.peers import TABLE_PEERS
from benchmarks.suites.comparison.statistics import HIGHER, verdict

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
    functions: list[Case]
    results: dict[str, list[Figures]] = field(default_factory=dict)
    matched: dict[str, list[Figures]] = field(default_factory=dict)
    """Ours on each peer's terms, by the peer's name."""
    retried: list[tuple[Figures, Figures]] = field(default_factory=list)
    """Wherever ours had more CX than a peer's: ours with the objective "cx", and the peer's."""


def run_trial(runner: Runner, n: int, samples: int, reordered: int, seed: int) -> Trial:
    """Every installed tool on `samples` functions of `n` inputs, and `reordered` in every order."""

    def ours(cases: list[Case], **settings: Any) -> list[Figures]:
        return runner.ours([(case, settings) for case in cases])

    cases = sample(n, samples, seed)
    trial = Trial(n, cases)
    trial.results[PAPER] = ours(cases, **PAPER_OPTIONS)
    if reordered:
        trial.results[BEST_ORDER] = ours(cases[:reordered], **BEST_ORDER_OPTIONS)
    for name, (budget, measure) in OURS.items():
        ancillas = n if budget == "n" else budget
        trial.results[name] = ours(cases, ancillas=ancillas, measure=measure, objective="t")
    for peer in (peer for peer in TABLE_PEERS if runner.versions[peer.software.name]):
        theirs = trial.results[peer.name] = runner.theirs(peer, cases)
        matched = trial.matched[peer.name] = runner.matched(peer, [(case, {}) for case in cases])
        rows = zip(cases, matched, theirs, strict=True)
        lost = [case for case, mine, other in rows if verdict(mine, other, "cx") == HIGHER]
        retried = runner.matched(peer, [(case, {"objective": "cx"}) for case in lost])
        trial.retried += zip(retried, runner.theirs(peer, lost), strict=True)
    return trial
