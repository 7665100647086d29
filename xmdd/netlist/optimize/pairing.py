"""Splits wide nodes into nodes of two operands, so that the ANDs share as many as they can.

The pair of literals that most ANDs hold is made first, and so on (Paar's greedy rule).
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from itertools import combinations

from xmdd.netlist.graph import Netlist, Node
from xmdd.netlist.two_input import with_shallow_ands

_MOST_PAIRS = 1_500_000
"""Pairs counted in all, which is a few seconds' work. The narrowest ANDs go first."""


def with_two_operands(netlist: Netlist) -> Netlist:
    """The same outputs from no more ANDs, with two operands to each node."""
    if all(len(operands) == 2 for _, operands in netlist.nodes):
        return netlist
    return with_shallow_ands(_with_shared_pairs(netlist), split_xors=True)


def _with_shared_pairs(netlist: Netlist) -> Netlist:
    """The netlist with a node for each shared pair, just before the first AND that holds it."""
    products, pairs = _share_pairs(netlist)
    if not pairs:
        return netlist
    nodes: list[Node] = []
    literals = {signal: 2 * signal for signal in range(netlist.first_node)}

    def add(signal: int, is_xor: bool, operands: Iterable[int]) -> None:
        parts = tuple(map(literal_of, operands))
        if len(parts) == 1:
            literals[signal] = parts[0]
        else:
            literals[signal] = 2 * (netlist.first_node + len(nodes))
            nodes.append(Node(is_xor, parts))

    def literal_of(old: int) -> int:
        pending = [old >> 1]
        while pending:
            if pending[-1] in literals:
                pending.pop()
            elif missing := [each >> 1 for each in pairs[pending[-1]] if each >> 1 not in literals]:
                pending += missing
            else:
                add(pending[-1], False, pairs[pending[-1]])
        return literals[old >> 1] ^ old & 1

    for signal, (is_xor, operands) in netlist.items():
        add(signal, is_xor, products.get(signal, operands))
    roots = tuple(map(literal_of, netlist.roots))
    return Netlist(netlist.width, tuple(nodes), roots)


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
