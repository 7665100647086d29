"""Tells whether two netlists are the same function, where that needs no BDD."""

import random

from xmdd.netlist.graph import Netlist

_SAMPLES = 256


def compare(first: Netlist, second: Netlist) -> bool | None:
    """True for the same gates, False if a sampled input tells them apart, and else None."""
    if first == second:
        return True
    draw, ones = random.Random(0).getrandbits, (1 << _SAMPLES) - 1
    inputs = [draw(_SAMPLES) for _ in range(first.width)]
    return None if first.simulate(inputs, ones) == second.simulate(inputs, ones) else False
