"""One tool on one case: build the circuit, time it, check it and count it."""

import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import xmdd
from benchmarks.cases.case import Case
from benchmarks.harness.timing import cpu_seconds, peak_megabytes
from benchmarks.harness.worker import ProcessError, in_fresh_process
from benchmarks.peers import Attempt, Peer, timed_attempts

Settings = dict[str, Any]
"""Keyword arguments of `xmdd.synthesize`."""
NO_CIRCUIT = "no circuit"
_PEER_SECONDS = 120


class Figures(NamedTuple):
    """`check` says how the circuit was found right or, where there is none, why."""

    check: str
    t: int | None = None
    cx: int | None = None
    qubits: int | None = None
    ancillas: int | None = None
    t_depth: int | None = None
    seconds: float = 0
    """Of CPU time, from the source to the cost."""
    megabytes: float = 0
    """The process's peak by then. It means something only in a fresh process."""
    loaded_seconds: float = 0
    checked_seconds: float = 0
    checked_megabytes: float = 0

    @property
    def has_circuit(self) -> bool:
        return self.ancillas is not None


NOT_EXPRESSED = Figures("it cannot express this")


def described(settings: Settings) -> str:
    return ", ".join(f"{name}={value}" for name, value in settings.items())


def build(case: Case, settings: Settings, verify: bool = True) -> tuple[xmdd.Model, Figures]:
    """The model of `case`, and the figures of xmdd's oracle for it. A wrong circuit raises."""
    with case.loader() as load:
        started = cpu_seconds()
        model = load()
    loaded = cpu_seconds() - started
    try:
        oracle = xmdd.synthesize(model, **settings)
    except xmdd.BudgetError as refusal:
        return model, Figures(f"{NO_CIRCUIT}; it needs {refusal.enough:,} ancillas")
    figures = _counted(oracle, "unchecked")._replace(
        seconds=cpu_seconds() - started, megabytes=peak_megabytes(), loaded_seconds=loaded
    )
    if verify:
        figures = figures._replace(
            check="proved" if oracle.verify().proved else "sampled",
            checked_seconds=cpu_seconds() - started,
            checked_megabytes=peak_megabytes(),
        )
    return model, figures


def ours(
    case: Sequence[Any], settings: Settings, verify: bool = True, fresh: bool = False
) -> Figures:
    """xmdd's figures for `case` with these `settings`, from a process of its own if `fresh`."""
    if fresh:
        return Figures(*in_fresh_process(ours, case, settings, verify))
    return build(Case(*case), settings, verify)[1]


def theirs(case: Case, peer: Peer, fresh: bool = False) -> Figures:
    """The figures of the cheapest attempt of `peer` at `case` that passes its check."""
    request = peer.software.module, case.kind, {**case.data, **peer.settings}
    python = peer.software.python
    if fresh or python != sys.executable:
        try:
            found = in_fresh_process(timed_attempts, *request, python=python, seconds=_PEER_SECONDS)
        except ProcessError as error:
            return Figures(str(error))
    else:
        found = timed_attempts(*request)
    model = case.model()
    figures = [
        checked(model, Attempt(*attempt))._replace(seconds=seconds, megabytes=megabytes)
        for attempt, seconds, megabytes in found
    ]
    return min(
        figures, key=lambda f: (not f.has_circuit, f.t or 0, f.cx or 0), default=NOT_EXPRESSED
    )


def checked(model: xmdd.Model, attempt: Attempt) -> Figures:
    """The figures of a peer's `attempt` at `model`. Its gates count only if they are not wrong."""
    if attempt.ancillas is None:
        return Figures(attempt.check)
    if attempt.gates is None:
        qubits = len(model.inputs) + len(model.outputs) + attempt.ancillas
        return Figures(attempt.check, attempt.t, attempt.cx, qubits, attempt.ancillas)
    gates = tuple(xmdd.Gate(name, tuple(qubits), bit) for name, qubits, bit in attempt.gates)
    oracle = xmdd.Oracle(model, "bit", gates, attempt.ancillas, "peer", "t")
    try:
        check = "proved" if oracle.verify(seconds=0).proved else "sampled"
    except xmdd.VerificationError as error:
        return Figures(f"wrong: {str(error).partition(': ')[2].partition(' when ')[0]}")
    except xmdd.UndecidedError:
        check = "unchecked"
    return _counted(oracle, check)


def _counted(oracle: xmdd.Oracle, check: str) -> Figures:
    cost = oracle.cost
    return Figures(check, cost.t, cost.cx, cost.qubits, cost.ancillas, cost.t_depth)
