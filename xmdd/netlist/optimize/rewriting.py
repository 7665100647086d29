"""Cut rewriting: a node is rebuilt as the best circuit of its function on four signals or fewer.

This recovers the XORs, multiplexers and majorities that a netlist of ANDs and inverters hides.
"""

from functools import cache
from typing import TypeAlias

from xmdd.netlist.optimize.acceptance import merit, replace_if_better
from xmdd.netlist.optimize.graph import EditableGraph
from xmdd.netlist.optimize.small_functions import INPUTS, ONES, VARIABLES, best_circuit, least_ands
from xmdd.netlist.optimize.windows import freed_ands, frees_ands, nodes_above

_MOST_CUTS = 10
"""Kept for each node, the smallest first. More cost time, and find next to nothing."""
_REACH = 5
"""Levels below a node in which cuts are sought, where the pass has not been yet."""

_Cut: TypeAlias = tuple[frozenset[int], tuple[int, ...], int]
"""The leaves, as a set and in order, and the node's truth table over them."""


class Rewriter:
    """One pass, with circuits of up to `most_ands` ANDs. Call `improve` in topological order."""

    def __init__(self, graph: EditableGraph, most_ands: int, or_equal: bool = False) -> None:
        self._graph = graph
        self._most_ands = most_ands
        self._or_equal = or_equal
        self._cuts: dict[int, list[_Cut]] = {}

    def improve(self, signal: int) -> None:
        """Rebuild a node on its best cut, if that saves anything."""
        graph = self._graph
        if not frees_ands(graph, signal, 2 - self._or_equal):
            return
        best, best_merit = None, (-1, 0, 0)
        for members, leaves, table in self._enumerate(signal, _REACH):
            ands = least_ands(table)
            if ands > self._most_ands or not all(map(graph.references.__getitem__, leaves)):
                continue
            if freed_ands(graph, signal, members) < max(ands + (not self._or_equal), 1):
                continue
            saved = merit(graph, signal, best_circuit(table).build(graph, leaves))
            graph.discard()
            if saved is not None and saved > best_merit:
                best, best_merit = leaves, saved
        if best is not None:
            self._rebuild(signal, best)

    def _rebuild(self, signal: int, leaves: tuple[int, ...]) -> None:
        # A cut may be older than a change below the node, so its table is made afresh.
        graph = self._graph
        if inside := nodes_above(graph, signal, leaves):
            tables = dict(zip(leaves, VARIABLES, strict=False))
            graph.simulate(inside, tables, ONES)
            new = best_circuit(tables[signal]).build(graph, leaves)
            replace_if_better(graph, signal, new, leaves, or_equal=self._or_equal)

    def _enumerate(self, signal: int, reach: int) -> list[_Cut]:
        graph = self._graph
        a, b = graph.left[signal], graph.right[signal]
        pairs = {}
        seconds = self._cuts_of(b >> 1, reach - 1)
        for first in self._cuts_of(a >> 1, reach - 1):
            for second in seconds:
                members = first[0] | second[0]
                if len(members) <= INPUTS:
                    pairs[members] = (first, second)
        cuts: list[_Cut] = []
        for members in sorted(pairs, key=len):
            for smaller in cuts:
                if smaller[0] < members:
                    break
            else:
                leaves = tuple(sorted(members))
                first, second = pairs[members]
                x = _spread(first[2], *map(leaves.index, first[1])) ^ ONES * (a & 1)
                y = _spread(second[2], *map(leaves.index, second[1])) ^ ONES * (b & 1)
                cuts.append((members, leaves, x ^ y if graph.is_xor[signal] else x & y))
                if len(cuts) == _MOST_CUTS:
                    break
        self._cuts[signal] = cuts
        return cuts

    def _cuts_of(self, signal: int, reach: int) -> list[_Cut]:
        if reach and signal > self._graph.width and signal not in self._cuts:
            self._enumerate(signal, reach)
        return [(frozenset([signal]), (signal,), VARIABLES[0]), *self._cuts.get(signal, ())]


@cache
def _spread(table: int, *positions: int) -> int:
    """The table with its first variables moved to these positions."""
    rows = [ONES]
    for position in positions:
        variable = VARIABLES[position]
        rows = [row & ~variable for row in rows] + [row & variable for row in rows]
    return sum(row for index, row in enumerate(rows) if table >> index & 1)
