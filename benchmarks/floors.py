"""Print each cost that xmdd promises beside the one measured, and fail if any is missed.

    python -m benchmarks.floors [--samples N] [--only random|files|structured]

Every circuit is built and verified, at default effort.
"""

import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

import xmdd
from benchmarks.comparison.published import MEANS
from benchmarks.fetch import NO_MODELS, model_path
from benchmarks.functions import sample, two_numbers
from benchmarks.markdown import cell, header, row
from benchmarks.options import parser_for, positive

ONE_ANCILLA = {
    4: (30, 35),
    5: (75, 80),
    6: (165, 170),
    7: (350, 350),
    8: (610, 690),
    9: (1080, 1300),
    10: (2100, 2450),
}
"""The most T and CX, as means over random functions of that many inputs."""
MORE_ROOM = {
    ("n", False): {6: 84, 8: 263, 10: 977},
    ("n", True): {8: 200, 10: 760},
    ("any", False): {6: 84, 8: 200, 10: 440, 12: 928},
    ("any", True): {6: 44, 8: 104, 10: 228, 12: 480},
}
"""The most T, by ancillas and measurement."""
PAPER_T = {n: t for n, t in MEANS["XMDD", "t"].items() if n >= 4}
"""The strategy `paper` may need a quarter more than the published means."""
FILE_ANDS = {
    "aiger/ctrl.aig": 39,
    "aiger/int2float.aig": 81,
    "aiger/dec.aig": 247,
    "aiger/cavlc.aig": 130,
    "aiger/priority.aig": 191,
    "aiger/adder.aig": 128,
    "aiger/router.aig": 137,
    "aiger/i2c.aig": 953,
    "truth/ex08.truth": 81,
    "pla/apex4.pla": 166,
    "pla/table3.pla": 319,
    "pla/alu4.pla": 272,
    "bench/c499.bench": 637,
}
"""Each file may need 4 T for each of these ANDs, and 5% more."""


class Row(NamedTuple):
    case: str
    options: str
    counted: str
    floor: float
    measured: float
    ancillas: int
    """The most that any of the circuits used."""
    seconds: float


def measure(case: str, models: list[Any], floors: dict[str, float], **options: Any) -> list[Row]:
    """A row for each count in `floors`, with its mean over the models."""
    started = time.perf_counter()
    oracles = [xmdd.synthesize(model, **options) for model in models]
    seconds = (time.perf_counter() - started) / len(models)
    for oracle in oracles:
        if not oracle.verify().proved:
            raise SystemExit(f"{case}: the circuit could not be proved")
    described = ", ".join(f"{name}={value}" for name, value in options.items())
    ancillas = max(oracle.cost.ancillas for oracle in oracles)
    means = {count: mean(getattr(oracle.cost, count) for oracle in oracles) for count in floors}
    return [
        Row(case, described, count.upper(), floor, means[count], ancillas, seconds)
        for count, floor in floors.items()
    ]


def random_models(n: int, samples: int) -> list[xmdd.Model]:
    return [function.model() for function in sample(n, samples)]


def random_rows(samples: int) -> Iterator[Row]:
    for n, (t, cx) in ONE_ANCILLA.items():
        yield from measure(f"random {n}", random_models(n, samples), {"t": t, "cx": cx}, ancillas=1)
    for (budget, measured), floors in MORE_ROOM.items():
        for n, t in floors.items():
            options = {"ancillas": n if budget == "n" else budget, "measure": measured}
            yield from measure(f"random {n}", random_models(n, samples), {"t": t}, **options)
    for n, quoted in PAPER_T.items():
        models = random_models(n, samples)
        yield from measure(
            f"random {n}", models, {"t": 1.25 * quoted}, ancillas=1, strategy="paper"
        )


def file_rows() -> Iterator[Row]:
    for name, ands in FILE_ANDS.items():
        if (path := model_path(name)) is None:
            print(f"{name} is skipped: {NO_MODELS}", file=sys.stderr)
            continue
        model = xmdd.load(path)
        yield from measure(
            Path(name).name, [model], {"t": 4.2 * ands}, ancillas="any", measure=True
        )


def structured_rows() -> Iterator[Row]:
    for w in (4, 12):
        case, equal = f"x = y, {w} bits", [two_numbers("=", w)]
        yield from measure(case, equal, {"t": 4 * (w - 1)}, ancillas="any", measure=True)
        yield from measure(case, equal, {"t": 8 * w - 3}, ancillas=1)
    for w in (16, 64):
        case, greater = f"x > y, {w} bits", [two_numbers(">", w)]
        yield from measure(case, greater, {"t": 4 * w}, ancillas="any", measure=True)
        yield from measure(case, greater, {"t": 8 * w + 4}, ancillas=2 * w)
        yield from measure(case, greater, {"t": 6 * w * w}, ancillas=8)
    parity = xmdd.from_expression(" ^ ".join(f"~x{index}" for index in range(101)))
    yield from measure("affine, 101 inputs", [parity], {"t": 0}, ancillas=0)


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for(__doc__)
    parser.add_argument(
        "--samples", type=positive, default=100, help="random functions of each size"
    )
    parser.add_argument("--only", choices=["random", "files", "structured"])
    arguments = parser.parse_args(argv)
    groups = {
        "random": random_rows(arguments.samples),
        "files": file_rows(),
        "structured": structured_rows(),
    }
    titles = ["Function", "Options", "Count", "At most", "Measured", "Ancillas used", "Seconds"]
    print(header(titles, words=3))
    missed = 0
    for name in [arguments.only] if arguments.only else groups:
        for each in groups[name]:
            over = each.measured > each.floor
            missed += over
            measured = cell(each.measured) + " MISSED" * over
            print(row([*each[:4], measured, each.ancillas, f"{each.seconds:.2f}"]), flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
