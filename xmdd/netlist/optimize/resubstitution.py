"""Resubstitution: a node is rebuilt from signals that its window has anyway.

XORs are free, so the divisors are used as a vector space. An AND that lies in their span goes; that
merges equal nodes, and turns the OR of exclusive signals into an XOR.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations

from xmdd.netlist.optimize.acceptance import replace_if_better
from xmdd.netlist.optimize.decision_lists import DecisionList, Test, decision_list
from xmdd.netlist.optimize.graph import EditableGraph
from xmdd.netlist.optimize.windows import (
    freed_nodes,
    frees_ands,
    reconvergent_leaves,
    side_nodes,
    truth_tables,
)

_MOST_SIDE_NODES = 40
_MOST_SINGLE_TESTS = 24
_MOST_PAIRED = 5
"""The XOR of two of this many nearest divisors is tried as a test too. A majority needs one."""
_MOST_REMEMBERED = 50_000


class Resubstituter:
    """Remembers the windows that it has solved, since arithmetic repeats a few of them."""

    def __init__(self, graph: EditableGraph, leaves: int, or_equal: bool = False) -> None:
        self._graph = graph
        self._leaves = leaves
        self._or_equal = or_equal
        self._solved: dict[tuple[int, ...], DecisionList | None] = {}

    def improve(self, signal: int) -> None:
        """Rebuild a node from the divisors of its window, if that saves anything."""
        graph = self._graph
        if graph.is_xor[signal] and not frees_ands(graph, signal, 1):
            return
        leaves = reconvergent_leaves(graph, signal, self._leaves)
        inside = graph.cone([signal], leaves)
        sides = side_nodes(graph, leaves + inside, signal, _MOST_SIDE_NODES)
        tables, ones = truth_tables(graph, leaves, inside + sides)
        for removed, most in removals(graph, signal, leaves, self._or_equal):
            divisors, near = divisors_without(graph, removed, leaves + inside, sides)
            key = (tables[signal], most, near, ones, *[tables[each] for each in divisors])
            if key not in self._solved:
                if len(self._solved) > _MOST_REMEMBERED:
                    self._solved.clear()
                self._solved[key] = solve(key[0], key[3:], near, most)
            if found := self._solved[key]:
                new = found.build(graph, [1, *(2 * each for each in divisors)])
                if replace_if_better(graph, signal, new, leaves, or_equal=self._or_equal):
                    return


def removals(
    graph: EditableGraph, root: int, leaves: Sequence[int], or_equal: bool
) -> Iterator[tuple[list[int], int]]:
    """Yield parts of the fanout-free cone of `root`, each with the ANDs that may replace it.

    That is one fewer than the part has, or as many with `or_equal`.
    """
    freed = freed_nodes(graph, root, leaves)
    ends = [end for end, node in enumerate(freed, 1) if not graph.is_xor[node]]
    for ands in sorted({len(ends), 3, 2, 1}, reverse=True):
        if 0 < ands <= len(ends):
            yield freed[: ends[ands - 1]], ands - (not or_equal)


def divisors_without(
    graph: EditableGraph, removed: list[int], below: list[int], sides: list[int]
) -> tuple[list[int], int]:
    """The signals of `below` and `sides` that survive without the `removed` nodes.

    Those that a removed node reads come first, and their count is returned too.
    """
    left, right = graph.left, graph.right
    gone = set(removed)
    operands = (each >> 1 for node in removed for each in (left[node], right[node]))
    near = dict.fromkeys(each for each in operands if each not in gone)
    others = [each for each in reversed(below) if each not in gone and each not in near]
    for node in sides:
        if left[node] >> 1 in gone or right[node] >> 1 in gone:
            gone.add(node)
        else:
            others.append(node)
    return [*near, *others], len(near)


def solve(target: int, divisors: Sequence[int], near: int, most: int) -> DecisionList | None:
    """A decision list of at most `most` ANDs for the truth table `target`, or None.

    `divisors` are truth tables: first the constant 1, and then the `near` ones that the old nodes
    read.
    """
    tests: list[Test] = []
    if most:
        singles = range(1, min(len(divisors), _MOST_SINGLE_TESTS + 1))
        tests = [(1 << each, divisors[each]) for each in singles]
        pairs = combinations(singles[: max(near, _MOST_PAIRED)][:8], 2)
        tests += [(1 << a | 1 << b, divisors[a] ^ divisors[b]) for a, b in pairs]
    return decision_list(target, divisors, tests, most)
