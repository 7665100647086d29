"""The check of windows that are said to have been replaced by gates with the same unitary.

Let W be the old gates followed by the inverse of the new ones. It must be a global phase. A
simulation of each basis state would show that, but it takes 4^n amplitudes on n qubits. So W is
first shown to keep the values of as many qubits as is cheap, which are usually all but one or two.
Basis states that differ in those never meet, and one simulation of their sum does for them all.
"""

from collections.abc import Sequence

from xmdd.bdd.tables import variable_table
from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes.certificates import Replacements
from xmdd.support import progress
from xmdd.verify.lowering.dense import eigenphase
from xmdd.verify.lowering.gadgets import as_unitary, check_form
from xmdd.verify.lowering.rotations import Rotations
from xmdd.verify.specification import OutOfRoomError, deadline_after

MOST_SIMULATED_QUBITS = 20
"""A window's qubits, with those that are not known to be kept counted twice. A gate then takes some
milliseconds."""
_AMPLITUDES_PER_TERM = 32
"""A sum of Pauli products is given up at this share of the amplitudes that it would save. On pieces
of 10 and 14 qubits, 16 and 64 did equally well."""
_INVERSES = {"t": "tdg", "tdg": "t", "s": "sdg", "sdg": "s"}


def replaced(circuit: Circuit, certificate: Replacements, seconds: float) -> list[Gate]:
    """The circuit's gates after the certificate's steps. Each window may take so many seconds."""
    gates, eighths = list(circuit.gates), 0
    known: dict[tuple[Gate, ...], int] = {}
    for done, (start, stop, new) in enumerate(certificate.steps):
        progress.report("checking the replacements", done, len(certificate.steps))
        if not 0 <= start <= stop <= len(gates):
            raise OutOfRoomError
        check_form(new, circuit.qubits)
        difference, qubits = _difference(as_unitary(gates[start:stop]), as_unitary(new))
        if difference not in known:
            known[difference] = _global_phase(difference, qubits, deadline_after(seconds))
        eighths += known[difference]
        gates[start:stop] = new
    if eighths % 8:
        raise OutOfRoomError
    return gates


def _difference(old: list[Gate], new: list[Gate]) -> tuple[tuple[Gate, ...], int]:
    """The old gates and then the inverse of the new, on qubits 0, 1, ..., and their number."""
    undone = [Gate(_INVERSES.get(name, name), on) for name, on, _ in reversed(new)]
    numbers: dict[int, int] = {}
    gates = tuple(
        Gate(name, tuple([numbers.setdefault(qubit, len(numbers)) for qubit in on]))
        for name, on, _ in old + undone
    )
    return gates, len(numbers)


def _global_phase(gates: Sequence[Gate], qubits: int, deadline: float) -> int:
    """The eighths by which the gates turn every state. Anything else is refused."""
    if qubits > MOST_SIMULATED_QUBITS:
        raise OutOfRoomError
    rotations = Rotations(gates, qubits)
    width, doubtful = qubits, []
    for qubit in range(qubits):
        if not rotations.keeps(qubit, 1 + (1 << width) // _AMPLITUDES_PER_TERM, deadline):
            doubtful.append(qubit)
            width += 1
            if width > MOST_SIMULATED_QUBITS:
                raise OutOfRoomError
    # An idle copy of each doubtful qubit keeps apart the basis states that differ in it.
    support = (1 << (1 << width)) - 1
    for copy, qubit in enumerate(doubtful, qubits):
        support &= ~(variable_table(qubit, width) ^ variable_table(copy, width))
    return eigenphase(gates, width, support, deadline)
