"""The AND and the XOR of small BDDs, for which a manager of `dd` would take too long to start."""

import sys
from collections.abc import Sequence

from xmdd.bdd.nodes import BddBuilder


class OutOfSteps(Exception):
    """The operations took more steps than they were given."""


class BddAlgebra(BddBuilder):
    """A builder that also combines its edges, by Bryant's algorithm, in at most `most_steps` steps.

    >>> algebra = BddAlgebra(order=[0, 1])
    >>> a, b = algebra.node(0, 0, 1), algebra.node(1, 0, 1)
    >>> algebra.finish([algebra.apply(False, a, b), algebra.apply(True, a, b)]).solutions()
    (1, 2)
    """

    def __init__(self, order: Sequence[int], most_steps: int = sys.maxsize) -> None:
        super().__init__(order)
        self.most_steps = most_steps
        self._results: dict[tuple[bool, int, int], int] = {}

    @property
    def steps(self) -> int:
        """The work so far: how many different pairs of edges have been combined."""
        return len(self._results)

    def apply(self, is_xor: bool, a: int, b: int) -> int:
        """The edge of the XOR, or else the AND, of two edges. It may raise `OutOfSteps`."""
        levels, lows, highs, results = self.levels, self.lows, self.highs, self._results
        # A BDD can be deeper than Python's stack, so this keeps its own. An entry is a pair that
        # has been split: its key, its level, its high cofactors, and its low result once known.
        stack: list[tuple[tuple[bool, int, int], int, int, int, int | None]] = []
        while True:
            if a > b:
                a, b = b, a
            if a <= 1:
                result = a ^ b if is_xor else a * b
            elif a ^ b <= 1:
                result = a ^ b if is_xor else a * (a == b)
            elif (result := results.get(key := (is_xor, a, b), -1)) < 0:
                if len(results) > self.most_steps:
                    raise OutOfSteps
                a_level, b_level, a_high, b_high = levels[a >> 1], levels[b >> 1], a, b
                level = a_level if a_level < b_level else b_level
                if a_level == level:
                    a, a_high = lows[a >> 1] ^ a & 1, highs[a >> 1] ^ a & 1
                if b_level == level:
                    b, b_high = lows[b >> 1] ^ b & 1, highs[b >> 1] ^ b & 1
                stack.append((key, level, a_high, b_high, None))
                continue
            while stack:
                key, level, a, b, low = stack.pop()
                if low is None:
                    stack.append((key, level, a, b, result))
                    break
                result = results[key] = self.node(level, low, result)
            else:
                return result
