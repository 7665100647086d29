from math import inf
from random import Random

import pytest

from tests.verify.graphs import random_graph
from xmdd.verify.kit import solver as kit_solver
from xmdd.verify.kit.graph import XorAndGraph
from xmdd.verify.kit.solver import PATIENT, GraphSolver
from xmdd.verify.specification import OutOfRoomError


@pytest.mark.parametrize("seed", range(5))
def test_the_solver_answers_as_the_truth_tables_do(seed):
    rng = Random(seed)
    graph, pool = random_graph(rng, width=4)
    solver = GraphSolver(graph, inf)
    for _ in range(200):
        (a, s), (b, t) = rng.sample(pool, 2)
        assert solver.are_equal(a, b, PATIENT) == (s == t)
        assert solver.can_be_true([a, b], PATIENT) == bool(s | t)
        assert not s | t or (s | t) >> solver.assignment() & 1


def test_a_free_signal_hides_an_equality_until_it_is_noted():
    graph = XorAndGraph(2)
    both = graph.append(False, (2, 4))
    again = graph.append(False, (both, 2))
    assert GraphSolver(graph, inf).are_equal(both, again, PATIENT)
    solver = GraphSolver(graph, inf, free=[both >> 1])
    assert not solver.are_equal(both, again, PATIENT)
    solver.note_equal(both, again)
    assert solver.are_equal(both, again, PATIENT)


def test_a_query_ends_with_its_conflicts_or_at_the_deadline(monkeypatch):
    budgets = []
    monkeypatch.setattr(
        kit_solver, "solve_limited", lambda *_, conflicts: budgets.append(conflicts)
    )
    graph = XorAndGraph(2)
    assert not GraphSolver(graph, inf).are_equal(2, 2, conflicts=25_000)
    assert sum(budgets) == 25_000
    assert GraphSolver(graph, inf).can_be_true([2], conflicts=1) is None
    with pytest.raises(OutOfRoomError):
        GraphSolver(graph, -inf).are_equal(2, 2, PATIENT)
