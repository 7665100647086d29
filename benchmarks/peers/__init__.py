"""The other tools, and the one interface to them.

A tool has a module `with_NAME`, with a function for each kind of case that it can express. That
takes the case's data and the peer's settings, and yields `Attempt`s at a bit oracle: one for each
way worth trying. Only ABC's module imports xmdd, so the others can run in their own environments.
"""

import os
import shutil
import subprocess
import sys
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from typing import Any, NamedTuple

from benchmarks.harness.timing import cpu_seconds, peak_megabytes
from benchmarks.harness.worker import in_fresh_process

ABC_PROGRAM = "berkeley-abc"
PlainGate = tuple[str, list[int], int | None]
"""A gate as `xmdd.Gate` has it."""


class Attempt(NamedTuple):
    """Gates on the inputs, the outputs and the ancillas, for the harness to check and count.

    Without gates, the peer gives its own counts, and `check` says what they rest on. Where
    `ancillas` is None there is no circuit, and `check` says why.
    """

    ancillas: int | None
    gates: list[PlainGate] | None = None
    t: int | None = None
    cx: int | None = None
    check: str = "formula"


class Software(NamedTuple):
    name: str
    packages: tuple[str, ...]
    """What pip installs for it. ABC, which is a program, has none."""

    @property
    def module(self) -> str:
        return f"benchmarks.peers.with_{self.name.lower()}"

    @property
    def python(self) -> str:
        """The interpreter of its environment: `QRISP_PYTHON`, say, or else this one."""
        return os.environ.get(f"{self.name.upper()}_PYTHON", sys.executable)

    @property
    def missing(self) -> str:
        """What to tell someone who lacks it."""
        way = (
            f"pip install {' '.join(self.packages)}"
            if self.packages
            else f"apt install {ABC_PROGRAM}"
        )
        return f"{self.name} is missing: {way}"

    def version(self) -> str | None:
        """Its version, or None if it is not installed."""
        if not self.packages:
            return shutil.which(ABC_PROGRAM) and abc("version").rpartition("ABC")[2].strip()
        if self.python == sys.executable:
            return _installed(*self.packages)
        return in_fresh_process(_installed, *self.packages, python=self.python) or None


class Peer(NamedTuple):
    """One way to use a tool."""

    name: str
    software: Software
    measure: bool
    settings: dict[str, Any]
    objective: str = "t"
    """What xmdd minimises when it is given this peer's ancillas."""


QISKIT = Software("Qiskit", ("qiskit", "qiskit-aer"))
QRISP = Software("Qrisp", ("qrisp",))
QLASSKIT = Software("qlasskit", ("qlasskit", "qiskit"))
QUALTRAN = Software("Qualtran", ("qualtran",))
PENNYLANE = Software("PennyLane", ("pennylane",))
ABC = Software("ABC", ())
SOFTWARE = (QISKIT, QRISP, QLASSKIT, QUALTRAN, PENNYLANE, ABC)

REAL_PEERS = tuple(Peer(each.name, each, each not in (QISKIT, QLASSKIT), {}) for each in SOFTWARE)
"""The peers on real work. All but Qiskit and qlasskit measure."""

QISKIT_ONE_SPARE = Peer("Qiskit, 1 spare", QISKIT, False, {"spares": 1})
ESOP = Peer("ESOP", ABC, False, {"measure": False})
TABLE_PEERS = (
    Peer("Qiskit, no spare", QISKIT, False, {"spares": 0}, objective="cx"),
    QISKIT_ONE_SPARE,
    Peer("Qiskit, n spare", QISKIT, False, {"spares": "n"}),
    ESOP,
    Peer("ESOP, measured", ABC, True, {"measure": True}),
    Peer("QROM", QUALTRAN, True, {"blocks": False}),
    Peer("QROAMClean", QUALTRAN, True, {"blocks": True}),
)
"""The peers on random functions."""


def timed_attempts(
    module: str, kind: str, data: dict[str, Any]
) -> list[tuple[Attempt, float, float]]:
    """Each attempt of a tool's `module` at a case, with its CPU seconds and the peak megabytes."""
    attempts = getattr(import_module(module), kind, None)
    found, started = [], cpu_seconds()
    for attempt in attempts(**data) if attempts else ():
        found.append((attempt, cpu_seconds() - started, peak_megabytes()))
        started = cpu_seconds()
    return found


def abc(script: str, folder: str | None = None) -> str:
    """What ABC prints when it runs `script` in `folder`, without its start-up file."""
    command = [ABC_PROGRAM, "-s", "-q", script]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def _installed(*packages: str) -> str | None:
    """The version of the first of the `packages`, if all are installed."""
    try:
        first, *_ = map(version, packages)
    except PackageNotFoundError:
        return None
    return first
