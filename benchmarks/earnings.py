"""Print what the XMDD earns: the same synthesis with its X-maps, and with them switched off.

    python -m benchmarks.earnings [--only strategies|optimiser]

With X-maps off, the diagram is a BDD with complement edges. The second table is the netlist
optimiser with and without the windows that it resynthesises from a diagram, beside ABC.
"""

import shutil
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from statistics import mean
from typing import Any
from unittest.mock import patch

import xmdd
from benchmarks.comparison.peers.esop import PROGRAM
from benchmarks.fetch import NO_MODELS, model_path
from benchmarks.functions import sample, two_numbers
from benchmarks.markdown import cell, header, row
from benchmarks.options import parser_for
from benchmarks.real.peers.with_abc import mapped_netlists
from benchmarks.real.problems import EPFL, ISCAS
from benchmarks.real.worker import cpu_seconds
from benchmarks.timing import machine, timed
from xmdd.diagram.labels import Edge, Label
from xmdd.diagram.stabilisers import TRIVIAL
from xmdd.diagram.store import NodeStore
from xmdd.netlist.derivation import derived
from xmdd.netlist.optimize import optimize

_FILES = ("pla/alu4.pla", "aiger/int2float.aig", "aiger/dec.aig", "dddmp/oxidd_b01.dddmp")
_SETTINGS: dict[str, dict[str, Any]] = {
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


def cases() -> Iterator[tuple[str, list[xmdd.Model]]]:
    for n in (5, 8):
        yield f"random, {n} inputs, mean of 10", [each.model() for each in sample(n, 10)]
    yield "x = y, 8 bits, x above y", [xmdd.from_bdd(two_numbers("=", 8))]
    yield "x > y, 12 bits", [xmdd.from_bdd(two_numbers(">", 12))]
    for file in _FILES:
        if path := model_path(file):
            yield path.name, [xmdd.load(path)]


def mean_t(models: list[xmdd.Model], options: dict[str, Any]) -> float | None:
    try:
        oracles = [xmdd.synthesize(model, **options) for model in models]
    except (xmdd.BudgetError, xmdd.LimitError):
        return None
    if not all(oracle.verify().proved for oracle in oracles):
        raise SystemExit("a circuit could not be proved")
    return mean(oracle.cost.t for oracle in oracles)


def print_strategies() -> None:
    print("T without measurement: X-maps off → on\n", header(["Function", *_SETTINGS]), sep="\n")
    for name, models in cases():
        texts = []
        for options in _SETTINGS.values():
            with patch("xmdd.synthesis.task.NodeStore", PlainStore):
                plain = mean_t(models, options)
            texts.append(f"{cell(plain)} → {cell(mean_t(models, options))}")
        print(row([name, *texts]), flush=True)


def print_optimiser() -> None:
    titles = ["File", "ANDs given", "No windows", "xmdd", "ABC", "xmdd, s", "ABC's six runs, s"]
    print("", header(titles), sep="\n")
    for file in [f"bench/{name}.bench" for name in ISCAS] + [f"aiger/{name}.aig" for name in EPFL]:
        if (path := model_path(file)) is None:
            print(f"{file} is skipped: {NO_MODELS}", file=sys.stderr)
            continue
        model = xmdd.load(path)
        plain = derived(model.netlist, optimize(model.netlist, 1, None))
        seconds, ours = timed(partial(xmdd.optimize, model))
        started, runs = cpu_seconds(), mapped_netlists(model) if shutil.which(PROGRAM) else ()
        theirs = min((netlist.ands for netlist in runs), default=None)
        ands = model.netlist.ands, plain.ands, ours.netlist.ands, theirs
        print(row([path.stem, *ands, seconds, theirs and cpu_seconds() - started]), flush=True)


def main(argv: Sequence[str] | None = None) -> None:
    parser = parser_for(__doc__)
    parts = {"strategies": print_strategies, "optimiser": print_optimiser}
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args(argv).only
    for name in [only] if only else parts:
        parts[name]()
    print(f"\n{machine()}")


if __name__ == "__main__":
    main()
