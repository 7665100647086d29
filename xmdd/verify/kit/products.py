"""Parities of hashed ANDs. Each AND that is new is one more unknown.

Two ANDs get one name if their operands span the same plane, since a (a + b) = a + a b, or if they
are the same factors grouped in two ways. As for XORs, a fingerprint only proposes the match.
"""

from collections.abc import Iterable
from functools import reduce
from heapq import heappop, heappush

from xmdd.verify.kit.parities import FINGERPRINT_BITS, Parities

_PRIME = (1 << 61) - 1
"""Factors' marks are added modulo a prime, since a factor may stand 2^k times."""


class Products(Parities):
    """A graph of inputs, XORs and ANDs.

    >>> graph = Products()
    >>> a, b, c = graph.unknown(), graph.unknown(), graph.unknown()
    >>> graph.both(graph.both(a, b), c) == graph.both(a, graph.both(c, b))
    True
    >>> graph.both(a, graph.xor(a, b)) == graph.xor(a, graph.both(a, b))
    True
    """

    def __init__(self, width: int = 0) -> None:
        super().__init__(width)
        self.factors: dict[int, tuple[int, int, int]] = {}
        """For each literal that was first met as a product: when, and of which two literals."""
        self._planes: dict[tuple[int, int], tuple[int, int, int]] = {}
        self._marks: dict[int, int] = {}
        """For each literal that is a factor or a product, the sum of its factors' marks."""
        self._by_mark: dict[int, int] = {}

    def add(self, is_xor: bool, literals: Iterable[int]) -> int:
        """The literal of the XOR, or else the AND, of one or more literals.

        An AND is matched by its factors alone, so that a netlist's windows keep their shape.
        """
        if is_xor:
            return reduce(self.xor, literals)
        return reduce(lambda a, b: self.both(a, b, by_plane=False), dict.fromkeys(literals))

    def both(self, a: int, b: int, by_plane: bool = True) -> int:
        """The literal of the AND of `a` and `b`. `by_plane` lets it be a parity of another AND."""
        if a <= 1 or b <= 1:
            return max(a, b) if a and b else 0
        if a >> 1 == b >> 1:
            return a if a == b else 0
        x, y = self.fingerprints[a >> 1], self.fingerprints[b >> 1]
        lowest, middle, _ = sorted((x, y, x ^ y))
        known = self._planes.get((lowest, middle))
        if known and (known[:2] == (a, b) or known[:2] == (b, a)):
            return known[2]
        mark = (self._mark(a) + self._mark(b)) % _PRIME
        product = self._in_plane(a, b, *known) if known and by_plane else None
        if product is None:
            product = self._by_mark.get(mark)
            if product is None or not self.have_same_factors([product], [a, b]):
                product = self.unknown((a, b))
            self._planes[lowest, middle] = (a, b, product)
        if product not in self._marks:
            self._marks[product] = mark
            self.factors[product] = (len(self.factors), a, b)
        self._by_mark.setdefault(mark, product)
        return product

    def _mark(self, literal: int) -> int:
        if literal not in self._marks:
            self._marks[literal] = self._draw(FINGERPRINT_BITS)
        return self._marks[literal]

    def _in_plane(self, a: int, b: int, u: int, v: int, product: int) -> int | None:
        """a b from the product of u and v, if a and b are parities of those two."""
        tables = {u: 0b1010, v: 0b1100}
        if not {a >> 1, b >> 1} <= {u >> 1, v >> 1}:
            tables[self.xor(u, v)] = 0b0110
        tables |= {literal ^ 1: table ^ 0b1111 for literal, table in tables.items()}
        if a not in tables or b not in tables:
            return None
        # Two independent parities are both 1 on one row: u and v, each negated or not.
        row = (tables[a] & tables[b]).bit_length() - 1
        not_u, not_v = ~row & 1, ~row >> 1 & 1
        return self.xor(self.xor(product, v * not_u), u * not_v) ^ not_u & not_v

    def have_same_factors(self, first: Iterable[int], second: Iterable[int]) -> bool:
        """Whether two products of literals are the same once their factors are opened.

        The latest factor is opened first, unless it stands equally often on both sides.
        """
        counts: dict[int, list[int]] = {}
        pending: list[tuple[int, int]] = []

        def add(literals: Iterable[int], left: int, right: int) -> None:
            for literal in literals:
                if literal not in counts and literal in self.factors:
                    heappush(pending, (-self.factors[literal][0], literal))
                count = counts.setdefault(literal, [0, 0])
                count[0] += left
                count[1] += right

        add(first, 1, 0)
        add(second, 0, 1)
        while pending:
            literal = heappop(pending)[1]
            left, right = counts.pop(literal)
            if left != right:
                add(self.factors[literal][1:], left, right)
        return all(left and right for left, right in counts.values())
