"""Costs and CPU time beside those of a git revision. It fails if a floor is missed.

The two sides run in turns, each in a fresh process. What misses a floor on time is timed again, up
to --repeats times in all, and each side's best time counts. There are three parts, and --only
chooses by the names of their cases:

    recorded/MODEL/LABEL   T at most 1% more, and no slower; CX and qubits no more in the mean
    speed/MODEL            the speed-ups that were promised over 0313d8d, and no more T
    monotone/MODEL         more ancillas, leave to measure or asking for CX never costs more

--record FILE measures nothing else: it writes the revision's costs of the cases that FILE lists.
"""

import csv
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.cases.case import Case, chosen, is_chosen
from benchmarks.cases.recorded import CASES, SETTINGS, labels_of, random_table
from benchmarks.harness.revisions import checked_out, figures_in
from benchmarks.harness.runs import NO_CIRCUIT, Figures, Settings, described, ours
from benchmarks.harness.tables import Report, Table, change, judged
from benchmarks.harness.worker import CHECKOUT

RELEASE = "0313d8d"
COUNTS = ("t", "cx", "qubits", "t_depth")
_MOST_T = 1.01
_NOISE, _NOISE_SECONDS = 1.2, 0.05
"""A case is slower if it takes more than this many times as long, and these seconds more."""

_TABLE_SPEEDUP, _FACTORING_SPEEDUP = 8, 1.5
_TABLE_INPUTS, _TABLE_BITS, _TABLE_SETTINGS = range(11, 15), 8, {"ancillas": 300}
_PRIMES = {
    12: (4093, 3001),
    16: (65_521, 40_009),
    24: (2**24 - 3, 10**7 + 19),
    32: (2**32 - 5, 2**31 + 11),
}

_BUDGETS = ("auto", 1, 2, 4, 8, 9, 10, "any")
_MONOTONE: dict[str, tuple[Case, Settings]] = {
    **{name: (CASES[name], {}) for name in ("table4x3", "table5", "cnf8")},
    "mul3": (CASES["mul3"], {"kind": "phase", "controls": 1, "strategy": "netlist"}),
}


class Pair(NamedTuple):
    """One case by the revision and by the present code. `speedup` is its floor, if it has one."""

    name: str
    old: Figures
    new: Figures
    speedup: float | None = None

    @property
    def keeps_t(self) -> bool:
        if self.old.t is None or self.new.t is None:
            # A refusal may stay one, but may not become a crash.
            return self.new.has_circuit or (self.old.t is None and NO_CIRCUIT in self.new.check)
        return self.new.t <= _MOST_T * self.old.t

    @property
    def keeps_time(self) -> bool:
        if not (self.old.has_circuit and self.new.has_circuit):
            return True
        if self.speedup:
            return self.old.seconds >= self.speedup * self.new.seconds
        return self.new.seconds <= _NOISE * self.old.seconds + _NOISE_SECONDS

    def cells(self) -> list[object]:
        old, new = self.old, self.new
        t, *others = (change(getattr(old, count), getattr(new, count)) for count in COUNTS)
        t = judged(t if new.has_circuit else f"{t}: {new.check}", self.keeps_t)
        ratio = old.seconds / new.seconds if old.seconds and new.seconds else None
        seconds = f"{old.seconds:.2f} → {new.seconds:.2f}"
        return [self.name, t, *others, seconds, judged(ratio, self.keeps_time), self.speedup]


def mean_ratio(pairs: Sequence[Pair], figure: str) -> float:
    """The geometric mean of the new `figure` over the old, where both have a circuit, or else 1."""
    values = ((getattr(pair.new, figure), getattr(pair.old, figure)) for pair in pairs)
    ratios = [new / old for new, old in values if new and old]
    return geometric_mean(ratios) if ratios else 1


def _pairs(
    folder: Path, case: Case, jobs: dict[str, Settings], repeats: int, speedup: float | None = None
) -> list[Pair]:
    """`case` with each of the named settings in `jobs`, by the xmdd in `folder` and by this one."""
    best: dict[str, Pair] = {}
    for _ in range(repeats):
        sides = [figures_in(side, case, list(jobs.values())) for side in (folder, CHECKOUT)]
        for name, old, new in zip(jobs, *sides, strict=True):
            so_far = best.get(name, Pair(name, old, new))
            best[name] = Pair(name, _faster(so_far.old, old), _faster(so_far.new, new), speedup)
        jobs = {name: settings for name, settings in jobs.items() if not best[name].keeps_time}
        if not jobs:
            break
    return list(best.values())


def _faster(first: Figures, second: Figures) -> Figures:
    return min(first, second, key=lambda figures: figures.seconds)


def _recorded(folder: Path, only: Sequence[str], repeats: int) -> Iterator[Pair]:
    for case in CASES.values():
        names = {f"recorded/{case.name}/{label}": label for label in labels_of(case.name)}
        jobs = {name: SETTINGS[label] for name, label in names.items() if is_chosen(name, only)}
        if jobs and chosen([case]):
            yield from _pairs(folder, case, jobs, repeats)


def _speeds(folder: Path, only: Sequence[str], repeats: int) -> Iterator[Pair]:
    for inputs in _TABLE_INPUTS:
        if is_chosen(name := f"speed/table{1 << inputs}x{_TABLE_BITS}", only):
            case = random_table(name, inputs, _TABLE_BITS)
            yield from _pairs(folder, case, {name: dict(_TABLE_SETTINGS)}, repeats, _TABLE_SPEEDUP)
    for bits, (x, y) in _PRIMES.items():
        if is_chosen(name := f"speed/factor{bits}", only):
            case = Case(name, "factoring", {"bits": bits, "number": x * y})
            yield from _pairs(folder, case, {name: {}}, repeats, _FACTORING_SPEEDUP)


def rises(found: dict[tuple[object, bool, str], Figures]) -> Iterator[str]:
    """Each place where more freedom, or asking for CX, costs more of what was asked for.

    `found` holds figures by ancillas, leave to measure and objective, with the ancillas rising.
    "auto" trades cost for qubits, so there only the objectives are compared.
    """
    budgets = dict.fromkeys(ancillas for ancillas, _, _ in found if ancillas != "auto")
    more = dict(pairwise(budgets))
    for before in found:
        ancillas, measure, objective = before
        steps = [(ancillas, measure, "cx")] if objective == "t" else []
        if ancillas in budgets:
            steps += [(more.get(ancillas), measure, objective), (ancillas, True, objective)]
        for after in steps:
            if after in found:
                old, new = (getattr(found[key], after[2]) for key in (before, after))
                if old is not None and (new is None or new > old):
                    yield f"{after[2]} {change(old, new)} from {before} to {after}"


def _monotone_row(name: str) -> list[object]:
    case, settings = _MONOTONE[name]
    found: dict[tuple[object, bool, str], Figures] = {}
    for ancillas, measure, objective in product(_BUDGETS, (False, True), ("t", "cx", "t_depth")):
        asked = {"ancillas": ancillas, "measure": measure, "objective": objective}
        found[ancillas, measure, objective] = ours(case, settings | asked, verify=False)
    faults = "; ".join(rises(found))
    return [
        f"monotone/{name}",
        described(settings),
        judged(faults or "none", not faults),
        len(found),
    ]


def _record(folder: Path, path: Path) -> None:
    with path.open(encoding="utf-8", newline="") as file:
        listed = [(row["model"], row["settings"]) for row in csv.DictReader(file)]
    rows: list[list[object]] = [["model", "settings", *COUNTS]]
    for name in dict(listed):
        labels = [label for model, label in listed if model == name]
        found = figures_in(folder, CASES[name], [SETTINGS[label] for label in labels])
        for label, figures in zip(labels, found, strict=True):
            rows.append([name, label, *(getattr(figures, count) for count in COUNTS)])
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def report(
    only: Sequence[str] = (), revision: str = RELEASE, repeats: int = 3, record: Path | None = None
) -> Report:
    pairs: list[Pair] = []

    def rows(folder: Path) -> Iterator[list[object]]:
        for part in (_recorded, _speeds):
            for pair in part(folder, only, repeats):
                pairs.append(pair)
                yield pair.cells()

    with checked_out(revision) as folder:
        if record:
            _record(folder, record)
            return
        columns = ["Case", "T", "CX", "Qubits", "T-depth", "Seconds", "Times as fast", "At least"]
        yield Table(f"{revision} → now", columns, rows(folder))
    if pairs:
        means = {figure: mean_ratio(pairs, figure) for figure in (*COUNTS, "seconds")}
        texts = [judged(f"{m:.4f}", m <= 1 or f not in ("cx", "qubits")) for f, m in means.items()]
        title = f"Now over {revision}, as geometric means"
        yield Table(title, ["Cases", *columns[1:6]], [[len(pairs), *texts]], words=0)
    if names := [name for name in _MONOTONE if is_chosen(f"monotone/{name}", only)]:
        columns = ["Case", "Options", "Rises, by ancillas, measure and objective", "Circuits"]
        yield Table("More freedom never costs more", columns, map(_monotone_row, names), words=3)
    elif not pairs:
        raise SystemExit("no case was run; --help says how the cases are named")
