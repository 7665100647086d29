"""Polynomials over GF(2) in a few symbols, whose coefficients are functions of the inputs."""

from collections.abc import Sequence
from functools import reduce
from itertools import product
from math import prod
from operator import or_
from typing import NoReturn, TypeAlias

from xmdd.verify.logic.algebra import Algebra, Function
from xmdd.verify.specification import OutOfRoomError

Polynomial: TypeAlias = dict[int, Function]
"""For each set of symbols, as a mask, its coefficient. No coefficient is the algebra's `zero`."""

_MOST_TERMS = 100_000
"""Of one product. The circuits made here stay at a few for each output."""


def symbols_of(value: Polynomial) -> int:
    """The mask of the symbols that stand in a polynomial."""
    return reduce(or_, value, 0)


def give_up(assignment: int) -> NoReturn:
    """The objection where the run cannot go on, though the circuit may be right."""
    raise OutOfRoomError(assignment)


class Polynomials:
    """The arithmetic. Only `accumulate` changes an operand."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self.one: Polynomial = {0: algebra.one}
        self._zero, self._xor, self._both = algebra.zero, algebra.xor, algebra.both

    def term(self, symbols: int, coefficient: Function) -> Polynomial:
        """A function times some symbols."""
        return {} if coefficient == self._zero else {symbols: coefficient}

    def plus(self, first: Polynomial, second: Polynomial) -> Polynomial:
        """The XOR."""
        result = first.copy()
        self.accumulate(result, second)
        return result

    def accumulate(self, result: Polynomial, addend: Polynomial) -> None:
        """XOR in place."""
        for symbols, coefficient in addend.items():
            if symbols not in result:
                result[symbols] = coefficient
            elif result[symbols] == coefficient:
                del result[symbols]
            else:
                result[symbols] = self._xor(result[symbols], coefficient)

    def times(self, first: Polynomial, second: Polynomial) -> Polynomial:
        """The AND."""
        if len(first) * len(second) > _MOST_TERMS:
            raise OutOfRoomError
        result: Polynomial = {}
        for symbols, coefficient in first.items():
            for other_symbols, other in second.items():
                if (both := self._both(coefficient, other)) != self._zero:
                    self.accumulate(result, {symbols | other_symbols: both})
        return result

    def toffoli_product(self, factors: Sequence[Polynomial]) -> Polynomial:
        """The AND, by `Algebra.toffoli_product`."""
        if prod(map(len, factors)) > _MOST_TERMS:
            raise OutOfRoomError
        result: Polynomial = {}
        for choice in product(*(factor.items() for factor in factors)):
            masks, coefficients = zip(*choice, strict=True)
            all_of = self.algebra.toffoli_product(coefficients)
            self.accumulate(result, self.term(reduce(or_, masks), all_of))
        return result

    def without(self, value: Polynomial, symbol: int) -> Polynomial:
        """A polynomial that must not depend on a symbol, with no term that holds it."""
        for symbols, coefficient in value.items():
            if symbols & symbol:
                self.algebra.require_zero(coefficient, give_up)
        return {symbols: each for symbols, each in value.items() if not symbols & symbol}
