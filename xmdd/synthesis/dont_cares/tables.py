"""Truth tables with free rows."""

from typing import NamedTuple

from xmdd.gf2 import ones


class PartialTable(NamedTuple):
    """A truth table, and the rows on which it matters. It is 0 on the others."""

    values: int
    cares: int


def with_few_monomials(table: PartialTable, width: int) -> int:
    """A completion with at most one monomial for each row that matters.

    Of low ^ x & (low ^ high), the difference matters only where both halves do. Outputs with the
    same free rows get the same monomials, so a look-up table pays only for the rows that it has.

    >>> bin(with_few_monomials(PartialTable(0b0110, 0b0111), 2))
    '0b110'
    """
    values, cares = table
    if values in (0, cares):
        return ones(1 << width) if values else 0
    size = 1 << width - 1
    (high, low), (high_cares, low_cares) = divmod(values, 1 << size), divmod(cares, 1 << size)
    both = low_cares & high_cares
    difference = with_few_monomials(PartialTable((low ^ high) & both, both), width - 1)
    implied = (high ^ difference) & high_cares & ~low_cares
    low = with_few_monomials(PartialTable(low | implied, low_cares | high_cares), width - 1)
    return low | (low ^ difference) << size
