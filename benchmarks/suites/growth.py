"""How time and memory grow, from the source to a costed circuit, with ten times the input.

Each size runs once, with default options, in a fresh process. It fails past 15 times.
"""

from collections.abc import Sequence

from benchmarks.cases.case import Case, is_chosen
from benchmarks.harness.runs import ours
from benchmarks.harness.tables import Report, Table, change, judged

_MOST_GROWTH = 15
_FAMILIES = {
    "implications": ("implications", 400),
    "cnf": ("random_dimacs", 500),
    "product": ("arithmetic", 400),
    "sum": ("long_sum", 40),
    "netlist": ("deep_netlist", 500),
    "json": ("dd_json", 100),
}
"""Each family's kind of case, and its smaller size. A product's is its partial products."""


def _row(family: str) -> list[object]:
    kind, smaller = _FAMILIES[family]
    runs = []
    for size in (smaller, 10 * smaller):
        data = (
            {"text": "x * y", "bits": round(size**0.5)} if family == "product" else {"size": size}
        )
        found = ours(Case(family, kind, data), {}, verify=False, fresh=True)
        runs.append((size, found.t, found.seconds, found.megabytes))
    small, large = runs
    ratios = (b / a for a, b in zip(small[2:], large[2:], strict=True) if a)
    return [family, *map(change, small, large), *(judged(r, r <= _MOST_GROWTH) for r in ratios)]


def report(only: Sequence[str] = ()) -> Report:
    columns = ["Family", "Size", "T", "Seconds", "MB", "Time, times", "Memory, times"]
    yield Table("Growth", columns, (_row(name) for name in _FAMILIES if is_chosen(name, only)))
