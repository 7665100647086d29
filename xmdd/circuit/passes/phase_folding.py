"""Merges phase gates that act on the same parity: Amy, Maslov and Mosca, arXiv:1303.2042."""

import random
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from xmdd.circuit.gate_table import EIGHTHS, GATES, PHASE_GATES
from xmdd.circuit.gates import Circuit, Gate, global_phase
from xmdd.circuit.passes.certificates import PhaseMerges
from xmdd.support import progress

_FINGERPRINT_BITS = 128
"""Enough that two different parities never meet by chance."""


def fold_phases(circuit: Circuit) -> tuple[Circuit, PhaseMerges]:
    """The pass that merges phase gates. No count rises but that of one-qubit Cliffords."""
    gates = circuit.gates
    merges = _phase_merges(gates, circuit.qubits)
    if not merges.eighths:
        return circuit, merges
    folded: list[Gate] = []
    done = 0
    for position in sorted(merges.eighths):
        folded += gates[done:position]
        folded += _phase_gates(merges.eighths[position], gates[position].qubits)
        done = position + 1
    folded += gates[done:]
    folded += global_phase(merges.overall, 0)
    return replace(circuit, gates=tuple(folded)), merges


def _phase_merges(gates: Sequence[Gate], qubits: int) -> PhaseMerges:
    """The new turns that put all the phase of each parity on its first phase gate.

    Between Hadamards a qubit holds a parity of earlier values, known here by the XOR of their
    random fingerprints. Bit 0 of a fingerprint says that the parity is negated.
    """
    draw = random.Random(0).getrandbits
    parities = [draw(_FINGERPRINT_BITS) << 1 for _ in range(qubits)]
    first_seen: dict[int, int] = {}
    changes: dict[int, int] = {}
    overall = 0
    diagonal = {"measure", *(name for name, gate in GATES.items() if gate.is_diagonal)}
    for position, (name, on, bit) in enumerate(progress.counted("merging phases", gates)):
        if name == "cx":
            parities[on[1]] ^= parities[on[0]]
        elif name in EIGHTHS and bit is None:
            parity, eighths = parities[on[0]], EIGHTHS[name]
            first = first_seen.get(parity)
            if first is None:
                first = first_seen.get(parity ^ 1)
                if first is None:
                    first_seen[parity] = position
                    continue
                # A phase on "not p" is a global phase less the same phase on p.
                overall += eighths
                eighths = -eighths
            changes[first] = (changes.get(first, EIGHTHS[gates[first].name]) + eighths) % 8
            changes[position] = 0
        elif name == "x" and bit is None:
            parities[on[0]] ^= 1
        elif name not in diagonal:
            for qubit in on:
                parities[qubit] = draw(_FINGERPRINT_BITS) << 1
    return PhaseMerges(changes, overall % 8)


@cache
def _phase_gates(eighths: int, on: tuple[int, ...]) -> list[Gate]:
    return [Gate(name, on) for name in PHASE_GATES[eighths]]
