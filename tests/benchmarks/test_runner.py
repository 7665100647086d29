import os
from concurrent.futures import ThreadPoolExecutor

import pytest

import xmdd
from benchmarks.cases.case import function, public_file, sample
from benchmarks.harness import runs
from benchmarks.harness.executors import executor_for
from benchmarks.harness.journal import Journal
from benchmarks.harness.runner import Runner
from benchmarks.harness.runs import Figures
from benchmarks.peers import ESOP

OPTIONS = {"strategy": "paper", "ancillas": 1}
JOBS = [(case, OPTIONS) for case in sample(4, 6)]


def test_a_larger_sample_starts_with_the_smaller_and_another_seed_differs():
    assert sample(6, 9)[:4] == sample(6, 4) != sample(6, 4, seed=1)


def test_small_sizes_are_sampled_in_full():
    assert sorted(case.data["table"] for case in sample(3, 1)) == list(range(256))


def test_a_journal_drops_a_line_that_was_cut_short(tmp_path):
    journal = Journal(tmp_path, "tool", {})
    journal.add("a", [1])
    journal.add("b", [2])
    journal.path.write_bytes(journal.path.read_bytes()[:-3])
    Journal(tmp_path, "tool", {}).add("c", [3])
    assert Journal(tmp_path, "tool", {}).entries == {"a": [1], "c": [3]}


def test_an_interrupted_run_resumes(tmp_path, monkeypatch):
    def interrupted(case, settings, fresh):
        if case == JOBS[4][0]:
            raise KeyboardInterrupt
        return runs.ours(case, settings)

    with monkeypatch.context() as patched:
        patched.setattr("benchmarks.harness.runner.ours", interrupted)
        with pytest.raises(KeyboardInterrupt):
            Runner(tmp_path).ours(JOBS)
    resumed = Runner(tmp_path)
    results = resumed.ours(JOBS)
    assert resumed.computed == 2
    expected = [xmdd.synthesize(case.model(), **OPTIONS).cost for case, _ in JOBS]
    assert [(each.t, each.cx) for each in results] == [(cost.t, cost.cx) for cost in expected]


@pytest.mark.parametrize("change", ["seed", "options", "xmdd", "benchmarks"])
def test_results_of_other_settings_are_not_reused(tmp_path, change):
    Runner(tmp_path).ours(JOBS)
    later, options = Runner(tmp_path), OPTIONS | ({"measure": True} if change == "options" else {})
    later.versions[change] = "newer"
    later.ours([(case, options) for case in sample(4, 6, seed=int(change == "seed"))])
    assert later.computed == len(JOBS)


def test_a_file_that_has_changed_is_measured_again(tmp_path, monkeypatch):
    monkeypatch.setenv("XMDD_MODELS", str(tmp_path))
    counts = []
    for cube in ("11-", "111"):
        (tmp_path / "and.pla").write_text(f".i 3\n.o 1\n{cube} 1\n.e\n")
        counts += [each.t for each in Runner(tmp_path).ours([(public_file("and.pla"), OPTIONS)])]
    assert counts == [7, 15]


def test_a_wrong_circuit_of_ours_ends_the_run(tmp_path, monkeypatch):
    wrong = xmdd.Oracle(JOBS[0][0].model(), "bit", (), 0, "paper", "t")
    monkeypatch.setattr(xmdd, "synthesize", lambda model, **options: wrong)
    with pytest.raises(SystemExit, match="not the oracle"):
        Runner(tmp_path).ours(JOBS[:1])


def test_xmdd_gets_the_ancillas_that_the_peer_used_on_each_case(tmp_path, monkeypatch):
    rivals = iter([Figures("wrong"), *(Figures("proved", 99, ancillas=k) for k in range(3))])
    monkeypatch.setattr("benchmarks.harness.runner.theirs", lambda case, peer, fresh: next(rivals))
    ands = [(function(3, 1 << row), {}) for row in range(4)]
    results = Runner(tmp_path).matched(ESOP._replace(measure=True), ands)
    assert [(each.ancillas, each.check) for each in results] == [
        (None, "not run"),
        (None, "no circuit; it needs 1 ancillas"),
        (1, "proved"),
        (2, "proved"),
    ]
    assert results[3].t == 8


def _circuits(folder, executor):
    jobs = JOBS + [(case, {"ancillas": 3, "measure": True}) for case in sample(5, 4)]
    return [figures[:6] for figures in Runner(folder, executor).ours(jobs)]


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
    assert cluster.scheduler.n_tasks >= 10


def _other_versions():
    return {"xmdd": os.getpid()}


@pytest.mark.slow
def test_a_worker_with_other_code_is_refused(cluster, monkeypatch):
    monkeypatch.setattr("benchmarks.harness.executors.versions", _other_versions)
    with pytest.raises(SystemExit, match="the worker"), executor_for(1, cluster.scheduler_address):
        pass
