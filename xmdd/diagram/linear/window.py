"""Two neighbouring levels, rewritten to test any two of their variables a, b and a ^ b."""

from xmdd.diagram.linear.chain import CONSTANT, Level, Row
from xmdd.gf2 import Span, bits, leading_position, lowest_zero, mask, rank

A, B, SUM = range(3)
"""What a level may test: the upper level's variable, the lower one's, or their XOR."""

Choice = tuple[int, int]
"""What the upper level tests, and what the lower one does."""


class LevelWindow:
    """Two neighbouring levels, which test a and b.

    Each function that they define is written as c ^ a p ^ b q ^ a b r, where c, p, q and r are
    vectors of the cut below. The rows for any other choice of tests follow from those four.
    """

    def __init__(self, upper: Level, lower: Level) -> None:
        self._live = upper.live
        self._variables = (upper.variable, lower.variable, upper.variable ^ lower.variable)
        self._terms: dict[int, tuple[int, tuple[int, int, int], int]] = {}
        """For each slot: c; the coefficient of whatever is tested beside a, b or a ^ b; and r."""
        defined = mask(lower.rows)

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
        self._upper_ands, self._lower_ands = {B: upper.ands}, {A: lower.ands}

    def __len__(self) -> int:
        return len(self._terms)

    def cost(self, choice: Choice) -> tuple[int, int]:
        """The ANDs of the two levels under `choice`, and how many inputs their tests read."""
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

    def levels(self, choice: Choice) -> tuple[Level, Level]:
        """The upper and the lower level, rewritten for `choice`. Call `cost(choice)` first."""
        upper, lower = choice
        untouched = self._live & ~mask(self._terms)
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
        """The mask of the slots that sum to `row`. A slot is added if the cut does not span it."""
        remainder, slots = self._span.reduce(self._vector(row))
        if not remainder:
            return slots ^ row[0] & self._untouched
        low, difference = row[0] & ~self._untouched, row[1]
        passes = not difference and low.bit_count() == 1 and not low & self.live
        slot = leading_position(low) if passes else lowest_zero(self.live | self._below)
        self.keep(slot, (low, difference))
        return 1 << slot | row[0] & self._untouched

    def _vector(self, row: Row) -> int:
        return row[0] & ~self._untouched | row[1] << self._shift
