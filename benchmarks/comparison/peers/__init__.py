"""The other tools. Each file imports its tool only when it is run."""

import shutil
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from typing import NamedTuple

from benchmarks.comparison.peers import esop, qiskit, qualtran
from benchmarks.comparison.results import Result
from benchmarks.functions import Function
from xmdd.circuit.gates import Objective


class Software(NamedTuple):
    name: str
    version: Callable[[], str | None]
    """It returns None where the software is not installed."""
    install: str


class Peer(NamedTuple):
    name: str
    software: Software
    run: Callable[[Function], Result]
    measure: bool = False
    objective: Objective = "t"
    """What xmdd minimises when it is given this peer's ancillas."""
    lowered_by_us: bool = False


def _package_version(name: str, *others: str) -> str | None:
    return version(name) if all(map(find_spec, (name, *others))) else None


def _abc_version() -> str | None:
    return esop.abc("version").rpartition("ABC")[2].strip() if shutil.which(esop.PROGRAM) else None


QISKIT = Software(
    "Qiskit", partial(_package_version, "qiskit", "qiskit_aer"), "pip install qiskit qiskit-aer"
)
ABC = Software("ABC", _abc_version, "apt install berkeley-abc")
QUALTRAN = Software("Qualtran", partial(_package_version, "qualtran"), "pip install qualtran")

QISKIT_ONE_SPARE = Peer("Qiskit, 1 spare", QISKIT, qiskit.with_one_spare)
ESOP = Peer("ESOP", ABC, partial(esop.run, measure=False), lowered_by_us=True)
PEERS = (
    Peer("Qiskit, no spare", QISKIT, qiskit.without_spares, objective="cx"),
    QISKIT_ONE_SPARE,
    Peer("Qiskit, n spare", QISKIT, qiskit.with_n_spares),
    ESOP,
    Peer("ESOP, measured", ABC, partial(esop.run, measure=True), measure=True, lowered_by_us=True),
    Peer("QROM", QUALTRAN, qualtran.qrom, measure=True, lowered_by_us=True),
    Peer("QROAMClean", QUALTRAN, qualtran.qroam_clean, measure=True),
)
