"""New BDDs from old ones."""

from collections.abc import Collection, Sequence

from xmdd.bdd.nodes import FALSE, Bdd, BddBuilder, cofactors
from xmdd.support.recursion import Recursive, run


def with_zeros(bdd: Bdd, zeros: Collection[int]) -> Bdd:
    """The same outputs with the inputs in `zeros` set to 0."""
    builder = BddBuilder(bdd.order)
    edges = [FALSE]
    for level, low, high in zip(bdd.levels[1:], bdd.lows[1:], bdd.highs[1:], strict=True):
        if bdd.order[level] in zeros:
            edges.append(edges[low >> 1])
        else:
            edges.append(builder.node(level, edges[low >> 1], edges[high >> 1] ^ high & 1))
    return builder.finish(edges[root >> 1] ^ root & 1 for root in bdd.roots)


def swapped(bdd: Bdd, upper: int, lower: int) -> Bdd:
    """The same outputs with two levels exchanged. No node may lie between them."""
    order = list(bdd.order)
    order[upper], order[lower] = order[lower], order[upper]
    builder = BddBuilder(order)
    make = builder.node
    edges = [FALSE]

    def follow(edge: int) -> int:
        return edges[edge >> 1] ^ edge & 1

    for level, low, high in zip(bdd.levels[1:], bdd.lows[1:], bdd.highs[1:], strict=True):
        if level == upper:
            halves = (*cofactors(bdd, low, lower), *cofactors(bdd, high, lower))
            f00, f01, f10, f11 = map(follow, halves)
            edges.append(make(upper, make(lower, f00, f10), make(lower, f01, f11)))
        else:
            edges.append(make(upper if level == lower else level, follow(low), follow(high)))
    return builder.finish(map(follow, bdd.roots))


def inner_product(bdd: Bdd, selectors: Sequence[int]) -> Bdd:
    """The one function XOR_j selectors[j] & output j, with the selectors as new bottom variables.

    It has a node for every combination of the outputs' nodes, so it suits few inputs only.
    """
    builder = BddBuilder((*bdd.order, *selectors))
    bottom = len(bdd.order)
    known: dict[tuple[int, ...], int] = {}

    def join(edges: tuple[int, ...]) -> Recursive[int]:
        if edges not in known:
            level = min(bdd.levels[edge >> 1] for edge in edges)
            if level == bottom:
                parity = FALSE
                for output in reversed(range(len(edges))):
                    parity = builder.node(bottom + output, parity, parity ^ edges[output])
                known[edges] = parity
            else:
                low, high = (
                    tuple(side[e >> 1] ^ e & 1 if bdd.levels[e >> 1] == level else e for e in edges)
                    for side in (bdd.lows, bdd.highs)
                )
                known[edges] = builder.node(level, (yield join(low)), (yield join(high)))
        return known[edges]

    return builder.finish([run(join(bdd.roots))])
