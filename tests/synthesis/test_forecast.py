from functools import partial

import pytest

from tests.functions import random_table
from xmdd.synthesis.dense.layout import write_layout
from xmdd.synthesis.dense.shortlist import shortlist
from xmdd.synthesis.plan import Plan


@pytest.mark.parametrize("measure", [False, True])
def test_a_forecast_is_near_the_tally(measure):
    table = sum(bit << k for k, bit in enumerate(random_table(0, 8)))
    layouts = [each for each in shortlist(8, 1, False, measure, "t") if each[0].extra]
    assert len(layouts) > 5
    for layout, expected in layouts:
        write = partial(write_layout, layout, expected.ancillas, list(range(8)), [(8, table)])
        tally = Plan(write, measure).estimate(9)
        assert tally.ancillas <= expected.ancillas
        assert tally.t == pytest.approx(expected.t, rel=0.2)
