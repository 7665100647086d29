"""Parities of unknowns, hashed so that each has one literal however its XORs were grouped.

A random fingerprint only proposes that two nodes are equal. They are then opened, latest first,
until every unknown has cancelled. So a parity takes constant room whatever its length, and chance
can lose a match but never make one.
"""

from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from random import Random

from xmdd.verify.kit.graph import XorAndGraph

FINGERPRINT_BITS = 60
"""Two digits of a Python integer."""
_NODE_BITS = 32
NODE_MASK = (1 << _NODE_BITS) - 1
"""The bits of a rank that hold its node."""


class Parities(XorAndGraph):
    """A graph whose XORs have two operands, neither complemented. Any other node is an *unknown*.

    >>> graph = Parities()
    >>> a, b, c = graph.unknown(), graph.unknown(), graph.unknown()
    >>> graph.xor(graph.xor(a, b), graph.xor(b, c ^ 1)) == graph.xor(a, c) ^ 1
    True
    """

    def __init__(self, width: int = 0) -> None:
        super().__init__()
        self.fingerprints = [0]
        self.ranks = [0]
        """A topological order, in which an XOR stands just after the latest unknown below it."""
        self._by_fingerprint: dict[int, int] = {}
        self._draw = Random(0).getrandbits
        self.width = width
        self.inputs = [self.unknown() for _ in range(width)]

    def unknown(self, factors: tuple[int, ...] = ()) -> int:
        """The literal of a new unknown: the AND of `factors`, or an input if there are none."""
        node, fingerprint = len(self.ranks), self._draw(FINGERPRINT_BITS)
        self.fingerprints.append(fingerprint)
        self.ranks.append(node << _NODE_BITS | node)
        self._by_fingerprint[fingerprint] = node
        return self.append(False, factors)

    def xor(self, a: int, b: int) -> int:
        """The literal of the XOR of two literals."""
        x, y = a >> 1, b >> 1
        if not x or not y or x == y:
            return a ^ b
        fingerprint = self.fingerprints[x] ^ self.fingerprints[y]
        node = self._by_fingerprint.get(fingerprint)
        if node is None or not self._is_sum(node, x, y):
            node = self._by_fingerprint[fingerprint] = len(self.ranks)
            self.append(True, (2 * x, 2 * y))
            self.fingerprints.append(fingerprint)
            self.ranks.append(max(self.ranks[x], self.ranks[y]) & ~NODE_MASK | node)
        return 2 * node + ((a ^ b) & 1)

    def unknowns_of(self, nodes: Iterable[int]) -> list[int]:
        """The unknowns that stand in the XOR of these nodes, latest first."""
        ranks, is_xor, operands = self.ranks, self.is_xor, self.operands
        pending = [-ranks[node] for node in nodes if node]
        heapify(pending)
        found = []
        while pending:
            rank = heappop(pending)
            if pending and pending[0] == rank:
                heappop(pending)
            elif is_xor[node := -rank & NODE_MASK]:
                a, b = operands[node]
                heappush(pending, -ranks[a >> 1])
                heappush(pending, -ranks[b >> 1])
            else:
                found.append(node)
        return found

    def _is_sum(self, x: int, y: int, z: int) -> bool:
        """Whether three nodes cancel."""
        ranks = self.ranks
        if ranks[y] > ranks[x]:
            x, y = y, x
        if ranks[z] > ranks[x]:
            x, z = z, x
        pair = (2 * y, 2 * z)
        if self.is_xor[x] and self.operands[x] in (pair, pair[::-1]):
            return True
        if self.unknowns_of((x, y, z)):
            return False
        # The next identity most likely builds on this one, and need not open it all again.
        self.operands[x] = pair
        return True

    def latest_unknown(self, node: int) -> int:
        """The last unknown that went into a node, though it may have cancelled."""
        return self.ranks[node] >> _NODE_BITS
