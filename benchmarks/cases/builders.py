"""How each kind of case becomes a model. These run against older revisions of xmdd too."""

import random
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any

import xmdd
from benchmarks.cases.files import NO_MODELS, model_path
from xmdd.bdd.managers import new_manager

_PROGRAMS: dict[str, Callable[..., Any]] = {
    "x + y": lambda x, y: x + y,
    "x < y": lambda x, y: x < y,
    "x * y": lambda x, y: x * y,
    "x * x": lambda x, y: x * x,
}


def encrypt(k0: int, k1: int, plain: list[int], rounds: int) -> tuple[int, int]:
    """A toy cipher in the manner of Speck, on two bytes."""
    x, y = plain
    for turn in range(rounds):
        x = ((x >> 3 | x << 5) + y) & 255 ^ (k0, k1)[turn % 2] ^ turn
        y = (y << 2 | y >> 6) & 255 ^ x
    return x, y


def two_numbers(relation: str, width: int) -> Any:
    """x = y with all of x above y, or x > y interleaved, as a `dd` function."""
    manager = new_manager()
    xs, ys = ([f"{name}{bit}" for bit in range(width)] for name in "xy")
    pairs = list(zip(xs, ys, strict=True))
    manager.declare(*(xs + ys if relation == "=" else [n for pair in pairs[::-1] for n in pair]))
    function = manager.true if relation == "=" else manager.false
    for x, y in pairs:
        same = manager.apply("equiv", manager.var(x), manager.var(y))
        function = manager.ite(same, function, manager.false if relation == "=" else manager.var(x))
    return function


def _factoring(bits: int, number: int) -> xmdd.Model:
    return xmdd.from_program(lambda x, y: x * y == number, {"x": bits, "y": bits})


def _sum_below(bits: int) -> xmdd.Model:
    return xmdd.from_program(lambda x, y, z: x + y < z, dict.fromkeys("xyz", bits))


def _subset_sum(weights: list[int], goal: int) -> xmdd.Model:
    def is_solution(items: list[int]) -> bool:
        return sum(weight for weight, item in zip(weights, items, strict=True) if item) == goal

    return xmdd.from_program(is_solution, {"items": [1] * len(weights)})


def _colouring(nodes: int, edges: list[Any], banned: list[Any]) -> xmdd.Model:
    def is_proper(colours: list[int]) -> bool:
        is_allowed = all(colours[node] != colour for node, colour in banned)
        return is_allowed and all(colours[a] != colours[b] for a, b in edges)

    return xmdd.from_program(is_proper, {"colours": [2] * nodes})


def _cnf(variables: int, clauses: list[list[int]]) -> xmdd.Model:
    texts = (" | ".join(f"{'~' * (v < 0)}x{abs(v)}" for v in clause) for clause in clauses)
    names = [f"x{v}" for v in range(1, variables + 1)]
    return xmdd.from_expression(" & ".join(f"({text})" for text in texts), names)


def _key_search(plain: list[int], rounds: int, cipher: list[int]) -> xmdd.Model:
    return xmdd.from_program(
        lambda k0, k1: encrypt(k0, k1, plain, rounds) == tuple(cipher), {"k0": 8, "k1": 8}
    )


def _sliding_key_search() -> xmdd.Model:
    """Five rounds of a toy cipher, whose round keys are windows of one 16-bit key. None fits."""

    def is_key(k: int) -> bool:
        x, y = 0x3A, 0xC5
        for turn in range(5):
            x = ((x >> 3 | x << 5) + y & 255) ^ (k >> 2 * turn & 255)
            y = (y << 2 | y >> 6) & 255 ^ x
        return x == 0x17 and y == 0x99

    return xmdd.from_program(is_key, {"k": 16})


def _table(rows: list[int | None], bits: int) -> xmdd.Model:
    return xmdd.from_truth_table(rows, outputs=[f"f{bit}" for bit in range(bits)])


def _netlist(file: str) -> xmdd.Model:
    if (path := model_path(file)) is None:
        raise FileNotFoundError(NO_MODELS)
    return xmdd.load(path)


def _majority_bdd(inputs: int) -> xmdd.Model:
    manager, names = new_manager(), [f"x{place}" for place in range(inputs)]
    manager.declare(*names)
    by_ones = [manager.true if 2 * ones > inputs else manager.false for ones in range(inputs + 1)]
    for name in reversed(names):
        by_ones = [manager.ite(manager.var(name), b, a) for a, b in pairwise(by_ones)]
    return xmdd.from_bdd(by_ones[0])


BUILDERS: dict[str, Callable[..., xmdd.Model]] = {
    "function": lambda n, table: xmdd.from_truth_table(table, n=n),
    "table": _table,
    "expression": lambda text: xmdd.from_expression(text),
    "majority": lambda n: xmdd.from_function(lambda k: 2 * k.bit_count() > n, n=n),
    "count": lambda n: xmdd.from_function(lambda k: k.bit_count(), n=n),
    "majority_bdd": _majority_bdd,
    "comparison_bdd": lambda relation, bits: xmdd.from_bdd(two_numbers(relation, bits)),
    "arithmetic": lambda text, bits: xmdd.from_program(_PROGRAMS[text], {"x": bits, "y": bits}),
    "long_sum": lambda size: xmdd.from_program(lambda words: sum(words), {"words": [8] * size}),
    "factoring": _factoring,
    "sum_below": _sum_below,
    "subset_sum": _subset_sum,
    "colouring": _colouring,
    "cnf": _cnf,
    "key_search": _key_search,
    "sliding_key_search": _sliding_key_search,
    "netlist": _netlist,
}
"""By kind, the function that makes a model of a case's data."""


def _written(path: Path, lines: list[str]) -> Path:
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def _implications(folder: Path, size: int) -> Path:
    clauses = [f"-{k} {k + 1} 0" for k in range(1, size + 1)]
    return _written(folder / "chain.cnf", [f"p cnf {size + 1} {size}", *clauses])


def _random_dimacs(folder: Path, size: int) -> Path:
    rng, variables = random.Random(0), size // 4
    picks = (rng.sample(range(1, variables + 1), 3) for _ in range(size))
    clauses = [" ".join(str(rng.choice((-v, v))) for v in each) + " 0" for each in picks]
    return _written(folder / "random.cnf", [f"p cnf {variables} {size}", *clauses])


def _deep_netlist(folder: Path, size: int) -> Path:
    rng = random.Random(0)
    lines = [*(f"INPUT(g{k})" for k in range(64)), f"OUTPUT(g{size + 63})"]
    for k in range(64, size + 64):
        lines.append(f"a{k} = AND(g{k - rng.randint(2, 30)}, g{k - rng.randint(31, 63)})")
        lines.append(f"g{k} = XOR(a{k}, g{k - 1}, g{k - 64})")
    return _written(folder / "deep.bench", lines)


def _dd_json(folder: Path, size: int) -> Path:
    xmdd.save(xmdd.from_bdd(two_numbers(">", size)), folder / "comparator.json")
    return folder / "comparator.json"


WRITERS: dict[str, Callable[..., Path]] = {
    "implications": _implications,
    "random_dimacs": _random_dimacs,
    "deep_netlist": _deep_netlist,
    "dd_json": _dd_json,
}
"""For the kinds whose source is a file, the function that writes it into a folder."""
