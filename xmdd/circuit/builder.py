"""What strategies write their gates to: an `Emitter` keeps them, and a `Tally` only estimates them.

Strategies think in phases. They compute classical values with reversible gates, apply diagonal
gates to those values, and leave it to a scope to uncompute:

    with builder.scope():
        both = builder.conjoin(a, b)      # undone, and its ancilla freed, when the scope ends
        builder.gate("cz", both, c)       # stays

Since every computation is mirrored around diagonal gates, the 4-T relative-phase Toffoli (Maslov,
arXiv:1508.03273) is exact. With leave to measure, an AND on a clean ancilla is undone without a T
gate (Gidney, arXiv:1709.06648).
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from xmdd.circuit.block import Block
from xmdd.circuit.gate_table import EIGHTHS, GATES
from xmdd.circuit.gates import Gate, global_phase, inverse
from xmdd.circuit.passes.cancellation import between_hadamards, cancel_inverses, fuse_hadamards
from xmdd.gf2 import bits

Parity: TypeAlias = int
"""An XOR of wires: bit 0 is the constant 1, and bit q + 1 is qubit q."""

ONE: Parity = 1


def wire(qubit: int) -> Parity:
    """The parity of one qubit."""
    return 2 << qubit


def qubits_of(parity: Parity) -> list[int]:
    """The qubits in a parity, lowest first."""
    return bits(parity >> 1)


def top_qubit(parity: Parity) -> int:
    """The highest qubit in a parity that is not constant."""
    return parity.bit_length() - 2


def weight(parity: Parity) -> int:
    """The number of qubits in a parity."""
    return (parity >> 1).bit_count()


class Estimate(NamedTuple):
    """The T gates, two-qubit gates and ancillas of a circuit as lowered, before cancellation."""

    t: int = 0
    cx: int = 0
    ancillas: int = 0


class NoCircuitError(Exception):
    """A construction has no exact circuit on the qubits that it was given."""


class Builder(ABC):
    """Takes gates on `qubits` qubits, and hands out clean ancillas above them."""

    def __init__(self, qubits: int, measure: bool) -> None:
        self.measure = measure
        self.in_use = self.peak = self._first_ancilla = qubits

    @property
    def ancillas(self) -> int:
        """The most ancillas that were held at once."""
        return self.peak - self._first_ancilla

    @abstractmethod
    def gate(self, name: str, *qubits: int) -> None:
        """Add a gate that no scope undoes."""

    @abstractmethod
    def compute(self, name: str, *qubits: int) -> None:
        """Add an `x`, `cx`, `rccx` or `and` that the enclosing scope undoes."""

    @abstractmethod
    def _mirror(self) -> Iterator[None]:
        """Yield once, and then undo what was computed meanwhile."""

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Undo the block's computations in reverse order, and free its ancillas."""
        in_use = self.in_use
        yield from self._mirror()
        self.in_use = in_use

    @contextmanager
    def hadamard_basis(self, *qubits: int) -> Iterator[None]:
        """Inside the block, a phase controlled by one of these qubits is a flip of that qubit."""
        for qubit in qubits:
            self.gate("h", qubit)
        yield
        for qubit in qubits:
            self.gate("h", qubit)

    @contextmanager
    def phases_as_flips(self, targets: range) -> Iterator[None]:
        """As `hadamard_basis`, around a whole circuit.

        Each target is in that basis only from its first use to its last, and a CZ or a lone CCZ
        becomes a CX or a Toffoli. So a simulator sees few qubits in superposition at once.
        """
        yield

    def extend(self, gates: Sequence[Gate], ancillas: int) -> None:
        """Add gates that no scope undoes, which use so many ancillas after those that are held."""
        for gate in gates:
            self.gate(gate.name, *gate.qubits)
        self.peak = max(self.peak, self.in_use + ancillas)

    def call(self, block: Block, qubits: Sequence[int]) -> None:
        """Add a finished block on these qubits, with its ancillas from this builder's own."""
        with self.scope():
            places = [*qubits, *(self.ancilla() for _ in range(block.ancillas))]
            moved = {gate: [places[qubit] for qubit in gate.qubits] for gate in set(block.gates)}
            for gate in block.gates:
                self.gate(gate.name, *moved[gate])

    @contextmanager
    def borrowing(self, qubits: list[int]) -> Iterator[None]:
        """Mark a block whose effect does not depend on these qubits, which shortens its proof."""
        for qubit in qubits:
            self.gate("borrow", qubit)
        yield
        for qubit in qubits:
            self.gate("release", qubit)

    def ancilla(self) -> int:
        """A clean qubit, until the enclosing scope ends."""
        self.in_use += 1
        self.peak = max(self.peak, self.in_use)
        return self.in_use - 1

    def conjoin(self, a: int, b: int) -> int:
        """Compute a AND b on a new ancilla: 4 T, and 4 more to undo unless it is measured away."""
        target = self.ancilla()
        self.compute("and" if self.measure else "rccx", a, b, target)
        return target

    def add(self, parity: Parity, target: int, *, mirrored: bool = True) -> None:
        """XOR a parity of other qubits onto `target`."""
        put = self.compute if mirrored else self.gate
        for qubit in qubits_of(parity):
            put("cx", qubit, target)
        if parity & ONE:
            put("x", target)

    def gather(self, parity: Parity, avoid: Parity = 0) -> int:
        """Compute a parity onto one of its own qubits outside `avoid`, and return that qubit."""
        pivot = top_qubit(parity & ~avoid)
        self.add(parity ^ wire(pivot), pivot)
        return pivot

    def phase(self, parity: Parity, control: int | None = None) -> None:
        """Apply (-1)^parity, where `control` is 1."""
        if control is not None and parity & wire(control):
            parity ^= wire(control) ^ ONE
        controls = () if control is None else (control,)
        for qubit in qubits_of(parity):
            self.gate("cz" if controls else "z", *controls, qubit)
        if parity & ONE and controls:
            self.gate("z", *controls)
        elif parity & ONE:
            self.peak = max(self.peak, 1)
            for gate in global_phase(EIGHTHS["z"], 0):
                self.gate(gate.name, *gate.qubits)


class Emitter(Builder):
    """A builder that keeps the gates."""

    def __init__(self, qubits: int, measure: bool) -> None:
        super().__init__(qubits, measure)
        self.gates: list[Gate] = []
        self._to_undo: list[Gate] = []
        self._shared: dict[tuple[str, tuple[int, ...]], Gate] = {}

    def gate(self, name: str, *qubits: int) -> None:
        gate = self._shared.get((name, qubits))
        if gate is None:
            gate = self._shared[name, qubits] = Gate(name, qubits)
        self.gates.append(gate)

    def compute(self, name: str, *qubits: int) -> None:
        self.gate(name, *qubits)
        self._to_undo.append(inverse(self.gates[-1]))

    def extend(self, gates: Sequence[Gate], ancillas: int) -> None:
        self.gates += gates
        self.peak = max(self.peak, self.in_use + ancillas)

    @contextmanager
    def phases_as_flips(self, targets: range) -> Iterator[None]:
        start = len(self.gates)
        yield
        gates = fuse_hadamards(between_hadamards(self.gates[start:], targets))
        self.gates[start:] = cancel_inverses(gates, self.peak)

    def _mirror(self) -> Iterator[None]:
        outer, self._to_undo = self._to_undo, []
        yield
        self.gates += reversed(self._to_undo)
        self._to_undo = outer


_GATE_COSTS = {name: (gate.t, gate.cx) for name, gate in GATES.items()}
_ROUND_TRIP_COSTS = {
    name: (gate.t + GATES[gate.inverse or name].t, gate.cx + GATES[gate.inverse or name].cx)
    for name, gate in GATES.items()
}
"""The T and two-qubit gates of a computation together with its mirror image."""


def estimate_of(gates: Iterable[Gate], ancillas: int) -> Estimate:
    """What a `Tally` would have made of these gates."""
    uses = Counter([gate.name for gate in gates]).items()
    t = sum(count * GATES[name].t for name, count in uses)
    return Estimate(t, sum(count * GATES[name].cx for name, count in uses), ancillas)


class Tally(Builder):
    """A builder that makes no gates, and adds up what they would cost."""

    t = cx = 0

    @property
    def estimate(self) -> Estimate:
        return Estimate(self.t, self.cx, self.ancillas)

    def charge(self, estimate: Estimate) -> None:
        """Count a block whose estimate is known already."""
        self.t += estimate.t
        self.cx += estimate.cx
        self.peak = max(self.peak, self.in_use + estimate.ancillas)

    def gate(self, name: str, *qubits: int) -> None:
        t, cx = _GATE_COSTS[name]
        self.t += t
        self.cx += cx

    def compute(self, name: str, *qubits: int) -> None:
        t, cx = _ROUND_TRIP_COSTS[name]
        self.t += t
        self.cx += cx

    def add(self, parity: Parity, target: int, *, mirrored: bool = True) -> None:
        self.cx += weight(parity) * (2 if mirrored else 1)

    def phase(self, parity: Parity, control: int | None = None) -> None:
        if control is None:
            super().phase(parity & ONE)
        else:
            self.cx += weight(parity & ~wire(control))

    def _mirror(self) -> Iterator[None]:
        yield
