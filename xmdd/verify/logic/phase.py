"""The phase of a symbolic run, in eighths of a turn, as a function of the inputs and symbols.

It is a three-bit counter. Turns that a later gate is likely to take back wait outside it, so that
they cancel by name and are never added up.
"""

from typing import TypeAlias

from xmdd.verify.logic.algebra import Function
from xmdd.verify.logic.polynomials import Polynomial, Polynomials, symbols_of

_Name: TypeAlias = frozenset[tuple[int, Function]]
"""A polynomial as a key."""


class _Waiting:
    """Turns that are not yet counted."""

    def __init__(self) -> None:
        self.turns: dict[_Name, int] = {}
        """Eighths, where a value is 1."""
        self.signs: dict[tuple[_Name, _Name], None] = {}
        """Half a turn, where both values are 1."""
        self.quarters: dict[_Name, Polynomial] = {}
        """A quarter of a turn, where both the key and its value are 1."""


class Phase:
    """The phase so far."""

    def __init__(self, polynomials: Polynomials) -> None:
        self._polynomials = polynomials
        self._is_canonical = polynomials.algebra.is_canonical
        self.bits: list[Polynomial] = [{}, {}, {}]
        """The counter, lowest bit first. It is complete only after `settle`."""
        self._plain, self._symbolic = _Waiting(), _Waiting()
        """Each Hadamard looks through the turns that hold a symbol, so those are kept apart."""
        self._lone: tuple[int, Polynomial, int] | None = None
        """The last T gate, while it may be half of a controlled-S: qubit, value and eighths."""

    def negate(self, value: Polynomial) -> None:
        """Add half a turn where `value` is 1."""
        self._polynomials.accumulate(self.bits[2], value)

    def turn(self, qubit: int, value: Polynomial, eighths: int) -> None:
        """Apply a diagonal gate to a qubit that holds `value`.

        Where functions have no canonical form, the counter would not be seen to return to zero.
        So T gates are paired into controlled-S gates, and the rest wait.
        """
        if self._is_canonical or eighths == 4:
            self._count(value, eighths)
        elif self._lone and self._lone[0] == qubit and self._lone[2] + eighths == 8:
            other, self._lone = self._lone[1], None
            self._controlled_s(*((value, other) if eighths == 1 else (other, value)))
        elif eighths & 1 and not self._waiting(value).turns.get(_name(value), 0) & 1:
            self._end_pair()
            self._lone = (qubit, value, eighths)
        else:
            self._wait(value, eighths)

    def relative_toffoli(
        self, control: Polynomial, product: Polynomial, before: Polynomial, after: Polynomial
    ) -> None:
        """Add the phase of an `rccx`: i^product (-1)^(control before), or the same by `after`."""
        signs = self._waiting(control, before).signs
        if not before or (key := (_name(control), _name(before))) in signs:
            self._wait(product, 2)
            if before:
                del signs[key]
            return
        self._wait(product, 6)
        if after:
            signs, key = self._waiting(control, after).signs, (_name(control), _name(after))
            if signs.pop(key, True):
                signs[key] = None

    def settle(self, symbol: int | None = None) -> None:
        """Count the waiting turns that hold `symbol`, or all of them."""

        def is_due(*values: Polynomial) -> bool:
            return symbol is None or any(symbols_of(value) & symbol for value in values)

        times = self._polynomials.times
        self._end_pair()
        stores = [self._plain, self._symbolic] if symbol is None else [self._symbolic]
        for waiting in stores:
            for name, low in list(waiting.quarters.items()):
                if is_due(dict(name), low):
                    self._wait(times(dict(name), waiting.quarters.pop(name)), 2)
        for waiting in stores:
            for name in [name for name in waiting.turns if is_due(dict(name))]:
                self._count(dict(name), waiting.turns.pop(name))
            for a, b in [(a, b) for a, b in waiting.signs if is_due(dict(a), dict(b))]:
                del waiting.signs[a, b]
                self.negate(times(dict(a), dict(b)))

    def _waiting(self, *values: Polynomial) -> _Waiting:
        return self._symbolic if any(map(any, values)) else self._plain

    def _wait(self, value: Polynomial, eighths: int) -> None:
        turns, name = self._waiting(value).turns, _name(value)
        if (total := (turns.pop(name, 0) + eighths) % 8) and value:
            turns[name] = total

    def _end_pair(self) -> None:
        if self._lone:
            self._wait(*self._lone[1:])
            self._lone = None

    def _controlled_s(self, forwards: Polynomial, backwards: Polynomial) -> None:
        """T on p and its inverse on q turn by 2 c p - c, where c is p XOR q."""
        polynomials = self._polynomials
        control = polynomials.plus(forwards, backwards)
        self._wait(control, 7)
        name = _name(control)
        low = self._plain.quarters.pop(name, None) or self._symbolic.quarters.pop(name, {})
        total = polynomials.plus(low, forwards)
        self._waiting(control, total).quarters[name] = total
        # Any two of these three have the carry as their product.
        short = sorted([low, forwards, polynomials.plus(total, polynomials.one)], key=len)
        self.negate(polynomials.times(control, polynomials.times(*short[:2])))

    def _count(self, value: Polynomial, eighths: int) -> None:
        """Add to the counter. Turning backwards is a subtraction."""
        polynomials, backwards = self._polynomials, eighths > 4
        size = 8 - eighths if backwards else eighths
        for first in (place for place in range(3) if size >> place & 1):
            carry = value
            for place in range(first, 2):
                before = self.bits[place]
                after = self.bits[place] = polynomials.plus(before, carry)
                carry = polynomials.times(after if backwards else before, carry)
            self.negate(carry)


def _name(value: Polynomial) -> _Name:
    return frozenset(value.items())
