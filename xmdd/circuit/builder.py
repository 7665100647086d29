"""What strategies write their gates to: an `Emitter` keeps them, and a `Tally` only estimates them.

Strategies think in phases. They compute classical values with reversible gates, apply diagonal
gates to those values, and leave it to a scope to uncompute:

    with builder.scope():
        both = builder.conjoin(a, b)      # undone, and its ancilla freed, when the scope ends
        builder.gate("cz", both, c)       # stays

Since every computation is mirrored around diagonal gates, the 4-T relative-phase Toffoli (Maslov,
arXiv:1508.03273) is exact. With leave to measure, an AND on a clean ancilla is undone without a T
gate (Gidney, arXiv:1709.06648).

Scopes nest. What an inner one computes under `kept()` outlives it, as at a checkpoint, and the
outer one undoes that by running the inner one backwards.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NamedTuple, TypeAlias

from xmdd.circuit.block import Block
from xmdd.circuit.gate_table import EIGHTHS, GATES
from xmdd.circuit.gates import Gate, global_phase
from xmdd.circuit.pool import QubitPool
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
    """Takes gates on `qubits` qubits, and on the ancillas of its `pool`."""

    def __init__(self, qubits: int, measure: bool) -> None:
        self.measure = measure
        self.pool = QubitPool(qubits)

    @property
    def peak(self) -> int:
        """The number of qubits in the circuit so far."""
        return self.pool.peak

    @property
    def ancillas(self) -> int:
        """The most ancillas that were held at once."""
        return self.pool.ancillas

    @abstractmethod
    def gate(self, name: str, *qubits: int) -> None:
        """Add a gate that no scope undoes."""

    @abstractmethod
    def compute(self, name: str, *qubits: int) -> None:
        """Add a classical gate, up to a relative phase, that the enclosing scope undoes."""

    @abstractmethod
    def assume_computed(self, name: str, *qubits: int) -> None:
        """Have the scope undo a gate, whose effect the caller has had by other means of `gate`."""

    @abstractmethod
    def _open_scope(self) -> Any:
        """Begin a scope, and return what `_close_scope` needs to know of the one around it."""

    @abstractmethod
    def _close_scope(self, outer: Any) -> None:
        """Undo the innermost scope's computations."""

    def scope(self) -> "_Scope":
        """Undo the block's computations in reverse order, and put the pool back as it was."""
        return _Scope(self)

    @abstractmethod
    def kept(self) -> AbstractContextManager[None]:
        """Leave the block's computations to the scope around the enclosing one.

        Their targets must be older than the enclosing scope, whose own gates must not touch them.
        """

    def trial(self) -> "Tally":
        """Return an empty tally with as many qubits in use, on which to price a part."""
        return Tally(self.pool.held, self.measure)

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

    @contextmanager
    def cancelling(self) -> Iterator[None]:
        """Drop the pairs of inverse gates in the block, which must leave no computation open."""
        yield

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
        return self.pool.take()

    def conjoin(self, a: int, b: int) -> int:
        """Compute a AND b on a new ancilla: 4 T, and 4 more to undo unless it is measured away."""
        target = self.pool.take()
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
            self.pool.count_use(0 if self.peak else 1)
            for gate in global_phase(EIGHTHS["z"], 0):
                self.gate(gate.name, *gate.qubits)


class _Scope:
    """A class and not a generator, because a tally spends much of its time opening these."""

    __slots__ = ("_builder", "_outer", "_state")

    def __init__(self, builder: Builder) -> None:
        self._builder = builder

    def __enter__(self) -> None:
        self._state, self._outer = self._builder.pool.state(), self._builder._open_scope()

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        if error is None:
            self._builder._close_scope(self._outer)
            self._builder.pool.restore(self._state)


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

    # What is settled, and then the round trips of what the open scopes have still to undo.
    _t = _cx = _open_t = _open_cx = 0
    _kept: tuple[int, ...] = ()
    """The T and CX of the latter that the innermost scope leaves alone, if it keeps any."""

    @property
    def estimate(self) -> Estimate:
        return Estimate(self._t + self._open_t, self._cx + self._open_cx, self.pool.ancillas)

    def charge(self, estimate: Estimate) -> None:
        """Count a block whose `estimate` is known already, and which leaves nothing to undo."""
        self._t += estimate.t
        self._cx += estimate.cx
        if estimate.ancillas:
            self.pool.count_use(estimate.ancillas)

    def gate(self, name: str, *qubits: int) -> None:
        t, cx = _GATE_COSTS[name]
        self._t += t
        self._cx += cx

    def compute(self, name: str, *qubits: int) -> None:
        t, cx = _ROUND_TRIP_COSTS[name]
        self._open_t += t
        self._open_cx += cx

    def assume_computed(self, name: str, *qubits: int) -> None:
        self.compute(name, *qubits)
        self._t -= GATES[name].t
        self._cx -= GATES[name].cx

    def _open_scope(self) -> tuple[int, int, tuple[int, ...]]:
        kept, self._kept = self._kept, ()
        return self._open_t, self._open_cx, kept

    def _close_scope(self, outer: tuple[int, int, tuple[int, ...]]) -> None:
        t, cx, kept = outer
        if self._kept:
            # The outer scope makes this one's round trips again.
            self._open_t += self._open_t - t - self._kept[0]
            self._open_cx += self._open_cx - cx - self._kept[1]
        else:
            self._t += self._open_t - t
            self._cx += self._open_cx - cx
            self._open_t, self._open_cx = t, cx
        self._kept = kept

    @contextmanager
    def kept(self) -> Iterator[None]:
        (kept_t, kept_cx), t, cx = self._kept or (0, 0), self._open_t, self._open_cx
        yield
        self._kept = kept_t + self._open_t - t, kept_cx + self._open_cx - cx

    def add(self, parity: Parity, target: int, *, mirrored: bool = True) -> None:
        if mirrored:
            self._open_cx += 2 * weight(parity)
        else:
            self._cx += weight(parity)

    def phase(self, parity: Parity, control: int | None = None) -> None:
        if control is None:
            super().phase(parity & ONE)
        else:
            self._cx += weight(parity & ~wire(control))
