import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xmdd
from tests.functions import is_oracle, random_table, tables
from xmdd.synthesis.dont_cares import completions
from xmdd.synthesis.options import Options


def half_free(table, seed):
    free = set(random.Random(seed).sample(range(len(table)), len(table) // 2))
    return [None if k in free else value for k, value in enumerate(table)]


def agrees(model, rows):
    return all(value in (None, model.evaluate(k)) for k, value in enumerate(rows))


@settings(max_examples=40)
@given(tables(6, 3), st.integers(0, 99), st.sampled_from([1, 4, "any", "auto"]))
def test_every_completion_agrees_on_the_rows_that_matter(case, seed, ancillas):
    rows = half_free(case[0], seed)
    model = xmdd.from_truth_table(rows, outputs=[f"f{j}" for j in range(case[1])])
    if model.dont_cares is not None:
        options = Options(ancillas=ancillas)
        chosen = completions(model, options.signature(model), "auto", options.budget)
        assert all(agrees(each, rows) for each in chosen)


@pytest.mark.parametrize("options", [{"ancillas": 1}, {"ancillas": "any", "measure": True}])
def test_free_rows_make_a_table_cheaper(options):
    table = random_table(3, 9)
    rows = half_free(table, 0)
    oracle = xmdd.synthesize(xmdd.from_truth_table(rows), dont_cares=True, **options)
    assert oracle.cost.t <= 0.8 * xmdd.synthesize(xmdd.from_truth_table(table), **options).cost.t
    assert agrees(oracle.model, rows)
    assert is_oracle(oracle, [oracle.model.evaluate(k) for k in range(512)], samples=4)


def test_free_rows_stay_zero_unless_asked():
    oracle = xmdd.synthesize(xmdd.from_truth_table([0, 1, 1, None]))
    assert is_oracle(oracle, [0, 1, 1, 0])


def test_the_guard_of_a_division_is_dropped():
    with pytest.warns(xmdd.InputWarning):
        model = xmdd.from_program(lambda x, y: (x + 1) * (9 // y), {"x": 10, "y": 9})
    options = {"ancillas": "any", "measure": True, "strategy": "netlist"}
    oracle = xmdd.synthesize(model, dont_cares=True, **options)
    assert oracle.cost.t <= xmdd.synthesize(model, **options).cost.t
    assert oracle.verify().proved
