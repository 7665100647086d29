"""Simulation by amplitudes, for circuits whose Hadamards do not come in pairs."""

import cmath
import random
from collections import defaultdict

from xmdd.circuit.block import Specification
from xmdd.circuit.gates import Circuit
from xmdd.verify.gates import EIGHTHS
from xmdd.verify.specification import OutOfRoomError, fail, free_qubits

_State = dict[int, complex]

_MOST_AMPLITUDES = 1 << 17
"""Past this, a single gate takes a tenth of a second."""
MOST_STEPS = 60_000_000
"""Gates times amplitudes: some ten seconds."""
_NEGLIGIBLE = 1e-10
"""What rounding leaves of amplitudes that cancel."""
_TOLERANCE = 1e-7
"""Far above the rounding of a long circuit, and far below the least amplitude that fits."""


def simulate_sparse(circuit: Circuit, specification: Specification, starts: list[int]) -> None:
    """Check a superposition of these basis states, with random amplitudes, on every outcome.

    Each of `starts` has the inputs in its low bits, and the targets above them.
    """
    rng = random.Random(0)
    state = {start: cmath.rect(1 + rng.random(), 6 * rng.random()) for start in starts}
    fault = _fault(circuit, specification, state)
    if fault is None:
        return
    # Halve the superposition while one half alone is still wrong.
    while len(state) > 1:
        items = list(state.items())
        halves = dict(items[: len(items) // 2]), dict(items[len(items) // 2 :])
        state = halves[_fault(circuit, specification, halves[0]) is None]
    fail(specification, fault, next(iter(state)))


def _fault(circuit: Circuit, specification: Specification, state: _State) -> str | None:
    """What is wrong with the circuit on `state`, or None if nothing is."""
    qubits = free_qubits(specification)

    def placed(unplaced: _State) -> _State:
        return {
            sum((basis >> at & 1) << qubit for at, qubit in enumerate(qubits)): amplitude
            for basis, amplitude in unplaced.items()
        }

    final = _run(circuit, placed(state))
    if final is None:
        return "the state depends on a measurement"
    width, expected = len(specification.signature.inputs), {}
    for start, amplitude in state.items():
        result = specification.model.evaluate(start & (1 << width) - 1)
        if not specification.signature.is_phase:
            expected[start ^ result << width] = amplitude
        else:
            expected[start] = (-1) ** result.bit_count() * amplitude
    return None if _are_close(final, placed(expected)) else "the final state is wrong"


def _run(circuit: Circuit, state: _State) -> _State | None:
    """The final state, or None if the outcomes lead to different ones.

    A state is kept for each combination of the outcomes that gates still wait for. Past a bit's
    last use the same gates act on both its outcomes, so those must have led to the same state.
    """
    last_use = {gate.bit: at for at, gate in enumerate(circuit.gates)}
    branches: dict[frozenset[int], _State] = {frozenset(): state}
    steps = 0
    for position, (name, on, bit) in enumerate(circuit.gates):
        amplitudes = sum(map(len, branches.values())) + len(branches)
        steps += amplitudes
        if steps > MOST_STEPS or amplitudes > _MOST_AMPLITUDES:
            raise OutOfRoomError
        for ones, state in list(branches.items()):
            if bit is not None and name == "measure":
                branches[ones], branches[ones | {bit}] = _measure(state, 1 << on[0])
            elif bit is None or bit in ones:
                branches[ones] = _apply(state, name, 1 << on[0], 1 << on[-1])
        if bit is not None and last_use[bit] == position:
            for ones in [ones for ones in branches if bit in ones]:
                if not _are_close(branches.pop(ones), branches[ones - {bit}]):
                    return None
    return branches[frozenset()]


def _are_close(state: _State, other: _State) -> bool:
    return all(abs(state.get(b, 0) - other.get(b, 0)) < _TOLERANCE for b in {*state, *other})


def _measure(state: _State, target: int) -> tuple[_State, _State]:
    """An outcome that tells nothing of the inputs has probability one half."""
    halves: tuple[_State, _State] = {}, {}
    for basis, amplitude in state.items():
        halves[bool(basis & target)][basis] = amplitude * 2**0.5
    return halves


def _apply(state: _State, name: str, first: int, target: int) -> _State:
    if name == "h":
        return _hadamard(state, target)
    if name == "x":
        return {basis ^ target: amplitude for basis, amplitude in state.items()}
    if name == "cx":
        return {b ^ target if b & first else b: a for b, a in state.items()}
    factor, both = cmath.exp(cmath.pi * 0.25j * EIGHTHS.get(name, 4)), first | target
    return {b: a * factor if b & both == both else a for b, a in state.items()}


def _hadamard(state: _State, target: int) -> _State:
    result: _State = defaultdict(complex)
    for basis, amplitude in state.items():
        amplitude *= 0.5**0.5
        result[basis & ~target] += amplitude
        result[basis | target] += -amplitude if basis & target else amplitude
    return {basis: amplitude for basis, amplitude in result.items() if abs(amplitude) > _NEGLIGIBLE}
