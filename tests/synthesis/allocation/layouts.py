"""Small netlists, laid out for allocation."""

import random

import xmdd
from tests.netlists import random_netlist
from xmdd.circuit.signature import Signature
from xmdd.netlist.graph import NetlistBuilder
from xmdd.netlist.two_input import with_aligned_trees
from xmdd.synthesis.allocation.layout import Layout
from xmdd.synthesis.allocation.orders import orders
from xmdd.synthesis.allocation.schedule import NetlistSchedule


def layout_of(netlist):
    signature = Signature.of("bit", netlist.width, len(netlist.roots))
    return Layout(with_aligned_trees(netlist, chained=True), signature, 2)


def random_layout(seed, gates=50):
    """One that has several stored ANDs."""
    rng = random.Random(seed)
    while len((layout := layout_of(random_netlist(rng, 8, gates, outputs=3))).stored) < 4:
        pass
    return layout


def program_layout(function, bits):
    return layout_of(xmdd.from_program(function, dict.fromkeys("xy", bits)).netlist)


def ladder_layout(steps):
    """ANDs of which each reads the last, and one of five inputs in turn."""
    builder = NetlistBuilder(6)
    inputs = [builder.input(position) for position in range(6)]
    value = inputs[5]
    for step in range(steps):
        value = builder.both(value ^ 1, inputs[step % 5] ^ step // 5 % 2)
    return layout_of(builder.finish([builder.both(value ^ 1, inputs[5])]))


def schedules(layout):
    return [NetlistSchedule(layout, order) for order in orders(layout)]
