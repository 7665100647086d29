"""The BDD of a window, if it is small."""

from collections.abc import Sequence

from xmdd.bdd import FALSE, TRUE, Bdd
from xmdd.bdd.apply import BddAlgebra
from xmdd.netlist.optimize.graph import EditableGraph


class WindowBdd(BddAlgebra):
    """The functions of a graph's signals over some leaves. The first leaf is on top."""

    def __init__(self, graph: EditableGraph, leaves: Sequence[int], most_steps: int) -> None:
        super().__init__(range(len(leaves)), most_steps)
        self.leaves = leaves
        self._graph = graph
        self._edges = {leaf: self.node(level, FALSE, TRUE) for level, leaf in enumerate(leaves)}
        self._edges[0] = FALSE

    def edges(self, literals: Sequence[int]) -> list[int]:
        """The edge of each literal: equal for equal functions. It may raise `OutOfSteps`."""
        graph, edges = self._graph, self._edges
        for signal in graph.cone([literal >> 1 for literal in literals], edges):
            a, b = graph.left[signal], graph.right[signal]
            first, second = edges[a >> 1] ^ a & 1, edges[b >> 1] ^ b & 1
            edges[signal] = self.apply(graph.is_xor[signal], first, second)
        return [edges[literal >> 1] ^ literal & 1 for literal in literals]

    def bdd(self, literals: Sequence[int]) -> Bdd:
        """The BDD of the literals, whose input i is leaf i. It may raise `OutOfSteps`."""
        return self.finish(self.edges(literals))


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
