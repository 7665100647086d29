"""Floors on the costs of tables and model files, and what the strategies promise."""

from itertools import permutations
from statistics import mean

import pytest

import xmdd
from benchmarks.cases.builders import two_numbers
from benchmarks.suites.comparison.published import MEANS
from tests.functions import is_oracle, model_of, random_table
from tests.shared_models import MODELS, needs_models
from xmdd.bdd.managers import new_manager

ONE_ANCILLA = {
    4: (30, 35),
    5: (75, 80),
    6: (165, 170),
    7: (350, 350),
    8: (610, 690),
    9: (1080, 1300),
    10: (2100, 2450),
}
"""The most T and CX, as means over random functions of that many inputs."""
MORE_ROOM = {
    ("n", False): {6: 84, 8: 263, 10: 977},
    ("n", True): {8: 200, 10: 760},
    ("any", False): {6: 84, 8: 200, 10: 440},
    ("any", True): {6: 44, 8: 104, 10: 228},
}
"""The most T, by ancillas and measurement."""
PAPER_T = {n: t for n, t in MEANS["XMDD", "t"].items() if n >= 4}
"""The published means."""
FILE_ANDS = {"aiger/ctrl.aig": 39, "aiger/int2float.aig": 81, "truth/ex08.truth": 81}
"""Each file may need 4 T for each of these ANDs, and 5% more."""


def proved_cost(model, **options):
    oracle = xmdd.synthesize(model, **options)
    assert oracle.verify().proved
    return oracle.cost


def random_costs(n, **options):
    return [proved_cost(model_of(random_table(seed, n)), **options) for seed in range(8)]


@pytest.mark.parametrize("n", ONE_ANCILLA)
def test_one_ancilla_meets_its_floors(n):
    costs = random_costs(n, ancillas=1)
    assert mean(cost.t for cost in costs) <= ONE_ANCILLA[n][0]
    assert mean(cost.cx for cost in costs) <= ONE_ANCILLA[n][1]


@pytest.mark.parametrize(("budget", "measure"), MORE_ROOM)
def test_more_room_meets_its_floors(budget, measure):
    for n, floor in MORE_ROOM[budget, measure].items():
        costs = random_costs(n, ancillas=n if budget == "n" else budget, measure=measure)
        assert mean(cost.t for cost in costs) <= floor


@pytest.mark.parametrize("n", PAPER_T)
def test_the_papers_algorithm_is_no_dearer_than_published(n):
    assert mean(cost.t for cost in random_costs(n, ancillas=1, strategy="paper")) <= PAPER_T[n]


@needs_models
@pytest.mark.parametrize("name", FILE_ANDS)
def test_real_models_meet_their_floors(name):
    cost = proved_cost(xmdd.load(MODELS / name), ancillas="any", measure=True)
    assert cost.t <= 4.2 * FILE_ANDS[name]


@pytest.mark.parametrize("w", [2, 3, 8])
def test_equality_peels_down_to_an_and(w):
    equal = two_numbers("=", w)
    assert proved_cost(equal, ancillas="any", measure=True).t <= 4 * (w - 1)
    assert proved_cost(equal, ancillas=1).t <= 8 * w - 9


@pytest.mark.parametrize("low_bit_on_top", [False, True])
def test_a_comparator_takes_one_and_a_bit_and_works_in_place(low_bit_on_top):
    greater = two_numbers(">", 16)
    if low_bit_on_top:
        manager = new_manager()
        manager.declare(*(f"{name}{bit}" for bit in range(16) for name in "xy"))
        (greater,) = xmdd.reduce(greater).to_bdd(manager)
    assert proved_cost(greater, ancillas="any", measure=True).t <= 4 * 16
    assert proved_cost(greater, ancillas=1).t <= 8 * 16


@pytest.mark.parametrize("strategy", ["auto", "paper", "walk", "flow", "network"])
def test_an_affine_function_needs_no_t_gate_and_no_ancilla(strategy):
    model = xmdd.from_expression("~" + " ^ ".join(f"x{i}" for i in range(50)))
    cost = proved_cost(model, ancillas=0, strategy=strategy)
    assert (cost.t, cost.cx) == (0, 50)


def test_a_quadratic_function_costs_four_t_for_each_pair_of_its_normal_form():
    model = xmdd.from_expression(" ^ ".join(f"x{i} & x{j}" for i in range(12) for j in range(i)))
    assert proved_cost(model, ancillas=0).t <= 4 * 6 + 3


@pytest.mark.parametrize("marked", [(3, 77, 200, 301), tuple(range(0, 512, 3))[1:]])
def test_an_even_number_of_solutions_needs_no_ancilla(marked):
    assert proved_cost(xmdd.from_function(lambda k: k in marked, n=9), ancillas=0).ancillas == 0


def test_billions_of_paths_fit_a_tight_budget_at_a_small_multiple_of_the_cost():
    model = xmdd.from_expression(" | ".join(f"a{i} & b{i}" for i in range(40)))
    assert xmdd.reduce(model).paths > 10**9
    assert proved_cost(model, ancillas=3).t <= 4 * proved_cost(model, ancillas="any").t


@pytest.mark.parametrize(("kind", "ancillas"), [("bit", 1), ("phase", 1), ("bit", 3)])
def test_a_table_too_wide_for_one_itinerary_is_folded(kind, ancillas):
    table = random_table(0, 12)
    oracle = xmdd.synthesize(model_of(table), kind, ancillas)
    assert oracle.verify().proved
    assert is_oracle(oracle, table, samples=2)
    assert oracle.cost.t <= 1.3 * len(table)


def test_a_look_up_table_is_no_dearer_than_unary_iteration():
    model = model_of(random_table(0, 6, outputs=24), 24)
    assert proved_cost(model, ancillas=5, measure=True).t <= 4 * (2**6 - 6 - 1)


def test_the_order_search_finds_the_papers_best_order():
    table = random_table(11, 4)
    reordered = (
        [table[sum((k >> i & 1) << place for i, place in enumerate(order))] for k in range(16)]
        for order in permutations(range(4))
    )
    costs = [proved_cost(model_of(each), strategy="paper").t for each in reordered]
    searched = xmdd.synthesize(model_of(table), strategy="paper", reorder=True)
    assert is_oracle(searched, table)
    assert searched.cost.t == min(costs) < costs[0]


@pytest.mark.parametrize("strategy", ["paper", "walk", "flow"])
def test_thousands_of_levels_need_no_recursion(strategy):
    model = xmdd.from_expression(" | ".join(f"x{i}" for i in range(1200)))
    oracle = xmdd.synthesize(model, ancillas=1 if strategy == "walk" else "any", strategy=strategy)
    assert oracle.verify().proved


def test_small_cases_get_the_gates_that_one_would_write():
    def gates(source):
        return [(gate.name, *gate.qubits) for gate in xmdd.synthesize(source).gates]

    assert gates(xmdd.from_expression("p | ~p")) == [("x", 1)]
    assert gates(xmdd.from_truth_table([1])) == [("x", 0)]
    assert gates(xmdd.from_expression("p & p & (q ^ q ^ p)")) == [("cx", 0, 2)]
    assert xmdd.synthesize(xmdd.from_expression("(p & q) | (~p & ~q)")).cost.t == 0
