"""Values held as parities of qubits, and the ANDs that take them through one level."""

from collections.abc import Iterator
from dataclasses import dataclass

from xmdd.circuit.builder import ONE, Builder, Parity, qubits_of, top_qubit, weight, wire
from xmdd.gf2 import Span, bits, reduced_basis, solve

_HOSTS_TRIED = 4
_MOST_VALUES_IN_PLACE = 48


@dataclass
class Targets:
    """Where the ANDs go. By default each takes a clean ancilla."""

    in_place: int = 0
    """How many more may be XORed onto qubits in use, where the values allow it."""
    borrowed: Iterator[int] | None = None
    """Qubits in any state, to take in place of clean ones."""
    writable: Parity = -1
    """The qubits that may be left changed."""
    visible: Parity = -1
    """The part of each parity that is really applied."""


class Register:
    """Each slot's value. An XOR of values costs nothing until an AND needs it on one qubit."""

    def __init__(self, builder: Builder, values: dict[int, Parity], targets: Targets) -> None:
        self._builder, self._targets = builder, targets
        self.values = values
        self._factors: list[Parity] = []
        """What is still to be ANDed with the level's variable."""

    def advance(self, x: int, rows: dict[int, tuple[Parity, Parity]]) -> None:
        """Set each slot of `rows` to low ^ x & difference."""
        self._factors = _lightest_basis([difference & ~ONE for _, difference in rows.values()])
        span = Span()
        users: list[list[int]] = []
        for index, factor in enumerate(self._factors):
            span.add(factor, 1 << index)
            users.append([])
        for slot, (low, difference) in rows.items():
            self.values[slot] = low ^ wire(x) if difference & ONE else low
            for index in bits(span.reduce(difference & ~ONE)[1]):
                users[index].append(slot)
        while self._factors:
            self._multiply(x, users.pop())

    def _multiply(self, x: int, users: list[int]) -> None:
        """XOR the product of x and the last factor into these slots."""
        target = self._room_in_place(x, users)
        factor = self._factors.pop()
        host, stays = self._host(factor)
        rest = (factor ^ wire(host)) & self._targets.visible
        if stays:
            self._substitute(host, factor ^ wire(host))
        is_new = target is None
        if is_new and self._targets.borrowed is not None:
            target = next(self._targets.borrowed)
        if wire(host) & self._targets.visible:
            self._builder.add(rest, host)
            if target is None:
                target = self._builder.conjoin(x, host)
            else:
                self._builder.compute("rccx", x, host, target)
            if not stays:
                self._builder.add(rest, host)
        if is_new and target is not None:
            for slot in users:
                self.values[slot] ^= wire(target)

    def _host(self, factor: Parity) -> tuple[int, bool]:
        """The qubit on which to gather a factor, and whether it is cheaper to leave it there."""
        writable = factor & self._targets.writable
        if weight(factor) == 1 or not writable:
            return top_qubit(factor), False
        others = [*self.values.values(), *self._factors]
        used = 0
        for other in others:
            used |= other
        if writable & ~used:
            return top_qubit(writable & ~used), True

        def growth(qubit: int) -> int:
            host, rest = wire(qubit), factor ^ wire(qubit)
            return sum((v ^ rest).bit_count() - v.bit_count() for v in others if v & host)

        least, host = min((growth(qubit), qubit) for qubit in qubits_of(writable)[-_HOSTS_TRIED:])
        return host, least < weight(factor)

    def _substitute(self, qubit: int, added: Parity) -> None:
        """Keep every value as it is, now that a parity has been XORed onto a qubit."""
        changed = wire(qubit)
        for slot, value in self.values.items():
            if value & changed:
                self.values[slot] = value ^ added
        self._factors = [f ^ added if f & changed else f for f in self._factors]

    def _room_in_place(self, x: int, users: list[int]) -> int | None:
        """Arrange for one qubit to be in just these slots and in no factor, if that can be done."""
        if not self._targets.in_place or len(self.values) > _MOST_VALUES_IN_PLACE:
            return None
        wanted = [(value, int(slot in users)) for slot, value in self.values.items()]
        unwanted = [(parity, 0) for parity in (ONE, wire(x), *self._factors)]
        flipped = solve(unwanted + wanted)
        if not flipped:
            return None
        self._targets.in_place -= 1
        *others, target = qubits_of(flipped)
        for qubit in others:
            self._builder.compute("cx", target, qubit)
            self._substitute(qubit, wire(target))
        return target


def _lightest_basis(parities: list[Parity]) -> list[Parity]:
    """A basis of their span with few qubits: the lightest of themselves, or the reduced one."""
    span = Span()
    own = [parity for parity in sorted(parities, key=int.bit_count) if span.add(parity)]
    if len(own) < 2:
        return own
    return min(own, reduced_basis(own), key=lambda basis: sum(map(int.bit_count, basis)))
