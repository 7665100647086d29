"""The guards of paths, and the versions of memory, without a program."""

import random

from xmdd import Limits
from xmdd.frontend.arithmetic.lowering import lower
from xmdd.frontend.arithmetic.values import ValueGraph
from xmdd.frontend.programs.tracing.conditions import ALWAYS, Conditions
from xmdd.frontend.programs.tracing.memory import Memory, Version


def test_a_selector_tells_two_paths_apart_after_any_splits_and_joins():
    for seed in range(50):
        rng, graph, conditions = random.Random(seed), ValueGraph(Limits()), Conditions()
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
