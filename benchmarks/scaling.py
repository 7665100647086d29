"""Print how each stage's time and peak memory grow with ten times the work, and fail past 15.

    python -m benchmarks.scaling [--only FAMILY] [--repeats N]

Loading and reduction are measured against BDD nodes, lowering and export against Clifford+T gates,
and synthesis against whichever grew more. Where that growth is not just tenfold, the ratio is
carried to tenfold along a power law. Times are CPU times, the best of several, so caches are warm.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import log10
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import xmdd
from benchmarks.functions import chain, sample, two_numbers
from benchmarks.markdown import cells, header, row
from benchmarks.options import parser_for, positive
from benchmarks.timing import best_seconds, in_fresh_process, machine, peak_bytes

FLOOR, AIM = 15, 11

FAMILIES: dict[str, tuple[Callable[[int], xmdd.Model], int, int]] = {
    "random": (lambda n: sample(n, 1)[0].model(), 12, 16),
    "comparator": (lambda width: xmdd.from_bdd(two_numbers(">", width)), 100, 1000),
    "chain": (chain, 200, 2000),
}
"""How to make a model, and its two sizes."""
STAGES = {
    "loading": ("nodes",),
    "reduction": ("nodes",),
    "synthesis": ("nodes", "gates"),
    "lowering": ("gates",),
    "export": ("gates",),
}


class Profile(NamedTuple):
    nodes: int
    gates: int
    seconds: dict[str, float]
    peaks: dict[str, int]


def profile(family: str, size: int, repeats: int) -> Profile:
    """Every stage from a DDDMP file to OpenQASM, with default options."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "model.dddmp")
        xmdd.save(FAMILIES[family][0](size), path)
        model = xmdd.load(path)
        oracle = xmdd.synthesize(model)
        lowered = oracle.clifford_t()
        works: dict[str, Callable[[], object]] = {
            "loading": partial(xmdd.load, path),
            "reduction": partial(xmdd.reduce, model),
            "synthesis": partial(xmdd.synthesize, model),
            # An oracle keeps its lowered circuit, but a copy has none yet.
            "lowering": lambda: replace(oracle).clifford_t(),
            "export": lambda: replace(lowered).to_qasm(),
        }
        seconds = {stage: best_seconds(work, repeats) for stage, work in works.items()}
        peaks = {stage: peak_bytes(work) for stage, work in works.items()}
    return Profile(len(model.bdd), len(lowered.gates), seconds, peaks)


def per_tenfold(ratio: float, growth: float) -> float:
    """What the ratio would be for a growth of ten, if it is a power of the growth."""
    return float(ratio ** (1 / log10(growth)))


def growths(small: Profile, large: Profile) -> Iterator[tuple[float, float]]:
    """The growth of each stage's time and memory."""
    for stage, sizes in STAGES.items():
        growth = max(getattr(large, size) / getattr(small, size) for size in sizes)
        yield (
            per_tenfold(large.seconds[stage] / small.seconds[stage], growth),
            per_tenfold(large.peaks[stage] / small.peaks[stage], growth),
        )


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--only", choices=FAMILIES)
    parser.add_argument("--repeats", type=positive, default=3)
    arguments = parser.parse_args(argv)
    print(f"Time / memory for ten times the work. The floor is {FLOOR}, and the aim {AIM}.\n")
    print(header(["Family", "Nodes", "Gates", *map(str.capitalize, STAGES)]))
    missed = False
    for family in [arguments.only] if arguments.only else FAMILIES:
        _, *sizes = FAMILIES[family]
        small, large = (in_fresh_process(profile, family, n, arguments.repeats) for n in sizes)
        found = list(growths(small, large))
        missed |= max(map(max, found)) > FLOOR
        spans = f"{small.nodes:,} → {large.nodes:,}", f"{small.gates:,} → {large.gates:,}"
        texts = (cells(*pair) + " MISSED" * (max(pair) > FLOOR) for pair in found)
        print(row([f"{family}, {sizes[0]:,} → {sizes[1]:,}", *spans, *texts]), flush=True)
    print(f"\n{machine()}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
