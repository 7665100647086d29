"""Follows values as parities of qubits, so that an XOR takes no gate until a product needs it.

A *signal* is the caller's number for a value. A *literal* is twice a signal, and one more for its
complement. A CX changes the basis and not the values: each parity that holds its target is
rewritten. Parities are sets here, since a netlist has many qubits and each value is on a few.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from xmdd.circuit.builder import Builder

Addition: TypeAlias = tuple[set[int], int, int]
"""Some qubits, the qubit onto which they were XORed, and 1 if that was negated too."""

_PIVOTS_TRIED = 3
"""Of a parity's qubits, those that the fewest other values hold are tried as its pivot."""


class ParityTracker:
    """The value of each live signal. Its gates are computations of the builder's open scope.

    `uses` says how often each signal will be read, which lets the tracker choose a basis that suits
    the later reads. Without it, signals live until they are forgotten.

    >>> from xmdd.circuit.emitter import Emitter
    >>> tracker = ParityTracker(builder := Emitter(2, measure=False))
    >>> tracker.hold(1, {0}), tracker.hold(2, {0, 1})
    (None, None)
    >>> tracker.gather([2 * 1, 2 * 2])[0], [gate[:2] for gate in builder.gates]
    ([0, 1], [('cx', (0, 1))])
    """

    def __init__(self, builder: Builder, uses: Sequence[int] = ()) -> None:
        self._compute = builder.compute
        self.uses = list(uses)
        """How often each signal will still be read."""
        self.parities: dict[int, set[int]] = {}
        self.negated: dict[int, int] = {}
        self.holders: defaultdict[int, set[int]] = defaultdict(set)
        """For each qubit, the signals whose parities hold it."""

    def hold(self, signal: int, parity: set[int], negated: int = 0) -> None:
        """Note that `signal`, which is not live, is the XOR of `parity`'s qubits and `negated`.

        A signal with no uses is not followed, since no read would ever release it.
        """
        if self.uses and not self.uses[signal]:
            return
        self.parities[signal], self.negated[signal] = parity, negated
        for qubit in parity:
            self.holders[qubit].add(signal)

    def hold_xor(self, signal: int, literals: Iterable[int]) -> set[int]:
        """Note that `signal` is the XOR of live `literals`, and return its parity."""
        parity: set[int] = set()
        negated = 0
        for literal in literals:
            parity ^= self.parities[literal >> 1]
            negated ^= self.negated[literal >> 1] ^ literal & 1
        self.hold(signal, parity, negated)
        return parity

    def read(self, literal: int) -> tuple[list[int], int]:
        """Return the qubits of a live `literal`, lowest first, and 1 if their XOR is negated."""
        return sorted(self.parities[literal >> 1]), self.negated[literal >> 1] ^ literal & 1

    def forget(self, signal: int) -> None:
        """Stop following a live `signal`."""
        for qubit in self.parities.pop(signal):
            self.holders[qubit].remove(signal)

    def release(self, signal: int) -> None:
        """Count one of the uses of `signal`, and forget it after the last."""
        self.uses[signal] -= 1
        if not self.uses[signal]:
            self.forget(signal)

    def drop(self, qubit: int) -> None:
        """Take `qubit` out of every parity, with no gate."""
        for signal in self.holders.pop(qubit, ()):
            self.parities[signal].remove(qubit)

    def add(self, controls: set[int], target: int, negated: int = 0) -> None:
        """XOR the qubits `controls`, and the constant `negated`, onto another qubit `target`."""
        for control in sorted(controls):
            self._compute("cx", control, target)
        if controls and (changed := self.holders[target]):
            for control in controls:
                self.holders[control] ^= changed
            for signal in changed:
                self.parities[signal] ^= controls
        if negated:
            self.flip(target)

    def flip(self, qubit: int) -> None:
        """Negate `qubit`."""
        self._compute("x", qubit)
        for signal in self.holders[qubit]:
            self.negated[signal] ^= 1

    def copy(self, signal: int, clean: int) -> None:
        """Move `signal` onto the qubit `clean`, which must be 0. No other qubit changes."""
        for qubit in sorted(self.parities[signal]):
            self._compute("cx", qubit, clean)
        self.forget(signal)
        self.hold(signal, {clean}, self.negated[signal])

    def concentrate(self, qubits: set[int], onto: int) -> list[Addition]:
        """Change the basis, so that flipping `onto` does what flipping all its `qubits` did.

        Return the additions that this took.
        """
        additions = [({onto}, qubit, 0) for qubit in sorted(qubits - {onto})]
        for addition in additions:
            self.add(*addition)
        return additions

    def pivot(self, signal: int, avoid: Iterable[int] = ()) -> tuple[int, int]:
        """Return the best qubit of `signal`, outside `avoid`, on which to gather it.

        Also return the CX gates that this would add to the later reads of other signals.
        """
        parity, holders = self.parities[signal], self.holders
        choices = sorted([(len(holders[qubit]), -qubit) for qubit in parity.difference(avoid)])
        if choices[0][0] == 1 and choices[-1][0] == 1:
            return -choices[0][1], 0
        growth, qubit = min(
            (self._growth(signal, -qubit), qubit)
            for _, qubit in choices[:_PIVOTS_TRIED] + choices[_PIVOTS_TRIED:][-1:]
        )
        return -qubit, growth

    def gather(
        self, literals: Sequence[int], *, is_brief: bool = False
    ) -> tuple[list[int] | None, list[Addition]]:
        """Return qubits whose product is made that of `literals`, or None if that is always 0.

        Also return additions to `scatter` once the product is used: with `uses`, those that made
        other values longer than is worth it, and without, all of them. A caller that will
        scatter them all says `is_brief`, and gets the fewest CX gates for this product alone.
        """
        taken: dict[int, None] = {}
        additions: list[Addition] = []
        for literal in literals:
            signal = literal >> 1
            parity, negated = self.parities[signal], self.negated[signal] ^ literal & 1
            if parity <= taken.keys():
                # Where the earlier factors are 1, this one is constant.
                if not (len(parity) ^ negated) & 1:
                    return None, additions
                continue
            if len(parity) == 1:
                (pivot,) = parity
                if negated:
                    self.flip(pivot)
                    if not self.uses:
                        additions.append((set(), pivot, 1))
            elif self.uses:
                pivot, growth = self.pivot(signal, taken)
                rest = parity - {pivot}
                if growth > self.uses[signal] * len(rest):
                    additions.append((rest, pivot, 0))
                self.add(rest, pivot, negated)
            else:
                pivot = self._highest(signal, taken, literals if is_brief else ())
                additions.append((parity - {pivot}, pivot, negated))
                self.add(*additions[-1])
            taken[pivot] = None
        return list(taken), additions

    def scatter(self, additions: list[Addition]) -> None:
        """Undo the `additions` that `gather` returned."""
        for addition in reversed(additions):
            self.add(*addition)

    def _highest(self, signal: int, taken: Iterable[int], literals: Sequence[int]) -> int:
        """Return the signal's highest qubit not `taken`, if possible one in no other literal."""
        free = self.parities[signal].difference(taken)
        others = (self.parities[each >> 1] for each in literals if each >> 1 != signal)
        return max(free.difference(*others) or free)

    def _growth(self, signal: int, pivot: int) -> int:
        parity, parities, uses = self.parities[signal], self.parities, self.uses
        added = len(parity) + 1
        growth = 0
        for other in self.holders[pivot]:
            if other != signal:
                growth += (added - 2 * len(parity & parities[other])) * uses[other]
        return growth
