"""Ordinary Python costs what the same logic costs when it is written plainly."""

import dataclasses
import random
import struct

import pytest

import xmdd

WEIGHTS = [random.Random(seed).randrange(1, 999) for seed in range(20)]
BOX = random.Random(0).sample(range(256), 256)
ROWS = [BOX[start : start + 16] for start in range(0, 256, 16)]


@dataclasses.dataclass
class Tally:
    total: int = 0

    def add(self, weight, is_taken):
        if is_taken:
            self.total += weight


class Schedule:
    def __init__(self, key):
        self.words = [BOX[byte] for byte in key]


def by_a_class(xs):
    tally = Tally()
    for pair in zip(WEIGHTS, xs, strict=True):
        tally.add(*pair)
    return tally.total


def taken(xs):
    for weight, is_taken in zip(WEIGHTS, xs, strict=True):
        if is_taken:
            yield weight


def within_a_try(xs):
    try:
        return sum([WEIGHTS[place] for place in range(20) if xs[place]])
    except IndexError:
        return 0


def weighted(xs):
    return sum(weight * x for weight, x in zip(WEIGHTS, xs, strict=True))


def two_tests(x, y):
    if x > 3 and y > 5:
        x = y
    return x


def ands(function, widths):
    return xmdd.from_program(function, widths).netlist.ands


@pytest.mark.parametrize(
    ("ordinary", "plain", "widths"),
    [
        (by_a_class, weighted, {"xs": [1] * 20}),
        (lambda xs: sum(taken(xs)), weighted, {"xs": [1] * 20}),
        (within_a_try, weighted, {"xs": [1] * 20}),
        (lambda key: Schedule(key).words, lambda key: [BOX[b] for b in key], {"key": [8, 8]}),
        (lambda x: ROWS[x >> 4][x & 15], lambda x: BOX[x], {"x": 8}),
        (lambda x: bin(x).count("1"), lambda x: x.bit_count(), {"x": 16}),
        (lambda x: struct.pack(">I", x) == b"abcd", lambda x: x == 0x61626364, {"x": 32}),
        (two_tests, lambda x, y: y if (x > 3) & (y > 5) else x, {"x": 8, "y": 8}),
        (lambda x, y: (x if x & 1 else y) * y, lambda x, y: [y, x][x & 1] * y, {"x": 8, "y": 8}),
    ],
)
def test_the_ordinary_form_is_no_dearer(ordinary, plain, widths):
    assert ands(ordinary, widths) <= ands(plain, widths)


def last_digit(n):
    while n >= 10:
        n -= 10
    return n


def bezout(a, b):
    old, new = 1, 0
    while b:
        quotient = a // b
        a, b, old, new = b, a - quotient * b, new, old - quotient * new
    return old


@pytest.mark.parametrize(
    ("function", "widths", "outputs"),
    [
        (last_digit, {"n": 6}, 4),
        (lambda a: (a << 1) ^ 0x11B if a & 0x80 else a << 1, {"a": 8}, 8),
        (lambda a: (a << 1) ^ (0x8D | 1 << 64) if a >> 63 else a << 1, {"a": 64}, 64),
        (bezout, {"a": 4, "b": 4}, 4),
    ],
)
def test_a_result_is_as_wide_as_its_values_need(function, widths, outputs):
    assert len(xmdd.from_program(function, widths).outputs) == outputs
