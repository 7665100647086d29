from itertools import accumulate, combinations, pairwise

import pytest

from tests.synthesis.allocation.layouts import (
    ladder_layout,
    program_layout,
    random_layout,
    schedules,
)
from xmdd.synthesis.allocation.schedule import NetlistSchedule
from xmdd.synthesis.allocation.segments import Segment, Segments, qubits_for


def segment(rule, start, stop):
    kept, read = rule.endings(start, stop)[-1]
    return Segment(start, stop, kept.bit_count(), stop - start - (kept | read).bit_count())


def every_cover(rule, size):
    known = {pair: segment(rule, *pair) for pair in combinations(range(size + 1), 2)}
    for count in range(size):
        for cuts in combinations(range(1, size), count):
            yield [known[pair] for pair in pairwise([0, *cuts, size])]


def test_a_segment_runs_beside_what_the_earlier_ones_keep():
    assert qubits_for([Segment(0, 5, 2, 1), Segment(5, 8, 1, 0), Segment(8, 9, 0, 0)]) == 5
    assert qubits_for([Segment(0, 9, 2, 1), Segment(9, 12, 1, 0)]) == 8


def test_the_covers_of_a_short_schedule_are_the_best_there_are():
    short = [each for seed in range(30) for each in schedules(random_layout(seed, 20))[:1]]
    short = [schedule for schedule in short if len(schedule) <= 10]
    assert len(short) > 5
    for schedule in short:
        segments = Segments(schedule, quick=False)
        covers = list(every_cover(segments.rule, len(schedule)))
        for found, score in [
            (segments.tightest(), qubits_for),
            (segments.in_place(), lambda cover: -sum(each.in_place for each in cover)),
            (segments.leanest(2), lambda cover: sum(s.kept + max(s.peak - 2, 0) for s in cover)),
        ]:
            assert found in covers
            assert score(found) == min(map(score, covers))


@pytest.mark.parametrize("quick", [False, True])
def test_the_covers_of_a_long_schedule_have_no_gap_and_agree_with_the_span_rule(quick):
    layout = program_layout(lambda x, y: x * y == 773 * 1009, 10)
    segments = Segments(NetlistSchedule(layout, layout.stored), quick=quick)
    for cover in (segments.tightest(), segments.in_place(), segments.leanest(4)):
        cuts = [0, *accumulate(each.stop - each.start for each in cover)]
        assert cuts[-1] == len(layout.stored)
        assert cover == [segment(segments.rule, *pair) for pair in pairwise(cuts)]
    assert qubits_for(segments.tightest()) < len(layout.stored) / 2


@pytest.mark.parametrize("steps", [10, 21, 36])
def test_a_ladder_takes_about_the_root_of_twice_its_length(steps):
    tightest = Segments(schedules(ladder_layout(steps))[0], quick=False).tightest()
    assert qubits_for(tightest) <= (2 * steps) ** 0.5
