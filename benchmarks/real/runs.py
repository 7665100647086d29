"""One tool on one problem, in a fresh process, checked before it is counted."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

import xmdd
from benchmarks.real.problems import Problem
from benchmarks.timing import in_fresh_process, peak_megabytes, timed

_CHECKOUT = Path(__file__).parents[2]
MOST_SECONDS = 120


class Peer(NamedTuple):
    name: str
    package: str
    """Its module in `peers` is `with_` and this."""
    measure: bool

    @property
    def python(self) -> str:
        """The interpreter of its environment: `QRISP_PYTHON`, say, or else this one."""
        return os.environ.get(f"{self.package.upper()}_PYTHON", sys.executable)

    def version(self) -> str | None:
        """None if it is not installed."""
        code = f"from importlib.metadata import version; print(version({self.package!r}))"
        if self.package == "abc":
            code = "from benchmarks.comparison.peers import ABC; print(ABC.version() or '')"
        return _run([self.python, "-c", code]).stdout.strip() or None


PEERS = (
    Peer("Qiskit", "qiskit", measure=False),
    Peer("Qrisp", "qrisp", measure=True),
    Peer("qlasskit", "qlasskit", measure=False),
    Peer("Qualtran", "qualtran", measure=True),
    Peer("PennyLane", "pennylane", measure=True),
    Peer("ABC", "abc", measure=True),
)


class Figures(NamedTuple):
    """`check` says how the circuit was found right or, where `t` is None, why there is none."""

    check: str
    t: int | None = None
    cx: int | None = None
    qubits: int | None = None
    ancillas: int | None = None
    t_depth: int | None = None
    seconds: float | None = None
    megabytes: float | None = None


NOT_EXPRESSED = Figures("it cannot express this")


def ours(job: tuple[Problem, int | str, bool]) -> Figures:
    """xmdd on a problem, with so many ancillas and this leave to measure."""
    return in_fresh_process(_ours, *job)


def _ours(problem: Problem, ancillas: Any, measure: bool) -> Figures:
    def build() -> xmdd.Oracle:
        strategy: Any = "netlist" if problem.is_search else "auto"
        oracle = xmdd.synthesize(problem.model(), "bit", ancillas, measure, strategy=strategy)
        _ = oracle.cost
        return oracle

    try:
        seconds, oracle = timed(build)
    except xmdd.BudgetError as refusal:
        return Figures(f"no circuit; it needs {refusal.enough:,} ancillas")
    megabytes = peak_megabytes()
    return _counted(oracle, "proved" if oracle.verify().proved else "sampled", seconds, megabytes)


def theirs(job: tuple[Peer, Problem]) -> Figures:
    """A peer's attempt of the fewest T gates that passes its check."""
    peer, problem = job
    request = [f"benchmarks.real.peers.with_{peer.package}", problem.kind, problem.data]
    try:
        done = _run([peer.python, "-m", "benchmarks.real.worker"], json.dumps(request))
    except subprocess.TimeoutExpired:
        return Figures(f"no answer in {MOST_SECONDS} s")
    if done.returncode:
        return Figures(f"it stopped: {done.stderr.strip().splitlines()[-1:] or done.returncode}")
    found = [_checked(problem.model(), *attempt) for attempt in json.loads(done.stdout)]
    return min(found, key=lambda each: (each.t is None, each.t), default=NOT_EXPRESSED)


def _checked(
    model: xmdd.Model, ancillas: int, gates: Any, t: int | None, seconds: float, megabytes: float
) -> Figures:
    if gates is None:
        qubits = len(model.inputs) + len(model.outputs) + ancillas
        return Figures("formula", t, None, qubits, ancillas, None, seconds, megabytes)
    circuit = tuple(xmdd.Gate(name, tuple(qubits), bit) for name, qubits, bit in gates)
    oracle = xmdd.Oracle(model, "bit", circuit, ancillas, "peer", "t")
    try:
        check = "proved" if oracle.verify(seconds=0).proved else "sampled"
    except xmdd.VerificationError as error:
        return Figures(f"wrong: {str(error).partition(': ')[2].partition(' when ')[0]}")
    except xmdd.UndecidedError:
        check = "unchecked"
    return _counted(oracle, check, seconds, megabytes)


def _counted(oracle: xmdd.Oracle, check: str, seconds: float, megabytes: float) -> Figures:
    c = oracle.cost
    return Figures(check, c.t, c.cx, c.qubits, c.ancillas, c.t_depth, seconds, megabytes)


def _run(command: list[str], text: str = "") -> "subprocess.CompletedProcess[str]":
    return subprocess.run(
        command, input=text, cwd=_CHECKOUT, capture_output=True, text=True, timeout=MOST_SECONDS
    )
