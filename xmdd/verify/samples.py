"""Inputs on which to test a circuit, as bit-parallel patterns: one assignment in each bit."""

from random import Random

from xmdd.bdd import Bdd
from xmdd.model import Model
from xmdd.verify.specification import quick_bdd

_MOST_BIAS = 6
"""Biased patterns have from one input in 4 to one in 2^6 different from the rest."""


def telling_inputs(model: Model, patterns: int, rng: Random) -> list[int]:
    """Assignments that are likely to reach the model's rare values."""
    bdd = quick_bdd(model)
    if bdd is None:
        return random_inputs(len(model.inputs), patterns, rng)
    return _along_paths(bdd, patterns, rng)


def random_inputs(width: int, patterns: int, rng: Random) -> list[int]:
    """Half are uniform. The rest are mostly 0 or mostly 1, to reach wide ANDs and long carries."""
    share = patterns // 2 // (_MOST_BIAS - 1)
    every_other = int("01" * (patterns // 2), 2)
    values = []
    for _ in range(width):
        value = rng.getrandbits(patterns)
        for bias in range(1, _MOST_BIAS):
            value &= rng.getrandbits(bias * share) | -1 << bias * share
        values.append(value ^ every_other)
    return values


def _along_paths(bdd: Bdd, patterns: int, rng: Random) -> list[int]:
    """Assignments that reach deep into the BDD.

    Uniform samples nearly never satisfy a real model. So a quarter of the patterns are uniform, and
    the rest follow a path that avoids the terminal; half of those then have a few inputs flipped.
    """
    width = len(bdd.order)
    values = [rng.getrandbits(patterns) for _ in range(width)]
    arrivals = [0] * len(bdd.levels)
    for pattern in range(patterns // 4, patterns):
        arrivals[bdd.roots[pattern % len(bdd.roots)] >> 1] |= 1 << pattern
    for node in sorted(range(1, len(bdd.levels)), key=bdd.levels.__getitem__):
        here, variable = arrivals[node], bdd.order[bdd.levels[node]]
        low, high = bdd.lows[node] >> 1, bdd.highs[node] >> 1
        if high and not low:
            values[variable] |= here
        elif low and not high:
            values[variable] &= ~here
        arrivals[high] |= here & values[variable]
        arrivals[low] |= here & ~values[variable]
    for pattern in range(patterns * 5 // 8, patterns if width else 0):
        for _ in range(rng.randint(1, 3)):
            values[rng.randrange(width)] ^= 1 << pattern
    return values


def assignment_in_pattern(inputs: list[int], pattern: int) -> int:
    """The assignment that one pattern holds."""
    return sum((values >> pattern & 1) << index for index, values in enumerate(inputs))
