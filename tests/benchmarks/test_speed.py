import pytest

import xmdd
from benchmarks import scaling, speed
from benchmarks.functions import chain, sample
from xmdd.bdd.managers import new_manager


def test_the_bare_walk_meets_each_node_once():
    (root,) = xmdd.reduce(sample(8, 1)[0].model()).to_bdd(new_manager())
    assert speed.bare_walk(root) == len(root)


@pytest.mark.parametrize(
    ("ours", "theirs", "floor", "aim", "missed"),
    [(1, 6, 5, 20, False), (1, 4, 5, 20, True), (5, 1, 6, 3, False), (7, 1, 6, 3, True)],
)
def test_a_floor_is_missed_on_the_side_away_from_its_aim(ours, theirs, floor, aim, missed):
    assert speed.Ratio("work", ours, theirs, floor, aim).missed == missed


@pytest.mark.parametrize(("ratio", "growth", "expected"), [(20, 20, 10), (16, 4, 100), (1, 9, 1)])
def test_a_ratio_is_carried_to_tenfold_along_a_power_law(ratio, growth, expected):
    assert scaling.per_tenfold(ratio, growth) == pytest.approx(expected)


def test_every_stage_is_profiled():
    found = scaling.profile("chain", 12, repeats=1)
    assert set(found.seconds) == set(found.peaks) == set(scaling.STAGES)
    assert min(found.peaks.values()) > 0


def test_the_chain_has_a_fibonacci_number_of_solutions():
    assert chain(10).solutions() == (144,)
