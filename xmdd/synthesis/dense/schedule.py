"""A fixed sequence of Toffolis whose wires, multiplied in pairs, span every Boolean function.

A product of two wires is a cheap phase, but d wires have only d(d + 1)/2 such products. A Toffoli
onto a wire gives it a new value, whose products with the others add up to d - 3 dimensions. After
about 2^k / (d - 3) Toffolis, the products met on the way span all functions of k inputs. The
schedule depends on the sizes alone; a function only decides which products are applied.

Without an extra wire every Toffoli is an even permutation, so only the functions with an even
number of solutions are reached. No exact Clifford+T circuit has the others either. The
construction is ours.
"""

import random
from functools import lru_cache
from typing import NamedTuple

from xmdd.bdd.tables import variable_table
from xmdd.circuit.builder import NoCircuitError, Parity
from xmdd.gf2 import Span
from xmdd.synthesis.dense.seeds import GOOD_SEEDS

_MOST_STALLS = 12
"""Steps in a row that span nothing new, after which the rest is taken to be out of reach."""


class Toffoli(NamedTuple):
    """XOR the product of wires `a` and `b` onto `target`."""

    a: int
    b: int
    target: int
    cnots: tuple[tuple[int, int], ...]
    """CX gates that come first, without which the products grow too alike."""


class Solution(NamedTuple):
    """A function as a sum of products. The parities are of the schedule's wires."""

    constant: int
    first: list[Parity]
    """What multiplies each wire once the extra wires are filled."""
    later: list[Parity]
    """What multiplies the target of each step."""


class Schedule:
    """The walk for `inputs` wires that hold variables, and up to `extra` that start as 0.

    With an anchor, each step's target is then XORed onto the first step's. That keeps on one
    qubit what a `SharedControl` holds back, so that its run never has to be broken.
    """

    def __init__(self, inputs: int, extra: int, seed: int) -> None:
        self.fills: list[Toffoli] = []
        self.steps: list[Toffoli] = []
        self.anchor: int | None = None
        self.tables: list[list[int]] = []
        """The wires' truth tables after each number of steps."""
        self.missing: list[int] = []
        """The dimensions that are still out of reach after each number of steps."""
        self._rng = random.Random(seed)
        self._tries = max(12, 768 >> inputs)
        self._stride = inputs + extra + 1
        self._ones = (1 << (1 << inputs)) - 1
        self._goal = (1 << inputs) - (not extra and inputs > 2)
        self._tables = [variable_table(variable, inputs) for variable in range(inputs)]
        self._oldest_first = self._rng.sample(range(inputs), inputs)
        self._span_all_pairs()
        while len(self.fills) < extra and len(self._span) < self._goal:
            least_cnots = (inputs > 4 and extra > 1) + (extra > 8)
            self.fills.append(self._take_best([self.wires], least_cnots))
        self._span_all_pairs()
        self._walk(anchored=inputs > 6 or (inputs > 4 and seed % 2 == 1))

    @property
    def wires(self) -> int:
        return len(self._tables)

    @property
    def is_complete(self) -> bool:
        """Whether it spans all that it should. A poor seed can stall just short of that."""
        return len(self._span) >= self._goal

    @property
    def basis(self) -> list[int]:
        """Truth tables of which each prefix spans what some first steps reach."""
        return [vector for vector, _ in self._span.rows.values()]

    def solve(self, table: int) -> Solution:
        """The products that sum to a truth table."""
        chosen = self._products(table)
        mask, parities = (1 << self._stride) - 1, []
        constant, chosen = chosen & 1, chosen >> 1
        for _ in range(self._multiplied):
            parities.append(chosen & mask)
            chosen >>= self._stride
        return Solution(constant, parities[: self.wires], parities[self.wires :])

    def beyond(self, steps: int, table: int) -> int:
        """The products of a table that come after these steps. The map is linear."""
        return self._products(table) >> 1 + (self.wires + steps) * self._stride

    def steps_needed(self, table: int) -> int:
        """The steps up to a table's last product."""
        return -(-self.beyond(0, table).bit_length() // self._stride)

    def _products(self, table: int) -> int:
        remainder, chosen = self._span.reduce(table)
        if remainder:
            raise NoCircuitError
        return chosen

    def _span_all_pairs(self) -> None:
        """Start the span afresh: the constant, the wires as they are now, and their products."""
        self._span = Span()
        self._span.add(self._ones, 1)
        for index, table in enumerate(self._tables):
            self._span.add(table, 1 << 1 + index * self._stride)
        self._multiplied = 0
        for index, table in enumerate(self._tables):
            self._span_products(table, self._tables[:index])
            self._multiplied += 1

    def _walk(self, anchored: bool) -> None:
        stalls = 0
        while len(self._span) < self._goal and stalls < _MOST_STALLS and self.wires > 3:
            before = len(self._span)
            self.tables.append(self._tables)
            self.missing.append(self._goal - before)
            resting = [index for index in self._oldest_first if index != self.anchor]
            step = self._take_best(resting[: self.wires // 2], least_cnots=0)
            self.steps.append(step)
            stalls = 0 if len(self._span) > before else stalls + 1
            if self.anchor is not None:
                self._tables[self.anchor] ^= self._tables[step.target]
            elif anchored:
                self.anchor = step.target

    def _take_best(self, targets: list[int], least_cnots: int) -> Toffoli:
        """Apply the best of a few random Toffolis onto these targets, trying plain ones first."""
        before, missing = len(self._span), self._goal - len(self._span)
        hoped = min(self.wires - (2 if targets == [self.wires] else 3), missing)
        tries = self._tries * (3 if missing <= 2 * self.wires else 1)
        tried = []
        for attempt in range(tries):
            toffoli = self._draw(self._rng.choice(targets), least_cnots + 4 * attempt // tries)
            tables = self._apply(toffoli)
            if len(self._span) - before >= hoped:
                break
            tried.append((len(self._span), -attempt, toffoli))
            self._span.truncate(before)
        else:
            toffoli = max(tried)[2]
            tables = self._apply(toffoli)
        self._tables = tables
        self._oldest_first = [i for i in self._oldest_first if i != toffoli.target]
        self._oldest_first.append(toffoli.target)
        self._multiplied += 1
        return toffoli

    def _draw(self, target: int, cnots: int) -> Toffoli:
        others = [index for index in self._oldest_first if index != target]
        # A fill builds on a recent wire, since products of low degree soon repeat themselves.
        a = self._rng.choice(others[-2:] if target == self.wires and cnots else others)
        others.remove(a)
        b = others.pop(self._rng.randrange(len(others)))
        changed = [wire for wire in (a, b) if others and wire != self.anchor] * cnots
        return Toffoli(a, b, target, tuple((self._rng.choice(others), q) for q in changed[:cnots]))

    def _apply(self, toffoli: Toffoli) -> list[int]:
        a, b, target, cnots = toffoli
        tables = [*self._tables, 0] if target == self.wires else self._tables.copy()
        for source, changed in cnots:
            tables[changed] ^= tables[source]
        tables[target] ^= tables[a] & tables[b]
        # Products with the Toffoli's own wires are sums of earlier ones.
        others = [0 if index in (a, b, target) else table for index, table in enumerate(tables)]
        self._span_products(tables[target], others)
        return tables

    def _span_products(self, table: int, others: list[int]) -> None:
        offset = 1 + self._multiplied * self._stride
        for index, other in enumerate(others):
            if other:
                self._span.add(table & other, 1 << offset + index + 1)


@lru_cache(maxsize=512)
def toffoli_schedule(inputs: int, extra: int) -> Schedule:
    """The shortest schedule known of a size. Long ones hardly differ, and take the first seed."""
    good = GOOD_SEEDS.get(inputs, ())
    return Schedule(inputs, extra, good[extra] if extra < len(good) else 0)
