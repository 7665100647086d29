from collections import Counter
from functools import reduce
from operator import and_

import pytest

from tests.synthesis.allocation.layouts import program_layout, random_layout, schedules
from xmdd.bdd.tables import variable_table
from xmdd.synthesis.allocation.layout import Term
from xmdd.synthesis.allocation.schedule import Assignment


def reads(step):
    return step.factors if isinstance(step, Term) else step.node.operands


@pytest.mark.parametrize("seed", range(20))
def test_running_the_steps_in_turn_gives_the_outputs(seed):
    layout = random_layout(seed)
    inputs, ones = [variable_table(i, 8) for i in range(8)], (1 << 256) - 1
    for schedule in schedules(layout):
        tables, outputs = dict(enumerate([0, *inputs])), [0] * 3
        for step in (step for group in schedule.groups for step in group):
            values = [tables[literal >> 1] ^ ones * (literal & 1) for literal in reads(step)]
            if isinstance(step, Term):
                product = reduce(and_, values)
                outputs = [old ^ product * (step.outputs >> j & 1) for j, old in enumerate(outputs)]
            else:
                a, b = values
                tables[step.signal] = a ^ b if step.node.is_xor else a & b
        assert outputs == list(layout.netlist.simulate(inputs, ones))


@pytest.mark.parametrize("seed", range(10))
def test_each_group_has_its_one_and_and_the_lives_are_those_of_the_steps(seed):
    for schedule in schedules(random_layout(seed)):
        births, deaths, uses = {}, {}, Counter()
        for now, group in enumerate(schedule.groups):
            made = [step for step in group if isinstance(step, Assignment)]
            assert [step.signal for step in made if not step.node.is_xor] == [schedule.order[now]]
            births |= {step.signal: now for step in made}
            read = [literal >> 1 for step in group for literal in reads(step)]
            deaths |= dict.fromkeys(read, now)
            uses.update(read)
        signals = range(len(schedule.uses))
        assert schedule.births == [births.get(signal, -1) for signal in signals]
        assert schedule.deaths == [deaths.get(signal, -1) for signal in signals]
        assert schedule.uses == [uses[signal] for signal in signals]


def test_no_value_of_a_comparison_waits_longer_than_the_next_carry():
    schedule = schedules(program_layout(lambda x, y: x < y, 12))[0]
    lives = zip(schedule.births, schedule.deaths, strict=True)
    assert max(death - birth for birth, death in lives if birth >= 0) == 1
