import random
from itertools import pairwise

import pytest

from xmdd.synthesis.pebbling.fronts import matched, undominated


def random_points(seed, most):
    rng = random.Random(seed)
    widths = [rng.randint(0, most) for _ in range(most)]
    return [(qubits, 3 * (most - qubits) + rng.randrange(12)) for qubits in widths]


def cheapest(points, budget):
    return min((cost for qubits, cost in points if qubits <= budget), default=None)


@pytest.mark.parametrize("seed", range(10))
def test_a_narrow_front_has_the_best_point_for_every_budget_and_no_other(seed):
    points = random_points(seed, 16)
    front = undominated(points)
    assert all(cheapest(front, budget) == cheapest(points, budget) for budget in range(17))
    assert all(a[0] < b[0] and a[1] > b[1] for a, b in pairwise(front))


@pytest.mark.parametrize("seed", range(5))
def test_a_wide_front_is_short_and_wastes_at_most_a_tenth_of_the_qubits(seed):
    points = random_points(seed, 500)
    front = undominated(points)
    assert len(front) < 100
    assert front[0] == min(points)
    assert front[-1][1] == cheapest(points, 500)
    assert all(cheapest(front, 1.1 * qubits) <= cost for qubits, cost in points)


def test_the_first_of_equal_points_stays():
    assert undominated([(2, 5, "z"), (2, 5, "a"), (3, 5, "b")]) == [(2, 5, "z")]


@pytest.mark.parametrize("seed", range(10))
def test_matching_pairs_the_best_points_of_each_budget_that_fits_both(seed):
    first, second = undominated(random_points(seed, 16)), undominated(random_points(~seed * 7, 12))
    budgets = sorted({qubits for qubits, _ in first + second}, reverse=True)
    costs = [(budget, cheapest(first, budget), cheapest(second, budget)) for budget in budgets]
    found = [(budget, one[1], other[1]) for budget, one, other in matched(first, second)]
    assert found == [each for each in costs if None not in each]


def test_nothing_matches_an_empty_front():
    assert list(matched([], [(1, 1)])) == list(matched([(1, 1)], [])) == []
