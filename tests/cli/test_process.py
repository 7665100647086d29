"""What shows only when the command is a process of its own."""

import os
import random
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from xmdd.cli.workers import in_processes

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")

XMDD = [sys.executable, "-m", "xmdd"]


def finish(*argv, **settings):
    settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | settings
    return subprocess.run([*XMDD, *argv], timeout=60, **settings)


@contextmanager
def on_a_terminal(*argv):
    """The process, and a function that reads its standard error up to some text or to the end."""
    ours, theirs = os.openpty()
    process = subprocess.Popen(
        [*XMDD, *argv],
        stdout=subprocess.DEVNULL,
        stderr=theirs,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(theirs)

    def read(until=None):
        seen = b""
        with suppress(OSError):  # Linux's way to say that every writer has gone.
            while not (until and until in seen) and (block := os.read(ours, 4096)):
                seen += block
        return seen.decode()

    try:
        yield process, read
    finally:
        process.kill()
        process.wait()
        os.close(ours)


def screen(text):
    """The lines that a terminal shows once carriage returns have done their work."""
    lines = []
    for line in text.split("\n"):
        shown = ""
        for part in line.split("\r"):
            shown = part + shown[len(part) :]
        lines.append(shown.rstrip())
    return "\n".join(lines)


@pytest.fixture
def hard(tmp_path):
    """A CNF whose BDD takes far too long to build."""
    rng = random.Random(0)
    clauses = [" ".join(map(str, rng.sample(range(1, 301), 3))) + " 0" for _ in range(900)]
    (tmp_path / "hard.cnf").write_text("\n".join(["p cnf 300 900", *clauses]))
    return str(tmp_path / "hard.cnf")


def test_progress_shows_only_on_a_terminal_and_is_erased():
    with on_a_terminal("synth", "-e", "a & b") as (_, read):
        text = read()
    assert "verifying" in text
    assert screen(text) == finish("synth", "-e", "a & b").stderr.decode()


def test_ctrl_c_ends_a_long_build_by_its_signal(hard, tmp_path):
    words = ("synth", hard, "--strategy", "flow", "-o", str(tmp_path / "o.qasm"))
    with on_a_terminal(*words) as (process, read):
        read(until=b"building")
        process.send_signal(signal.SIGINT)
        assert process.wait(10) == -signal.SIGINT
        assert "Traceback" not in read()
    assert os.listdir(tmp_path) == ["hard.cnf"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_workers_end_with_the_command(hard, tmp_path, number):
    (tmp_path / "easy.cnf").write_text("p cnf 1 1\n1 0\n")
    files = [str(tmp_path / "easy.cnf"), hard, hard, hard]
    words = ("synth", *files, "--strategy", "flow", "-j", "2", "-o", str(tmp_path / "out"))
    with on_a_terminal(*words) as (process, read):
        read(until=b"proved")
        process.send_signal(number)
        assert process.wait(10) == -number
        # The workers share the terminal, so this returns only once they have gone.
        assert "Traceback" not in read()
    assert os.listdir(tmp_path / "out") == ["easy.qasm"]


def test_a_worker_that_dies_loses_only_its_own_item():
    # SIGKILL ends the worker that raises it, and SIGCONT does nothing.
    items = [signal.SIGCONT] * 2 + [signal.SIGKILL] + [signal.SIGCONT] * 5
    outcomes = dict(in_processes(signal.raise_signal, items, jobs=2))
    assert "worker was lost" in str(outcomes.pop(2))
    assert outcomes == dict.fromkeys([0, 1, 3, 4, 5, 6, 7])


@pytest.mark.parametrize("argv", [("synth", "-e", "a"), ("info", "-e", "a"), ("--help",)])
def test_a_closed_pipe_is_no_complaint(argv):
    reader, writer = os.pipe()
    os.close(reader)
    ended = finish(*argv, stdout=writer, env=os.environ | {"PYTHONUNBUFFERED": ""})
    os.close(writer)
    assert (ended.returncode, ended.stderr) == (141, b"")


def test_letters_that_the_terminal_lacks_are_spelled_out_but_data_stays_utf8():
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    assert rb"gr\xf6\xdfe" in finish("info", "-e", "größe", env=ascii_only).stdout
    assert "größe".encode() in finish("draw", "-e", "größe", env=ascii_only).stdout


def test_standard_input_is_a_model_and_is_not_replaced(tmp_path):
    path = Path(tmp_path, "model")
    path.write_text("p cnf 1 1\n1 0\n")
    with path.open() as stream:
        assert b"cx q[0],q[1];" in finish("synth", "-", stdin=stream).stdout
        stream.seek(0)
        assert finish("synth", "-", "-o", str(path), stdin=stream).returncode == 2
    assert path.read_text() == "p cnf 1 1\n1 0\n"


def test_a_small_job_imports_nothing_heavy():
    ended = finish("synth", "-e", "a & b", env=os.environ | {"PYTHONVERBOSE": "1"})
    assert ended.returncode == 0
    assert b"import 'xmdd.cli.synth'" in ended.stderr
    for package in ("dd", "networkx", "numpy", "matplotlib", "multiprocessing", "qiskit", "pyzx"):
        assert f"import '{package}'".encode() not in ended.stderr
