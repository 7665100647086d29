"""The functions that the benchmarks measure."""

import random
from typing import Any, NamedTuple

import xmdd
from xmdd.bdd.managers import new_manager

MOST_ENUMERATED = 3
"""Up to this many inputs, a sample is every function."""


class Function(NamedTuple):
    """A truth table, whose bit k is f(k), and its place in the sample of its size."""

    n: int
    place: int
    table: int

    def model(self) -> xmdd.Model:
        return xmdd.from_truth_table(self.table, n=self.n)

    def values(self) -> list[int]:
        return [self.table >> k & 1 for k in range(1 << self.n)]


def sample(n: int, count: int, seed: int = 0) -> list[Function]:
    """Uniformly random functions. A larger sample starts with the smaller one."""
    if n <= MOST_ENUMERATED:
        return [Function(n, table, table) for table in range(1 << (1 << n))]
    rng = random.Random(f"{seed}:{n}")
    return [Function(n, place, rng.getrandbits(1 << n)) for place in range(count)]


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


def chain(n: int) -> xmdd.Model:
    """No two neighbours are both 1: a deep and narrow BDD, with exponentially many paths."""
    return xmdd.from_expression(" & ".join(f"~(x{i} & x{i + 1})" for i in range(n - 1)))
