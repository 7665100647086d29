"""The builder that makes the gates."""

from collections.abc import Iterator
from contextlib import contextmanager

from xmdd.circuit.builder import Builder
from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Gate
from xmdd.circuit.passes.cancellation import between_hadamards, cancel_inverses, fuse_hadamards

_INVERSES = {name: gate.inverse for name, gate in GATES.items() if gate.inverse}


class Emitter(Builder):
    """A builder that keeps the gates."""

    def __init__(self, qubits: int, measure: bool) -> None:
        super().__init__(qubits, measure)
        self.gates: list[Gate] = []
        self._computed: list[Gate] = []
        """What the open scopes have still to undo."""
        self._kept: list[tuple[int, int]] = []
        """The slices of that which the innermost scope leaves alone."""
        self._shared = _SharedGates()

    def gate(self, name: str, *qubits: int) -> None:
        self.gates.append(self._shared[name, qubits])

    def compute(self, name: str, *qubits: int) -> None:
        gate = self._shared[name, qubits]
        self.gates.append(gate)
        self._computed.append(gate)

    def assume_computed(self, name: str, *qubits: int) -> None:
        self._computed.append(self._shared[name, qubits])

    def _open_scope(self) -> tuple[int, list[tuple[int, int]]]:
        kept, self._kept = self._kept, []
        return len(self._computed), kept

    def _close_scope(self, outer: tuple[int, list[tuple[int, int]]]) -> None:
        (start, kept), computed, shared = outer, self._computed, self._shared
        own = computed[start:]
        for first, stop in reversed(self._kept):
            del own[first - start : stop - start]
        mirror = [
            shared[_INVERSES[gate.name], gate.qubits] if gate.name in _INVERSES else gate
            for gate in reversed(own)
        ]
        self.gates += mirror
        if self._kept:
            computed += mirror
        else:
            del computed[start:]
        self._kept = kept

    @contextmanager
    def kept(self) -> Iterator[None]:
        start, earlier = len(self._computed), len(self._kept)
        yield
        self._kept[earlier:] = [(start, len(self._computed))]

    @contextmanager
    def cancelling(self) -> Iterator[None]:
        start = len(self.gates)
        yield
        self.gates[start:] = cancel_inverses(self.gates[start:], self.peak)

    @contextmanager
    def phases_as_flips(self, targets: range) -> Iterator[None]:
        start = len(self.gates)
        with self.cancelling():
            yield
            self.gates[start:] = fuse_hadamards(between_hadamards(self.gates[start:], targets))


class _SharedGates(dict[tuple[str, tuple[int, ...]], Gate]):
    """One object for all equal gates, since a long circuit repeats them."""

    def __missing__(self, key: tuple[str, tuple[int, ...]]) -> Gate:
        gate = self[key] = Gate(key[0], key[1])
        return gate
