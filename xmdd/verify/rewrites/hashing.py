"""Structural hashing that sees through the grouping of XORs and of ANDs.

A random fingerprint of a node's flattened operands only proposes a match. The two nodes are then
opened, latest signal first, until their operands are the same.
"""

from collections.abc import Iterable
from heapq import heappop, heappush
from random import Random

from xmdd.netlist.graph import Node
from xmdd.verify.rewrites.graph import Graph

_FINGERPRINT_BITS = 62


class HashedGraph(Graph):
    """A graph in topological order, which makes no node that it already has."""

    def __init__(self, width: int, deadline: float) -> None:
        super().__init__(width, deadline)
        self._random = Random(0)
        self._known: dict[tuple[int, ...], int] = {}
        self._parities = [0] + [self._fresh() for _ in range(width)]
        """By signal: the XOR of the fingerprints of the ANDs and inputs that it is a parity of."""
        self._products = [self._fresh() for _ in range(2 * width + 2)]
        """By literal: the sum of the fingerprints of the literals that it is a conjunction of."""
        self._by_parity = {mark: 2 * signal for signal, mark in enumerate(self._parities)}
        self._by_product: dict[int, int] = {}

    def add(self, is_xor: bool, operands: Iterable[int]) -> int:
        """The literal of the XOR or the AND of current literals."""
        return self.current(self._xor(operands) if is_xor else self._and(operands))

    def _xor(self, operands: Iterable[int]) -> int:
        odd: dict[int, None] = {}
        complement = mark = 0
        for literal in operands:
            complement ^= literal & 1
            mark ^= self._parities[literal >> 1]
            if literal & ~1 in odd:
                del odd[literal & ~1]
            elif literal > 1:
                odd[literal & ~1] = None
        key = (True, *sorted(odd))
        if len(odd) <= 1:
            return sum(odd) ^ complement
        if key not in self._known:
            match = self._by_parity.get(mark)
            if match is None or not self._cancels([*odd, match]):
                match = self._by_parity[mark] = self._make(True, odd, mark, self._fresh())
            self._known[key] = match
        return self._known[key] ^ complement

    def _and(self, operands: Iterable[int]) -> int:
        factors = dict.fromkeys(operands)
        factors.pop(1, None)
        if 0 in factors or any(literal ^ 1 in factors for literal in factors):
            return 0
        if len(factors) <= 1:
            return next(iter(factors), 1)
        key = (False, *sorted(factors))
        if key not in self._known:
            mark = sum([self._products[literal] for literal in factors])
            mark &= (1 << _FINGERPRINT_BITS) - 1
            match = self._by_product.get(mark)
            if match is None or not self.have_same_factors(factors, [match]):
                match = self._by_product[mark] = self._make(False, factors, self._fresh(), mark)
                self._by_parity[self._parities[-1]] = match
            self._known[key] = match
        return self._known[key]

    def _fresh(self) -> int:
        return self._random.getrandbits(_FINGERPRINT_BITS)

    def _make(self, is_xor: bool, operands: Iterable[int], parity: int, product: int) -> int:
        self.nodes.append(Node(is_xor, tuple(operands)))
        self._parities.append(parity)
        self._products += (product, self._fresh())
        return 2 * len(self.nodes) - 2

    def _cancels(self, literals: Iterable[int]) -> bool:
        """Whether the XOR of uncomplemented literals is zero once every XOR in it is opened."""
        pending = sorted(-literal for literal in literals)
        while pending:
            literal = -heappop(pending)
            if pending and pending[0] == -literal:
                heappop(pending)
            elif literal:
                is_xor, operands = self.nodes[literal >> 1]
                if not is_xor:
                    return False
                for operand in operands:
                    heappush(pending, -operand)
        return True

    def have_same_factors(self, first: Iterable[int], second: Iterable[int]) -> bool:
        """Whether two conjunctions are the same once the ANDs that differ are opened."""
        sides = dict.fromkeys(first, 1)
        for literal in second:
            sides[literal] = sides.get(literal, 0) | 2
        pending = sorted(-literal for literal in sides)
        while pending:
            literal = -heappop(pending)
            if sides[literal] == 3:
                continue
            is_xor, operands = self.nodes[literal >> 1]
            if is_xor or literal & 1 or literal >> 1 <= self.width:
                return False
            for operand in operands:
                if operand not in sides:
                    heappush(pending, -operand)
                sides[operand] = sides.get(operand, 0) | sides[literal]
        return True
