"""The bounded neighbourhood of a node, which is all that a local pass sees."""

from collections.abc import Container, Iterable
from functools import cache

from xmdd.bdd.tables import variable_tables
from xmdd.netlist.optimize.graph import EditableGraph

_MOST_VOLUME = 60
"""Nodes between a window's root and its leaves."""
_NEAR = 6
"""Nodes of a fanout-free cone that count as near its root. A deeper AND has a nearer root."""
_MOST_READERS = 200
"""A signal with more readers is not searched for divisors, so a window's cost stays bounded."""

_variable_tables = cache(variable_tables)


def reconvergent_leaves(graph: EditableGraph, root: int, most: int) -> list[int]:
    """A cut of at most `most` leaves, grown so that as many paths as possible meet inside."""
    left, right, level, width = graph.left, graph.right, graph.level, graph.width
    leaves = [left[root] >> 1, right[root] >> 1]
    seen = {root, *leaves}
    readers = graph.readers
    while len(seen) < _MOST_VOLUME + most:
        best, least, highest = 0, min(most + 1 - len(leaves), 2), -1
        for leaf in leaves:
            if leaf > width:
                growth = (left[leaf] >> 1 not in seen) + (right[leaf] >> 1 not in seen)
                if growth <= least:
                    height = level[leaf] + 2 * (readers[leaf] <= seen)
                    if growth < least or height > highest:
                        best, least, highest = leaf, growth, height
        if not best:
            break
        leaves.remove(best)
        for operand in (left[best] >> 1, right[best] >> 1):
            if operand not in seen:
                seen.add(operand)
                leaves.append(operand)
    return leaves


def freed_nodes(
    graph: EditableGraph, root: int, leaves: Container[int], most: int = 1000
) -> list[int]:
    """The nodes above the leaves that only the root needs, readers first: its fanout-free cone."""
    left, right, references = graph.left, graph.right, graph.references
    nodes = [root]
    lost: dict[int, int] = {}
    for signal in nodes:
        for operand in (left[signal] >> 1, right[signal] >> 1):
            if operand not in leaves:
                count = lost[operand] = lost.get(operand, 0) + 1
                if count == references[operand]:
                    nodes.append(operand)
        if len(nodes) >= most:
            break
    return nodes


def freed_ands(graph: EditableGraph, root: int, leaves: Container[int]) -> int:
    """How many of `freed_nodes` are ANDs."""
    return [graph.is_xor[node] for node in freed_nodes(graph, root, leaves)].count(False)


def frees_ands(graph: EditableGraph, root: int, ands: int) -> bool:
    """Whether removing `root` would remove at least `ands` ANDs, counting only those near it."""
    nodes = freed_nodes(graph, root, (), _NEAR)
    return [graph.is_xor[node] for node in nodes].count(False) >= ands


def nodes_above(graph: EditableGraph, root: int, leaves: Container[int]) -> list[int]:
    """The nodes from `root` down to `leaves`, operands first.

    The list is empty if they are too many, or if a path reaches an input that is no leaf.
    """
    nodes = [root]
    for signal in nodes:
        if signal <= graph.width or len(nodes) > _MOST_VOLUME:
            return []
        operands = (graph.left[signal] >> 1, graph.right[signal] >> 1)
        nodes += [each for each in operands if each not in leaves and each not in nodes]
    return graph.cone([root], leaves)


def side_nodes(graph: EditableGraph, known: Iterable[int], root: int, most: int) -> list[int]:
    """Up to `most` further nodes that read only `known` signals or each other, operands first.

    None of them depends on `root`.
    """
    signals = [signal for signal in known if signal != root]
    given = len(signals)
    seen = {root, *signals}
    half_known: set[int] = set()
    for signal in signals:
        readers = graph.readers[signal]
        if len(readers) <= _MOST_READERS:
            if found := (readers & half_known) - seen:
                seen |= found
                signals += sorted(found)
                if len(signals) >= given + most:
                    break
            half_known |= readers
    return signals[given : given + most]


def truth_tables(
    graph: EditableGraph, leaves: list[int], nodes: list[int]
) -> tuple[dict[int, int], int]:
    """The tables of the leaves and of nodes above them, and the table of true."""
    variables, ones = _variable_tables(len(leaves))
    tables = dict(zip(leaves, variables, strict=True))
    graph.simulate(nodes, tables, ones)
    return tables, ones
