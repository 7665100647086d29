from math import factorial
from unittest.mock import patch

import pytest

import xmdd
from benchmarks.cases.case import function, sample
from benchmarks.suites import paper_gap
from benchmarks.suites.comparison.trials import BEST_ORDER_OPTIONS
from xmdd.synthesis import paper
from xmdd.synthesis.ordering import cheapest_order


@pytest.mark.parametrize("n", [3, 4, 5, 6, pytest.param(7, marks=pytest.mark.slow)])
def test_the_best_order_is_sought_among_all_orders(n):
    orders = set()

    def noting(task, cost, work):
        return cheapest_order(task, lambda each: orders.add(tuple(each.bdd.order)) or 0, work)

    case = function(3, 0xE8) if n == 3 else sample(n, 1)[0]
    with patch.object(paper, "cheapest_order", noting):
        xmdd.synthesize(case.model(), **BEST_ORDER_OPTIONS)
    assert len(orders) == factorial(n)


def test_a_conjunction_is_traced_as_one_mcx():
    case = function(5, 1 << 31)
    assert paper_gap.traced(case)[1] == [5]
    assert paper_gap.our_counts(case) == [31, 31, 31, 54]
