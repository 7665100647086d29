"""Checks a circuit against its model by the strongest methods that fit."""

import random
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from xmdd.bdd.tables import variable_table
from xmdd.circuit.block import Specification
from xmdd.circuit.gates import Circuit
from xmdd.circuit.passes.certificates import Certificate
from xmdd.errors import UndecidedError
from xmdd.verify.gates import check_clifford_t
from xmdd.verify.logic import prove_cared_rows, prove_gates
from xmdd.verify.lowering import rebuilt
from xmdd.verify.samples import assignment_in_pattern, telling_inputs
from xmdd.verify.simulation.parallel import simulate_patterns
from xmdd.verify.simulation.sparse import MOST_STEPS, simulate_sparse
from xmdd.verify.specification import OutOfRoomError, free_qubits

_MOST_EXHAUSTIVE_QUBITS = 19
"""Inputs and outputs. With two branches, each qubit's patterns then take 256 KB."""
_QUICK_PATTERN_STEPS = 1 << 30
"""Gates times basis states, up to which simulating them all is quicker than the three links."""
_MOST_PATTERN_STEPS = 1 << 36
"""The same where there is no other proof: about a minute."""
_MOST_PATTERN_BITS = 1 << 31
"""Qubits times basis states: 1 GB, with two branches."""
_SAMPLE_BITS = 11
"""Up to 2^11 patterns, a gate costs the interpreter more than the arithmetic does."""
_SPARSE_SAMPLES = (256, 16, 2)
"""The basis states in a superposition. Each is tried if the one before spreads too far."""
_SPREAD = 16
"""The amplitudes that one basis state usually turns into, at most, in an optimised circuit."""


@dataclass(frozen=True)
class Verification:
    """How an oracle was found right."""

    proved: bool
    """True if the exported gates are right on every input. False if a sample was checked."""
    method: str
    """What was done, in words."""
    model_check: str | None = None
    """If the model was traced from a program, the inputs on which the two were compared."""

    def __str__(self) -> str:
        text = f"{'proved' if self.proved else 'tested, not proved'}: {self.method}"
        if self.model_check is None:
            return text
        return f"{text}. This starts from the model, which matched its program {self.model_check}"


def verify(
    logic: Circuit,
    lowered: Circuit,
    certificates: Iterable[Certificate],
    specification: Specification,
    seconds: float,
) -> Verification:
    """How `lowered`, a Clifford+T circuit, was found to meet the specification.

    The certificates are said to lead to it from `logic`. They are read only if the proof needs
    them, and false ones can only lose the proof. `seconds` bounds each search.
    """
    check_clifford_t(lowered.gates)
    is_faithful = prove_cared_rows(specification, seconds)
    verification = _verify_gates(logic, lowered, certificates, specification, seconds)
    if is_faithful:
        return verification
    return Verification(False, f"{verification.method}; the partial model was only sampled")


def _verify_gates(
    logic: Circuit,
    lowered: Circuit,
    certificates: Iterable[Certificate],
    specification: Specification,
    seconds: float,
) -> Verification:
    suspects: list[int] = []
    if proof := _exhaust(lowered, specification, _QUICK_PATTERN_STEPS, suspects):
        return Verification(True, proof)
    is_lowering = (
        logic.gates is not lowered.gates and rebuilt(logic, certificates, seconds) == lowered.gates
    )
    if is_lowering and (proof := prove_gates(logic, specification, seconds)):
        return Verification(True, f"{proof}; their lowering to Clifford+T was checked exactly")
    proof = None if suspects else _exhaust(lowered, specification, _MOST_PATTERN_STEPS, suspects)
    if not proof and not is_lowering:
        # Lowering hides which relative phases mirror each other, so this seldom ends in time.
        proof = prove_gates(lowered, specification, seconds / 10)
    if proof:
        return Verification(True, proof)
    sample = _sample(lowered, specification, suspects)
    return Verification(False, f"the proof ran out of room; {sample}")


def _exhaust(
    lowered: Circuit, specification: Specification, most_steps: int, suspects: list[int]
) -> str | None:
    """Simulate every basis state, if they are few. An input on which that stumbles is noted."""
    width = len(free_qubits(specification))
    if width > _MOST_EXHAUSTIVE_QUBITS or len(lowered.gates) << width > most_steps:
        return None
    if lowered.qubits << width > _MOST_PATTERN_BITS:
        return None
    start = [variable_table(qubit, width) for qubit in range(width)]
    try:
        simulate_patterns(lowered, specification, start, width)
    except OutOfRoomError as stumble:
        suspects.append(stumble.suspect or 0)
        return None
    return _simulated(f"exactly on all {2**width:,}")


def _simulated(how: str) -> str:
    return f"the Clifford+T circuit was simulated {how} basis states"


def _sample(lowered: Circuit, specification: Specification, suspects: list[int]) -> str:
    rng, patterns = random.Random(0), 1 << _SAMPLE_BITS
    start = telling_inputs(specification.model, patterns, rng)
    start += [rng.getrandbits(patterns) for _ in specification.signature.targets]
    if not suspects:
        try:
            simulate_patterns(lowered, specification, start, _SAMPLE_BITS)
        except OutOfRoomError as stumble:
            suspects = [stumble.suspect or 0]
        else:
            return _simulated(f"exactly on {patterns:,} sampled")
    everything = 1 << len(start)
    is_small = everything * _SPREAD * len(lowered.gates) <= MOST_STEPS
    for samples in (everything, *_SPARSE_SAMPLES) if is_small else _SPARSE_SAMPLES:
        if everything <= samples:
            states = set(range(everything))
        else:
            chosen = rng.sample(range(patterns), samples - 1)
            states = {*suspects, *(assignment_in_pattern(start, pattern) for pattern in chosen)}
        with suppress(OutOfRoomError):
            simulate_sparse(lowered, specification, sorted(states))
            return _simulated(f"on a superposition of {len(states):,}")
    raise UndecidedError(
        "undecided: the circuit spreads over too many basis states to be simulated; "
        "verify the oracle before optimising it, or take fewer outputs at a time"
    )
