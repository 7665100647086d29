"""The reduction rules: a store of canonical nodes, in which equivalent functions share one."""

from collections.abc import Sequence

from xmdd.bdd import Bdd
from xmdd.diagram.labels import COMPLEMENT, TERMINAL, Edge, Label
from xmdd.diagram.stabilisers import TRIVIAL, Stabilisers
from xmdd.support import progress
from xmdd.support.recursion import Recursive, run

_NODES_PER_REPORT = 4096
"""Often enough for a progress line, and seldom enough to cost nothing."""
_DEEP = 64
"""Up to this many levels a label is a machine word or two, and not worth freeing."""


class NodeStore:
    """Nodes over one variable order. Node v is `lows[v]` where its variable is 0, and `labels[v]`
    applied to `highs[v]` where it is 1. Children come before their parents.
    """

    def __init__(self) -> None:
        self.heights, self.lows, self.highs, self.labels = [0], [TERMINAL], [TERMINAL], [0]
        self._gaps = [0]
        """For each node, the variables below it that it ignores. They are mostly few."""
        self.stabilisers = [TRIVIAL]
        self.spaces = Stabilisers()
        self._unique: dict[tuple[int, int, int, Label], int] = {}
        self._sums: dict[tuple[int, int, Label], Edge] = {}

    def add_bdd(self, bdd: Bdd) -> list[Edge]:
        """Reduce a BDD from the bottom up, and return the edge of each of its roots."""
        top, make = len(bdd.order), self.make
        labels, nodes = [0], [TERMINAL]
        # A deep diagram's labels are long, so each is dropped after its last use.
        last_use = bdd.last_uses() if top > _DEEP else None
        for level, low, high in zip(bdd.levels[1:], bdd.lows[1:], bdd.highs[1:], strict=True):
            low, complement, high = low >> 1, high & 1, high >> 1
            label, node = make(
                top - level, labels[low], nodes[low], labels[high] ^ complement, nodes[high]
            )
            if last_use:
                for child in (low, high):
                    if last_use[child] == len(nodes):
                        labels[child] = 0
            labels.append(label)
            nodes.append(node)
            if not len(nodes) % _NODES_PER_REPORT:
                progress.report("reducing", len(nodes), len(bdd))
        return [self.edge(labels[root >> 1] ^ root & 1, nodes[root >> 1]) for root in bdd.roots]

    def support(self, node: int) -> int:
        """The bits of a label that matter to a node."""
        return (2 << self.heights[node]) - 1 ^ self._gaps[node]

    def edge(self, label: Label, node: int) -> Edge:
        """The canonical edge for `label` applied to `node`: equal functions get equal edges."""
        return self.stabilisers[node].reduce(label & self.support(node)), node

    def make(self, height: int, low_label: Label, low: int, high_label: Label, high: int) -> Edge:
        """The edge for a test at `height`. The labels must lie within their nodes' supports."""
        flip = 1 << height
        incoming = 0
        if low > high:
            incoming, low_label, low, high_label, high = flip, high_label, high, low_label, low
        low_support = (2 << self.heights[low]) - 1 ^ self._gaps[low]
        high_support = (2 << self.heights[high]) - 1 ^ self._gaps[high]
        common = low_support & high_support
        label = (low_label ^ high_label) & common
        stabiliser = self.stabilisers[low]
        if stabiliser is not TRIVIAL or self.stabilisers[high] is not TRIVIAL:
            comparison = self.spaces.compare(stabiliser, self.stabilisers[high], common)
            label, from_low, from_high = comparison.split(label)
            low_label ^= from_low
            high_label ^= from_high
            stabiliser = comparison.intersection
        # Flips that only the high child feels can move to the incoming edge with the low label.
        incoming |= low_label | high_label & ~low_support
        if low == high and not label:
            return self.edge(incoming, low)

        key = (height, low, high, label)
        node = self._unique.get(key)
        if node is None:
            node = self._unique[key] = len(self.heights)
            self.heights.append(height)
            self.lows.append(low)
            self.highs.append(high)
            self.labels.append(label)
            self._gaps.append(flip - 1 ^ (low_support | high_support))
            if low == high:
                stabiliser = self.spaces.extend(stabiliser, [flip | label])
            self.stabilisers.append(stabiliser)
        stabiliser = self.stabilisers[node]
        return (incoming if stabiliser is TRIVIAL else stabiliser.reduce(incoming)), node

    def cofactors(self, label: Label, node: int, height: int) -> tuple[Edge, Edge]:
        """The function of an edge with the variable at `height` set to 0, and set to 1.

        The edge is `label` on `node`, and the node must not lie above that height.
        """
        if self.heights[node] < height:
            return (label, node), (label, node)
        low, high = self.lows[node], self.highs[node]
        low_edge = (label & self.support(low), low)
        high_edge = ((label ^ self.labels[node]) & self.support(high), high)
        return (high_edge, low_edge) if label >> height & 1 else (low_edge, high_edge)

    def xor(self, first: Edge, second: Edge, room: int) -> Edge | None:
        """The edge of the XOR of two edges, or None once the store has cached `room` such sums."""
        return run(self._xor(first, second, room))

    def _xor(self, first: Edge, second: Edge, room: int) -> Recursive[Edge | None]:
        if first[1] > second[1]:
            first, second = second, first
        (outer, one), (label, other) = first, second
        if one == TERMINAL:
            return label ^ outer, other
        # With the first label and both complements moved outside, more sums are the same one.
        complement = label & COMPLEMENT
        label = self.edge(label ^ complement ^ outer & ~COMPLEMENT, other)[0]
        if one == other and label <= COMPLEMENT:
            return (outer ^ complement ^ label) & COMPLEMENT, TERMINAL
        key = (one, other, label)
        found = self._sums.get(key)
        if found is None:
            if len(self._sums) >= room:
                return None
            height = max(self.heights[one], self.heights[other])
            ones, others = self.cofactors(0, one, height), self.cofactors(label, other, height)
            low = yield self._xor(ones[0], others[0], room)
            high = yield self._xor(ones[1], others[1], room)
            if low is None or high is None:
                return None
            found = self._sums[key] = self.make(height, low[0], low[1], high[0], high[1])
        return (found[0] ^ outer ^ complement) & self.support(found[1]), found[1]

    def linear_structures(self, roots: list[Edge]) -> list[Label]:
        """A reduced basis of the flips that keep every root's function or complement it."""
        space, support = TRIVIAL, 0
        for node in sorted({node for _, node in roots}):
            flips = (generator & ~COMPLEMENT for generator in self.stabilisers[node])
            own = self.spaces.extend(TRIVIAL, flips)
            space = self.spaces.compare(space, own, support & self.support(node)).intersection
            support |= self.support(node)
        return list(space)


def reduced_paths(lows: Sequence[int], highs: Sequence[int], roots: Sequence[Edge]) -> int:
    """Count the paths, which part only where a node has two different inner nodes as children."""
    counts = [1]
    for low, high in zip(lows[1:], highs[1:], strict=True):
        counts.append(counts[high] + (0 if low in (high, TERMINAL) else counts[low]))
    return sum(counts[node] for _, node in roots)
