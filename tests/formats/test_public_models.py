"""The public files in ../shared/models, against their right answers."""

import pytest

import xmdd
from tests.shared_models import EXPECTED, MODELS, needs_models, solutions, vectors

pytestmark = needs_models

SLOW = {"bench/c499.bench", "cnf/flat50-1.cnf", "cnf/uf50-01.cnf", "aiger/priority.aig"}
MOST_NODES = {"bench/c499.bench": 26_012, "aiger/adder.aig": 5 * 128, "pla/o64.pla": 130}


def has_cudd():
    try:
        import dd.cudd  # noqa: F401
    except ImportError:
        return False
    return True


def case(name):
    is_built = not name.startswith(("dddmp", "json", "truth"))
    is_large = EXPECTED[name]["inputs"] > 20 or (MODELS / name).stat().st_size > 5000
    is_slow = name in SLOW or (is_built and is_large and not has_cudd())
    return pytest.param(name, marks=[pytest.mark.slow] * is_slow)


@pytest.mark.parametrize("name", [case(name) for name in EXPECTED])
def test_a_public_file_has_its_vectors_and_solution_counts(name):
    model = xmdd.load(MODELS / name)
    assert model.solutions() == solutions(name, model.inputs)
    for assignment, outputs in vectors(name, model.inputs):
        assert model.evaluate(assignment) == outputs
    if "names" not in EXPECTED[name]:
        assert len(model.inputs) == EXPECTED[name]["inputs"]
    if name in MOST_NODES and has_cudd():
        assert len(model.bdd) <= MOST_NODES[name]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("blif/s27.blif", "sequential"),
        ("bench/s27.bench", "sequential"),
        ("aiger/toggle-re.aag", "sequential"),
        ("dddmp/cudd_0.add", "an ADD"),
        ("dddmp/dd_sample1.dddmp", "contradicts itself"),
        ("aiger/empty.aag", "no outputs"),
    ],
)
def test_a_public_file_that_is_no_function_is_refused_by_name(name, cause):
    with pytest.raises(xmdd.InputError, match=cause):
        xmdd.load(MODELS / name)


def test_s27_with_its_latches_cut_is_one_function_in_both_formats():
    blif, bench = (xmdd.load(MODELS / f"{f}/s27.{f}", cut_latches=True) for f in ("blif", "bench"))
    assert blif.inputs == bench.inputs == ("G0", "G1", "G2", "G3", "G5", "G6", "G7")
    assert all(blif.evaluate(k) == bench.evaluate(k) for k in range(128))


@pytest.mark.slow
def test_the_large_automotive_model_loads_and_saves(tmp_path):
    model = xmdd.load(MODELS / "dddmp/bdd4va_LargeAutomotive.dddmp")
    assert (len(model.bdd.support()), len(model.bdd) + 1) == (16_640, 49_914)
    xmdd.save(model, tmp_path / "m.json")
    assert xmdd.load(tmp_path / "m.json") == model


@pytest.mark.slow
def test_the_axtls_feature_model_is_built():
    pytest.importorskip("dd.cudd")
    path = MODELS / "cnf/axtls_Berger2013.dimacs"
    model = xmdd.load(path)
    # One solution, found by walking the BDD, must satisfy the file's own clauses.
    bdd, assignment = model.bdd, 0
    edge = bdd.roots[0]
    while node := edge >> 1:
        low, high = (child[node] ^ edge & 1 for child in (bdd.lows, bdd.highs))
        assignment |= bool(high) << bdd.order[bdd.levels[node]]
        edge = high or low
    clauses = [line.split()[:-1] for line in path.read_text().splitlines() if line[0] not in "cp"]
    assert len(clauses) == 2155
    for clause in clauses:
        assert any(assignment >> abs(int(x)) - 1 & 1 == (int(x) > 0) for x in clause)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["max", "voter"])
def test_a_hard_circuits_bdd_is_refused_with_the_limits_name(name):
    model = xmdd.load(MODELS / f"aiger/{name}.aig", limits=xmdd.Limits(effort=20))
    with pytest.raises(xmdd.LimitError, match="--limit effort=N"):
        model.solutions()
