"""A fixed sequence of Toffolis whose wires, multiplied in pairs, span every Boolean function.

A product of two wires is a cheap phase, but d wires have only d(d + 1)/2 such products. A Toffoli
onto a wire gives it a new value, whose products with the others add up to d - 3 dimensions. After
about 2^k / (d - 3) Toffolis, the products met on the way span all functions of k inputs. The
itinerary depends on the sizes alone; a function only decides which products are applied.

Without an extra wire every Toffoli is an even permutation, so only the functions with an even
number of solutions are reached. No exact Clifford+T circuit has the others either.
"""

import random
from functools import lru_cache
from typing import NamedTuple

from xmdd.bdd.tables import variable_table
from xmdd.circuit.builder import Parity
from xmdd.gf2 import Span

_MOST_STALLS = 12


class Toffoli(NamedTuple):
    """XOR the product of wires `a` and `b` onto `target`, after XORing `mixer` onto `a`."""

    a: int
    b: int
    target: int
    mixer: int | None = None


class Solution(NamedTuple):
    """A function as a sum of products. The parities are of the itinerary's wires."""

    constant: int
    first: list[Parity]
    """What multiplies each wire once the extra wires are filled."""
    later: list[Parity]
    """What multiplies the target of each step."""


class Itinerary:
    """The walk for `inputs` wires that hold variables, and up to `extra` that start as 0.

    With an anchor, each step's target is then XORed onto the first step's. That keeps on one
    qubit what a `SharedControl` holds back, so that its run never has to be broken.
    """

    def __init__(self, inputs: int, extra: int, variant: int) -> None:
        self.fills: list[Toffoli] = []
        self.steps: list[Toffoli] = []
        self.anchor: int | None = None
        self._rng = random.Random(variant)
        self._tries = max(6, 512 >> inputs)
        self._stride = inputs + extra + 1
        self._ones = (1 << (1 << inputs)) - 1
        self._goal = (1 << inputs) - (not extra and inputs > 2)
        self._span = Span()
        self._span.add(self._ones, 1)
        self._tables = [variable_table(variable, inputs) for variable in range(inputs)]
        self._harvests = 0
        for index, table in enumerate(self._tables):
            self._harvest(table, self._tables[:index])
            self._harvests += 1
        while len(self.fills) < extra and len(self._span) < self._goal:
            self.fills.append(self._take_best([len(self._tables)]))
        anchored = inputs > 6 or (inputs > 4 and variant % 2 == 1)
        self._walk(anchored)

    @property
    def wires(self) -> int:
        return len(self._tables)

    def solve(self, table: int) -> Solution | None:
        """The products that sum to a truth table, if it is in reach."""
        remainder, chosen = self._span.reduce(table)
        if remainder:
            return None
        mask, parities = (1 << self._stride) - 1, []
        constant, chosen = chosen & 1, chosen >> 1
        for _ in range(self._harvests):
            parities.append(chosen & mask)
            chosen >>= self._stride
        return Solution(constant, parities[: self.wires], parities[self.wires :])

    def _walk(self, anchored: bool) -> None:
        resting, stalls = list(range(self.wires)), 0
        self._rng.shuffle(resting)
        while len(self._span) < self._goal and stalls < _MOST_STALLS and self.wires > 3:
            before = len(self._span)
            step = self._take_best(resting[: (len(resting) + 1) // 2])
            self.steps.append(step)
            stalls = 0 if len(self._span) > before else stalls + 1
            resting.remove(step.target)
            if anchored and self.anchor is None:
                self.anchor = step.target
                continue
            resting.append(step.target)
            if self.anchor is not None:
                self._tables[self.anchor] ^= self._tables[step.target]

    def _take_best(self, targets: list[int]) -> Toffoli:
        """Apply the Toffoli onto one of the targets that gains most, among a few drawn at random."""
        before = len(self._span)
        hoped = min(self.wires - (3 if targets[0] < self.wires else 2), self._goal - before)
        tried = []
        for attempt in range(self._tries):
            target = self._rng.choice(targets)
            others = [index for index in range(self.wires) if index != target]
            # Mixing costs two CX gates, so it is tried last.
            mix = len(others) > 2 and 3 * attempt >= 2 * self._tries
            a, b, *mixer = self._rng.sample(others, 2 + mix)
            toffoli = Toffoli(a, b, target, *mixer)
            tables = self._apply(toffoli)
            if len(self._span) - before >= hoped:
                break
            tried.append((len(self._span), -attempt, toffoli))
            self._span.truncate(before)
        else:
            toffoli = max(tried)[2]
            tables = self._apply(toffoli)
        self._tables = tables
        self._harvests += 1
        return toffoli

    def _apply(self, toffoli: Toffoli) -> list[int]:
        a, b, target, mixer = toffoli
        is_fill = target == self.wires
        tables = [*self._tables, 0] if is_fill else self._tables.copy()
        if mixer is not None and not is_fill:
            tables[a] ^= tables[mixer]
        factor = tables[a] ^ tables[mixer] if mixer is not None and is_fill else tables[a]
        tables[target] ^= factor & tables[b]
        # Products with the Toffoli's own wires are sums of earlier ones.
        spent = (b, target) if is_fill and mixer is not None else (a, b, target)
        self._harvest(tables[target], [0 if i in spent else t for i, t in enumerate(tables)])
        return tables

    def _harvest(self, table: int, others: list[int]) -> None:
        offset = 1 + self._harvests * self._stride
        for index, other in enumerate((self._ones, *others)):
            if other:
                self._span.add(table & other, 1 << offset + index)


itinerary = lru_cache(maxsize=512)(Itinerary)
