"""Parities of unknowns, hashed so that each has one name however its XORs were grouped.

A literal is `2 * node + complement`, and node 0 is false. A random fingerprint only proposes that
two nodes are equal. They are then opened, latest first, until every unknown has cancelled. So a
parity takes constant room whatever its length, and chance can lose a match but never make one.
"""

from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from random import Random

FINGERPRINT_BITS = 60
"""Two digits of a Python integer."""
_NODE_BITS = 32
_NODE_MASK = (1 << _NODE_BITS) - 1


class Parities:
    """A graph of unknowns and of two-input XORs.

    >>> graph = Parities()
    >>> a, b, c = graph.unknown(), graph.unknown(), graph.unknown()
    >>> graph.xor(graph.xor(a, b), graph.xor(b, c ^ 1)) == graph.xor(a, c) ^ 1
    True
    """

    def __init__(self) -> None:
        self.addends: list[tuple[int, int] | None] = [None]
        """For each node, the two nodes that it is the XOR of, or None for an unknown."""
        self.fingerprints = [0]
        self.ranks = [0]
        """A topological order, in which an XOR stands just after the latest unknown below it."""
        self._by_fingerprint: dict[int, int] = {}
        self._draw = Random(0).getrandbits

    def unknown(self) -> int:
        """The literal of a new unknown."""
        node, fingerprint = len(self.addends), self._draw(FINGERPRINT_BITS)
        self.addends.append(None)
        self.fingerprints.append(fingerprint)
        self.ranks.append(node << _NODE_BITS | node)
        self._by_fingerprint[fingerprint] = node
        return 2 * node

    def xor(self, a: int, b: int) -> int:
        """The literal of the XOR of two literals."""
        x, y = a >> 1, b >> 1
        if not x or not y or x == y:
            return a ^ b
        fingerprint = self.fingerprints[x] ^ self.fingerprints[y]
        node = self._by_fingerprint.get(fingerprint)
        if node is None or not self._is_sum(node, x, y):
            node = self._by_fingerprint[fingerprint] = len(self.addends)
            self.addends.append((x, y))
            self.fingerprints.append(fingerprint)
            self.ranks.append(max(self.ranks[x], self.ranks[y]) & ~_NODE_MASK | node)
        return 2 * node + ((a ^ b) & 1)

    def unknowns_of(self, nodes: Iterable[int]) -> list[int]:
        """The unknowns that stand in the XOR of these nodes, latest first."""
        ranks, addends = self.ranks, self.addends
        pending = [-ranks[node] for node in nodes if node]
        heapify(pending)
        found = []
        while pending:
            rank = heappop(pending)
            if pending and pending[0] == rank:
                heappop(pending)
            elif pair := addends[-rank & _NODE_MASK]:
                heappush(pending, -ranks[pair[0]])
                heappush(pending, -ranks[pair[1]])
            else:
                found.append(-rank & _NODE_MASK)
        return found

    def _is_sum(self, x: int, y: int, z: int) -> bool:
        """Whether three nodes cancel."""
        ranks = self.ranks
        if ranks[y] > ranks[x]:
            x, y = y, x
        if ranks[z] > ranks[x]:
            x, z = z, x
        pair = self.addends[x]
        if pair == (y, z) or pair == (z, y):
            return True
        if self.unknowns_of((x, y, z)):
            return False
        # The next identity most likely builds on this one, and need not open it all again.
        self.addends[x] = (y, z)
        return True

    def latest_unknown(self, node: int) -> int:
        """The last unknown that went into a node, though it may have cancelled."""
        return self.ranks[node] >> _NODE_BITS
