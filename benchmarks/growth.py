"""Print how time and memory grow, from the source to a costed circuit, with ten times the input.

    python -m benchmarks.growth [--only FAMILY]

Each size runs once, with default options, in a fresh process. It fails past 15 times.
"""

import random
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import xmdd
from benchmarks.functions import two_numbers
from benchmarks.markdown import cell, header, row
from benchmarks.options import parser_for
from benchmarks.timing import in_fresh_process, machine, peak_megabytes, timed

_MOST_GROWTH = 15
_Source = Callable[[], xmdd.Model]


def _file(path: Path, lines: list[str]) -> _Source:
    path.write_text("\n".join(lines), encoding="utf-8")
    return lambda: xmdd.load(path)


def implications(size: int, folder: Path) -> _Source:
    clauses = [f"-{k} {k + 1} 0" for k in range(1, size + 1)]
    return _file(folder / "chain.cnf", [f"p cnf {size + 1} {size}", *clauses])


def cnf(size: int, folder: Path) -> _Source:
    rng, variables = random.Random(0), size // 4
    picks = (rng.sample(range(1, variables + 1), 3) for _ in range(size))
    clauses = [" ".join(str(rng.choice((-v, v))) for v in each) + " 0" for each in picks]
    return _file(folder / "random.cnf", [f"p cnf {variables} {size}", *clauses])


def product(size: int, folder: Path) -> _Source:
    """`size` counts the partial products."""
    bits = round(size**0.5)
    return lambda: xmdd.from_program(lambda x, y: x * y, {"x": bits, "y": bits})


def long_sum(size: int, folder: Path) -> _Source:
    return lambda: xmdd.from_program(lambda words: sum(words), {"words": [8] * size})


def deep_netlist(size: int, folder: Path) -> _Source:
    rng = random.Random(0)
    lines = [*(f"INPUT(g{k})" for k in range(64)), f"OUTPUT(g{size + 63})"]
    for k in range(64, size + 64):
        lines.append(f"a{k} = AND(g{k - rng.randint(2, 30)}, g{k - rng.randint(31, 63)})")
        lines.append(f"g{k} = XOR(a{k}, g{k - 1}, g{k - 64})")
    return _file(folder / "deep.bench", lines)


def dd_json(size: int, folder: Path) -> _Source:
    xmdd.save(xmdd.from_bdd(two_numbers(">", size)), folder / "comparator.json")
    return lambda: xmdd.load(folder / "comparator.json")


FAMILIES = {
    "implications": (implications, 400),
    "cnf": (cnf, 500),
    "product": (product, 400),
    "sum": (long_sum, 40),
    "netlist": (deep_netlist, 500),
    "json": (dd_json, 100),
}
"""How to make a source, and its smaller size."""


def run(family: str, size: int) -> tuple[int, float, float]:
    """T gates, seconds and megabytes."""
    with TemporaryDirectory() as folder:
        source = FAMILIES[family][0](size, Path(folder))
        seconds, cost = timed(lambda: xmdd.synthesize(source()).cost)
    return cost.t, seconds, peak_megabytes()


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--only", choices=FAMILIES)
    only, missed = parser.parse_args(argv).only, False
    print(header(["Family", "Size", "T", "Seconds", "MB", "Time, times", "Memory, times"]))
    for family in [only] if only else FAMILIES:
        sizes = [FAMILIES[family][1] * factor for factor in (1, 10)]
        small, large = ((size, *in_fresh_process(run, family, size)) for size in sizes)
        ratios = [b / a for a, b in zip(small[2:], large[2:], strict=True)]
        missed |= max(ratios) > _MOST_GROWTH
        spans = (f"{cell(a)} → {cell(b)}" for a, b in zip(small, large, strict=True))
        print(row([family, *spans, *ratios]), flush=True)
    print(f"\n{machine()}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
