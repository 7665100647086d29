"""Linear sifting: the search for the order, and the XORs of inputs, that need the fewest ANDs.

Two neighbouring levels test a and b. They could as well test any two of a, b and a ^ b, in either
order, and no other level would change. Sifting moves each level through the chain by such steps,
and leaves it where the chain was cheapest. A comparator's two ANDs a bit become one this way.
"""

from collections.abc import Iterable

from xmdd import progress
from xmdd.circuit.builder import Parity
from xmdd.gf2 import Span, bits, lowest_zero, rank
from xmdd.synthesis.network.chain import CONSTANT, Chain, Level, Row
from xmdd.synthesis.ordering import plain_changes

_A, _B, _SUM = range(3)
_KEEP, _SWAP = (_A, _B), (_B, _A)
_IN_PLACE = (_KEEP, _SWAP, (_SUM, _B), (_SUM, _A), (_A, _SUM), (_B, _SUM))
_DOWN = (_SWAP, (_B, _SUM), (_SUM, _A))
_UP = (_SWAP, (_SUM, _A), (_B, _SUM))
_MOST_EXHAUSTIVE = 5
_WORK_PER_WINDOW = 6


def sift(chain: Chain, work: int) -> Chain:
    """The cheapest chain found within `work`, which counts the rows that are rewritten."""
    # Which start leads further cannot be told beforehand, so each gets its share of the work.
    searches = [_Search(chain.levels, work // 2) for _ in range(2)]
    searches[0].run(linear_first=True)
    searches[1].work += max(searches[0].work, 0)
    searches[1].run(linear_first=False)
    best = min(searches, key=lambda search: (search.ands, search.xors))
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
        """The two levels, rewritten for a choice that has been priced."""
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
    def __init__(self, levels: list[Level], work: int) -> None:
        self.levels, self.work = list(levels), work
        self._granted = work
        self.ands = sum(level.ands for level in levels)
        self.xors = sum(level.variable.bit_count() - 1 for level in levels)

    def run(self, linear_first: bool) -> None:
        if linear_first:
            self._settle()
        if len(self.levels) <= _MOST_EXHAUSTIVE:
            self._travel(plain_changes(len(self.levels)), (_SWAP,), patience=self.ands)
        for linear in (True,) if linear_first else (False, True):
            for reach in (2, 8, len(self.levels)):
                while self._pass(reach, linear):
                    pass

    def _pass(self, reach: int, linear: bool) -> bool:
        """Sift each level by up to `reach` places, and say whether that saved an AND."""
        before = self.ands
        widest_first = sorted(self.levels, key=lambda level: -level.ands)
        for variable in (level.variable for level in widest_first):
            for step, choices in ((1, _DOWN), (-1, _UP)):
                if self.work > 0 and (start := self._find(variable)) is not None:
                    first = start if step > 0 else start - 1
                    end = len(self.levels) - 1 if step > 0 else -1
                    moves = choices if linear else choices[:1]
                    self._travel(range(first, end, step)[:reach], moves, 4 + self.ands // 16)
        if linear:
            self._settle()
        return self.ands < before and self.work > 0

    def _find(self, variable: Parity) -> int | None:
        self.work -= len(self.levels) // 256
        return next(
            (at for at, level in enumerate(self.levels) if level.variable == variable), None
        )

    def _settle(self) -> None:
        """Give each pair of neighbours its best form."""
        for position in reversed(range(len(self.levels) - 1)):
            self._travel([position], _IN_PLACE, patience=0)

    def _travel(
        self, positions: Iterable[int], choices: tuple[tuple[int, int], ...], patience: int
    ) -> None:
        """Rewrite the window at each position in turn, then go back to the best chain met."""
        best = self.ands, self.xors
        since_best: list[tuple[int, list[Level]]] = []
        for position in positions:
            if self.work <= 0 or self.ands > best[0] + patience:
                break
            old = self.levels[position : position + 2]
            window = _Window(*old)
            self.work -= _WORK_PER_WINDOW + len(window) + len(window) ** 2 // 32
            choice = min(choices, key=window.cost)
            if choice != _KEEP:
                (ands, tested), (old_ands, old_tested) = window.cost(choice), window.cost(_KEEP)
                self.levels[position : position + 2] = window.levels(choice)
                self.ands += ands - old_ands
                self.xors += tested - old_tested
                since_best.append((position, old))
            if (self.ands, self.xors) <= best:
                best, since_best = (self.ands, self.xors), []
        for position, old in reversed(since_best):
            self.levels[position : position + 2] = old
        self.ands, self.xors = best
        progress.report("sifting", min(self._granted - self.work, self._granted), self._granted)
