"""A truth table as its rows, whichever way it came, and the model that they make."""

from collections.abc import Sequence
from typing import NamedTuple

from xmdd.bdd import Bdd
from xmdd.bdd.tables import bdd_of_tables
from xmdd.limits import Limits
from xmdd.model.names import counted

_DIGIT_OF_BIT = [(b"0" * (1 << bit) + b"1" * (1 << bit)) * (128 >> bit) for bit in range(8)]
_BITS_PER_WORD = 64


class Tables(NamedTuple):
    """For each output, an integer whose bit k is f(k); and one whose bit k says that k is free."""

    ones: Sequence[int]
    free: Sequence[int] = ()

    def picked(self, outputs: Sequence[int]) -> "Tables":
        """The tables of these outputs."""
        return Tables(*([part[output] for output in outputs] if part else () for part in self))

    def bdds(self, width: int, limits: Limits, what: str) -> tuple[Bdd, Bdd | None]:
        """The function of `width` inputs, and its don't-cares. A refusal starts with `what`."""
        bdd = bdd_of_tables(self.ones, width)
        limits.check("nodes", len(bdd), f"{what} has {counted(len(bdd), 'BDD node')}")
        return bdd, bdd_of_tables(self.free, width) if any(self.free) else None


def check_size(rows: int, outputs: int, limits: Limits, what: str) -> None:
    """Refuse a table that is past a limit. The refusal starts with `what`."""
    limits.check("outputs", outputs, f"{what} has {counted(outputs, 'output')}")
    weight = rows * max(outputs // _BITS_PER_WORD, 1)
    limits.check("rows", weight, f"{what} weighs as much as {weight:,} rows of 64 outputs")


def transposed(rows: Sequence[int], count: int) -> list[int]:
    """One table for each of `count` outputs, from rows whose bit j is output j.

    >>> [bin(table) for table in transposed([3, 1, 0, 2], 2)]
    ['0b11', '0b1001']
    """
    size = (count + 7) // 8
    if size == 1:
        packed = bytes(reversed(rows))
    else:
        packed = b"".join([row.to_bytes(size, "little") for row in reversed(rows)])
    return [int(packed[j // 8 :: size].translate(_DIGIT_OF_BIT[j % 8]), 2) for j in range(count)]
