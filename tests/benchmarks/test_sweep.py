import os
from concurrent.futures import ThreadPoolExecutor

import pytest

import xmdd
from benchmarks.comparison import sweep as sweep_module
from benchmarks.comparison.executors import executor_for
from benchmarks.comparison.journal import Journal
from benchmarks.comparison.peers import ABC, Peer
from benchmarks.comparison.results import Result
from benchmarks.comparison.sweep import NO_CIRCUIT, Sweep
from benchmarks.functions import Function, sample

FUNCTIONS = sample(4, 6)
OPTIONS = {"strategy": "paper", "ancillas": 1}


def test_a_larger_sample_starts_with_the_smaller_and_another_seed_differs():
    assert sample(6, 9)[:4] == sample(6, 4) != sample(6, 4, seed=1)


def test_small_sizes_are_sampled_in_full():
    assert sorted(function.table for function in sample(3, 1)) == list(range(256))


def test_a_journal_drops_a_line_that_was_cut_short(tmp_path):
    journal = Journal(tmp_path, "tool", {})
    journal.add("a", [1])
    journal.add("b", [2])
    journal.path.write_bytes(journal.path.read_bytes()[:-3])
    Journal(tmp_path, "tool", {}).add("c", [3])
    assert Journal(tmp_path, "tool", {}).entries == {"a": [1], "c": [3]}


def test_an_interrupted_sweep_resumes(tmp_path, monkeypatch):
    def interrupt(tool, done, total):
        if done == 5:
            raise KeyboardInterrupt

    monkeypatch.setattr(sweep_module, "_BATCH", 2)
    with pytest.raises(KeyboardInterrupt):
        Sweep(tmp_path, 0, progress=interrupt).ours(FUNCTIONS, **OPTIONS)
    resumed = Sweep(tmp_path, 0)
    results = resumed.ours(FUNCTIONS, **OPTIONS)
    assert resumed.computed == 2
    expected = [xmdd.synthesize(function.model(), **OPTIONS).cost for function in FUNCTIONS]
    assert [(each.t, each.cx) for each in results] == [(cost.t, cost.cx) for cost in expected]


@pytest.mark.parametrize("change", ["seed", "options", "xmdd", "benchmarks"])
def test_results_of_other_settings_are_not_reused(tmp_path, change):
    Sweep(tmp_path, 0).ours(FUNCTIONS, **OPTIONS)
    later = Sweep(tmp_path, int(change == "seed"))
    later.versions[change] = "newer"
    later.ours(FUNCTIONS, **OPTIONS, **({"measure": True} if change == "options" else {}))
    assert later.computed == len(FUNCTIONS)


def test_a_wrong_circuit_of_ours_ends_the_sweep(tmp_path, monkeypatch):
    wrong = xmdd.Oracle(FUNCTIONS[0].model(), "bit", (), 0, "paper", "t")
    monkeypatch.setattr("xmdd.integrations.batch.synthesize", lambda model, **options: wrong)
    with pytest.raises(SystemExit, match="not the oracle"):
        Sweep(tmp_path, 0).ours(FUNCTIONS[:1], **OPTIONS)


def test_xmdd_gets_the_ancillas_that_the_peer_used_on_each_function(tmp_path):
    def run(function):
        return Result(99, 99, function.place) if function.place < 3 else Result(fault="wrong")

    ands = [Function(3, place, 0x80) for place in range(4)]
    results = Sweep(tmp_path, 0).matched(ands, Peer("stand-in", ABC, run, measure=True))
    assert [(each.ancillas, each.fault) for each in results] == [
        (None, NO_CIRCUIT),
        (1, ""),
        (2, ""),
        (None, "not run"),
    ]
    assert results[2].t == 8


def _circuits(folder, executor):
    sweep = Sweep(folder, 0, executor)
    return sweep.ours(FUNCTIONS, **OPTIONS), sweep.ours(sample(5, 4), ancillas=3, measure=True)


def test_threads_build_the_circuits_of_one_process(tmp_path):
    with ThreadPoolExecutor(2) as executor:
        assert _circuits(tmp_path / "many", executor) == _circuits(tmp_path / "one", None)


@pytest.mark.slow
def test_local_processes_build_the_circuits_of_one_process(tmp_path):
    with executor_for(2, None) as executor:
        assert _circuits(tmp_path / "many", executor) == _circuits(tmp_path / "one", None)


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as started:
        yield started


@pytest.mark.slow
def test_a_dask_cluster_builds_the_circuits_of_one_process(tmp_path, cluster):
    with executor_for(None, cluster.scheduler_address) as executor:
        spread = _circuits(tmp_path / "many", executor)
    assert spread == _circuits(tmp_path / "one", None)
    assert len({result.digest for results in spread for result in results}) == 10
    assert cluster.scheduler.n_tasks >= 10


def _other_versions():
    return {"xmdd": os.getpid()}


@pytest.mark.slow
def test_a_worker_with_other_code_is_refused(cluster, monkeypatch):
    monkeypatch.setattr("benchmarks.comparison.executors.versions", _other_versions)
    with pytest.raises(SystemExit, match="the worker"), executor_for(1, cluster.scheduler_address):
        pass
