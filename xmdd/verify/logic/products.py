"""Parities of hashed ANDs. Each AND that is new is one more unknown.

Two ANDs get one name if their operands span the same plane, since a (a + b) = a + a b, or if they
are the same factors grouped in two ways. As for XORs, a fingerprint only proposes the match.
"""

from heapq import heappop, heappush

from xmdd.verify.parities import FINGERPRINT_BITS, Parities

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

    def __init__(self) -> None:
        super().__init__()
        self.operands: dict[int, tuple[int, int]] = {}
        """For each unknown that is an AND, the two literals that it was made from."""
        self.factors: dict[int, tuple[int, int, int]] = {}
        """For each literal that was first met as a product: when, and of which two literals."""
        self._planes: dict[tuple[int, int], tuple[int, int, int]] = {}
        self._marks: dict[int, int] = {}
        """For each literal that is a factor or a product, the sum of its factors' marks."""
        self._by_mark: dict[int, int] = {}

    def both(self, a: int, b: int) -> int:
        """The literal of the AND of two literals."""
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
        product = self._in_plane(a, b, *known) if known else None
        if product is None:
            product = self._by_mark.get(mark)
            if product is None or not self._has_factors(product, a, b):
                product = self.unknown()
                self.operands[product >> 1] = (a, b)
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

    def _has_factors(self, product: int, a: int, b: int) -> bool:
        """Whether opening products, latest first, leaves the same factors on both sides."""
        excess: dict[int, int] = {}
        pending: list[tuple[int, int]] = []

        def add(literal: int, times: int) -> None:
            if literal not in excess and literal in self.factors:
                heappush(pending, (-self.factors[literal][0], literal))
            excess[literal] = excess.get(literal, 0) + times

        for literal, times in ((product, -1), (a, 1), (b, 1)):
            add(literal, times)
        while pending:
            literal = heappop(pending)[1]
            if times := excess.pop(literal):
                for factor in self.factors[literal][1:]:
                    add(factor, times)
        return not any(excess.values())

    def children(self, node: int) -> tuple[int, ...]:
        """The nodes that a node reads."""
        if node in self.operands:
            a, b = self.operands[node]
            return a >> 1, b >> 1
        return self.addends[node] or ()

    def cone(self, nodes: list[int]) -> list[int]:
        """These nodes and all that they read, operands first."""
        seen, pending = set(nodes), list(nodes)
        while pending:
            for child in self.children(pending.pop()):
                if child not in seen:
                    seen.add(child)
                    pending.append(child)
        return sorted(seen, key=self.ranks.__getitem__)
