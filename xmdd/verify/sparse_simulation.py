"""Simulation by amplitudes, for circuits whose Hadamards do not come in pairs."""

import cmath
import random
from collections import defaultdict

from xmdd.circuit.gates import EIGHTHS, Circuit
from xmdd.verify.specification import OutOfRoomError, Specification

_State = dict[int, complex]

_MOST_AMPLITUDES = 1 << 17
_MOST_STEPS = 60_000_000
_NEGLIGIBLE = 1e-10
_TOLERANCE = 1e-7


def simulate_sparse(circuit: Circuit, specification: Specification, starts: list[int]) -> None:
    """Check a superposition of these basis states, with random amplitudes.

    A measured circuit is run with every outcome 0, with every outcome 1, and with random ones.
    """
    rng = random.Random(0)
    state = {start: cmath.rect(1 + rng.random(), 6 * rng.random()) for start in starts}
    for chance in (0, 1, 0.5) if circuit.bits else (0,):
        outcomes = [rng.random() < chance for _ in range(circuit.bits)]
        if _is_right(circuit, specification, state, outcomes):
            continue
        # Halve the superposition while one half alone is still wrong.
        while len(state) > 1:
            items = list(state.items())
            halves = dict(items[: len(items) // 2]), dict(items[len(items) // 2 :])
            right = _is_right(circuit, specification, halves[0], outcomes)
            state = halves[right]
        specification.fail("the final state is wrong", next(iter(state)))


def _is_right(
    circuit: Circuit, specification: Specification, state: _State, outcomes: list[bool]
) -> bool:
    final = _run(circuit, state, outcomes)
    width = len(circuit.inputs)
    for start, amplitude in state.items():
        result = specification.model.bdd.evaluate(start & (1 << width) - 1)
        if specification.kind == "bit":
            error = final.pop(start ^ result << width, 0) - amplitude
        else:
            error = final.pop(start, 0) - (-1) ** result.bit_count() * amplitude
        if abs(error) > _TOLERANCE:
            return False
    return all(abs(amplitude) < _TOLERANCE for amplitude in final.values())


def _run(circuit: Circuit, state: _State, outcomes: list[bool]) -> _State:
    state, steps = dict(state), 0
    for name, on, bit in circuit.gates:
        steps += len(state)
        if steps > _MOST_STEPS or len(state) > _MOST_AMPLITUDES:
            raise OutOfRoomError
        first, target = 1 << on[0], 1 << on[-1]
        if bit is not None and name == "measure":
            # An outcome that tells nothing of the inputs has probability one half.
            kept = target * outcomes[bit]
            state = {b: a * 2**0.5 for b, a in state.items() if b & target == kept}
        elif bit is not None and not outcomes[bit]:
            continue
        elif name == "h":
            state = _hadamard(state, target)
        elif name == "x":
            state = {basis ^ target: amplitude for basis, amplitude in state.items()}
        elif name == "cx":
            state = {b ^ target if b & first else b: a for b, a in state.items()}
        else:
            factor, both = cmath.exp(cmath.pi * 0.25j * EIGHTHS.get(name, 4)), first | target
            state = {b: a * factor if b & both == both else a for b, a in state.items()}
    return state


def _hadamard(state: _State, target: int) -> _State:
    result: _State = defaultdict(complex)
    for basis, amplitude in state.items():
        amplitude *= 0.5**0.5
        result[basis & ~target] += amplitude
        result[basis | target] += -amplitude if basis & target else amplitude
    return {basis: amplitude for basis, amplitude in result.items() if abs(amplitude) > _NEGLIGIBLE}
