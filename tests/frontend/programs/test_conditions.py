"""The guards of paths, and the versions of memory, without a program."""

import random
from functools import reduce

import pytest

from xmdd import Limits
from xmdd.errors import LimitError
from xmdd.frontend.arithmetic.lowering import lower
from xmdd.frontend.arithmetic.values import ValueGraph
from xmdd.frontend.programs.tracing.conditions import ALWAYS, Conditions
from xmdd.frontend.programs.tracing.memory import Memory, Version


def test_a_selector_tells_two_paths_apart_after_any_splits_and_joins():
    for seed in range(50):
        rng, graph, conditions = random.Random(seed), ValueGraph(Limits()), Conditions(Limits())
        bits = [graph.input(1) for _ in range(6)]
        paths = [(ALWAYS, set(range(64)))]

        def holds(truth, graph=graph):
            netlist = lower(graph, [(truth, 1)])
            return {k for k in range(64) if netlist.evaluate(k)}

        for _ in range(20):
            guard, inputs = paths.pop(rng.randrange(len(paths)))
            if paths and rng.random() < 0.45:
                other, others = paths.pop(rng.randrange(len(paths)))
                assert holds(conditions.selector(guard, other)) & (inputs | others) == inputs
                paths.append((conditions.either(guard, other), inputs | others))
            else:
                bit = rng.choice(bits)
                halves = (inputs & holds(bit), inputs - holds(bit))
                paths += zip(conditions.split(guard, bit), halves, strict=True)
            assert holds(conditions.formula(paths[-1][0])) == paths[-1][1]


def test_each_version_sees_its_own_writes_and_none_outlives_the_trace():
    memory, items = Memory({}), [1, 2]
    first, second = Version(memory.version), Version(memory.version)
    for version, item in ((first, 3), (second, 4)):
        memory.move_to(version)
        memory.keep(items)
        items.append(item)
    assert items == [1, 2, 4]
    memory.move_to(first)
    assert items == [1, 2, 3]
    memory.restore()
    assert items == [1, 2]


def test_one_join_that_would_fill_the_memory_is_refused():
    graph, conditions = ValueGraph(Limits()), Conditions(Limits(steps=2_000))
    truths = [graph.input(1) for _ in range(24)]
    firsts = [conditions.split(ALWAYS, truth)[0] for truth in truths[:12]]
    pairs = [conditions.split(*each)[0] for each in zip(firsts, truths[12:], strict=True)]
    # In this order, the OR of the pairs has a node for each subset of them.
    with pytest.raises(LimitError, match="entangled"):
        reduce(conditions.either, pairs)
