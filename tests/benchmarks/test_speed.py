import pytest

import xmdd
from benchmarks.cases.case import sample
from benchmarks.suites import speed
from xmdd.bdd.managers import new_manager


def test_the_bare_walk_meets_each_node_once():
    (root,) = xmdd.reduce(sample(8, 1)[0].model()).to_bdd(new_manager())
    assert speed.bare_walk(root) == len(root)


@pytest.mark.parametrize(
    ("row", "ours", "theirs", "missed"),
    [
        (speed.faster, 1, 6, False),
        (speed.faster, 1, 4, True),
        (speed.slower, 4, 1, False),
        (speed.slower, 6, 1, True),
    ],
)
def test_a_speed_on_the_wrong_side_of_its_floor_is_marked(row, ours, theirs, missed):
    assert ("MISSED" in row("work", ours, theirs, 5)[3]) == missed
