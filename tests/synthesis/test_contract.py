"""What every plan of every strategy promises. A new line of `STRATEGIES` is tested here too."""

from dataclasses import replace
from functools import cache

import pytest

import xmdd
from tests.functions import is_oracle, model_of, random_table, three_cnf
from xmdd.circuit.builder import Builder, estimate_of
from xmdd.circuit.emitter import Emitter
from xmdd.oracle.oracle import oracle_of
from xmdd.synthesis.candidate import Candidate
from xmdd.synthesis.contest import Contest
from xmdd.synthesis.options import Options
from xmdd.synthesis.plan import Prospect
from xmdd.synthesis.search import problem_of
from xmdd.synthesis.strategies import STRATEGIES

MODELS = {
    "constant": lambda: model_of([1, 1]),
    "product": lambda: xmdd.from_expression("a & ~b & c & d & e"),
    "table": lambda: model_of(random_table(1, 5)),
    "words": lambda: model_of(random_table(2, 4, 3), 3),
    "wide table": lambda: model_of(random_table(3, 7)),
    "threshold": lambda: xmdd.from_function(lambda k: k.bit_count() > 3, n=8),
    "clauses": lambda: three_cnf(4, 7, 9),
    "adder": lambda: xmdd.from_program(lambda x, y: x + y, {"x": 4, "y": 4}),
    "factors": lambda: xmdd.from_program(lambda x, y: x * y == 6, {"x": 3, "y": 3}),
}
REQUESTS = [
    Options(),
    Options("phase", 0),
    Options("bit", 2, measure=True),
    Options("phase", 4, objective="cx"),
    Options("phase", "any", measure=True, objective="t_depth"),
    Options("bit", 12, objective="t_depth"),
]


class Verbatim(Emitter):
    """An estimate is of the gates as they are written, before any pair cancels."""

    cancelling = Builder.cancelling


@cache
def problem(name, kind):
    model, options = MODELS[name](), Options(kind)
    return problem_of(model, options.signature(model), options)


@cache
def table(name):
    model = MODELS[name]()
    return [model.evaluate(k) for k in range(2 ** len(model.inputs))]


def candidates(strategy, name, options):
    asked = problem(name, options.kind)
    for offer in strategy.plans(asked, replace(options.budget, is_named=True)):
        for plan in offer.plans() if isinstance(offer, Prospect) else [offer]:
            yield Candidate(asked, strategy.name, plan)


def check(candidate, options):
    plan, block = candidate.plan, candidate.block
    written, qubits = estimate_of(block.gates, block.ancillas), block.specification.signature.qubits
    verbatim = Verbatim(qubits, plan.measure)
    plan.write(verbatim)
    assert plan.estimate(qubits) == estimate_of(verbatim.gates, verbatim.ancillas)
    assert candidate.estimate in (written, plan.estimate(qubits))
    assert all(found <= most for found, most in zip(written, candidate.estimate, strict=True))
    assert all(
        found >= least for found, least in zip(candidate.estimate, plan.lower_bound, strict=True)
    )
    assert block.cost.t <= written.t
    assert all(qubit < block.cost.qubits for gate in block.gates for qubit in gate.qubits)
    assert options.measure or not block.cost.measurements
    if Contest(options.limits.gates).allowed([candidate], options.budget.limit):
        assert options.budget.limit is None or block.ancillas <= options.budget.limit


@pytest.mark.parametrize("strategy", STRATEGIES, ids=lambda each: each.plans.__module__)
def test_every_plan_is_exact_as_dear_as_its_estimate_and_no_cheaper_than_its_bound(strategy):
    proved = set()
    for name in MODELS:
        for options in REQUESTS:
            for candidate in candidates(strategy, name, options):
                if not candidate.is_possible:
                    continue
                check(candidate, options)
                if (key := (name, options.kind, candidate.block.gates)) not in proved:
                    proved.add(key)
                    oracle = oracle_of(candidate.block, options.objective)
                    assert oracle.verify().proved, (name, options)
                    assert is_oracle(oracle, table(name), samples=2), (name, options)
    assert proved, "no model here gets a plan of this strategy"
