import multiprocessing
import pickle
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace

import pytest
from dd import autoref

import xmdd

TABLES = [xmdd.from_truth_table(table, n=3) for table in range(0, 256, 23)]


def mixed_items(folder):
    """One item of each kind, with the models that they stand for; None where one must fail."""
    manager = autoref.BDD()
    manager.declare("a", "b")
    function = manager.add_expr(r"a /\ ~b")
    (folder / "good.cnf").write_text("p cnf 2 1\n1 2 0\n")
    (folder / "short.cnf").write_text("p cnf 2 2\n1 2 0\n")
    return [
        (TABLES[3], TABLES[3]),
        (folder / "short.cnf", None),
        (xmdd.reduce(TABLES[5]), TABLES[5]),
        (function, xmdd.from_bdd(function)),
        (lambda: "no model, and no pickle", None),
        (str(folder / "good.cnf"), xmdd.load(folder / "good.cnf")),
    ]


def check_mixed_items(folder, executor):
    items, models = zip(*mixed_items(folder), strict=True)
    outcomes = xmdd.synthesize_many(items, executor, verify=True, kind="phase")
    for outcome, model in zip(outcomes, models, strict=True):
        if model is None:
            assert isinstance(outcome, xmdd.InputError)
        else:
            expected = xmdd.synthesize(model, kind="phase")
            assert (outcome, outcome.cost) == (expected, expected.cost)
    assert "short.cnf" in str(outcomes[1])
    [refusal] = xmdd.synthesize_many([xmdd.from_expression("a & b & c")], executor, ancillas=0)
    assert (type(refusal), refusal.enough) == (xmdd.BudgetError, 1)


def test_failures_stand_in_their_place_without_an_executor(tmp_path):
    check_mixed_items(tmp_path, None)


def test_threads_give_the_circuits_of_one_process(tmp_path):
    with ThreadPoolExecutor(2) as executor:
        check_mixed_items(tmp_path, executor)


def test_processes_give_the_circuits_of_one_process(tmp_path):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        check_mixed_items(tmp_path, executor)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_circuits_of_one_process(tmp_path):
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, local_directory=tmp_path, **settings) as cluster,
        distributed.Client(cluster) as client,
    ):
        check_mixed_items(tmp_path, client.get_executor())
        alone = xmdd.synthesize_many(TABLES)
        assert xmdd.synthesize_many(TABLES * 25, client.get_executor()) == alone * 25
        with pytest.raises(xmdd.InputError, match="get_executor"):
            xmdd.synthesize_many(TABLES, client)


class Fragile(Executor):
    """Counts its tasks, and loses each one that holds the word "fatal"."""

    tasks = 0

    def submit(self, task):
        self.tasks += 1
        future = Future()
        if b"fatal" in pickle.dumps(task):
            future.set_exception(OSError("killed"))
        else:
            future.set_result(task())
        return future


def test_small_items_travel_together_and_a_lost_one_loses_no_other():
    models = [xmdd.from_expression("a")] * 520
    models[77] = xmdd.from_expression("fatal")
    executor = Fragile()
    outcomes = xmdd.synthesize_many(models, executor, strategy="paper")
    assert executor.tasks < len(models) / 3
    assert "killed" in str(outcomes.pop(77))
    assert {outcome.gates for outcome in outcomes} == {(xmdd.Gate("cx", (0, 1)),)}


def test_progress_counts_every_model():
    calls = []
    xmdd.synthesize_many(iter(TABLES[:3]), progress=lambda *call: calls.append(call))
    assert calls == [(1, 3), (2, 3), (3, 3)]


def test_a_wrong_oracle_is_reported_only_if_verification_is_asked_for(monkeypatch):
    model = xmdd.from_expression("a")
    wrong = xmdd.Oracle(model, "bit", (), 0, "walk", "t")
    monkeypatch.setattr("xmdd.integrations.batch.synthesize", lambda model: wrong)
    assert xmdd.synthesize_many([model]) == [wrong]
    [error] = xmdd.synthesize_many([model], verify=True)
    assert pickle.loads(pickle.dumps(error)).counterexample["a"] == 1


@pytest.mark.parametrize(
    ("models", "options", "fault"),
    [
        ("model.pla", {}, "list of models"),
        (TABLES[0], {}, "list of models"),
        (TABLES, {"executor": 4}, "Executor"),
        (TABLES, {"progress": True}, "function of"),
        (TABLES, {"ancilas": 1}, "'ancilas' is no option"),
        (TABLES, {"ancillas": -1}, "ancillas must be"),
    ],
)
def test_a_bad_argument_is_raised_and_not_returned(models, options, fault):
    with pytest.raises(xmdd.InputError, match=fault):
        xmdd.synthesize_many(models, **options)


def test_the_caller_can_tell_how_each_oracle_was_verified():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        [oracle] = xmdd.synthesize_many(TABLES[3:4], executor, verify=True)
    assert oracle.verification.proved
    assert replace(oracle, gates=()).verification is None
    assert xmdd.synthesize_many(TABLES[3:4])[0].verification is None
