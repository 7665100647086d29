"""Print what netlists, clauses, counts and arithmetic cost within budgets, and how long they take.

    python -m benchmarks.budgets [--only WORD ...]

Each row runs in a fresh process, from the source to a proved circuit.
"""

import random
import sys
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import xmdd
from benchmarks.fetch import NO_MODELS, model_path
from benchmarks.growth import cnf
from benchmarks.markdown import header, row
from benchmarks.options import parser_for
from benchmarks.timing import in_fresh_process, machine, peak_megabytes, timed
from xmdd.bdd.managers import new_manager

FREE = {"ancillas": "any", "measure": True}
SHALLOW = {**FREE, "objective": "t_depth"}


def file(name: str) -> xmdd.Model:
    if (path := model_path(name)) is None:
        raise FileNotFoundError(NO_MODELS)
    return xmdd.load(path)


def random_cnf(clauses: int) -> xmdd.Model:
    with TemporaryDirectory() as folder:
        return cnf(clauses, Path(folder))()


def majority(inputs: int) -> xmdd.Model:
    manager, names = new_manager(), [f"x{place}" for place in range(inputs)]
    manager.configure(reordering=False)
    manager.declare(*names)
    by_ones = [manager.true if 2 * ones > inputs else manager.false for ones in range(inputs + 1)]
    for name in reversed(names):
        by_ones = [manager.ite(manager.var(name), b, a) for a, b in pairwise(by_ones)]
    return xmdd.from_bdd(by_ones[0])


def table(inputs: int, free: int = 0) -> xmdd.Model:
    rng = random.Random(0)
    rows: list[int | None] = [rng.getrandbits(1) for _ in range(1 << inputs)]
    for place in rng.sample(range(len(rows)), free):
        rows[place] = None
    return xmdd.from_truth_table(rows)


def words(function: Callable[[int, int], Any], bits: int) -> Callable[[], xmdd.Model]:
    return partial(xmdd.from_program, function, {"x": bits, "y": bits})


CASES: dict[str, tuple[Callable[[], xmdd.Model], list[dict[str, Any]]]] = {
    "adder64": (partial(file, "bristol/adder64.txt"), [FREE]),
    "mult64": (partial(file, "bristol/mult64.txt.xz"), [FREE, {**FREE, "ancillas": 600}]),
    "FP-add": (partial(file, "bristol/FP-add.txt.xz"), [FREE]),
    "aes_128": (
        partial(file, "bristol/aes_128.txt.xz"),
        [FREE, {**FREE, "ancillas": 2500}, SHALLOW],
    ),
    "sha256": (partial(file, "bristol/sha256.txt.xz"), [FREE]),
    "c6288": (partial(file, "bench/c6288.bench"), [FREE, {"ancillas": 200}]),
    "c432": (partial(file, "bench/c432.bench"), [{"ancillas": 40}]),
    "3-CNF, 2,000 clauses": (partial(random_cnf, 2000), [FREE, {"ancillas": 26}]),
    "majority of 101, a BDD": (partial(majority, 101), [FREE, {"ancillas": 10}]),
    "x + y, 64 bits": (words(lambda x, y: x + y, 64), [FREE, SHALLOW]),
    "x < y, 64 bits": (words(lambda x, y: x < y, 64), [FREE, SHALLOW]),
    "x * y, 64 bits": (words(lambda x, y: x * y, 64), [FREE]),
    "x * x, 64 bits": (words(lambda x, y: x * x, 64), [FREE]),
    "one table, 8 inputs": (partial(table, 8), [FREE, SHALLOW, {**FREE, "controls": 2}]),
    "one table, 10 inputs, half free": (
        partial(table, 10, 512),
        [{**FREE, "dont_cares": True}, {"ancillas": 1, "dont_cares": True}],
    ),
}


def run(name: str, options: dict[str, Any]) -> list[object]:
    loading, model = timed(CASES[name][0])
    building, oracle = timed(lambda: xmdd.synthesize(model, **options))
    proving, verification = timed(oracle.verify)
    if not verification.proved:
        raise SystemExit(f"{name}: {verification}")
    cost, seconds = oracle.cost, loading + building + proving
    return [cost.ancillas, cost.t, cost.cx, cost.t_depth, loading, seconds, peak_megabytes()]


def main(argv: Sequence[str] | None = None) -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--only", nargs="+", default=[""], metavar="WORD", help="in their names")
    only = parser.parse_args(argv).only
    titles = ["Model", "Options", "Ancillas", "T", "CX", "T-depth", "Loaded, s", "Proved, s", "MB"]
    print(header(titles, words=2))
    for name, (_, settings) in CASES.items():
        for options in settings if any(word in name for word in only) else ():
            described = ", ".join(f"{option}={value}" for option, value in options.items())
            try:
                print(row([name, described, *in_fresh_process(run, name, options)]), flush=True)
            except FileNotFoundError as error:
                print(f"{name} is skipped: {error}", file=sys.stderr)
    print(f"\n{machine()}")


if __name__ == "__main__":
    main()
