"""The passes that take logic gates to the exported Clifford+T gates.

A pass takes a circuit, and returns one that acts alike, global phase included, with a certificate
of what it did. If it changes nothing it returns the very circuit that it was given. It gives the
same result on every call, since the proof runs it again to get the certificate.
"""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from xmdd.circuit.gates import Circuit
from xmdd.circuit.passes.cancellation import cancel_pairs
from xmdd.circuit.passes.certificates import Certificate
from xmdd.circuit.passes.lowering import expand_gadgets
from xmdd.circuit.passes.phase_folding import fold_phases

Pass: TypeAlias = Callable[[Circuit], tuple[Circuit, Certificate]]

PASSES: tuple[Pass, ...] = (
    expand_gadgets,
    cancel_pairs,
    fold_phases,
    cancel_pairs,
)


def to_clifford_t(circuit: Circuit) -> Circuit:
    """The circuit after all the passes. No certificate is kept."""
    for result, certificate in _changes(circuit):
        circuit = result
        del certificate
    return circuit


def certificates_of(circuit: Circuit) -> Iterator[Certificate]:
    """The certificates that lead from `circuit` to `to_clifford_t(circuit)`, made one at a time."""
    return (certificate for _, certificate in _changes(circuit))


def _changes(circuit: Circuit) -> Iterator[tuple[Circuit, Certificate]]:
    """The result of each pass that changes something. None is run again on its own result."""
    finished: set[Pass] = set()
    for each in PASSES:
        if each not in finished:
            result, certificate = each(circuit)
            if result is not circuit:
                circuit, finished = result, set()
                yield circuit, certificate
            finished.add(each)
            del certificate
