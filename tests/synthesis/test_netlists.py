import random
from dataclasses import replace

import pytest

import xmdd
from tests.functions import is_oracle
from tests.netlists import random_netlist
from xmdd.bdd.tables import variable_table
from xmdd.diagram.linear import to_netlist
from xmdd.netlist.derivation import Step
from xmdd.netlist.optimize.export import netlist_of
from xmdd.netlist.optimize.graph import EditableGraph
from xmdd.netlist.optimize.pairing import with_two_operands
from xmdd.netlist.optimize.refactoring import Refactorer
from xmdd.netlist.optimize.resubstitution import Resubstituter
from xmdd.netlist.optimize.rewriting import Rewriter
from xmdd.netlist.optimize.sweeping import sweep
from xmdd.verify.rewrites import is_derived

FREELY = {"ancillas": "any", "measure": True, "strategy": "netlist"}


def random_model(seed, width, gates):
    netlist = random_netlist(random.Random(seed), width, gates, outputs=1 + seed % 3)
    outputs = tuple(f"f{j}" for j in range(len(netlist.roots)))
    return xmdd.Model(tuple(f"x{i}" for i in range(width)), outputs, logic=netlist)


def table(model):
    return [model.evaluate(k) for k in range(1 << len(model.inputs))]


def each_node(graph, visit):
    for signal in graph.order():
        if graph.references[signal]:
            graph.refresh(signal)
            visit(signal)


PASSES = {
    "rewriting": lambda graph: each_node(graph, Rewriter(graph, 3, or_equal=True).improve),
    "resubstitution": lambda graph: each_node(graph, Resubstituter(graph, 8, True).improve),
    "sweeping": lambda graph: sweep(graph, 300),
    "cones": lambda graph: Refactorer(graph, to_netlist, 1).improve_cones((), 10_000),
    "outputs": lambda graph: Refactorer(graph, to_netlist, 1).improve_outputs((), 10_000),
}


@pytest.mark.parametrize("name", PASSES)
def test_every_pass_keeps_the_function_and_logs_a_proof(name):
    width, saved = 18, 0
    inputs, ones = [variable_table(i, width) for i in range(width)], (1 << (1 << width)) - 1
    for seed in range(12):
        given = with_two_operands(random_model(seed, width, 80).netlist)
        PASSES[name](graph := EditableGraph(given))
        result = netlist_of(graph)
        assert result.simulate(inputs, ones) == given.simulate(inputs, ones)
        assert is_derived(given, (Step(result, rewrites=tuple(graph.rewrites)),), float("inf"))
        saved += given.ands - result.ands
    assert saved > 0


@pytest.mark.parametrize("seed", range(12))
def test_every_budget_gives_an_exact_oracle_within_its_limit(seed):
    model, measure, kind = random_model(seed, 6, 45), seed % 2 == 0, ["bit", "phase"][seed // 6]
    for budget in (0, 2, 4, 8, 30):
        for objective in ("t", "t_depth"):
            try:
                oracle = xmdd.synthesize(model, kind, budget, measure, objective, "netlist")
            except xmdd.BudgetError as refusal:
                budget = refusal.enough
                oracle = xmdd.synthesize(model, kind, budget, measure, objective, "netlist")
            assert oracle.ancillas <= budget
            assert is_oracle(oracle, table(model), samples=6)


def test_a_sum_is_compared_on_one_ancilla():
    model = xmdd.from_program(lambda x, y, z: x + y < z, dict.fromkeys("xyz", 16))
    oracle = xmdd.synthesize(model, ancillas=1, strategy="netlist")
    assert oracle.verify().proved
    assert oracle.cost.t <= 28 * 16


def test_a_budget_above_one_that_fits_fits_too():
    def encrypt(k0, k1):
        x, y = 0x65, 0x74
        for turn in range(6):
            x = ((x >> 3 | x << 5) + y) & 255 ^ (k0, k1)[turn % 2]
            y = (y << 2 | y >> 6) & 255 ^ x
        return (x, y) == (1, 2)

    model = xmdd.from_program(encrypt, {"k0": 8, "k1": 8})
    for budget in range(17, 24):
        assert xmdd.synthesize(model, ancillas=budget, strategy="netlist").ancillas <= budget


@pytest.mark.parametrize(
    ("function", "most"),
    [
        (lambda x, y: (x + y) % 2**12, 11),
        (lambda x, y: x * y, 12 * 12 + 3 * 12),
        (lambda x, y: x**2, 12 * 12 // 2 + 18),
        (lambda x, y: x.bit_count(), 12 - 2),
    ],
)
def test_arithmetic_takes_few_ands(function, most):
    oracle = xmdd.synthesize(xmdd.from_program(function, {"x": 12, "y": 12}), **FREELY)
    assert oracle.verify().proved
    assert oracle.cost.t <= 4 * most


def random_cnf(clauses):
    rng = random.Random(clauses)
    picks = ([f"{rng.choice('~ ')}x{v}" for v in rng.sample(range(40), 3)] for _ in range(clauses))
    return xmdd.from_expression(" & ".join(f"({' | '.join(each)})" for each in picks))


@pytest.mark.parametrize(
    ("ancillas", "measure", "t"), [("any", True, 9), (28, False, 50), (20, False, 150)]
)
def test_a_cnf_costs_a_few_t_for_each_clause(ancillas, measure, t):
    oracle = xmdd.synthesize(random_cnf(150), "phase", ancillas, measure, strategy="netlist")
    assert oracle.verify().proved
    assert oracle.cost.t <= t * 150


@pytest.mark.parametrize("holds", [lambda ones: ones > 6, lambda ones: ones == 4])
def test_a_symmetric_table_is_counted(holds):
    rows = [int(holds(k.bit_count())) for k in range(1 << 13)]
    model = xmdd.from_truth_table(rows)
    wide, narrow = xmdd.synthesize(model, "bit", "any", True), xmdd.synthesize(model, ancillas=5)
    assert wide.cost.t <= 4 * (13 + 4)
    assert narrow.cost.t <= 120 * 13
    assert is_oracle(wide, rows)
    assert is_oracle(narrow, rows)


@pytest.mark.parametrize("lowered", [False, True])
def test_a_wide_circuit_with_one_gate_dropped_is_never_proved(lowered):
    model = xmdd.from_program(lambda x, y: x + y == 2**21 - 2, {"x": 20, "y": 20})
    oracle = xmdd.synthesize(model, ancillas="any", strategy="netlist")
    oracle = oracle.clifford_t() if lowered else oracle
    assert oracle.verify().proved
    for place in random.Random(0).sample(range(len(oracle.gates)), 12):
        mutant = replace(oracle, gates=oracle.gates[:place] + oracle.gates[place + 1 :])
        try:
            is_proved = mutant.verify(seconds=2).proved
        except (xmdd.VerificationError, xmdd.UndecidedError):
            is_proved = False
        assert not is_proved


def test_a_netlist_model_never_builds_its_bdd(tmp_path):
    model = xmdd.from_program(lambda x, y: x * y, {"x": 16, "y": 16})
    oracle = xmdd.synthesize(model, **FREELY)
    oracle.save(tmp_path / "oracle.json")
    loaded = xmdd.load_oracle(tmp_path / "oracle.json")
    assert loaded == oracle
    assert loaded.verify().proved
    assert loaded.model.decode_inputs(model.encode(x=3, y=9)) == {"x": 3, "y": 9}
    assert not {"bdd", "quick_bdd"} & {*vars(model), *vars(loaded.model)}


def test_no_bdd_is_tried_for_a_wide_product_but_one_is_for_its_lowest_bits():
    widths = {"x": 12, "y": 12}
    assert xmdd.from_program(lambda x, y: x * y == 4093 * 3001, widths).recipe.is_slow
    assert xmdd.from_program(lambda x, y: x * y & 7, widths).quick_bdd is not None
