"""Values held as parities of qubits, under gates that can be run backwards."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from xmdd.circuit.gates import Gate

_INVERSES = {"and": "unand", "unand": "and"}
_PIVOTS_TRIED = 3
"""Of a parity's qubits, those that the fewest other values hold are tried as its pivot."""


class Register:
    """Each live signal's value. An XOR costs nothing until a gate needs it on one qubit.

    A CX changes the basis, not the values: every parity that holds its target is rewritten.
    """

    def __init__(self, uses: list[int]) -> None:
        self.uses = uses
        """How often each signal will still be read. It is forgotten at zero."""
        self.parities: dict[int, set[int]] = {}
        self.negated = bytearray(len(uses))
        self.holders: defaultdict[int, set[int]] = defaultdict(set)
        """For each qubit, the signals whose parities hold it."""
        self.gates: list[Gate] = []
        self.tape: list[Gate] = []
        """The gates that are still to be undone."""
        self._shared: dict[tuple[str, tuple[int, ...]], Gate] = {}

    def apply(self, name: str, *qubits: int) -> None:
        """Add a gate that is never undone, and that changes no value."""
        self.gates.append(self._gate(name, qubits))

    def compute(self, name: str, *qubits: int) -> None:
        """Add a gate to the tape. The caller rewrites the values that it changes."""
        gate = self._gate(name, qubits)
        self.gates.append(gate)
        self.tape.append(gate)

    def inverse(self, gates: Sequence[Gate]) -> list[Gate]:
        """The mirror image of a stretch of the tape."""
        return [
            self._gate(_INVERSES[gate.name], gate.qubits) if gate.name in _INVERSES else gate
            for gate in reversed(gates)
        ]

    def hold(self, signal: int, parity: set[int], negated: int = 0) -> None:
        """Note a signal's value."""
        self.parities[signal], self.negated[signal] = parity, negated
        for qubit in parity:
            self.holders[qubit].add(signal)

    def forget(self, signal: int) -> None:
        """Stop following a signal's value."""
        for qubit in self.parities.pop(signal):
            self.holders[qubit].remove(signal)

    def drop(self, qubit: int) -> None:
        """Take a qubit out of every parity."""
        for signal in self.holders.pop(qubit, ()):
            self.parities[signal].remove(qubit)

    def release(self, signal: int) -> None:
        """Note that a signal was read."""
        self.uses[signal] -= 1
        if not self.uses[signal]:
            self.forget(signal)

    def add(self, controls: set[int], target: int) -> None:
        """XOR some qubits onto another."""
        for control in sorted(controls):
            self.compute("cx", control, target)
        self.substitute(controls, target)

    def substitute(self, controls: Iterable[int], target: int) -> None:
        """Rewrite the values for `add`, with no gate."""
        if changed := self.holders[target]:
            for control in controls:
                self.holders[control] ^= changed
            for signal in changed:
                self.parities[signal].symmetric_difference_update(controls)

    def copy(self, signal: int, clean: int) -> None:
        """Move a signal onto a clean qubit, and leave the others as they are."""
        for qubit in sorted(self.parities[signal]):
            self.compute("cx", qubit, clean)
        self.forget(signal)
        self.hold(signal, {clean}, self.negated[signal])

    def flip(self, qubit: int) -> None:
        """Negate a qubit."""
        self.compute("x", qubit)
        for signal in self.holders[qubit]:
            self.negated[signal] ^= 1

    def pivot(self, signal: int, avoid: Iterable[int] = ()) -> tuple[int, int]:
        """The qubit on which to gather a signal, and the CX that the others would later lose."""
        parity, holders = self.parities[signal], self.holders
        choices = sorted([(len(holders[qubit]), -qubit) for qubit in parity.difference(avoid)])
        if choices[0][0] == 1 and choices[-1][0] == 1:
            return -choices[0][1], 0
        growth, qubit = min(
            (self._growth(signal, -qubit), qubit)
            for _, qubit in choices[:_PIVOTS_TRIED] + choices[_PIVOTS_TRIED:][-1:]
        )
        return -qubit, growth

    def _growth(self, signal: int, pivot: int) -> int:
        parity, parities, uses = self.parities[signal], self.parities, self.uses
        added = len(parity) + 1
        growth = 0
        for other in self.holders[pivot]:
            if other != signal:
                growth += (added - 2 * len(parity & parities[other])) * uses[other]
        return growth

    def gather(
        self, literals: Iterable[int]
    ) -> tuple[list[int] | None, list[tuple[set[int], int]]]:
        """Put literals on qubits whose product is theirs, or give None if that is zero.

        Also return the XORs that are worth undoing afterwards, with `scatter`.
        """
        taken: dict[int, None] = {}
        harmful: list[tuple[set[int], int]] = []
        for literal in literals:
            signal = literal >> 1
            parity = self.parities[signal]
            if all(qubit in taken for qubit in parity):
                # Where the earlier factors are 1, this one is constant.
                if not (len(parity) ^ self.negated[signal] ^ literal) & 1:
                    return None, harmful
                continue
            if len(parity) > 1:
                pivot, growth = self.pivot(signal, taken)
                rest = parity - {pivot}
                if growth - (self.uses[signal] - 1) * len(rest) > len(rest):
                    harmful.append((rest, pivot))
                self.add(rest, pivot)
            else:
                (pivot,) = parity
            if self.negated[signal] != literal & 1:
                self.flip(pivot)
            taken[pivot] = None
        return list(taken), harmful

    def scatter(self, harmful: list[tuple[set[int], int]]) -> None:
        """Undo the XORs that made other values longer."""
        for controls, target in reversed(harmful):
            self.add(controls, target)

    def _gate(self, name: str, qubits: tuple[int, ...]) -> Gate:
        gate = self._shared.get((name, qubits))
        if gate is None:
            gate = self._shared[name, qubits] = Gate(name, qubits)
        return gate
