"""Optimises a Clifford+T circuit with PyZX, piece by piece, and checks every change.

A sweep cuts the circuit into pieces and hands each to one method. The result is kept only if it
is cheaper and has the same unitary. The global phases that the pieces lose are put back as gates.
That check is in floating point, and only guides the search: the proof checks each piece exactly.
"""

from typing import NamedTuple, get_args

from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Circuit, Gate, Objective, global_phase
from xmdd.circuit.passes.certificates import Replacement, Replacements, with_replacements
from xmdd.errors import InputError
from xmdd.support import progress

from .dense import missing_phase
from .methods import REWRITES
from .pieces import Gates, cut, localized, renumbered


class _Sweep(NamedTuple):
    method: str
    width: int
    """The most qubits in a piece."""
    length: int
    """The most gates in a piece."""
    work: int
    """The work charged for each gate, roughly in proportion to the time that it takes."""


_WORK_PER_EFFORT = 100_000
_PLANS = {
    "basic": [_Sweep("basic", 14, 1000, work=1)],
    "merge": [_Sweep("merge", 14, 1000, work=2)],
    "teleport": [_Sweep("teleport", 14, 600, work=8)],
    "full_reduce": [_Sweep("full_reduce", 12, 600, work=8)],
    "todd": [_Sweep("todd", 10, 300, work=8)],
}
# Resynthesis spends two-qubit gates freely on large pieces, but on small ones it can save some.
_PLANS["auto"] = [
    *_PLANS["merge"],
    _Sweep("todd", 4, 60, work=4),
    _Sweep("full_reduce", 3, 40, work=8),
]


def optimize(
    circuit: Circuit, method: str, effort: float, objective: Objective
) -> tuple[Circuit, Replacements]:
    """The pass: a circuit with the same unitary and no more T gates, and the pieces that changed.

    >>> gates = tuple(Gate(name, (0,)) for name in ("t", "h", "h", "t"))
    >>> optimize(Circuit(gates, ("a",), (), 0), "auto", effort=1, objective="t")[0].gates
    (Gate(name='s', qubits=(0,), bit=None),)
    """
    _check_options(method, effort, objective)
    search = _RewriteSearch(
        circuit.gates,
        budget=int(effort * _WORK_PER_EFFORT),
        may_add_cx=method != "auto" and objective == "t",
    )
    search.run(_PLANS[method])
    if phase := tuple(global_phase(search.lost_eighths, 0)):
        search.steps.append(Replacement(len(search.gates), len(search.gates), phase))
    return with_replacements(circuit, search.steps)


def _check_options(method: str, effort: float, objective: Objective) -> None:
    if not isinstance(method, str) or method not in _PLANS:
        raise InputError(f"method must be one of {', '.join(sorted(_PLANS))}, not {method!r}")
    if isinstance(effort, bool) or not isinstance(effort, int | float) or not 0 <= effort <= 1e9:
        raise InputError(f"effort must be a number from 0 to 1e9, not {effort!r}; 1 is usual")
    if objective not in get_args(Objective):
        raise InputError(f'objective must be "t" or "cx", not {objective!r}')


class _RewriteSearch:
    """The best gates so far, the steps that led to them, and the work that is left."""

    def __init__(self, gates: Gates, budget: int, may_add_cx: bool) -> None:
        self.gates = gates
        self.steps: list[Replacement] = []
        self.lost_eighths = 0
        self._budget, self._spent = budget, 0
        self._may_add_cx = may_add_cx
        self._known: dict[tuple[str, Gates], tuple[Gates, int]] = {}

    def run(self, plan: list[_Sweep]) -> None:
        """Go through the plan until it gains nothing, or the work is spent."""
        before = None
        while before != (before := _counts(self.gates)):
            for sweep in plan:
                self._sweep(sweep, sweep.length)
                # Cutting elsewhere brings together what the first cuts kept apart.
                self._sweep(sweep, sweep.length // 2)
        progress.report("optimizing", self._budget, self._budget)

    def _sweep(self, sweep: _Sweep, first_length: int) -> None:
        done: list[Gate] = []
        taken = 0
        for piece in cut(self.gates, sweep.width, sweep.length, first_length):
            if self._spent >= self._budget:
                break
            better = self._improved(piece, sweep) if len(piece) > 1 else piece
            if better != piece:
                self.steps.append(Replacement(len(done), len(done) + len(piece), better))
            done += better
            taken += len(piece)
        self.gates = (*done, *self.gates[taken:])

    def _improved(self, piece: Gates, sweep: _Sweep) -> Gates:
        local, qubits = localized(piece)
        key = (sweep.method, local)
        if key not in self._known:
            progress.report("optimizing", self._spent, self._budget)
            self._spent += sweep.work * len(piece)
            self._known[key] = self._attempt(local, len(qubits), sweep.method)
        better, eighths = self._known[key]
        self.lost_eighths += eighths
        return renumbered(better, qubits)

    def _attempt(self, piece: Gates, qubits: int, method: str) -> tuple[Gates, int]:
        """The better of the piece and its rewriting, and the phase that it lacks."""
        try:
            rewritten = REWRITES[method](piece, qubits)
        except Exception:  # PyZX gives up on a circuit by raising a bare Exception.
            return piece, 0
        if self._is_cheaper(rewritten, piece):
            eighths = missing_phase(piece, rewritten, qubits)
            if eighths is not None:
                return rewritten, eighths
        return piece, 0

    def _is_cheaper(self, new: Gates, old: Gates) -> bool:
        (t, cx), (old_t, old_cx) = _counts(new), _counts(old)
        return (t, cx) < (old_t, old_cx) and (cx <= old_cx or self._may_add_cx)


def _counts(gates: Gates) -> tuple[int, int]:
    kinds = [GATES[gate.name] for gate in gates]
    return sum(kind.t for kind in kinds), sum(kind.cx for kind in kinds)
