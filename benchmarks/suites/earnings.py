"""What the XMDD earns: the same synthesis with its X-maps, and with them switched off.

With X-maps off, the diagram is a BDD with complement edges. The second table is the netlist
optimiser with and without the windows that it resynthesises from a diagram, beside ABC.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean
from unittest.mock import patch

import xmdd
from benchmarks.cases.case import Case, chosen, is_chosen, public_file, sample
from benchmarks.cases.files import NETLISTS
from benchmarks.harness.runs import Settings, ours
from benchmarks.harness.tables import Report, Table, change
from benchmarks.harness.timing import timed
from benchmarks.peers import ABC
from benchmarks.peers.with_abc import mapped_netlists
from xmdd.diagram.labels import Edge, Label
from xmdd.diagram.stabilisers import TRIVIAL
from xmdd.diagram.store import NodeStore
from xmdd.netlist.derivation import derived
from xmdd.netlist.optimize import optimize

_FILES = ("pla/alu4.pla", "aiger/int2float.aig", "aiger/dec.aig", "dddmp/oxidd_b01.dddmp")
_SETTINGS: dict[str, Settings] = {
    "`paper`": {"strategy": "paper", "ancillas": 1},
    "`flow`": {"strategy": "flow", "ancillas": "any"},
    "`walk`, 2 ancillas": {"strategy": "walk", "ancillas": 2},
    "`network`": {"strategy": "network", "ancillas": "any"},
}


class PlainStore(NodeStore):
    """A store whose labels are complements alone."""

    def make(self, height: int, low_label: Label, low: int, high_label: Label, high: int) -> Edge:
        key = (height, low, high, low_label ^ high_label)
        if low == high and low_label == high_label:
            return low_label, low
        if key not in self._unique:
            self._unique[key] = len(self.heights)
            self._gaps.append((1 << height) - 1 ^ (self.support(low) | self.support(high)))
            columns = (self.heights, self.lows, self.highs, self.labels)
            for column, value in zip(columns, key, strict=True):
                column.append(value)
            self.stabilisers.append(TRIVIAL)
        return low_label, self._unique[key]


def _groups(only: Sequence[str]) -> Iterator[tuple[str, list[Case]]]:
    """The name of each row, and the cases of which it is the mean."""
    for n in (5, 8):
        if is_chosen(name := f"random, {n} inputs, mean of 10", only):
            yield name, sample(n, 10)
    singles = [
        Case("x = y, 8 bits, x above y", "comparison_bdd", {"relation": "=", "bits": 8}),
        Case("x > y, 12 bits", "comparison_bdd", {"relation": ">", "bits": 12}),
        *(public_file(file, Path(file).name) for file in _FILES),
    ]
    yield from ((case.name, [case]) for case in chosen(singles, only))


def _mean_t(cases: list[Case], settings: Settings) -> float | None:
    try:
        found = [ours(case, settings) for case in cases]
    except xmdd.LimitError:
        return None
    if any(each.check == "sampled" for each in found):
        raise SystemExit("a circuit could not be proved")
    counts = [each.t for each in found if each.t is not None]
    return mean(counts) if len(counts) == len(cases) else None


def _off_and_on(cases: list[Case]) -> Iterator[str]:
    for settings in _SETTINGS.values():
        with patch("xmdd.synthesis.task.NodeStore", PlainStore):
            plain = _mean_t(cases, settings)
        yield change(plain, _mean_t(cases, settings))


def _optimiser_row(case: Case) -> list[object]:
    model = case.model()
    plain = derived(model.netlist, optimize(model.netlist, 1, None))
    seconds, optimized = timed(lambda: xmdd.optimize(model))
    abc_seconds, abc_ands = None, None
    if ABC.version():
        abc_seconds, abc_ands = timed(lambda: min(each.ands for each in mapped_netlists(model)))
    ands = model.netlist.ands, plain.ands, optimized.netlist.ands, abc_ands
    return [case.name, *ands, seconds, abc_seconds]


def report(only: Sequence[str] = ()) -> Report:
    rows = ([name, *_off_and_on(cases)] for name, cases in _groups(only))
    yield Table("T without measurement: X-maps off → on", ["Function", *_SETTINGS], rows)
    columns = ["File", "ANDs given", "No windows", "xmdd", "ABC", "xmdd, s", "ABC's six runs, s"]
    netlists = chosen(map(public_file, NETLISTS), only)
    yield Table("The netlist optimiser", columns, map(_optimiser_row, netlists))
