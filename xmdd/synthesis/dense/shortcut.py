"""The last steps of a schedule, replaced by one or two products of three parities.

A step can follow only one fixed Toffoli, and gains d - 3 dimensions. For the same 12 T, a product
of three parities can be any of 11,811 on seven wires. Two of them, found by meeting in the middle,
reach nearly every function that lacks 25 dimensions or fewer.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations, product
from typing import NamedTuple

from xmdd.gf2 import bits, rank, total
from xmdd.synthesis.dense.schedule import Schedule

_REACH = {4: 5, 5: 11, 6: 18, 7: 25}
_MOST_DRAWN = 7
_MOST_WIRES = 10
"""With more, a step gains so much that a shortcut saves nothing."""
_LUCK = 3
_CHUNK = 12


def reach(wires: int) -> int:
    """The dimensions that two products mostly cover, or 0 where no shortcut is taken."""
    return _REACH[min(wires, _MOST_DRAWN)] if 4 <= wires <= _MOST_WIRES else 0


class Triple(NamedTuple):
    """A product of three parities, as masks of wires. Each one's top wire is in no other."""

    a: int
    b: int
    c: int

    @property
    def scratch(self) -> int:
        """The wire that takes the product of `a` and `b`, so as to be multiplied by `c`."""
        return min({0, 1, 2, 3} - {parity.bit_length() - 1 for parity in self})

    def table(self, wires: Sequence[int]) -> int:
        """The truth table of what is then applied, which has the scratch wire's product too."""
        a, b, c = (total(wires[index] for index in bits(parity)) for parity in self)
        return (wires[self.scratch] ^ a & b) & c


def find_shortcut(
    schedule: Schedule, tables: Sequence[int], step_t: int
) -> tuple[int, list[list[Triple]]] | None:
    """After how many steps to stop, and each table's triples, if that saves T gates."""
    if not reach(schedule.wires):
        return None
    best, best_t = None, step_t * max(map(schedule.steps_needed, tables))
    for steps, missing in enumerate(schedule.missing):
        if steps * step_t + 12 >= best_t:
            break
        if missing <= reach(schedule.wires) + _LUCK:
            most = (best_t - steps * step_t - 1) // 12
            count = _triples_needed(schedule, steps, tables, most)
            if count is not None:
                best, best_t = steps, steps * step_t + 12 * count
    if best is None:
        return None
    return best, [_cover(schedule, best, schedule.beyond(best, table)) for table in tables]


def _triples_needed(schedule: Schedule, steps: int, tables: Sequence[int], most: int) -> int | None:
    """How many triples supply all that the steps leave out, if `most` or fewer do."""
    lacking = [wanted for table in tables if (wanted := schedule.beyond(steps, table))]
    monomials, count = cubic_supplies(schedule, steps), len(lacking)
    if count > most or rank([*monomials, *lacking]) > rank(monomials):
        return None
    for wanted in lacking:
        supplies = _supplies(schedule, steps).keys()
        if wanted not in supplies:
            count += 1
            if count > most or supplies.isdisjoint(map(wanted.__xor__, supplies)):
                return None
    return count


@lru_cache(maxsize=4096)
def _cover(schedule: Schedule, steps: int, wanted: int) -> list[Triple]:
    """The fewest triples, and of those the lightest, that supply `wanted`. Two must be enough."""
    if not wanted:
        return []
    by_supply = _supplies(schedule, steps)
    if wanted in by_supply:
        return [by_supply[wanted]]
    halves = by_supply.keys() & map(wanted.__xor__, by_supply)
    pairs = (sorted((by_supply[half], by_supply[half ^ wanted])) for half in halves)
    return min(pairs, key=lambda pair: (sum(map(_weight, pair)), pair))


@lru_cache(maxsize=1024)
def cubic_supplies(schedule: Schedule, steps: int) -> list[int]:
    """What each product of three wires supplies beyond these steps."""
    wires = schedule.tables[steps][:_MOST_DRAWN]
    return [schedule.beyond(steps, a & b & c) for a, b, c in combinations(wires, 3)]


@lru_cache(maxsize=64)
def _supplies(schedule: Schedule, steps: int) -> dict[int, Triple]:
    """The lightest triple for each thing that one can supply beyond these steps."""
    monomials = cubic_supplies(schedule, steps)
    triples, expansions = _all_triples(min(schedule.wires, _MOST_DRAWN))
    supplies = [0] * len(triples)
    for start in range(0, len(monomials), _CHUNK):
        sums = _sums(monomials[start : start + _CHUNK])
        supplies = [
            supply ^ sums[expansion >> start & len(sums) - 1]
            for supply, expansion in zip(supplies, expansions, strict=True)
        ]
    return dict(zip(supplies, triples, strict=True))


@cache
def _all_triples(width: int) -> tuple[list[Triple], list[int]]:
    """Every triple, heaviest first, and the mask of the cubic monomials in each."""
    monomials = {
        frozenset(wires): 1 << index for index, wires in enumerate(combinations(range(width), 3))
    }
    found: list[tuple[Triple, int]] = []
    for tops in combinations(range(width), 3):
        free = [[wire for wire in range(top) if wire not in tops] for top in tops]
        for a, b in product(_parities(tops[0], free[0]), _parities(tops[1], free[1])):
            pairs = list(product(bits(a), bits(b)))
            first, *others = (
                total(monomials.get(frozenset((*pair, wire)), 0) for pair in pairs)
                for wire in (tops[2], *free[2])
            )
            for c, rest in zip(_parities(tops[2], free[2]), _sums(others), strict=True):
                found.append((Triple(a, b, c), first ^ rest))
    found.sort(key=lambda entry: -_weight(entry[0]))
    return [triple for triple, _ in found], [expansion for _, expansion in found]


def _parities(top: int, others: list[int]) -> Iterator[int]:
    return (1 << top | rest for rest in _sums([1 << wire for wire in others]))


def _sums(vectors: Sequence[int]) -> list[int]:
    """Item k is the sum of the vectors that the bits of k pick."""
    sums = [0]
    for vector in vectors:
        sums += [vector ^ other for other in sums]
    return sums


def _weight(triple: Triple) -> int:
    return triple.a.bit_count() + triple.b.bit_count() + triple.c.bit_count()
