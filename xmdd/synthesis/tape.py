"""Reversible gates on parities of qubits, kept so that they can be mirrored."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from xmdd.circuit.gates import Gate

_INVERSES = {"and": "unand", "unand": "and", "and_shallow": "unand"}


class Value(NamedTuple):
    """An XOR of qubits, or its complement."""

    qubits: frozenset[int]
    negated: int = 0

    @classmethod
    def on(cls, qubit: int) -> "Value":
        """What one qubit holds."""
        return cls(frozenset([qubit]))

    @classmethod
    def total(cls, values: Iterable["Value"]) -> "Value":
        """The XOR of the values."""
        qubits: set[int] = set()
        negated = 0
        for value in values:
            qubits ^= value.qubits
            negated ^= value.negated
        return cls(frozenset(qubits), negated)

    def negated_if(self, condition: int) -> "Value":
        """The complement where `condition` is 1."""
        return Value(self.qubits, self.negated ^ condition)


def mirror(gates: Sequence[Gate]) -> list[Gate]:
    """The gates that undo these."""
    return [
        Gate(_INVERSES[gate.name], gate.qubits) if gate.name in _INVERSES else gate
        for gate in reversed(gates)
    ]


class Tape:
    """The first half of an oracle. Its Toffolis have relative phases, which the mirror takes back.

    One onto a clean ancilla is measured away instead, if that is allowed.
    """

    def __init__(self, first_ancilla: int, measure: bool) -> None:
        self.gates: list[Gate] = []
        self.peak = self._in_use = first_ancilla
        self._measure = measure
        self._untouched: set[int] = set()

    def take(self, count: int) -> range:
        """Clean ancillas."""
        taken = range(self._in_use, self._in_use + count)
        self._in_use = taken.stop
        self.peak = max(self.peak, taken.stop)
        self._untouched.update(taken)
        return taken

    @contextmanager
    def scratch(self, sparing: int) -> Iterator[None]:
        """Undo all but the block's gates onto one qubit, which none may read; free its ancillas."""
        start, in_use = len(self.gates), self._in_use
        yield
        self.gates += mirror([gate for gate in self.gates[start:] if gate.qubits[-1] != sparing])
        self._in_use = in_use

    def flip(self, qubit: int) -> None:
        """Negate a qubit."""
        self.add(Value(frozenset(), 1), qubit)

    def add(self, value: Value, target: int) -> None:
        """XOR a value onto another qubit."""
        self._untouched.discard(target)
        self.gates += _addition(value, target)

    def add_product(self, a: Value, b: Value, target: int) -> None:
        """XOR the AND of two values onto another qubit."""
        gathering, controls = _gathered(a, b)
        if controls is not None:
            name = "and" if self._measure and target in self._untouched else "rccx"
            gate = Gate(("x", "cx", name)[len(controls)], (*controls, target))
            self.gates += [*gathering, gate, *reversed(gathering)]
        self._untouched.discard(target)

    def around(
        self, middle: Callable[[Sequence[int] | None], list[Gate]], a: Value, b: Value
    ) -> list[Gate]:
        """The whole oracle. `middle` is given the qubits whose product is a & b, or None for 0."""
        gathering, controls = _gathered(a, b)
        half = self.gates + gathering
        return [*half, *middle(controls), *mirror(half)]


def _addition(value: Value, target: int) -> list[Gate]:
    gates = [Gate("cx", (qubit, target)) for qubit in sorted(value.qubits)]
    return gates + [Gate("x", (target,))] * value.negated


def _gathered(a: Value, b: Value) -> tuple[list[Gate], list[int] | None]:
    """Gates that put two values on qubits of their own, and those qubits."""
    gates: list[Gate] = []
    controls: list[int] = []
    if a.qubits and a.qubits <= b.qubits:
        # Where a is 1, b equals a + b + 1, which leaves a's qubits free.
        b = Value.total([a, b]).negated_if(1)
    for value, choices in ((a, a.qubits - b.qubits), (b, b.qubits)):
        if choices:
            controls.append(max(choices))
            gates += _addition(Value(value.qubits - {controls[-1]}, value.negated), controls[-1])
        elif not value.negated:
            return [], None
    return gates, controls
