import pickle
import subprocess
import sys
from functools import partial
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xmdd
from tests.functions import is_oracle, model_of, random_table, tables
from xmdd.circuit.builder import Estimate
from xmdd.synthesis import flow
from xmdd.synthesis.options import Options
from xmdd.synthesis.plan import Prospect
from xmdd.synthesis.planner import Planner
from xmdd.synthesis.problem import Strategy
from xmdd.synthesis.search import problem_of

STRATEGIES = ["paper", "walk", "flow", "network", "netlist"]
kinds, objectives = st.sampled_from(["bit", "phase"]), st.sampled_from(["t", "cx"])


def estimate_and_cost(model, **options):
    """The least estimate on offer, and the cost of the circuit that is then chosen."""
    given = Options(**options)
    problem = problem_of(model, given.signature(model), given)
    planner = Planner(problem, given.budget, given.strategy, given.limits)
    best = planner.contest.best_estimated(given.budget.rank, given.budget.limit)
    if best is None:
        return float("inf"), float("inf")
    return tuple(getattr(p, options["objective"]) for p in (best.estimate, planner.choose().cost))


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_every_function_of_up_to_three_inputs_gets_its_oracle(strategy):
    for n in range(4):
        for bits in range(2**2**n):
            table = [bits >> k & 1 for k in range(2**n)]
            assert is_oracle(xmdd.synthesize(model_of(table), strategy=strategy), table)


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("n", range(4, 11))
def test_random_functions_get_their_oracles(strategy, n):
    table = random_table(n, n)
    oracle = xmdd.synthesize(model_of(table), strategy=strategy)
    assert oracle.verify().proved
    assert is_oracle(oracle, table, samples=3)


@settings(max_examples=120)
@given(
    tables(6, 3),
    kinds,
    st.sampled_from([0, 1, 2, 3, 6, "auto", "any"]),
    st.booleans(),
    objectives,
    st.sampled_from(["auto", *STRATEGIES]),
)
def test_every_option_gives_an_exact_oracle_or_names_a_budget(
    case, kind, budget, measure, objective, strategy
):
    model = model_of(*case)
    try:
        oracle = xmdd.synthesize(model, kind, budget, measure, objective, strategy)
    except xmdd.BudgetError as refusal:
        enough = refusal.enough
        oracle = xmdd.synthesize(model, kind, enough, measure, objective, strategy)
        budget = enough
    assert isinstance(budget, str) or oracle.cost.ancillas <= budget
    assert measure or not oracle.cost.measurements
    assert max((q for gate in oracle.gates for q in gate.qubits), default=-1) < oracle.cost.qubits
    assert oracle.verify().proved
    assert is_oracle(oracle, case[0], samples=8)


@settings(max_examples=15)
@given(tables(7, 2), kinds, objectives)
def test_more_freedom_never_raises_the_estimate_or_the_cost(case, kind, objective):
    found = partial(estimate_and_cost, model_of(*case), kind=kind, objective=objective)
    by_budget = [found(ancillas=budget) for budget in (0, 1, 2, 4, "any")]
    pairs = [*pairwise(by_budget), (by_budget[2], found(ancillas=2, measure=True))]
    pairs += [(found(ancillas=2, strategy=strategy), by_budget[2]) for strategy in STRATEGIES]
    for (estimate, cost), (freer_estimate, freer_cost) in pairs:
        assert freer_estimate <= estimate
        assert freer_cost <= cost


def test_a_plan_that_cancels_well_on_no_ancilla_still_wins_on_more():
    model = xmdd.from_truth_table(0x2020000025250000, n=6)
    costs = [xmdd.synthesize(model, "phase", budget).cost.t for budget in (0, 1, 2, "any")]
    assert costs == sorted(costs, reverse=True)
    assert costs[0] <= 19


@pytest.mark.parametrize("objective", ["t", "cx"])
def test_tradeoffs_run_from_fewest_qubits_to_lowest_cost(objective):
    table = random_table(1, 7)
    front = xmdd.tradeoffs(model_of(table), objective=objective)
    assert len(front) > 3
    for fewer, more in pairwise(oracle.cost for oracle in front):
        assert fewer.qubits < more.qubits
        assert getattr(fewer, objective) > getattr(more, objective)
    assert all(is_oracle(oracle, table, samples=4) for oracle in front)
    assert all(o.cost.ancillas <= 2 for o in xmdd.tradeoffs(model_of(table), ancillas=2))


def test_auto_has_the_least_cost_times_qubits():
    model = model_of(random_table(2, 6))
    volumes = [oracle.cost.t * oracle.cost.qubits for oracle in xmdd.tradeoffs(model)]
    cost = xmdd.synthesize(model).cost
    assert cost.t * cost.qubits == min(volumes)


def test_a_budget_too_small_is_refused_with_one_that_would_do():
    model = xmdd.from_expression("a & b & c")
    with pytest.raises(xmdd.BudgetError, match="ancillas=1 would do") as caught:
        xmdd.synthesize(model, ancillas=0)
    assert pickle.loads(pickle.dumps(caught.value)).enough == 1


def test_a_strategy_that_offers_nothing_is_said_not_to_apply(monkeypatch):
    idle = Strategy("flow", lambda problem, budget: (), chosen_by="flow")
    monkeypatch.setattr("xmdd.synthesis.planner.STRATEGIES", [idle])
    with pytest.raises(xmdd.InputError, match="'flow' has no plan"):
        xmdd.synthesize(xmdd.from_expression("a & b"), strategy="flow")


@pytest.mark.parametrize(("forecast", "is_asked"), [(Estimate(), True), (Estimate(999), False)])
def test_a_prospect_is_followed_up_only_if_its_forecast_leads(monkeypatch, forecast, is_asked):
    asked = []
    prospect = Prospect(forecast, lambda: asked.append(True) or ())
    table = [Strategy("late", lambda *_: [prospect], "late"), Strategy("flow", flow.plans, "flow")]
    monkeypatch.setattr("xmdd.synthesis.planner.STRATEGIES", table)
    assert xmdd.synthesize(xmdd.from_expression("a & b")).strategy == "flow"
    assert bool(asked) == is_asked


def test_billions_of_paths_are_refused_without_being_walked():
    model = xmdd.from_expression(" | ".join(f"a{i} & b{i}" for i in range(40)))
    with pytest.raises(xmdd.LimitError, match=r"limit 'gates'.*strategy='auto'"):
        xmdd.synthesize(model, strategy="paper")
    with pytest.raises(xmdd.LimitError, match="gates=N"):
        xmdd.synthesize(model, limits=xmdd.Limits(gates=100))


@pytest.mark.parametrize(
    "option",
    [
        {"kind": "bits"},
        {"ancillas": -1},
        {"ancillas": 1.5},
        {"ancillas": True},
        {"ancillas": "3"},
        {"measure": "yes"},
        {"objective": "depth"},
        {"strategy": None},
        {"effort": 0},
        {"reorder": "no"},
        {"limits": {}},
    ],
)
def test_a_bad_option_is_named(option):
    with pytest.raises(xmdd.InputError, match=f"{next(iter(option))} must be"):
        xmdd.synthesize(xmdd.from_expression("a"), **option)


def test_a_diagram_is_synthesised_as_its_model():
    model = model_of(random_table(3, 5))
    assert xmdd.synthesize(xmdd.reduce(model)) == xmdd.synthesize(model)


def test_another_process_makes_the_same_circuit():
    call = "xmdd.synthesize(xmdd.from_function(lambda k: k * k % 251 < 99, n=8)).to_qasm()"
    script = f"import sys, xmdd; sys.stdout.write({call})"
    there = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert there == xmdd.synthesize(xmdd.from_function(lambda k: k * k % 251 < 99, n=8)).to_qasm()
