"""A BDD's nodes as CUDD and `dd` number them: 1 is true, and a minus sign complements."""

from xmdd.bdd import Bdd


def dump_nodes(bdd: Bdd) -> tuple[list[tuple[int, int, int, int]], list[int]]:
    """Each node's number, level, low and high child, children first; and the roots.

    Their rule is that no high edge is complemented, where a `Bdd`'s is that no low edge is.

    >>> import xmdd
    >>> dump_nodes(xmdd.from_truth_table([1, 0]).bdd)
    ([(2, 0, -1, 1)], [-2])
    """
    signed = [-1]

    def reference(edge: int) -> int:
        return -signed[edge >> 1] if edge & 1 else signed[edge >> 1]

    nodes = []
    for node in range(1, len(bdd.levels)):
        low, high = reference(bdd.lows[node]), reference(bdd.highs[node])
        sign = 1 if high > 0 else -1
        nodes.append((node + 1, bdd.levels[node], sign * low, sign * high))
        signed.append(sign * (node + 1))
    return nodes, [reference(root) for root in bdd.roots]
