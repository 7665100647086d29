"""The conditions of paths, as a BDD with one variable for each split.

The newest split is on top, so to split a path and to join its two halves each take one step. The
diagram knows nothing of what the splits test. It only says which of them tell two paths apart.
"""

from xmdd.bdd import FALSE, TRUE
from xmdd.bdd.apply import BddAlgebra, OutOfSteps
from xmdd.bdd.nodes import cofactors
from xmdd.errors import LimitError
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import choose
from xmdd.frontend.arithmetic.values import Number, Value
from xmdd.limits import Limits
from xmdd.support.recursion import Recursive, run

NEVER, ALWAYS = FALSE, TRUE
"""The guards of no path, and of all. Every guard is an edge of the BDD."""
_STEPS_PER_NODE = 4


class _DecisionTree:
    """`high if truth else low`, as a tree that can still be simplified, and as a number."""

    __slots__ = ("high", "low", "number", "truth")
    truth: Number
    high: "_DecisionTree"
    low: "_DecisionTree"

    def __init__(self, number: Number) -> None:
        self.number = number


_NO, _YES = _DecisionTree(0), _DecisionTree(1)


class Conditions:
    """The guards of one run's paths."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._truths: dict[int, Value] = {}
        """What each split tests, by its level. Levels count down from -1: the terminal's is 0."""
        self._bdd = BddAlgebra(order=(), most_steps=limits.steps // _STEPS_PER_NODE)
        self._choices: dict[tuple[Number, _DecisionTree, _DecisionTree], _DecisionTree] = {}
        self._selectors: dict[tuple[int, int], _DecisionTree] = {}
        self._formulas = {NEVER: _NO, ALWAYS: _YES}

    @property
    def work(self) -> int:
        """The steps spent so far."""
        return _STEPS_PER_NODE * (self._bdd.steps + len(self._selectors))

    def split(self, guard: int, truth: Value) -> tuple[int, int]:
        """The guards of the part of a path where `truth` holds, and of the rest."""
        level = -1 - len(self._truths)
        self._truths[level] = truth
        return self._bdd.node(level, NEVER, guard), self._bdd.node(level, guard, NEVER)

    def either(self, a: int, b: int) -> int:
        """The guard of two paths together."""
        return self._both(a ^ 1, b ^ 1) ^ 1

    def implies(self, a: int, b: int) -> bool:
        """Whether one path lies within another."""
        return self.either(a, b) == b

    def selector(self, a: int, b: int) -> Number:
        """A truth value that is 1 on the first path, 0 on the second, and anything elsewhere."""
        return run(self._selector(a, b)).number

    def formula(self, guard: int) -> Number:
        """The truth value that is 1 just where a path is taken."""
        return run(self._formula(guard)).number

    def first_split(self, guard: int) -> Value:
        """What the oldest split of a path tests."""
        levels, pending, seen = set(), [guard], {NEVER, ALWAYS}
        while pending:
            if (edge := pending.pop()) not in seen:
                seen.add(edge)
                levels.add(level := self._bdd.levels[edge >> 1])
                pending += cofactors(self._bdd, edge, level)
        return self._truths[max(levels)]

    def _both(self, a: int, b: int) -> int:
        """One AND can fill the memory, so it cannot wait for the trace's next check."""
        try:
            return self._bdd.apply(False, a, b)
        except OutOfSteps:
            refusal = self._limits.refusal("steps", "the function's branches are too entangled")
            raise LimitError(refusal) from None

    def _selector(self, a: int, b: int) -> Recursive[_DecisionTree]:
        if NEVER in (a, b):
            return _NO if a == NEVER else _YES
        if (a, b) not in self._selectors:
            bdd = self._bdd
            level = min(bdd.levels[a >> 1], bdd.levels[b >> 1])
            a_low, a_high = cofactors(bdd, a, level)
            b_low, b_high = cofactors(bdd, b, level)
            wide_a, wide_b = self.either(a_low, a_high), self.either(b_low, b_high)
            if self._both(wide_a, wide_b) == NEVER:
                # Older splits are enough to tell the paths apart.
                choice = yield self._selector(wide_a, wide_b)
            else:
                high = yield self._selector(a_high, b_high)
                low = yield self._selector(a_low, b_low)
                choice = self._choice(self._truths[level], high, low)
            self._selectors[a, b] = choice
        return self._selectors[a, b]

    def _formula(self, guard: int) -> Recursive[_DecisionTree]:
        if guard not in self._formulas:
            level = self._bdd.levels[guard >> 1]
            low, high = cofactors(self._bdd, guard, level)
            halves = (yield self._formula(high)), (yield self._formula(low))
            self._formulas[guard] = self._choice(self._truths[level], *halves)
        return self._formulas[guard]

    def _choice(self, truth: Number, high: _DecisionTree, low: _DecisionTree) -> _DecisionTree:
        """Two tests that lead to one place become one, which rebuilds an `and` or an `or`."""
        if high is low:
            return high
        while True:
            if _leads_to(low, high):
                truth, high, low = op.is_false(truth), low, high
            elif not _leads_to(high, low):
                break
            if high.low is low:
                truth, high = op.all_of([high.truth, truth]), high.high
            else:
                truth, high = op.all_of([op.is_false(high.truth), truth]), high.low
        if (truth, high, low) not in self._choices:
            choice = self._choices[truth, high, low] = _DecisionTree(_number(truth, high, low))
            choice.truth, choice.high, choice.low = truth, high, low
        return self._choices[truth, high, low]


def _leads_to(choice: _DecisionTree, target: _DecisionTree) -> bool:
    return choice not in (_NO, _YES) and target in (choice.high, choice.low)


def _number(truth: Number, high: _DecisionTree, low: _DecisionTree) -> Number:
    return choose(truth, high.number, low.number)
