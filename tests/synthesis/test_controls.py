import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xmdd
from tests.functions import is_oracle, model_of, random_table, tables

STRATEGIES = ["auto", "paper", "walk", "flow", "network", "netlist"]


def controlled(table, controls):
    enabled = 2**controls - 1
    rows = range(len(table) << controls)
    return [table[k >> controls] if k & enabled == enabled else 0 for k in rows]


@settings(max_examples=40)
@given(
    tables(4, 3),
    st.integers(1, 3),
    st.sampled_from(["bit", "phase"]),
    st.sampled_from([1, 3, "auto", "any"]),
    st.booleans(),
    st.sampled_from(STRATEGIES),
)
def test_a_controlled_oracle_acts_only_where_every_control_is_1(
    case, controls, kind, budget, measure, strategy
):
    options = {"measure": measure, "strategy": strategy, "controls": controls}
    try:
        oracle = xmdd.synthesize(model_of(*case), kind, budget, **options)
    except xmdd.BudgetError as refusal:
        budget = refusal.enough
        oracle = xmdd.synthesize(model_of(*case), kind, budget, **options)
    assert isinstance(budget, str) or oracle.cost.ancillas <= budget
    assert oracle.verify().proved
    assert is_oracle(oracle, controlled(case[0], controls), samples=12)


@pytest.mark.parametrize("kind", ["bit", "phase"])
@pytest.mark.parametrize("controls", [1, 4])
def test_controls_cost_a_few_t_gates_each(kind, controls):
    model = model_of(random_table(5, 7))
    plain = xmdd.synthesize(model, "bit", "any", measure=True)
    oracle = xmdd.synthesize(model, kind, "any", measure=True, controls=controls)
    assert oracle.cost.t <= plain.cost.t + 4 * controls


def test_controls_take_a_name_that_no_input_has():
    oracle = xmdd.synthesize(xmdd.from_expression("control & a"), controls=2)
    assert len(set(oracle.inputs)) == 4
    assert oracle.inputs[2:] == ("control", "a")
