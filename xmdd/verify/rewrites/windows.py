"""Equality on a window: whatever its leaves hold, by truth table or by BDD."""

from collections.abc import Iterator, Sequence
from functools import cache
from heapq import heappop, heappush

from xmdd.verify.kit.graph import Cone, XorAndGraph
from xmdd.verify.kit.parities import NODE_MASK, Parities

MOST_TABLE_LEAVES = 16
"""A table of 8 KB is still quicker than a BDD."""
_MOST_BDD_LEAVES = 600
"""The BDD operations recurse once for each leaf."""
_CLAIMED_STEPS = 2_000_000
"""BDD steps for a window that a claim names."""
_STEPS_PER_NODE = 60
"""BDD steps for each node of a window that is only a guess. An adder needs about ten."""
_MOST_VOLUME = 2_000
"""Nodes of a guessed window: enough for a carry of 256 bits, built twice."""
_DEEPENINGS = 3
"""Levels that a guessed window grows by, to see how its leaves depend on each other."""


@cache
def projections(count: int) -> tuple[list[int], int]:
    """The truth tables of `count` variables, and of true."""
    tables: list[int] = []
    ones = 1
    for position in range(count):
        rows = 1 << position
        tables = [table | table << rows for table in tables] + [ones << rows]
        ones |= ones << rows
    return tables, ones


def _tables_of(
    graph: XorAndGraph, literals: Sequence[int], leaves: Sequence[int], inside: Cone
) -> list[int]:
    """The truth tables of literals over the few leaves of their cone."""
    variables, ones = projections(len(leaves))
    values = dict(zip(leaves, variables, strict=True))
    graph.evaluate(inside, values, ones)
    return [values[literal >> 1] ^ ones * (literal & 1) for literal in literals]


def agree_on(
    graph: XorAndGraph,
    old: Sequence[int],
    new: Sequence[int],
    window: Sequence[int],
    guess: bool = False,
) -> bool:
    """Whether each old literal equals its new one, whatever the window's leaves hold."""
    literals = [*old, *new]
    leaves, inside = graph.cone(literals, set(window))
    if len(leaves) <= MOST_TABLE_LEAVES:
        values = _tables_of(graph, literals, leaves, inside)
    elif len(leaves) <= _MOST_BDD_LEAVES:
        order = leaves if guess else list(dict.fromkeys([*window, *leaves]))
        steps = _STEPS_PER_NODE * len(inside) if guess else _CLAIMED_STEPS
        try:
            values = _Bdds(steps).of(graph, literals, order, inside)
        except _TooLarge:
            return False
    else:
        return False
    return values[: len(old)] == values[len(old) :]


def agree_nearby(graph: Parities, first: int, second: int) -> bool:
    """Whether some window shows two literals equal."""
    return any(
        agree_on(graph, [first], [second], window, guess=True)
        for window in _windows(graph, first >> 1, second >> 1)
    )


def _windows(graph: Parities, first: int, second: int) -> Iterator[list[int]]:
    """The signals at which two cones meet, and then deeper cuts."""
    sides = {first: 1, second: 2}
    pending = sorted([-graph.ranks[first], -graph.ranks[second]])
    window = []
    while pending:
        if len(sides) > _MOST_VOLUME:
            return
        signal = -heappop(pending) & NODE_MASK
        if signal <= graph.width or sides[signal] == 3:
            window.append(signal)
            continue
        for literal in graph.operands[signal]:
            if literal >> 1 not in sides:
                heappush(pending, -graph.ranks[literal >> 1])
            sides[literal >> 1] = sides.get(literal >> 1, 0) | sides[signal]
    yield window
    opened: set[int] = set()
    for _ in range(_DEEPENINGS):
        nodes = [signal for signal in window if signal > graph.width]
        if not nodes:
            return
        opened.update(nodes)
        below = {literal >> 1 for signal in nodes for literal in graph.operands[signal]}
        window = sorted(below.union(window) - opened)
        yield window


class _TooLarge(Exception):
    pass


class _Bdds:
    """BDDs with complement edges. Edge 0 is false, and a low edge is never complemented."""

    def __init__(self, steps: int) -> None:
        self._steps = steps
        self._nodes = [(1 << 62, 0, 0)]
        self._edges: dict[tuple[int, int, int], int] = {}
        self._results: dict[tuple[bool, int, int], int] = {}

    def of(
        self, graph: XorAndGraph, literals: list[int], order: list[int], inside: Cone
    ) -> list[int]:
        values = {signal: self._node(level, 0, 1) for level, signal in enumerate(order)}
        values[0] = 0
        for signal, operands in inside.items():
            is_xor = bool(graph.is_xor[signal])
            value = 0 if is_xor else 1
            edges = [values[literal >> 1] ^ literal & 1 for literal in operands]
            for edge in sorted(edges, key=lambda edge: -self._nodes[edge >> 1][0]):
                value = self._apply(is_xor, value, edge)
            values[signal] = value
        return [values[literal >> 1] ^ literal & 1 for literal in literals]

    def _node(self, level: int, low: int, high: int) -> int:
        if low == high:
            return low
        key = (level, low & ~1, high ^ low & 1)
        if key not in self._edges:
            self._edges[key] = 2 * len(self._nodes)
            self._nodes.append(key)
        return self._edges[key] ^ low & 1

    def _apply(self, is_xor: bool, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a <= 1:
            return a ^ b if is_xor else a * b
        if a >> 1 == b >> 1:
            return a ^ b if is_xor else a * (a == b)
        result = self._results.get((is_xor, a, b))
        if result is None:
            if len(self._results) > self._steps:
                raise _TooLarge
            level = min(self._nodes[a >> 1][0], self._nodes[b >> 1][0])
            (a0, a1), (b0, b1) = self._cofactors(a, level), self._cofactors(b, level)
            result = self._node(level, self._apply(is_xor, a0, b0), self._apply(is_xor, a1, b1))
            self._results[is_xor, a, b] = result
        return result

    def _cofactors(self, edge: int, level: int) -> tuple[int, int]:
        top, low, high = self._nodes[edge >> 1]
        return (low ^ edge & 1, high ^ edge & 1) if top == level else (edge, edge)
