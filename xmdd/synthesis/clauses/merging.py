"""Fewer ANDs for a conjunction, by merging constraints that share a variable.

Two clauses with a variable in opposite signs are one multiplexer, which takes one AND:

    (x | A) & (~x | B)  =  A if x is 0, else B

`paired` merges clauses two by two, which keeps each constraint small. `factored` gathers all the
clauses of a variable under one multiplexer, and does the same on both of its sides. No clause is
ever copied or drawn from others, so neither comes nearer to solving the formula.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from heapq import heapify, heappop, heappush
from itertools import permutations

from xmdd.netlist.derivation import Derivation, Lemma, Step
from xmdd.netlist.graph import NetlistBuilder
from xmdd.synthesis.clauses.cliques import counted_cliques
from xmdd.synthesis.clauses.conjunction import Conjunction, Cube, has_opposites

_LONGEST_INDEXED = 6
"""A cube is indexed by each pair of its literals, so longer ones are only merged on one."""
_MOST_NESTING = 24
"""Multiplexers within multiplexers. Each takes a stack frame, and a pass over its cubes."""


def paired(conjunction: Conjunction) -> Derivation:
    """The steps to a conjunction of half as many small constraints, or none if nothing merges."""
    return _regrouped(conjunction, _Merger.paired)


def factored(conjunction: Conjunction) -> Derivation:
    """The steps to a conjunction of few ANDs, or none if nothing merges."""
    return _regrouped(conjunction, _Merger.factored)


def _regrouped(
    conjunction: Conjunction, merge: Callable[["_Merger", list[Cube]], list[Cube]]
) -> Derivation:
    """One step puts each group's constraints under one AND, and the next replaces that AND."""
    builder = _Merger(conjunction.netlist.width)
    signals = builder.copy(conjunction)
    cubes = [
        Cube(*(tuple(signals[each >> 1] ^ each & 1 for each in part) for part in cube))
        for cube in conjunction.cubes()
    ]
    groups, others = counted_cliques(builder, cubes)
    others = merge(builder, builder.near_pairs(others))
    if not groups and len(others) == len(cubes):
        return ()
    for literals, sources in others:
        groups.append((sources, [builder.product(literals) if sources[1:] else sources[0] ^ 1]))
    old = [builder.all_of(sources) for sources, _ in groups]
    new = [builder.any_of(violations) ^ 1 for _, violations in groups]
    before, was = builder.finish_with_map([builder.all_of(old) ^ conjunction.negated])
    after, now = builder.finish_with_map([builder.all_of(new) ^ conjunction.negated])
    lemmas = [
        Lemma(was[a >> 1] ^ a & 1, now[b >> 1] ^ b & 1)
        for a, b in zip(old, new, strict=True)
        if a != b and was[a >> 1] >= 0 <= now[b >> 1]
    ]
    return Step(before), Step(after, tuple(lemmas))


class _Merger(NetlistBuilder):
    """Each method takes cubes, and returns fewer cubes with the same OR."""

    def __init__(self, width: int) -> None:
        super().__init__(width)
        self._pairs: dict[tuple[int, int], tuple[int, int]] = {}

    def copy(self, conjunction: Conjunction) -> list[int]:
        """Add the conjunction's nodes, and return the literal of each of its signals."""
        signals = [0, *self.inputs]
        for is_xor, operands in conjunction.netlist.nodes:
            combine = self.parity_of if is_xor else self.all_of
            signals.append(combine([signals[each >> 1] ^ each & 1 for each in operands]))
        return signals

    def product(self, literals: Sequence[int]) -> int:
        """The AND of the literals. One AND of two signals serves for all four pairs of signs."""
        if len(literals) != 2:
            return self.all_of(literals)
        a, b = sorted(literals)
        u, v = self._pairs.setdefault((a >> 1, b >> 1), (a, b))
        return self.parity_of([self.both(u, v), v * (a != u), u * (b != v), a != u and b != v])

    def near_pairs(self, cubes: Iterable[Cube]) -> list[Cube]:
        """Merge the cubes that differ in one variable's sign and agree in another's."""
        found: list[Cube | None] = list(cubes)
        waiting: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        # The list grows as it is read, since a merged cube may merge again.
        for index, cube in enumerate(found):
            if cube is None or len(cube.literals) > _LONGEST_INDEXED:
                continue
            for common, select in permutations(cube.literals, 2):
                partners = waiting.get((common, select ^ 1))
                while partners and found[partners[-1]] is None:
                    partners.pop()
                if partners and (other := found[partners[-1]]):
                    found[index] = found[partners.pop()] = None
                    found.append(self._merged(select, cube, other))
                    break
            else:
                for common, select in permutations(cube.literals, 2):
                    waiting[common, select].append(index)
        return [cube for cube in found if cube]

    def paired(self, cubes: list[Cube]) -> list[Cube]:
        """A greedy matching, in which the cubes with the fewest partners choose first."""
        holders = _holders(cubes)

        def partners(index: int) -> int:
            return sum(len(holders[literal ^ 1]) for literal in cubes[index].literals)

        order = sorted(range(len(cubes)), key=partners)
        rank = {index: place for place, index in enumerate(order)}
        queues = {key: sorted(each, key=rank.__getitem__)[::-1] for key, each in holders.items()}
        merged = []
        for index in order:
            cube = cubes[index]
            if index not in holders[cube.literals[0]]:
                continue
            _withdraw(holders, index, cube)
            select = max(cube.literals, key=lambda each: _surplus(holders, each ^ 1))
            if holders[select ^ 1]:
                while (other := queues[select ^ 1].pop()) not in holders[select ^ 1]:
                    pass
                _withdraw(holders, other, cubes[other])
                cube = self._merged(select, cube, cubes[other])
            merged.append(cube)
        return merged

    def factored(self, cubes: list[Cube], nesting: int = _MOST_NESTING) -> list[Cube]:
        """Take out the variable that the most cubes hold, again and again."""
        if len(cubes) < 2 or not nesting or not all(cube.literals for cube in cubes):
            return cubes
        holders = _holders(cubes)

        def saving(literal: int) -> int:
            low, high = len(holders[literal ^ 1]), len(holders[literal])
            return low + high - (not low or not high)

        queue = [(-saving(literal), literal) for literal in {each & ~1 for each in holders}]
        heapify(queue)
        merged = []
        while queue:
            expected, select = heappop(queue)
            if saving(select) <= 0:
                continue
            if saving(select) < -expected:
                heappush(queue, (-saving(select), select))
                continue
            sides = [sorted(holders[literal]) for literal in (select ^ 1, select)]
            for index in (*sides[0], *sides[1]):
                _withdraw(holders, index, cubes[index])
            low, high = ([cubes[index] for index in side] for side in sides)
            merged.append(self._multiplexed(select, low, high, nesting))
        return merged + [cube for at, cube in enumerate(cubes) if at in holders[cube.literals[0]]]

    def _multiplexed(self, select: int, low: list[Cube], high: list[Cube], nesting: int) -> Cube:
        group = low + high
        common = set(group[0].literals).intersection(*(cube.literals for cube in group))
        common -= {select, select ^ 1}
        taken = common | {select, select ^ 1}

        def cofactor(side: list[Cube]) -> int:
            rests = [Cube(_without(cube.literals, taken), ()) for cube in side]
            return self.any_of(
                [self.product(c.literals) for c in self.factored(rests, nesting - 1)]
            )

        choice = self.choice(select, cofactor(low), cofactor(high))
        return self._cube(common, choice, [each for cube in group for each in cube.sources])

    def _merged(self, select: int, high: Cube, low: Cube) -> Cube:
        return self._multiplexed(select, [low], [high], 0)

    def _cube(self, common: set[int], choice: int, sources: list[int]) -> Cube:
        literals = sorted({*common, choice})
        return Cube((0,) if has_opposites(literals) else tuple(literals), tuple(sources))


def _holders(cubes: Sequence[Cube]) -> defaultdict[int, set[int]]:
    holders = defaultdict(set)
    for index, cube in enumerate(cubes):
        for literal in cube.literals:
            holders[literal].add(index)
    return holders


def _withdraw(holders: dict[int, set[int]], index: int, cube: Cube) -> None:
    for literal in cube.literals:
        holders[literal].remove(index)


def _surplus(holders: dict[int, set[int]], literal: int) -> tuple[bool, int]:
    """Whether cubes hold the literal, and how many of them have no partner on its variable."""
    return bool(holders[literal]), len(holders[literal]) - len(holders[literal ^ 1])


def _without(literals: Iterable[int], taken: set[int]) -> tuple[int, ...]:
    return tuple(literal for literal in literals if literal not in taken)
