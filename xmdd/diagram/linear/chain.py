"""A BDD in linear form: a basis of the functions at each cut, in place of all its nodes.

The functions that cross the cut above a level span a space over GF(2). Each member of its basis
has a *slot*, and a vector is a mask of slots. Slot 0 is the constant 1. A level defines the slots
that depend on its variable x,

    slot = low ^ x & difference,     low and difference being vectors of the cut below,

and lets all others pass. It needs one AND for each independent difference, constants aside.
"""

import heapq
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from xmdd.bdd import Bdd
from xmdd.circuit.builder import Parity, wire
from xmdd.gf2 import Span, bits, combination, leading_position, lowest_zero, ones, rank, total

Row = tuple[int, int]
"""A low vector and a difference."""

CONSTANT = 1
"""The vector of slot 0."""


class Level(NamedTuple):
    """One test, and the row of each slot that depends on it."""

    variable: Parity
    """The parity of inputs that the level tests."""
    rows: dict[int, Row]
    live: int
    """The slots of the cut above."""
    ands: int


class Chain(NamedTuple):
    """Some outputs, as the levels that define them."""

    levels: list[Level]
    """From the top."""
    roots: list[int]
    """Each output, as a vector of the top cut."""

    @property
    def ands(self) -> int:
        return sum(level.ands for level in self.levels)


def count_ands(rows: Iterable[Row]) -> int:
    """The ANDs of a level."""
    return rank(difference & ~CONSTANT for _, difference in rows)


def take_rows(coefficients: dict[int, int], level: Level) -> list[tuple[int, Row]]:
    """Remove the slots that `level` defines from `coefficients`, a map from slots to vectors.

    Returns each removed coefficient with the row of its slot.
    """
    return [(coefficients.pop(s), row) for s, row in level.rows.items() if s in coefficients]


def spread(coefficients: dict[int, int], coefficient: int, slots: int) -> None:
    """XOR `coefficient` into the entry of `coefficients` for each slot in the mask `slots`."""
    for slot in bits(slots):
        coefficients[slot] = coefficients.get(slot, 0) ^ coefficient


class Basis:
    """One basis for the functions of all cuts, from which the chain of any outputs is read off.

    Members are numbered from the bottom up, and member 0 is the constant 1. A vector is a mask of
    members, so its leading bit tells the highest level on which it depends.
    """

    def __init__(self) -> None:
        self._rows: list[Row] = [(0, 0)]
        self._firsts = [0]
        """For each member, the first member of its level."""
        self._variables: list[Parity] = [0]
        self.outputs: list[int] = []

    @classmethod
    def of_bdd(cls, bdd: Bdd) -> "Basis":
        """The basis of a BDD's nodes, level by level from the bottom."""
        basis = cls()
        by_level: dict[int, list[int]] = {}
        for node in range(1, len(bdd.levels)):
            by_level.setdefault(bdd.levels[node], []).append(node)
        vectors = [0] * len(bdd.levels)
        for level in sorted(by_level, reverse=True):
            rows = []
            for node in by_level[level]:
                low, high = vectors[bdd.lows[node] >> 1], bdd.highs[node]
                rows.append((low, low ^ vectors[high >> 1] ^ high & 1))
            found = basis._add_level(wire(bdd.order[level]), rows)
            for node, vector in zip(by_level[level], found, strict=True):
                vectors[node] = vector
        basis.outputs = [vectors[root >> 1] ^ root & 1 for root in bdd.roots]
        return basis

    @classmethod
    def of_chain(cls, chain: Chain) -> "Basis":
        """The basis of a chain's slots, from which the chain of fewer outputs can be read."""
        basis = cls()
        vectors = {0: CONSTANT}

        vector = partial(combination, vectors)
        for level in reversed(chain.levels):
            rows = [(vector(low), vector(difference)) for low, difference in level.rows.values()]
            vectors.update(zip(level.rows, basis._add_level(level.variable, rows), strict=True))
        basis.outputs = [vector(root) for root in chain.roots]
        return basis

    @classmethod
    def of_reversed(cls, chain: Chain) -> "Basis":
        """A basis for the outputs of `chain`, with the levels in the opposite order.

        At a cut, an output is a sum of slots, each times a function of the levels above. Those
        functions are the ones that cross the cut in the opposite order.
        """
        basis = cls()
        weights = [dict.fromkeys(bits(root), CONSTANT) for root in chain.roots]
        for level in chain.levels:
            places, rows = [], []
            for own in weights:
                differences: dict[int, int] = {}
                for weight, (low, difference) in take_rows(own, level):
                    spread(own, weight, low)
                    spread(differences, weight, difference)
                places += [(own, slot) for slot in differences]
                rows += [(own.get(slot, 0), weight) for slot, weight in differences.items()]
            for (own, slot), vector in zip(
                places, basis._add_level(level.variable, rows), strict=True
            ):
                own[slot] = vector
        basis.outputs = [own.get(0, 0) for own in weights]
        return basis

    def _add_level(self, variable: Parity, rows: Iterable[Row]) -> list[int]:
        """Take in the functions low ^ variable & difference, and return their vectors."""
        first = len(self._rows)
        # A difference's tag is the vector of its product with the variable.
        products = Span()
        vectors = []
        for low, difference in rows:
            remainder, product = products.reduce(difference)
            if remainder:
                vectors.append(1 << len(self._rows))
                products.add(remainder, product ^ vectors[-1] ^ low)
                self._rows.append((low, difference))
                self._firsts.append(first)
                self._variables.append(variable)
            else:
                vectors.append(low ^ product)
        return vectors

    def chain(self, outputs: Sequence[int]) -> Chain:
        """The chain of the functions with these vectors."""
        cut = _Cut()
        roots = [cut.express(vector) for vector in outputs]
        levels = []
        while cut.leaders:
            top, live = -cut.leaders[0], cut.live
            first = self._firsts[top]
            rows = {}
            for slot, vector in cut.take_from(first):
                members = [self._rows[first + offset] for offset in bits(vector >> first)]
                low = vector & ones(first) ^ total(row[0] for row in members)
                rows[slot] = cut.express(low), cut.express(total(row[1] for row in members))
            levels.append(Level(self._variables[top], rows, live, count_ands(rows.values())))
        return Chain(levels, roots)


class _Cut:
    """The slots of the current cut, whose vectors all have different leading members."""

    def __init__(self) -> None:
        self._span = Span()
        self._span.add(CONSTANT, CONSTANT)
        self.live = CONSTANT
        self.leaders: list[int] = []
        """A heap of the negated leading members."""

    def express(self, vector: int) -> int:
        """The mask of the slots that sum to `vector`, with a new slot if it is not in the span."""
        remainder, slots = self._span.reduce(vector)
        if not remainder:
            return slots
        slot = 1 << lowest_zero(self.live)
        self.live |= slot
        self._span.add(remainder, slot)
        heapq.heappush(self.leaders, -leading_position(remainder))
        return slots | slot

    def take_from(self, member: int) -> list[tuple[int, int]]:
        """Remove the slots led by this member or a later one, and return each with its vector."""
        taken = []
        while self.leaders and -self.leaders[0] >= member:
            vector, slot = self._span.rows.pop(1 - heapq.heappop(self.leaders))
            self.live ^= slot
            taken.append((leading_position(slot), vector))
        return taken
