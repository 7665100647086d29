"""Checks a circuit against its model by the strongest methods that fit."""

import random
from contextlib import suppress
from dataclasses import dataclass

from xmdd.bdd.managers import deep_operations
from xmdd.bdd.tables import variable_table
from xmdd.circuit.gates import Circuit
from xmdd.errors import UndecidedError
from xmdd.verify.algebra import decision_diagrams, truth_tables
from xmdd.verify.parallel_simulation import simulate_lanes
from xmdd.verify.proof import prove
from xmdd.verify.sparse_simulation import simulate_sparse
from xmdd.verify.specification import (
    OutOfRoomError,
    Specification,
    assignment_in_lane,
    telling_inputs,
)

_MOST_EXHAUSTIVE_QUBITS = 19
_QUICK_LANE_STEPS = 1 << 30
_MOST_LANE_STEPS = 1 << 36
_MOST_TABLE_INPUTS = 18
_SAMPLE_BITS = 11
_SPARSE_SAMPLES = (256, 16, 2)


@dataclass(frozen=True)
class Verification:
    """How an oracle was found right."""

    proved: bool
    """True if the check covered every input. False if it covered a sample of them."""
    method: str
    """What was done, in words."""

    def __str__(self) -> str:
        return f"{'proved' if self.proved else 'tested, not proved'}: {self.method}"


def verify(
    logic: Circuit, lowered: Circuit, specification: Specification, seconds: float
) -> Verification:
    """Check a Clifford+T circuit, and the gates that it was lowered from, which may be itself."""
    qubits, is_lowered = len(lowered.inputs) + len(lowered.outputs), logic.gates is lowered.gates
    most_steps = _MOST_LANE_STEPS if is_lowered else _QUICK_LANE_STEPS
    suspects = []
    if qubits <= _MOST_EXHAUSTIVE_QUBITS and len(lowered.gates) << qubits <= most_steps:
        start = [variable_table(qubit, qubits) for qubit in range(qubits)]
        try:
            simulate_lanes(lowered, specification, start, qubits)
        except OutOfRoomError as stumble:
            suspects.append(stumble.suspect or 0)
        else:
            return Verification(True, _simulated(f"exactly on all {2**qubits:,}"))
    # Lowering hides which relative phases mirror each other, so its proof seldom ends in time.
    proof = _prove(logic, specification, seconds / 10 if is_lowered else seconds)
    sample = _sample(lowered, specification, suspects)
    return Verification(proof is not None, f"{proof or 'the proof ran out of room'}; {sample}")


def _simulated(how: str) -> str:
    return f"the Clifford+T circuit was simulated {how} basis states"


def _prove(logic: Circuit, specification: Specification, seconds: float) -> str | None:
    bdd, width = specification.model.bdd, len(logic.inputs)
    # CUDD reports that it is out of memory by these two errors.
    with suppress(OutOfRoomError, RuntimeError, ValueError), deep_operations(width):
        algebra = truth_tables(bdd) if width <= _MOST_TABLE_INPUTS else decision_diagrams(bdd)
        prove(logic, specification, algebra, seconds)
        return f"the gates were run on all inputs, with {algebra.name}"
    return None


def _sample(lowered: Circuit, specification: Specification, suspects: list[int]) -> str:
    rng, lanes = random.Random(0), 1 << _SAMPLE_BITS
    start = telling_inputs(specification.model.bdd, lanes, rng)
    start += [rng.getrandbits(lanes) for _ in lowered.outputs]
    if not suspects:
        try:
            simulate_lanes(lowered, specification, start, _SAMPLE_BITS)
        except OutOfRoomError as stumble:
            suspects = [stumble.suspect or 0]
        else:
            return _simulated(f"exactly on {lanes:,} sampled")
    for samples in _SPARSE_SAMPLES:
        if 1 << len(start) <= samples:
            states = set(range(1 << len(start)))
        else:
            chosen = rng.sample(range(lanes), samples - 1)
            states = {*suspects, *(assignment_in_lane(start, lane) for lane in chosen)}
        with suppress(OutOfRoomError):
            simulate_sparse(lowered, specification, sorted(states))
            return _simulated(f"on a superposition of {len(states):,}")
    raise UndecidedError(
        "undecided: the circuit spreads over too many basis states to be simulated; "
        "verify the oracle before optimising it, or take fewer outputs at a time"
    )
