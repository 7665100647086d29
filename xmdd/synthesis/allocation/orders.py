"""Orders in which to compute the stored ANDs. No one order suits every netlist.

A ripple adder can be erased only once it is complete, so a product wants its rows in turn. A
cipher wants each S-box finished before the next begins, and a tree wants to be walked depth first.
"""

from collections.abc import Callable, Iterable, Iterator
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
    netlist = layout.netlist
    roots = [root >> 1 for root in netlist.roots]
    yield layout.stored
    depths = [0] * netlist.first_node
    for is_xor, (a, b) in netlist.nodes:
        depths.append(max(depths[a >> 1], depths[b >> 1]) + (not is_xor))
    deepest_first = sorted(roots, key=lambda root: (-depths[root], -root))
    by_age = _depth_first(layout, deepest_first, lambda signal: signal)
    yield by_age
    by_depth = _depth_first(layout, roots, lambda signal: -depths[signal])
    yield _with_last_readers(layout, by_depth)
    yield by_depth
    yield _depth_first(layout, deepest_first, lambda signal: depths[signal])
    yield _depth_first(layout, deepest_first, lambda signal: -depths[signal])
    yield _with_last_readers(layout, by_age)
    yield _with_last_readers(layout, layout.stored)


def _depth_first(layout: Layout, roots: Iterable[int], key: Callable[[int], int]) -> list[int]:
    """Each AND right after its operands, of which that with the lesser key comes first."""
    netlist, stored = layout.netlist, set(layout.stored)
    is_seen = bytearray([True]) * netlist.first_node + bytearray(len(netlist.nodes))
    order = []
    pending = list(roots)[::-1]
    while pending:
        signal = pending.pop()
        if signal < 0:
            order.append(~signal)
        elif not is_seen[signal]:
            is_seen[signal] = True
            if signal in stored:
                pending.append(~signal)
            a, b = (literal >> 1 for literal in netlist.node(signal).operands)
            pending += (b, a) if key(a) <= key(b) else (a, b)
    return order


def _with_last_readers(layout: Layout, order: list[int]) -> list[int]:
    """The order, with each AND brought forward to where it is an operand's last reader."""
    netlist, stored = layout.netlist, set(layout.stored)
    operands = {signal: (a >> 1, b >> 1) for signal, (_, (a, b)) in netlist.items()}
    readers: list[set[int]] = [set() for _ in layout.readers]
    for signal, pair in operands.items():
        for operand in pair:
            readers[operand].add(signal)
    is_made = bytearray([True]) * netlist.first_node + bytearray(len(netlist.nodes))
    is_shared = [len(each) > 1 or signal > netlist.width for signal, each in enumerate(readers)]

    def is_due(signal: int) -> bool:
        a, b = operands[signal]
        if not (is_made[a] and is_made[b]):
            return False
        return signal not in stored or any(
            is_shared[operand] and len(readers[operand]) == 1 for operand in (a, b)
        )

    result = []
    for first in [*(signal for signal in operands if signal not in stored), *order]:
        pending = [first] if first in stored or is_due(first) else []
        while pending:
            signal = pending.pop()
            if is_made[signal]:
                continue
            is_made[signal] = True
            if signal in stored:
                result.append(signal)
            affected = set(readers[signal])
            for operand in operands[signal]:
                readers[operand].remove(signal)
                if len(readers[operand]) == 1:
                    affected |= readers[operand]
            pending += sorted(filter(is_due, affected), reverse=True)
    return result
