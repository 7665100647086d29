"""The conditions of paths, as a BDD with one variable for each split.

The newest split is on top, so to split a path and to join its two halves each take one step. The
diagram knows nothing of what the splits test. It only says which of them tell two paths apart.
"""

from typing import NamedTuple

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import choose
from xmdd.frontend.arithmetic.values import Number, Value
from xmdd.support.recursion import Recursive, run

NEVER, ALWAYS = 0, 1
"""The guards of no path, and of all. Any other guard is the number of a node."""


class _Node(NamedTuple):
    split: int
    high: int
    low: int


class _Choice:
    """`high if truth else low`, as a tree that can still be simplified, and as a number."""

    __slots__ = ("high", "low", "number", "truth")
    truth: Number
    high: "_Choice"
    low: "_Choice"

    def __init__(self, number: Number) -> None:
        self.number = number


_NO, _YES = _Choice(0), _Choice(1)


class Conditions:
    """The guards of one run's paths."""

    def __init__(self) -> None:
        self._truths: list[Value] = []
        self._nodes = [_Node(-1, NEVER, NEVER), _Node(-1, ALWAYS, ALWAYS)]
        self._numbers: dict[_Node, int] = {}
        self._applied: dict[tuple[bool, int, int], int] = {}
        self._choices: dict[tuple[Number, _Choice, _Choice], _Choice] = {}
        self._selectors: dict[tuple[int, int], _Choice] = {}
        self._formulas = {NEVER: _NO, ALWAYS: _YES}

    def __len__(self) -> int:
        """The work done so far."""
        return len(self._applied) + len(self._selectors)

    def split(self, guard: int, truth: Value) -> tuple[int, int]:
        """The guards of the part of a path where `truth` holds, and of the rest."""
        self._truths.append(truth)
        split = len(self._truths) - 1
        return self._node(split, guard, NEVER), self._node(split, NEVER, guard)

    def either(self, a: int, b: int) -> int:
        """The guard of two paths together."""
        return run(self._apply(True, a, b))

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
        oldest, pending, seen = len(self._truths), [guard], {NEVER, ALWAYS}
        while pending:
            if (number := pending.pop()) not in seen:
                seen.add(number)
                split, *halves = self._nodes[number]
                oldest, pending = min(oldest, split), pending + halves
        return self._truths[oldest]

    def _node(self, split: int, high: int, low: int) -> int:
        if high == low:
            return high
        node = _Node(split, high, low)
        if node not in self._numbers:
            self._numbers[node] = len(self._nodes)
            self._nodes.append(node)
        return self._numbers[node]

    def _cofactors(self, a: int, b: int) -> tuple[int, _Node, _Node]:
        """The newer of two guards' top splits, and each guard as a node on that split."""
        x, y = self._nodes[a], self._nodes[b]
        split = max(x.split, y.split)
        x, y = (each if each.split == split else _Node(split, n, n) for each, n in ((x, a), (y, b)))
        return split, x, y

    def _apply(self, is_or: bool, a: int, b: int) -> Recursive[int]:
        a, b = min(a, b), max(a, b)
        if a == b or a <= ALWAYS:
            return a if a in (b, ALWAYS if is_or else NEVER) else b
        if (is_or, a, b) not in self._applied:
            split, x, y = self._cofactors(a, b)
            high = yield self._apply(is_or, x.high, y.high)
            low = yield self._apply(is_or, x.low, y.low)
            self._applied[is_or, a, b] = self._node(split, high, low)
        return self._applied[is_or, a, b]

    def _selector(self, a: int, b: int) -> Recursive[_Choice]:
        if NEVER in (a, b):
            return _NO if a == NEVER else _YES
        if (a, b) not in self._selectors:
            split, x, y = self._cofactors(a, b)
            wide_a = yield self._apply(True, x.high, x.low)
            wide_b = yield self._apply(True, y.high, y.low)
            if (yield self._apply(False, wide_a, wide_b)) == NEVER:
                # Older splits are enough to tell the paths apart.
                choice = yield self._selector(wide_a, wide_b)
            else:
                high = yield self._selector(x.high, y.high)
                low = yield self._selector(x.low, y.low)
                choice = self._choice(self._truths[split], high, low)
            self._selectors[a, b] = choice
        return self._selectors[a, b]

    def _formula(self, guard: int) -> Recursive[_Choice]:
        if guard not in self._formulas:
            split, high, low = self._nodes[guard]
            halves = (yield self._formula(high)), (yield self._formula(low))
            self._formulas[guard] = self._choice(self._truths[split], *halves)
        return self._formulas[guard]

    def _choice(self, truth: Number, high: _Choice, low: _Choice) -> _Choice:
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
            choice = self._choices[truth, high, low] = _Choice(_number(truth, high, low))
            choice.truth, choice.high, choice.low = truth, high, low
        return self._choices[truth, high, low]


def _leads_to(choice: _Choice, target: _Choice) -> bool:
    return choice not in (_NO, _YES) and target in (choice.high, choice.low)


def _number(truth: Number, high: _Choice, low: _Choice) -> Number:
    return choose(truth, high.number, low.number)
