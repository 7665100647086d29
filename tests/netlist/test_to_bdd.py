"""Variable orders, limits on effort, and sameness from one process to the next."""

import os
import subprocess
import sys

import pytest
from dd import autoref

import xmdd
from tests.formats.samples import load
from tests.netlist.circuits import adder, multiplier
from xmdd import LimitError, Limits
from xmdd.support import progress


def test_an_adder_is_interleaved_while_its_inputs_keep_the_files_order(tmp_path):
    model = load(tmp_path, "bench", adder(24))
    assert model.inputs[:2] == ("a0", "a1")
    assert len(model.bdd) <= 5 * 24
    assert model.evaluate(9_000_001 << 24 | 7_654_321) == 16_654_322


def test_far_apart_inputs_of_a_cube_are_brought_together(tmp_path):
    cubes = [("-" * i + "1" + "-" * (39 - i)) * 2 + " 1" for i in range(40)]
    model = load(tmp_path, "pla", "\n".join([".i 80", ".o 1", *cubes]))
    assert (len(model.bdd), model.solutions()) == (80, (4**40 - 3**40,))


def test_only_the_picked_outputs_are_built(tmp_path):
    limits = Limits(effort=1)
    with pytest.raises(LimitError, match=r"m\.bench: \d+% of the way.*--limit effort=N"):
        load(tmp_path, "bench", multiplier(24), limits=limits).solutions()
    model = load(tmp_path, "bench", multiplier(24), outputs=[0, 1, 2], limits=limits)
    assert model.bdd.evaluate(7 << 24 | 3) == 21 % 8


def test_a_bdd_that_outgrows_the_node_limit_is_refused(tmp_path):
    with pytest.raises(LimitError, match=r"too many nodes.*--limit nodes=N"):
        load(tmp_path, "bench", multiplier(24), limits=Limits(nodes=500)).solutions()


def test_a_build_reports_its_progress_and_can_be_interrupted(tmp_path):
    reports = []

    def listener(task, done, total):
        reports.append((task, done, total))
        if len(reports) == 3:
            raise KeyboardInterrupt

    with progress.listening(listener), pytest.raises(KeyboardInterrupt):
        load(tmp_path, "bench", multiplier(24)).solutions()
    assert all("building" in task and 0 < done < total for task, done, total in reports)


def test_a_trial_gives_up_on_a_multiplier_but_not_on_an_adder(tmp_path):
    assert load(tmp_path, "bench", multiplier(24)).quick_bdd is None
    assert load(tmp_path, "bench", adder(8)).quick_bdd == load(tmp_path, "bench", adder(8)).bdd


def test_dd_autoref_has_the_private_parts_that_bounded_sifting_uses():
    manager = autoref.BDD()
    manager.declare("a", "b")
    function = manager.add_expr("a & b")
    nodes_at = manager._bdd._levels()
    assert sorted(nodes_at) == [0, 1]
    assert abs(int(function)) in nodes_at[0]
    assert manager._bdd.max_nodes > len(manager)


@pytest.mark.parametrize("text", ["a & ~b | c ^ d", "d ^ b", "a & ~a", "c | a & b | ~c & d"])
def test_a_tabulated_bdd_is_the_one_that_dd_builds(text, monkeypatch):
    tabulated = xmdd.from_expression([text, "~b"], inputs=list("abcd")).bdd
    monkeypatch.setattr("xmdd.netlist.to_bdd._MOST_TABULATED", 0)
    assert tabulated == xmdd.from_expression([text, "~b"], inputs=list("abcd")).bdd


def run_python(code, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | environment, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.parametrize("setup", ["pass", "sys.modules['dd.cudd'] = None"])
def test_every_process_builds_the_same_bdd_with_cudd_or_without(tmp_path, setup):
    path = tmp_path / "m.bench"
    path.write_text(multiplier(5))
    code = f"import sys, xmdd; {setup}; m = xmdd.load({str(path)!r}); "
    code += "print(m.evaluate(7 << 5 | 3), vars(m.bdd))"
    first, second = (run_python(code, PYTHONHASHSEED=seed) for seed in "12")
    assert first == second
    assert first.startswith("21 ")


def test_a_dump_is_read_without_importing_dd_or_numpy(tmp_path):
    xmdd.save(xmdd.from_truth_table(0xE8, n=3), tmp_path / "m.dddmp")
    code = f"import sys, xmdd; xmdd.load({str(tmp_path / 'm.dddmp')!r}); "
    assert run_python(code + "print({'dd', 'numpy'} & set(sys.modules))") == "set()\n"


@pytest.mark.slow
def test_cudd_gets_the_stack_that_a_deep_bdd_needs():
    pytest.importorskip("dd.cudd")
    pytest.importorskip("resource")
    code = """
import resource, xmdd
resource.setrlimit(resource.RLIMIT_STACK, (1 << 20, resource.getrlimit(resource.RLIMIT_STACK)[1]))
names = [f"a{i}" for i in range(41_000)]
model = xmdd.from_expression(f"({'&'.join(names)}) ^ ({'^'.join(names)})")
print(model.solutions()[0] - 2**40_999)
"""
    assert run_python(code) == "1\n"
