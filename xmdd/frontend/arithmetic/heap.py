"""A sum as a heap of weighted bits, which full adders compress once.

A full adder takes three bits of one column, and leaves one there and one in the next. So a sum
costs about one AND for each bit by which its heap is larger than its result.
"""

from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from xmdd.bdd import FALSE, TRUE
from xmdd.frontend.arithmetic.gates import Gates
from xmdd.frontend.arithmetic.values import trailing_zeros


class Pair(NamedTuple):
    """The XOR or the AND of two literals, whose gate is made only when an adder needs it."""

    is_xor: bool
    a: int
    b: int


Bit: TypeAlias = int | Pair
Column: TypeAlias = list[tuple[Bit, bool, int]]
"""The bits of one weight, each with whether it is complemented, and with its row."""


def signed_digits(constant: int) -> list[tuple[int, bool]]:
    """Write a constant as the fewest terms ±2**place, and return each `(place, is_negative)`.

    >>> signed_digits(15), signed_digits(3)
    ([(0, True), (4, False)], [(0, False), (1, False)])
    """
    size = abs(constant)
    if (size ^ 3 * size).bit_count() >= size.bit_count():
        return [(place, constant < 0) for place in _places(size)]
    # The non-adjacent form has a digit wherever a number differs from its triple.
    return [
        (place - 1, bool(size >> place & 1) != (constant < 0)) for place in _places(size ^ 3 * size)
    ]


class Heap:
    """A constant plus bits with integer weights, modulo 2 to the `width`."""

    def __init__(self, width: int, constant: int = 0) -> None:
        self.width, self.constant = width, constant
        self.weights: dict[Bit, int] = {}

    def add(self, weight: int, bit: Bit) -> None:
        """Add `weight * bit` to the sum."""
        if isinstance(bit, int) and bit & 1:
            self.constant += weight
            weight, bit = -weight, bit ^ 1
        if bit != FALSE:
            self.weights[bit] = self.weights.get(bit, 0) + weight

    def absorb(self, other: "Heap") -> None:
        """Add another heap."""
        self.constant += other.constant
        for bit, weight in other.weights.items():
            self.add(weight, bit)

    def size(self) -> int:
        """Estimate the ANDs that this heap adds to a sum. The top column needs only XORs."""
        columns, _ = self._arranged(is_signed=True)
        products = {bit for column in columns for bit, *_ in column if isinstance(bit, Pair)}
        return sum(map(len, columns[:-1])) + sum(not pair.is_xor for pair in products)

    def total(self, gates: Gates) -> list[int]:
        """Build the adders in `gates`, and return the literals of the sum, lowest first."""
        columns, constant = self._columns()
        heights = _heights(columns, constant)
        adder = _Adder(gates, [height % 2 == 0 for height in heights])
        for place in _places(constant):
            adder.pending[place].append(TRUE)
        adder.add_rows(columns)
        for place, pending in enumerate(adder.pending):
            if len(pending) == 2:
                adder.halve(place)
        return [pending[0] if pending else FALSE for pending in adder.pending]

    def is_zero(self, gates: Gates) -> int:
        """Build a test for a sum of 0 in `gates`, and return its literal.

        This is cheaper than `total`. If the sum is 0, the two bits left in a column determine their
        carry without an AND, so no half adder is needed.
        """
        columns, constant = self._columns()
        adder = _Adder(gates, [False] * self.width)
        adder.add_rows(columns)
        tests = []
        for place, pending in enumerate(adder.pending):
            is_odd = constant >> place & 1
            tests.append(gates.parity_of(pending) ^ is_odd ^ 1)
            if is_odd:
                constant += 1 << place
            elif len(pending) == 2 and place + 1 < self.width:
                adder.push(place + 1, pending[0])
        return gates.all_of(tests)

    def _columns(self) -> tuple[list[Column], int]:
        """The result of `_arranged` in the kind of digits that takes fewer adders."""
        signed = self._arranged(is_signed=True)
        if all(weight.bit_count() <= 2 for weight in self.weights.values()):
            return signed
        return min(self._arranged(is_signed=False), signed, key=lambda form: _adders(*form))

    def _arranged(self, *, is_signed: bool) -> tuple[list[Column], int]:
        """The bits by column, and the constant, with each weight in signed or in binary digits.

        A run of bits of rising weight, such as a word, gets one row number, so that one ripple of
        carries adds it.
        """
        columns: list[Column] = [[] for _ in range(self.width)]
        constant, mask = self.constant, (1 << self.width) - 1
        row = last = 0
        for bit, weight in self.weights.items():
            if is_signed:
                digits = signed_digits(weight & mask if weight > 0 else -(-weight & mask))
            else:
                digits = [(place, weight < 0) for place in _places(abs(weight) & mask)]
            for place, is_negative in digits:
                if place < self.width:
                    row, last = row + (place <= last), place
                    columns[place].append((bit, is_negative, row))
                    constant -= is_negative << place
        return columns, constant & mask


class _Adder:
    """Adds rows of bits to a running sum, whose carries ripple, so that they can be erased early.

    A column with an even number of bits needs one half adder. Elsewhere two bits wait for a third.
    """

    def __init__(self, gates: Gates, needs_half: list[bool]) -> None:
        self._gates, self._needs_half = gates, needs_half
        self.pending: list[list[int]] = [[] for _ in needs_half]

    def add_rows(self, columns: list[Column]) -> None:
        entries = [(place, *entry) for place, column in enumerate(columns) for entry in column]
        for place, bit, is_complemented, _ in sorted(entries, key=itemgetter(-1)):
            if isinstance(bit, Pair):
                bit = (self._gates.xor if bit.is_xor else self._gates.both)(bit.a, bit.b)
            self.push(place, bit ^ is_complemented)
            if self._needs_half[place] and len(self.pending[place]) == 2:
                self.halve(place)

    def push(self, place: int, literal: int) -> None:
        while literal != FALSE:
            pending = self.pending[place]
            if place + 1 == len(self.pending):
                pending[:] = [self._gates.xor(pending[0], literal) if pending else literal]
                return
            if len(pending) == 2:
                total, literal = self._gates.full_adder(pending[0], pending[1], literal)
            elif pending == [TRUE] and self._needs_half[place]:
                # A half adder on a constant is free.
                total, self._needs_half[place] = literal ^ 1, False
            else:
                pending.append(literal)
                return
            pending[:] = [total] if total != FALSE else []
            place += 1

    def halve(self, place: int) -> None:
        total, carry = self._gates.half_adder(*self.pending[place])
        self.pending[place][:] = [total]
        self._needs_half[place] = False
        self.push(place + 1, carry)


def _places(constant: int) -> Iterator[int]:
    while constant:
        yield trailing_zeros(constant)
        constant &= constant - 1


def _heights(columns: list[Column], constant: int) -> list[int]:
    """How many bits each column comes to hold, with its constant and its carries."""
    heights, carries = [], 0
    for place, column in enumerate(columns):
        heights.append(len(column) + (constant >> place & 1) + carries)
        carries = heights[-1] // 2
    return heights


def _adders(columns: list[Column], constant: int) -> int:
    """How many of the adders that compress these columns take an AND."""
    return sum(
        (height - (constant >> place & 1)) // 2
        for place, height in enumerate(_heights(columns, constant)[:-1])
    )
