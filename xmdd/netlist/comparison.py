"""Tells whether two netlists are the same function, where that needs no BDD."""

import random

from xmdd.netlist.graph import Netlist, NetlistBuilder
from xmdd.netlist.two_input import include_as_ands

_SAMPLES = 256


def compare(first: Netlist, second: Netlist) -> bool | None:
    """True for the same gates, False if a sampled input tells them apart, and else None.

    Gates count as the same if they come to the same two-input ANDs, as those of a saved copy do.
    """
    if first == second:
        return True
    draw, ones = random.Random(0).getrandbits, (1 << _SAMPLES) - 1
    inputs = [draw(_SAMPLES) for _ in range(first.width)]
    if first.simulate(inputs, ones) != second.simulate(inputs, ones):
        return False
    shared = NetlistBuilder(first.width)
    return include_as_ands(shared, first) == include_as_ands(shared, second) or None
