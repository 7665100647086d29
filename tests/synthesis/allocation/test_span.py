"""The span rule and the dependencies, against plain linear algebra on whole vectors."""

import pytest

from tests.synthesis.allocation.layouts import (
    ladder_layout,
    program_layout,
    random_layout,
    schedules,
)
from xmdd.gf2 import rank, total
from xmdd.synthesis.allocation.dependencies import dependencies
from xmdd.synthesis.allocation.schedule import Assignment
from xmdd.synthesis.allocation.span import PLACES, SpanRule


def some_schedules(seed):
    layout = random_layout(seed) if seed else program_layout(lambda x, y: x * y == 35, 4)
    return schedules(layout)[:3]


def vectors_of(schedule):
    """Each value as a sum of inputs and ANDs, and the vectors of each AND's operands."""
    vectors = {signal: 1 << signal & ~1 for signal in range(schedule.layout.netlist.first_node)}
    operands = {}
    for step in (step for group in schedule.groups for step in group):
        if isinstance(step, Assignment):
            pair = operands[step.signal] = [vectors[each >> 1] for each in step.node.operands]
            vectors[step.signal] = total(pair) if step.node.is_xor else 1 << step.signal
    return vectors, operands


def live_at(schedule, cut):
    lives = enumerate(zip(schedule.births, schedule.deaths, strict=True))
    return [signal for signal, (birth, death) in lives if birth < cut <= death]


def flags(mask, count):
    return [bool(mask >> PLACES * position + PLACES - 1 & 1) for position in range(count)]


@pytest.mark.parametrize("seed", range(10))
def test_an_and_is_kept_just_where_what_must_stay_spans_it(seed):
    for schedule in some_schedules(seed):
        rule, (vectors, operands) = SpanRule(schedule), vectors_of(schedule)
        for start in range(0, len(schedule), 3):
            endings = rule.endings(start, min(start + 10, len(schedule)))
            for stop, ending in enumerate(endings, start + 1):
                staying, kept = [vectors[signal] for signal in live_at(schedule, stop)], []
                for signal in schedule.order[start:stop]:
                    staying += operands[signal]
                    kept.append(rank([*staying, vectors[signal]]) == rank(staying))
                    staying.append(vectors[signal])
                assert flags(ending.kept, stop - start) == kept


@pytest.mark.parametrize("seed", range(10))
def test_an_and_that_a_later_one_of_the_segment_reads_is_not_made_in_place(seed):
    for schedule in some_schedules(seed):
        (_, operands), order = vectors_of(schedule), schedule.order
        read = flags(SpanRule(schedule).endings(0, len(order))[-1].read, len(order))
        wanted = {signal for signal, is_read in zip(order, read, strict=True) if is_read}
        vectors = [vector for signal in order for vector in operands[signal]]
        assert wanted >= {signal for signal in order if any(v >> signal & 1 for v in vectors)}


@pytest.mark.parametrize("seed", range(10))
def test_a_dependent_value_is_the_sum_of_values_that_outlive_it(seed):
    for schedule in some_schedules(seed):
        (vectors, _), found = vectors_of(schedule), dependencies(schedule)
        for signal, (since, parts) in found.items():
            assert vectors[signal] == total(vectors[part] for part in parts)
            for part in parts:
                assert schedule.births[part] <= since < schedule.deaths[signal]
                assert schedule.deaths[signal] <= schedule.deaths[part]


@pytest.mark.parametrize("seed", range(10))
def test_the_nodes_that_need_a_qubit_are_independent(seed):
    for schedule in some_schedules(seed):
        (vectors, _), found = vectors_of(schedule), dependencies(schedule)
        for cut, count in enumerate(SpanRule(schedule).live_counts):
            made = [signal for signal in live_at(schedule, cut) if schedule.births[signal] >= 0]
            own = [signal for signal in made if signal not in found or found[signal].since >= cut]
            assert rank(vectors[signal] for signal in own) == len(own) == count


def test_the_carries_of_a_sum_can_all_be_erased_once_it_is_complete():
    schedule = schedules(program_layout(lambda x, y: (x + y) % 256 < x ^ 85, 8))[0]
    endings = SpanRule(schedule).endings(0, 7)
    assert [ending.kept.bit_count() for ending in endings] == [1, 1, 1, 1, 1, 1, 0]


def test_a_ladder_keeps_its_last_and():
    schedule = schedules(ladder_layout(20))[0]
    assert flags(SpanRule(schedule).endings(2, 6)[-1].kept, 4) == [False, False, False, True]
