"""From a BDD to a netlist, with one multiplexer for each node."""

from xmdd.bdd import FALSE, Bdd
from xmdd.netlist.graph import Netlist, NetlistBuilder


def multiplexers(bdd: Bdd) -> Netlist:
    """The netlist of the same outputs."""
    builder = NetlistBuilder(len(bdd.order))
    literals = [FALSE]
    for level, low, high in zip(bdd.levels[1:], bdd.lows[1:], bdd.highs[1:], strict=True):
        select = builder.input(bdd.order[level])
        literals.append(builder.choice(select, literals[low >> 1], literals[high >> 1] ^ high & 1))
    return builder.finish(literals[root >> 1] ^ root & 1 for root in bdd.roots)
