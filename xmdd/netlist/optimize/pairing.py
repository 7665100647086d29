"""Splits wide nodes into nodes of two operands, so that the ANDs share as many as they can.

The pair of literals that most ANDs hold is made first, and so on (Paar's greedy rule).
"""

from collections import Counter, defaultdict
from heapq import heapify, heappop, heappush
from itertools import combinations

from xmdd.netlist.graph import Netlist, NetlistBuilder

_MOST_PAIRS = 1_500_000
"""Pairs counted in all, which is a few seconds' work. The narrowest ANDs go first."""


def with_two_operands(netlist: Netlist) -> Netlist:
    """The same outputs from no more ANDs, with two operands to each node."""
    if all(len(operands) == 2 for _, operands in netlist.nodes):
        return netlist
    products, pairs = _share_pairs(netlist)
    builder = NetlistBuilder(netlist.width)
    literals = {signal: 2 * signal for signal in range(netlist.first_node)}
    depths = [0] * netlist.first_node

    def literal_of(old: int) -> int:
        pending = [old >> 1]
        while pending:
            if pending[-1] in literals:
                pending.pop()
            elif missing := [each >> 1 for each in pairs[pending[-1]] if each >> 1 not in literals]:
                pending += missing
            else:
                signal = pending.pop()
                literals[signal] = join(False, *map(literal_of, pairs[signal]))
        return literals[old >> 1] ^ old & 1

    def join(is_xor: bool, a: int, b: int) -> int:
        literal = builder.xor(a, b) if is_xor else builder.both(a, b)
        if literal >> 1 == len(depths):
            depths.append(max(depths[a >> 1], depths[b >> 1]) + (not is_xor))
        return literal

    for signal, (is_xor, operands) in netlist.items():
        parts = [literal_of(each) for each in products.get(signal, operands)]
        # XORs become a chain, which can be done in place, and ANDs the shallowest tree.
        queue = [(0 if is_xor else depths[each >> 1], i, each) for i, each in enumerate(parts)]
        heapify(queue)
        while len(queue) > 1:
            (_, place, a), (_, _, b) = heappop(queue), heappop(queue)
            literal = join(is_xor, a, b)
            heappush(queue, (0 if is_xor else depths[literal >> 1], place, literal))
        literals[signal] = queue[0][2]
    return builder.finish(map(literal_of, netlist.roots))


def _share_pairs(netlist: Netlist) -> tuple[dict[int, dict[int, None]], dict[int, tuple[int, int]]]:
    """The ANDs' operands after sharing, and the pair that each further signal stands for."""
    products: dict[int, dict[int, None]] = {}
    holders: defaultdict[int, set[int]] = defaultdict(set)
    counts: Counter[tuple[int, int]] = Counter()
    uses = Counter(each for node in netlist.nodes if not node.is_xor for each in node.operands)
    shared = {
        signal: sorted(each for each in operands if uses[each] > 1)
        for signal, (is_xor, operands) in netlist.items()
        if not is_xor
    }
    left = _MOST_PAIRS
    for signal in sorted(shared, key=lambda signal: len(shared[signal])):
        left -= len(shared[signal]) * (len(shared[signal]) - 1) // 2
        if left < 0:
            break
        products[signal] = dict.fromkeys(netlist.node(signal).operands)
        counts.update(combinations(shared[signal], 2))
        for literal in shared[signal]:
            holders[literal].add(signal)
    queue = [(-count, pair) for pair, count in counts.items() if count > 1]
    heapify(queue)
    pairs: dict[int, tuple[int, int]] = {}
    while queue:
        count, (a, b) = heappop(queue)
        common = holders[a] & holders[b]
        if len(common) < -count:
            if len(common) > 1:
                heappush(queue, (-len(common), (a, b)))
            continue
        new = 2 * (netlist.first_node + len(netlist.nodes) + len(pairs))
        pairs[new >> 1] = (a, b)
        holders[a] -= common
        holders[b] -= common
        holders[new] = common
        partners: Counter[int] = Counter()
        for signal in common:
            del products[signal][a], products[signal][b]
            partners.update(iter(products[signal]))
            products[signal][new] = None
        for partner, count in partners.items():
            if count > 1:
                heappush(queue, (-count, (partner, new)))
    return products, pairs
