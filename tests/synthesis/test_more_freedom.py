"""On a small function, more ancillas, leave to measure, or asking for a count never raise it."""

from math import inf

import pytest

import xmdd
from tests.functions import model_of, random_table, three_cnf

MODELS = {
    "product": lambda: xmdd.from_program(lambda x, y: x * y == 8, {"x": 3, "y": 3}),
    "sum": lambda: xmdd.from_program(lambda x, y: x + y, {"x": 4, "y": 3}),
    "clauses": lambda: three_cnf(1, 8, 12),
    "table": lambda: model_of(random_table(5, 4, 2), 2),
}


def count(model, objective, **options):
    try:
        return getattr(xmdd.synthesize(model, objective=objective, **options).cost, objective)
    except xmdd.BudgetError:
        return inf


@pytest.mark.parametrize("objective", ["t", "cx", "t_depth"])
@pytest.mark.parametrize("name", MODELS)
def test_more_ancillas_or_leave_to_measure_never_cost_more(name, objective):
    model, options = MODELS[name](), {"kind": "phase", "controls": 1, "strategy": "netlist"}
    budgets = (2, 5, 8, 9, 10, "any")
    counts = [count(model, objective, ancillas=each, **options) for each in budgets]
    assert counts == sorted(counts, reverse=True)
    assert counts[-1] < inf
    assert count(model, objective, ancillas=9, measure=True, **options) <= counts[3]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("ancillas", ["auto", 6])
def test_asking_for_few_cx_never_gives_more_than_the_default(seed, ancillas):
    model = three_cnf(seed, 8, 20)
    default = xmdd.synthesize(model, ancillas=ancillas).cost
    assert count(model, "cx", ancillas=ancillas) <= default.cx
