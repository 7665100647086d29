"""Orders in which to compute the stored ANDs. No one order suits every netlist.

A ripple adder can be erased only once it is complete, so a product wants its rows in turn. A
cipher wants each S-box finished before the next begins, and a tree wants to be walked depth first.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from xmdd.synthesis.allocation.layout import Layout

_SIMILAR = 0.95
"""Orders that share so many of their pairs of neighbours take nearly the same qubits."""


def orders(layout: Layout, *, similar: bool = True) -> Iterator[list[int]]:
    """Yield a few different orders of the stored ANDs of `layout`, the most promising first.

    In each, an AND follows all that it reads. Unless `similar`, no two are nearly the same.
    """
    share = 1 if similar else _SIMILAR
    seen: list[set[tuple[int, int]]] = []
    for order in _orders(layout):
        neighbours = set(pairwise(order))
        if all(len(neighbours & other) < share * len(neighbours) for other in seen):
            seen.append(neighbours)
            yield order


def _orders(layout: Layout) -> Iterator[list[int]]:
    """Yield the netlist's own order, and several depth-first ones. Some may be equal."""
    yield layout.stored
    graph = _Operands(layout)
    roots, depths = [root >> 1 for root in layout.netlist.roots], graph.depths
    heights = [-depth for depth in depths]
    deepest_first = sorted(roots, key=lambda root: (-depths[root], -root))
    by_age = graph.depth_first(deepest_first, range(len(depths)))
    yield by_age
    by_depth = graph.depth_first(roots, heights)
    yield graph.with_last_readers(by_depth)
    yield by_depth
    yield graph.depth_first(deepest_first, depths)
    yield graph.depth_first(deepest_first, heights)
    yield graph.with_last_readers(by_age)
    yield graph.with_last_readers(layout.stored)


class _Operands:
    """Which signals each node of a layout reads."""

    def __init__(self, layout: Layout) -> None:
        netlist = layout.netlist
        self._first, self._stored = netlist.first_node, set(layout.stored)
        self._pairs = [(0, 0)] * self._first + [(a >> 1, b >> 1) for _, (a, b) in netlist.nodes]
        self._readers: list[list[int]] = [[] for _ in self._pairs]
        self.depths = depths = [0] * self._first
        """The most ANDs on a path to each signal."""
        for signal, node in netlist.items():
            a, b = self._pairs[signal]
            depths.append(max(depths[a], depths[b]) + (not node.is_xor))
            self._readers[a].append(signal)
            self._readers[b].append(signal)

    def depth_first(self, roots: list[int], ranks: Sequence[int]) -> list[int]:
        """Return the stored ANDs below `roots`, each right after its operands.

        Of two operands, that which is lower in `ranks` comes first.
        """
        is_seen, order, pending = self._inputs_only(), [], roots[::-1]
        while pending:
            signal = pending.pop()
            if signal < 0:
                order.append(~signal)
            elif not is_seen[signal]:
                is_seen[signal] = True
                if signal in self._stored:
                    pending.append(~signal)
                a, b = self._pairs[signal]
                pending += (b, a) if ranks[a] <= ranks[b] else (a, b)
        return order

    def with_last_readers(self, order: list[int]) -> list[int]:
        """Return `order`, with each AND brought forward to where it is an operand's last reader.

        An input with only one reader does not count, or its reader would come first of all.
        """
        pairs, stored, readers = self._pairs, self._stored, self._readers
        is_made, unread = self._inputs_only(), list(map(len, readers))
        counts = [count > 1 or signal >= self._first for signal, count in enumerate(unread)]

        def is_due(signal: int) -> bool:
            a, b = pairs[signal]
            if is_made[signal] or not (is_made[a] and is_made[b]):
                return False
            is_last = (counts[a] and unread[a] == 1) or (counts[b] and unread[b] == 1)
            return is_last or signal not in stored

        result = []
        others = [signal for signal in range(self._first, len(pairs)) if signal not in stored]
        for first in [*others, *order]:
            pending = [first] if first in stored or is_due(first) else []
            while pending:
                signal = pending.pop()
                if is_made[signal]:
                    continue
                is_made[signal] = True
                if signal in stored:
                    result.append(signal)
                affected = readers[signal]
                for operand in pairs[signal]:
                    unread[operand] -= 1
                    if unread[operand] == 1:
                        affected = affected + readers[operand]
                pending += sorted(filter(is_due, affected), reverse=True)
        return result

    def _inputs_only(self) -> bytearray:
        """Return a flag for each signal, which is set for the constant and the inputs."""
        return bytearray([True]) * self._first + bytearray(len(self._pairs) - self._first)
