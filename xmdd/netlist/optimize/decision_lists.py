"""Writes a function in terms of others, the divisors, with few ANDs.

If f equals a parity s of divisors wherever a parity t is 0, then f = s ^ t g, and g matters only
where t is 1. Repeating this on g gives a decision list of one AND for each test. A multiplexer
and a majority are lists of one test, and a comparator has one for each bit.

A parity is a mask over the divisors. Divisor 0 is the constant 1, and the rows that
its truth table leaves out are don't-cares.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from xmdd.gf2 import bits, total
from xmdd.netlist.optimize.graph import EditableGraph

_MOST_MATCHED = 12
"""Terms of a parity among which a pair is sought that the graph has joined already."""

Test: TypeAlias = tuple[int, int]
"""A parity and its truth table."""


class DecisionList(NamedTuple):
    """`sums[0] ^ tests[0] & (sums[1] ^ tests[1] & (... sums[-1]))`."""

    tests: tuple[int, ...]
    sums: tuple[int, ...]

    def evaluate(self, divisors: Sequence[int]) -> int:
        """Its truth table, given those of the divisors."""
        result = _table(self.sums[-1], divisors)
        for test, parity in zip(self.tests[::-1], self.sums[-2::-1], strict=True):
            result = _table(parity, divisors) ^ _table(test, divisors) & result
        return result

    def build(self, graph: EditableGraph, literals: Sequence[int]) -> int:
        """Add its nodes to `graph` on trial, above the divisors' `literals`. Return its own."""
        result = build_parity(graph, [literals[each] for each in bits(self.sums[-1])])
        for test, parity in zip(self.tests[::-1], self.sums[-2::-1], strict=True):
            product = graph.both(build_parity(graph, [literals[i] for i in bits(test)]), result)
            result = graph.xor(build_parity(graph, [literals[i] for i in bits(parity)]), product)
        return result


def build_parity(graph: EditableGraph, literals: list[int]) -> int:
    """The literal of the XOR of `literals`, reusing the graph's XORs. It consumes the list."""
    while len(literals) > 1:
        pairs = ((a, b) for i, a in enumerate(literals[:_MOST_MATCHED]) for b in literals[:i])
        a, b = next((each for each in pairs if graph.find(True, *each) is not None), literals[:2])
        literals.remove(a)
        literals.remove(b)
        literals.append(graph.xor(a, b))
    return literals[0] if literals else 0


def decision_list(
    target: int, divisors: Sequence[int], tests: Sequence[Test], most: int
) -> DecisionList | None:
    """A decision list that equals `target`, or None if a greedy search finds none.

    `target` and `divisors` are truth tables. The list has at most `most` tests, taken from `tests`.
    """
    care = divisors[0]
    basis = _basis(divisors, care)
    if _is_spanned(target, basis, care):
        return DecisionList((), (_shortest(target, divisors, care),))
    chosen: list[int] = []
    sums: list[int] = []
    while len(chosen) < most:
        sides = _best_test(target, basis, tests, care)
        if not sides:
            return None
        options = []
        for test, table in sides:
            parity = _shortest(target, divisors, care & ~table)
            rest = target ^ _table(parity, divisors)
            last = _shortest(rest, divisors, care & table) if len(sides) > 1 else 0
            size = (parity >> 1).bit_count() + (last >> 1).bit_count()
            options.append((size, test, table, parity, rest, last))
        _, test, table, parity, target, last = min(options)
        chosen.append(test)
        sums.append(parity)
        if len(sides) > 1:
            return DecisionList(tuple(chosen), (*sums, last))
        care &= table
        basis = _basis(basis, care)
    return None


def _best_test(target: int, basis: list[int], tests: Sequence[Test], care: int) -> list[Test]:
    """The next test of a list: one on whose false side `target` is a parity of `basis`.

    If that holds on both sides, the test ends the list, and both its signs are returned. Otherwise
    the result holds the test that leaves the fewest rows of `care`, or is empty.
    """
    best: list[Test] = []
    least = care.bit_count()
    tried = {0, care}
    for parity, table in tests:
        high = table & care
        if high in tried:
            continue
        low = high ^ care
        tried.update((high, low))
        sides = []
        if _is_spanned(target, basis, low):
            sides.append((parity, high))
        if _is_spanned(target, basis, high):
            sides.append((parity ^ 1, low))
        if len(sides) > 1:
            return sides
        if sides and sides[0][1].bit_count() < least:
            best, least = sides, sides[0][1].bit_count()
    return best


# These loops are `gf2.Span` written out, since most of the optimiser's time is spent in them.
def _rows(vectors: Sequence[int], care: int) -> dict[int, int]:
    rows: dict[int, int] = {}
    for vector in vectors:
        vector &= care
        while vector:
            length = vector.bit_length()
            if length not in rows:
                rows[length] = vector
                break
            vector ^= rows[length]
    return rows


def _basis(vectors: Sequence[int], care: int) -> list[int]:
    """A basis of the vectors on the rows of `care`, in echelon form.

    Restricting it to fewer rows mostly keeps that form, so later eliminations are short.
    """
    return sorted(_rows(vectors, care).values())


def _is_spanned(target: int, vectors: Sequence[int], care: int) -> bool:
    rows = _rows(vectors, care)
    target &= care
    while row := rows.get(target.bit_length()):
        target ^= row
    return not target


def _shortest(target: int, divisors: Sequence[int], care: int) -> int:
    """A short parity that equals the target on the care set. There must be one."""
    count = len(divisors)
    rows: dict[int, int] = {}
    relations = []
    for index, table in enumerate([*divisors, target]):
        vector = (table & care) << count + 1 | 1 << index
        while row := rows.get(vector.bit_length()):
            vector ^= row
        if vector >> count + 1:
            rows[vector.bit_length()] = vector
        else:
            relations.append(vector)
    parity = relations.pop() ^ 1 << count
    while True:
        shorter = min((parity ^ each for each in relations), key=_terms, default=parity)
        if _terms(shorter) >= _terms(parity):
            return parity
        parity = shorter


def _table(parity: int, divisors: Sequence[int]) -> int:
    return total(divisors[each] for each in bits(parity))


def _terms(parity: int) -> int:
    return (parity >> 1).bit_count()
