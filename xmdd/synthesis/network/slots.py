"""Values held as parities of qubits, and the ANDs that take them through one level.

`circuit.tracker` keeps sparse parities as sets. Here each level takes sums, bases and linear
systems of all the values, which are dense, so they are bit vectors in a short numbering.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from xmdd.circuit.builder import ONE, Builder, Parity, qubits_of, weight, wire
from xmdd.gf2 import Span, bits, leading_bit, lowest_zero, reduced_basis, solve

LocalParity: TypeAlias = int
"""A parity in the slots' own numbering, which stays short however many qubits there are.
Bit 0 is still the constant 1.
"""

_PIVOTS_TRIED = 4
"""Each costs a pass over all the values, and the latest qubits are mostly the best."""
_MOST_VALUES_IN_PLACE = 48
"""Room in place takes a linear system over the values, which seldom has a solution past this."""


@dataclass
class Targets:
    """Where the ANDs go. By default each takes a clean ancilla."""

    in_place: int = 0
    """How many more may be XORed onto qubits in use, where the values allow it."""
    borrowed: Iterator[int] | None = None
    """Qubits in any state, to take in place of clean ones. No others are then left changed."""
    is_correction: bool = False
    """Whether this is the second pass, in which all but the borrowed qubits count as 0."""


class SlotValues:
    """Each slot's value. An XOR of values costs nothing until an AND needs it on one qubit."""

    def __init__(self, builder: Builder, parities: dict[int, Parity], targets: Targets) -> None:
        self._builder, self._targets = builder, targets
        self._qubits: dict[LocalParity, int] = {}
        self._taken: LocalParity = ONE
        self._borrowed: LocalParity = 0
        names = {
            q: self._name(q) for q in sorted({q for p in parities.values() for q in qubits_of(p)})
        }
        self.values: dict[int, LocalParity] = {
            slot: sum(names[qubit] for qubit in qubits_of(parity)) | parity & ONE
            for slot, parity in parities.items()
        }
        self._x: LocalParity = 0
        self._factors: list[LocalParity] = []
        """What is still to be ANDed with the level's variable."""

    def parity(self, value: LocalParity) -> Parity:
        """Return `value` as a parity of the builder's qubits."""
        value = self._visible(value)
        return sum(wire(self._qubits[1 << bit]) for bit in bits(value) if bit) | value & ONE

    def begin(self, x: int, rows: dict[int, tuple[LocalParity, LocalParity]]) -> None:
        """Start a level that tests the qubit `x`. Any value not in `rows` or `values` is lost."""
        self._taken = ONE
        for value in (*self.values.values(), *(part for row in rows.values() for part in row)):
            self._taken |= value
        self._borrowed &= self._taken
        self._x = self._name(x)

    def advance(self, rows: dict[int, tuple[LocalParity, LocalParity]]) -> None:
        """Set each slot of `rows`, which maps it to (low, difference), to low ^ x & difference."""
        self._factors = _lightest_basis([difference & ~ONE for _, difference in rows.values()])
        span = Span()
        users: list[list[int]] = []
        for index, factor in enumerate(self._factors):
            span.add(factor, 1 << index)
            users.append([])
        for slot, (low, difference) in rows.items():
            self.values[slot] = low ^ self._x if difference & ONE else low
            for index in bits(span.reduce(difference & ~ONE)[1]):
                users[index].append(slot)
        while self._factors:
            self._multiply(users.pop())

    def _name(self, qubit: int) -> LocalParity:
        """Give `qubit` the lowest bit that no value holds, and return that bit."""
        name = 1 << lowest_zero(self._taken)
        self._taken |= name
        self._qubits[name] = qubit
        return name

    def _visible(self, value: LocalParity) -> LocalParity:
        return value & self._borrowed if self._targets.is_correction else value

    def _multiply(self, users: list[int]) -> None:
        """XOR the product of x and the last factor into these slots."""
        in_place = self._room_in_place(users)
        factor = self._factors.pop()
        pivot, stays = self._pivot(factor)
        if stays:
            self._substitute(pivot, factor ^ pivot)
        self._add(factor ^ pivot, pivot)
        controls = self._qubits[self._x], self._qubits[pivot]
        if in_place:
            self._builder.compute("rccx", *controls, self._qubits[in_place])
        else:
            if self._targets.borrowed is None:
                product = self._name(self._builder.conjoin(*controls))
            else:
                product = self._name(next(self._targets.borrowed))
                self._borrowed |= product
                if self._visible(pivot):
                    self._builder.compute("rccx", *controls, self._qubits[product])
            for slot in users:
                self.values[slot] ^= product
        if not stays:
            self._add(factor ^ pivot, pivot)

    def _add(self, value: LocalParity, target: LocalParity) -> None:
        value, qubit = self._visible(value), self._qubits[target]
        for bit in bits(value):
            if bit:
                self._builder.compute("cx", self._qubits[1 << bit], qubit)
            else:
                self._builder.compute("x", qubit)

    def _pivot(self, factor: LocalParity) -> tuple[LocalParity, bool]:
        """Return the qubit on which to gather `factor`, and whether it should stay there."""
        writable = factor & (~ONE if self._targets.borrowed is None else self._borrowed)
        size = weight(factor)
        if size == 1 or not writable:
            return leading_bit(factor), False
        others = [*self.values.values(), *self._factors]
        used = 0
        for other in others:
            used |= other

        def growth(pivot: LocalParity) -> int:
            return sum(
                (v ^ factor ^ pivot).bit_count() - v.bit_count() for v in others if v & pivot
            )

        # A qubit that other values hold may shorten them all, which keeps long sums from growing.
        shared = sorted((1 << bit for bit in bits(writable & used)), key=self._qubits.__getitem__)
        private = [leading_bit(writable & ~used)] if writable & ~used else []
        pivot = min([*private, *shared[-_PIVOTS_TRIED:]], key=growth)
        return pivot, growth(pivot) < size

    def _substitute(self, changed: LocalParity, added: LocalParity) -> None:
        """Keep every value as it is, now that one qubit has had another value XORed onto it."""
        for slot, value in self.values.items():
            if value & changed:
                self.values[slot] = value ^ added
        self._factors = [f ^ added if f & changed else f for f in self._factors]

    def _room_in_place(self, users: list[int]) -> LocalParity:
        """Return a qubit that is made to be in just the slots `users` and in no factor, or 0."""
        if not self._targets.in_place or len(self.values) > _MOST_VALUES_IN_PLACE:
            return 0
        wanted = [(value, int(slot in users)) for slot, value in self.values.items()]
        flipped = solve([(value, 0) for value in (ONE, self._x, *self._factors)] + wanted)
        if not flipped:
            return 0
        self._targets.in_place -= 1
        target = leading_bit(flipped)
        for bit in bits(flipped ^ target):
            self._add(target, 1 << bit)
            self._substitute(1 << bit, target)
        return target


def _lightest_basis(values: list[LocalParity]) -> list[LocalParity]:
    """Return a light basis of the span of `values`: some of them, or else the reduced one."""
    span = Span()
    own = [value for value in sorted(values, key=int.bit_count) if span.add(value)]
    if len(own) < 2:
        return own
    return min(own, reduced_basis(own), key=lambda basis: sum(map(int.bit_count, basis)))
