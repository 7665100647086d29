"""The BDD of a window, if it is small. A manager of `dd` takes longer to start than this runs."""

from collections.abc import Sequence

from xmdd.bdd import Bdd
from xmdd.bdd.nodes import BddBuilder
from xmdd.netlist.optimize.graph import Graph


class TooLarge(Exception):
    """The BDD took more steps than it was given."""


class WindowBdd:
    """The functions of a graph's signals over some leaves. The first leaf is on top."""

    def __init__(self, graph: Graph, leaves: Sequence[int], steps: int) -> None:
        self.leaves = leaves
        self.most_steps = steps
        self._graph = graph
        self._builder = builder = BddBuilder(range(len(leaves)))
        self._edges = {leaf: builder.node(level, 0, 1) for level, leaf in enumerate(leaves)}
        self._edges[0] = 0
        self._results: dict[tuple[bool, int, int], int] = {}

    @property
    def steps(self) -> int:
        """The work so far."""
        return len(self._results)

    def edges(self, literals: Sequence[int]) -> list[int]:
        """Edges that are equal just where the literals are. It may raise `TooLarge`."""
        graph, edges = self._graph, self._edges
        for signal in graph.cone([literal >> 1 for literal in literals], edges):
            a, b = graph.left[signal], graph.right[signal]
            first, second = edges[a >> 1] ^ a & 1, edges[b >> 1] ^ b & 1
            edges[signal] = self._apply(graph.is_xor[signal], first, second)
        return [edges[literal >> 1] ^ literal & 1 for literal in literals]

    def bdd(self, literals: Sequence[int]) -> Bdd:
        """The BDD of the literals, whose input i is leaf i. It may raise `TooLarge`."""
        return self._builder.finish(self.edges(literals))

    def _apply(self, is_xor: bool, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a <= 1:
            return a ^ b if is_xor else a * b
        if a ^ b <= 1:
            return a ^ b if is_xor else a * (a == b)
        result = self._results.get((is_xor, a, b))
        if result is None:
            if len(self._results) > self.most_steps:
                raise TooLarge
            builder = self._builder
            levels, lows, highs = builder.levels, builder.lows, builder.highs
            level = min(levels[a >> 1], levels[b >> 1])
            a0, a1, b0, b1 = a, a, b, b
            if levels[a >> 1] == level:
                a0, a1 = lows[a >> 1] ^ a & 1, highs[a >> 1] ^ a & 1
            if levels[b >> 1] == level:
                b0, b1 = lows[b >> 1] ^ b & 1, highs[b >> 1] ^ b & 1
            result = builder.node(level, self._apply(is_xor, a0, b0), self._apply(is_xor, a1, b1))
            self._results[is_xor, a, b] = result
        return result


def by_influence(bdd: Bdd) -> list[int]:
    """The levels, those first whose input correlates most with the outputs (Chow's parameters).

    However a comparator was built, this puts its bits in order of significance.
    """
    width = len(bdd.order)
    biases = [1 << width]

    def bias(edge: int) -> int:
        return -biases[edge >> 1] if edge & 1 else biases[edge >> 1]

    for low, high in zip(bdd.lows[1:], bdd.highs[1:], strict=True):
        biases.append(bias(low) + bias(high) >> 1)
    reach = [0] * len(biases)
    for root in bdd.roots:
        reach[root >> 1] += -1 << width if root & 1 else 1 << width
    influence = [0] * width
    for node in range(len(bdd), 0, -1):
        low, high = bdd.lows[node], bdd.highs[node]
        influence[bdd.levels[node]] += reach[node] * (bias(low) - bias(high))
        reach[low >> 1] += reach[node] >> 1
        reach[high >> 1] += -reach[node] >> 1 if high & 1 else reach[node] >> 1
    return sorted(range(width), key=lambda level: -abs(influence[level]))
