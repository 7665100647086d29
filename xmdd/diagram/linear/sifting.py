"""Linear sifting: the search for the order, and the XORs of inputs, that need the fewest ANDs.

Two neighbouring levels test a and b. They could as well test any two of a, b and a ^ b, in either
order, and no other level would change. Sifting moves each level through the chain by such steps,
and leaves it where the chain was cheapest. A comparator's two ANDs a bit become one this way.
"""

import random
from collections.abc import Iterable, Iterator

from xmdd.diagram.linear.chain import CONSTANT, Chain, Level, Row
from xmdd.gf2 import Span, bits, lowest_zero, rank
from xmdd.support import progress
from xmdd.support.permutations import plain_changes

_A, _B, _SUM = range(3)
_KEEP, _SWAP = (_A, _B), (_B, _A)
_IN_PLACE = (_KEEP, _SWAP, (_SUM, _B), (_SUM, _A), (_A, _SUM), (_B, _SUM))
_DOWN = (_SWAP, (_B, _SUM), (_SUM, _A))
_UP = (_SWAP, (_SUM, _A), (_B, _SUM))
_MOST_EXHAUSTIVE = 5
_WORK_PER_WINDOW = 6
_FIRST_REACH = 8
_LEVELS_PER_SHAKE = 4

_Choices = tuple[tuple[int, int], ...]
"""Pairs of what the upper and the lower level may test."""
_Journey = tuple[Iterable[int], _Choices, int]
"""Window positions, the choices allowed at each, and the extra ANDs put up with on the way."""


def settle(chain: Chain) -> Chain:
    """The chain with each pair of neighbours in its best form. No level moves far."""
    search = _Search(chain.levels, linear_first=True)
    for journey in search.settling():
        search.travel(*journey)
    return Chain(search.levels, chain.roots)


def sift(chain: Chain, work: int, restarts: int = 0) -> Chain:
    """The cheapest chain found within `work`, which counts the rows that are rewritten.

    If work is left when nothing more is gained, the search restarts from a shaken copy.
    """
    # Whether XORs should come first cannot be told beforehand, so both get a trial.
    searches = [_Search(chain.levels, linear_first) for linear_first in (True, False)]
    trial = work // 6
    for search in searches:
        work -= search.run(trial)
    for search in sorted(searches, key=_Search.cost):
        work -= search.run(work)
    best = min(searches, key=_Search.cost)
    rng = random.Random(0)
    for _ in range(restarts if work > 0 and len(chain.levels) > 1 else 0):
        search = _Search(best.levels, linear_first=False)
        search.shake(rng)
        work -= search.run(work)
        best = min(best, search, key=_Search.cost)
    return Chain(best.levels, chain.roots)


class _Window:
    """Two neighbouring levels. Each function that they touch is c ^ a p ^ b q ^ a b r."""

    def __init__(self, upper: Level, lower: Level) -> None:
        self._live = upper.live
        self._variables = (upper.variable, lower.variable, upper.variable ^ lower.variable)
        self._terms: dict[int, tuple[int, tuple[int, int, int], int]] = {}
        """For each slot: c; the coefficient of whatever is tested beside a, b or a ^ b; and r."""
        defined = sum(1 << slot for slot in lower.rows)

        def expand(vector: int) -> Row:
            low, difference = vector & ~defined, 0
            for slot in bits(vector & defined):
                row = lower.rows[slot]
                low ^= row[0]
                difference ^= row[1]
            return low, difference

        widest = 0
        for slot, (low, difference) in upper.rows.items():
            (c, q), (p, r) = expand(low), expand(difference)
            self._terms[slot] = (c, (q, p, p ^ q ^ r), r)
            widest |= c | p | q | r
        for slot, (c, q) in lower.rows.items():
            if upper.live >> slot & 1 and slot not in upper.rows:
                self._terms[slot] = (c, (q, 0, q), 0)
                widest |= c | q
        self._below = widest
        self._shift = (widest | upper.live).bit_length()
        self._upper_ands, self._lower_ands = {_B: upper.ands}, {_A: lower.ands}

    def __len__(self) -> int:
        return len(self._terms)

    def cost(self, choice: tuple[int, int]) -> tuple[int, int]:
        """The ANDs and the tested inputs, if the upper and the lower level test this choice."""
        upper, lower = choice
        terms = self._terms.values()
        if lower not in self._upper_ands:
            self._upper_ands[lower] = rank(
                beside[lower] & ~CONSTANT | r << self._shift for _, beside, r in terms
            )
        if upper not in self._lower_ands:
            self._lower_ands[upper] = rank(
                vector & ~CONSTANT for _, beside, r in terms for vector in (beside[upper], r)
            )
        tested = self._variables[upper].bit_count() + self._variables[lower].bit_count()
        return self._upper_ands[lower] + self._lower_ands[upper], tested

    def levels(self, choice: tuple[int, int]) -> tuple[Level, Level]:
        """The two levels, rewritten for a choice that has been estimated."""
        upper, lower = choice
        untouched = self._live & ~sum(1 << slot for slot in self._terms)
        middle = _Middle(untouched, self._below, self._shift)
        tested = []
        for slot, (c, beside, r) in self._terms.items():
            if beside[lower] or r:
                tested.append((slot, (c, beside[upper]), (beside[lower], r)))
            else:
                middle.keep(slot, (c, beside[upper]))
        rows = {slot: (middle.express(low), middle.express(diff)) for slot, low, diff in tested}
        return (
            Level(self._variables[upper], rows, self._live, self._upper_ands[lower]),
            Level(self._variables[lower], middle.rows, middle.live, self._lower_ands[upper]),
        )


class _Middle:
    """The new cut between the two levels of a window, and the lower level's rows."""

    def __init__(self, untouched: int, below: int, shift: int) -> None:
        self._untouched, self._below, self._shift = untouched, below, shift
        self._span = Span()
        self.live = untouched
        self.rows: dict[int, Row] = {}

    def keep(self, slot: int, row: Row) -> None:
        """Give a slot to a function that is independent of those before it."""
        self.live |= 1 << slot
        self._span.add(self._vector(row), 1 << slot | row[0] & self._untouched)
        if row != (1 << slot, 0):
            self.rows[slot] = row

    def express(self, row: Row) -> int:
        remainder, slots = self._span.reduce(self._vector(row))
        if not remainder:
            return slots ^ row[0] & self._untouched
        low, difference = row[0] & ~self._untouched, row[1]
        passes = not difference and low.bit_count() == 1 and not low & self.live
        slot = low.bit_length() - 1 if passes else lowest_zero(self.live | self._below)
        self.keep(slot, (low, difference))
        return 1 << slot | row[0] & self._untouched

    def _vector(self, row: Row) -> int:
        return row[0] & ~self._untouched | row[1] << self._shift


class _Search:
    """A chain on its way to a cheaper one. The search can be stopped, and taken up again."""

    def __init__(self, levels: list[Level], linear_first: bool) -> None:
        self.levels = list(levels)
        self._ands = sum(level.ands for level in levels)
        self._xors = sum(level.variable.bit_count() - 1 for level in levels)
        self._spent = 0
        self._journeys = self._all_journeys(linear_first)

    def cost(self) -> tuple[int, int]:
        return self._ands, self._xors

    def run(self, work: int) -> int:
        """Go on until nothing more is gained or this work is done, and return the work done."""
        self._spent = 0
        while self._spent < work and (journey := next(self._journeys, None)):
            self.travel(*journey)
            progress.report("sifting", min(self._spent, work), work)
        return self._spent

    def shake(self, rng: random.Random) -> None:
        """Move some levels down at random, even though that costs ANDs."""
        last, most = len(self.levels) - 1, 2 * self._ands
        for _ in range(last // _LEVELS_PER_SHAKE + 1):
            start = rng.randrange(last)
            for position in range(start, min(start + rng.randint(1, 2 * _FIRST_REACH), last)):
                if self._ands < most:
                    self._rewrite(position, (_SWAP,))

    def _all_journeys(self, linear_first: bool) -> Iterator[_Journey]:
        if linear_first:
            yield from self.settling()
        if len(self.levels) <= _MOST_EXHAUSTIVE:
            yield plain_changes(len(self.levels)), (_SWAP,), self._ands
        for linear in (True,) if linear_first else (False, True):
            # Levels go further afield only while that pays, which keeps the work near linear.
            reach, idle_passes = _FIRST_REACH, 0
            while idle_passes < (2 if reach < 4 * len(self.levels) else 1):
                before = self._ands
                yield from self._pass(reach, linear)
                if before - self._ands <= self._ands // 10:
                    reach *= 4
                idle_passes = idle_passes + 1 if before == self._ands else 0

    def _pass(self, reach: int, linear: bool) -> Iterator[_Journey]:
        """Sift the level at each position by up to `reach` places, the widest first."""
        last = len(self.levels) - 1
        down, up = (_DOWN, _UP) if linear else ((_SWAP,), (_SWAP,))
        for start in sorted(range(last + 1), key=lambda position: -self.levels[position].ands):
            patience = 6 + self._ands // 12
            yield range(start, min(start + reach, last)), down, patience
            yield range(start - 1, max(start - 1 - reach, -1), -1), up, patience
        if linear:
            yield from self.settling()

    def settling(self) -> Iterator[_Journey]:
        """Give each pair of neighbours its best form."""
        for position in reversed(range(len(self.levels) - 1)):
            yield [position], _IN_PLACE, 0

    def travel(self, positions: Iterable[int], choices: _Choices, patience: int) -> None:
        """Rewrite the window at each position in turn, then go back to the best chain met."""
        best = self.cost()
        since_best: list[tuple[int, list[Level]]] = []
        for position in positions:
            if self._ands > best[0] + patience:
                break
            since_best.append((position, self.levels[position : position + 2]))
            self._rewrite(position, choices)
            if self.cost() <= best:
                best, since_best = self.cost(), []
        for position, old in reversed(since_best):
            self.levels[position : position + 2] = old
        self._ands, self._xors = best

    def _rewrite(self, position: int, choices: _Choices) -> None:
        window = _Window(*self.levels[position : position + 2])
        self._spent += _WORK_PER_WINDOW + len(window) + len(window) ** 2 // 32
        choice = min(choices, key=window.cost)
        if choice != _KEEP:
            (ands, tested), (old_ands, old_tested) = window.cost(choice), window.cost(_KEEP)
            self.levels[position : position + 2] = window.levels(choice)
            self._ands += ands - old_ands
            self._xors += tested - old_tested
