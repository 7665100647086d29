"""The netlist's line for the pebbler, and the circuits that its schedules come to."""

from itertools import combinations

import pytest

import xmdd
from tests.synthesis.allocation.layouts import ladder_layout, program_layout, random_layout
from xmdd.circuit.block import Block, Specification
from xmdd.circuit.emitter import Emitter
from xmdd.oracle.oracle import oracle_of
from xmdd.synthesis.allocation.checkpoints import SegmentLine, direct_run
from xmdd.synthesis.allocation.pebbling import NetlistPebbler
from xmdd.synthesis.allocation.schedule import NetlistSchedule
from xmdd.synthesis.allocation.segments import Segments
from xmdd.synthesis.pebbling.schedules import Checkpoint

LAYOUTS = {
    "ladder": lambda: ladder_layout(70),
    "product": lambda: program_layout(lambda x, y: x * y == 143, 4),
    "random": lambda: random_layout(3),
}


def depth(pebbling):
    if not isinstance(pebbling, Checkpoint):
        return 0
    return max(1 + depth(pebbling.head), depth(pebbling.rest))


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("name", LAYOUTS)
def test_the_line_agrees_with_its_segments_and_with_the_lives(name, measure):
    layout = LAYOUTS[name]()
    segments = Segments(NetlistSchedule(layout, layout.stored), quick=True)
    rule, cover, size = segments.rule, segments.leanest(2), len(layout.stored)
    line = SegmentLine(rule, cover, measure)
    assert set(line.cuts(0, size)) < {each.start for each in cover}
    for start, stop in combinations([0, *line.cuts(0, size), size], 2):
        between = [each for each in cover if start <= each.start < stop]
        assert line.runs(start, stop) == [direct_run(between, measure)]
        assert line.copies(start, stop) == sum(start < a <= stop <= b for a, b in rule.lives)


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("name", LAYOUTS)
def test_each_budget_gets_an_exact_circuit_that_is_no_dearer_than_its_choice(name, measure):
    layout = LAYOUTS[name]()
    netlist, signature, pebbler = layout.netlist, layout.signature, NetlistPebbler(layout, measure)
    inputs = tuple(f"x{i}" for i in range(netlist.width))
    model = xmdd.Model(inputs, tuple(f"f{j}" for j in range(len(netlist.roots))), logic=netlist)
    fewest, direct = (pebbler.corners(checkpointed=each)[0] for each in (True, False))
    assert pebbler.within(fewest - 1) is None
    for budget in range(fewest, direct + 3):
        choice, emitter = pebbler.within(budget), Emitter(layout.qubits, measure)
        pebbler.write(choice, emitter)
        specification = Specification(model, signature, ())
        block = Block(specification, tuple(emitter.gates), emitter.ancillas, "netlist")
        assert block.ancillas <= budget
        assert block.cost.t <= choice.t
        assert oracle_of(block, "t").verify().proved


def test_checkpoints_nest_where_segments_alone_need_more_qubits():
    pebbler = NetlistPebbler(ladder_layout(70), measure=False)
    fewest, direct = (pebbler.corners(checkpointed=each)[0] for each in (True, False))
    assert fewest < direct
    assert depth(pebbler.within(fewest).pebbling) > 1
    assert depth(pebbler.within(direct).pebbling) == 0
    assert pebbler.within(fewest).t > pebbler.within(direct).t
