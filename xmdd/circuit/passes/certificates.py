"""What a pass says that it did, as plain data. `verify/lowering` has a check for each kind.

A position counts the gates of the circuit that the pass was given, from 0.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from xmdd.circuit.gates import Circuit, Gate


class Expansions(NamedTuple):
    """Every gate that has one of these names was replaced by its gadget."""

    gadgets: Mapping[str, tuple[Gate, ...]]
    """Clifford+T gates on the qubits 0, 1, ... Each use of a gadget that measures gets the
    circuit's next free bit."""


class Cancellations(NamedTuple):
    """Pairs of inverse gates were dropped."""

    firsts: Sequence[int]
    seconds: Sequence[int]
    """The positions of the pairs' later gates, in rising order."""


class PhaseMerges(NamedTuple):
    """Phase gates on one qubit were given new turns, and a global phase was added at the end."""

    eighths: Mapping[int, int]
    """The new turn of each phase gate that changed, by its position."""
    overall: int
    """The global phase, in eighths of a turn."""


class Replacement(NamedTuple):
    """The window of gates from `start` up to `stop` was replaced by `gates`."""

    start: int
    stop: int
    gates: tuple[Gate, ...]


class Replacements(NamedTuple):
    """Windows were replaced one after another, each by gates with the same unitary.

    A window's positions count the gates as the replacements before it have left them. Each may
    change the global phase, but all together must not.
    """

    steps: tuple[Replacement, ...]


Certificate: TypeAlias = Expansions | Cancellations | PhaseMerges | Replacements


def with_replacements(
    circuit: Circuit, steps: Iterable[Replacement]
) -> tuple[Circuit, Replacements]:
    """The circuit after these steps, and their certificate: all that a pass has to return.

    Steps that go from the last window to the first can all use the positions of `circuit`.

    >>> s, t = Gate("s", (0,)), Gate("t", (0,))
    >>> with_replacements(Circuit((t, t), ("a",), (), 0), [Replacement(0, 2, (s,))])[0].gates
    (Gate(name='s', qubits=(0,), bit=None),)
    """
    certificate = Replacements(tuple(steps))
    if not certificate.steps:
        return circuit, certificate
    gates = list(circuit.gates)
    for start, stop, new in certificate.steps:
        gates[start:stop] = new
    return replace(circuit, gates=tuple(gates)), certificate
