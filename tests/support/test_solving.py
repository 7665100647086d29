"""Real signals, sent to a process of our own while it is inside the SAT solver."""

import os
import signal
import subprocess
import sys
import threading
from itertools import combinations
from pathlib import Path

import pytest
from pysat.solvers import Glucose4

from xmdd.support.solving import solve_limited

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 120
"""Seconds after which a process counts as hung. The endless problem would take years."""
needs_signals = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")

PRELUDE = """
import signal, sys, threading
from tests.support.test_solving import Announcing, pigeonhole, solve_limited
signal.signal(signal.SIGINT, signal.default_int_handler)
endless = Announcing(bootstrap_with=pigeonhole(20))
"""


class Announcing(Glucose4):
    """Prints a line once it has been inside the native call for a moment."""

    def solve_limited(self, *arguments, **options):
        threading.Timer(0.2, os.write, (1, b"solving\n")).start()
        return super().solve_limited(*arguments, **options)


def pigeonhole(holes):
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    clashes = [
        [-a, -b] for one, other in combinations(seats, 2) for a, b in zip(one, other, strict=True)
    ]
    return seats + clashes


def interrupted(script, times=1):
    """The status and the printed words of a script that gets SIGINT whenever it is solving."""
    command = [sys.executable, "-c", PRELUDE + script]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        watchdog = threading.Timer(PATIENCE, process.kill)
        watchdog.start()
        words = []
        for line in process.stdout:
            if line == "solving\n" and times:
                times -= 1
                process.send_signal(signal.SIGINT)
            else:
                words += line.split()
        watchdog.cancel()
    return process.returncode, words


@pytest.mark.parametrize("conflicts", [None, 10, 100_000])
def test_the_answer_is_the_solvers(conflicts):
    with Glucose4(bootstrap_with=[[1, 2]]) as solver:
        assert solve_limited(solver, (-1,), conflicts=conflicts) is True
        assert solver.get_model() == [-1, 2]
        assert solve_limited(solver, (-1, -2), conflicts=conflicts) is False


def test_a_budget_that_runs_out_gives_none():
    with Glucose4(bootstrap_with=pigeonhole(12)) as solver:
        assert solve_limited(solver, conflicts=10) is None
        solver.prop_budget(1000)
        assert solve_limited(solver) is None


def test_an_error_of_the_solver_reaches_the_caller():
    with Glucose4() as solver, pytest.raises(TypeError):
        solve_limited(solver, ["no literal"])


def test_a_system_with_no_thread_to_spare_still_gets_an_answer(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with Glucose4(bootstrap_with=pigeonhole(3)) as solver:
        assert solve_limited(solver) is False


@needs_signals
def test_ctrl_c_raises_keyboard_interrupt_each_time_and_leaves_the_signal_as_it_was():
    script = """
for _ in range(2):
    try:
        solve_limited(endless)
    except KeyboardInterrupt:
        print("stopped", flush=True)
print(signal.SIGINT in signal.pthread_sigmask(signal.SIG_BLOCK, []))
print(solve_limited(endless, [1, 21]))
try:
    signal.raise_signal(signal.SIGINT)
except KeyboardInterrupt:
    print("handled")
"""
    assert interrupted(script, times=2) == (0, ["stopped", "stopped", "False", "False", "handled"])


@needs_signals
def test_the_users_handler_runs_inside_the_call_and_may_end_it():
    script = """
signal.signal(signal.SIGINT, lambda *_: sys.exit(7))
solve_limited(endless)
"""
    assert interrupted(script) == (7, [])


@needs_signals
@pytest.mark.parametrize(
    ("handler", "heard"), [("signal.SIG_IGN", []), ("lambda *_: print('heard')", ["heard"])]
)
def test_a_signal_that_raises_nothing_lets_the_solver_spend_its_budget(handler, heard):
    script = f"""
signal.signal(signal.SIGINT, {handler})
print(solve_limited(endless, conflicts=30_000), endless.accum_stats()["conflicts"] >= 30_000)
"""
    assert interrupted(script) == (0, [*heard, "None", "True"])


@needs_signals
def test_the_main_thread_hears_ctrl_c_while_another_thread_solves():
    script = """
worker = threading.Thread(target=lambda: print(solve_limited(endless)))
try:
    worker.start()
    threading.Event().wait()
except KeyboardInterrupt:
    print("stopped")
    endless.interrupt()
"""
    assert interrupted(script) == (0, ["stopped", "None"])


@needs_signals
def test_the_command_ends_by_the_signal_which_a_shell_reports_as_130():
    script = """
import xmdd.cli, xmdd.netlist.graph
xmdd.netlist.graph.NetlistBuilder.finish = lambda *_: solve_limited(endless)
sys.argv = ["xmdd", "synth", "-e", "a & b"]
sys.exit(xmdd.cli.main())
"""
    assert interrupted(script) == (-signal.SIGINT, [])
