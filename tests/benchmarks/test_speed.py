import pytest

import xmdd
from benchmarks.cases.case import sample
from benchmarks.suites import speed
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
