"""At-most-one constraints, which a CNF spells as a clause for each pair of their literals.

Of k literals at most one is 1 if adding them up makes no carry. That is k/2 adders of one AND
each, for k(k - 1)/2 clauses. Where a clause also asks for at least one, their sum bit says so.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from itertools import combinations

from xmdd.netlist.graph import NetlistBuilder
from xmdd.synthesis.clauses.conjunction import Cube

_WORK_PER_CLAUSE = 200
"""Neighbours looked at. Finding a clique of k takes a few for each of its clauses."""
_SMALLEST = 3


def counted_cliques(
    builder: NetlistBuilder, cubes: Sequence[Cube]
) -> tuple[list[tuple[Sequence[int], list[int]]], list[Cube]]:
    """For each clique its constraints and the violations that replace them; and the other cubes."""
    graph = _Exclusions(cubes)
    groups: list[tuple[Sequence[int], list[int]]] = []
    others = []
    for cube in cubes:
        members = [literal ^ 1 for literal in cube.literals]
        if len(members) >= _SMALLEST and graph.is_clique(members):
            carries, total = _add_up(builder, members)
            groups.append(([*graph.cover(members), *cube.sources], [*carries, total ^ 1]))
        elif len(members) != 2:
            others.append(cube)
    pairs = [cube for cube in cubes if len(cube.literals) == 2]
    for cube in pairs:
        if members := graph.clique_around(*cube.literals):
            groups.append((graph.cover(members), _add_up(builder, members)[0]))
    return groups, others + [cube for cube in pairs if graph.is_open(*cube.literals)]


def _add_up(builder: NetlistBuilder, literals: Iterable[int]) -> tuple[list[int], int]:
    """The carries of adding the literals, and their parity."""
    pending, carries = deque(literals), []
    while len(pending) > 1:
        a, b, c = (pending.popleft() if pending else 0 for _ in range(3))
        carries.append(builder.xor(builder.both(builder.xor(a, c), builder.xor(b, c)), c))
        pending.append(builder.xor(builder.xor(a, c), b))
    return carries, pending[0]


class _Exclusions:
    """The graph of the literals that a clause of two forbids to be 1 together."""

    def __init__(self, cubes: Sequence[Cube]) -> None:
        self._sources: defaultdict[int, dict[int, list[int]]] = defaultdict(dict)
        self._open: defaultdict[int, set[int]] = defaultdict(set)
        """The edges that no clique covers yet."""
        self._work = _WORK_PER_CLAUSE * len(cubes)
        for literals, sources in cubes:
            if len(literals) == 2:
                a, b = literals
                self._sources[b][a] = self._sources[a].setdefault(b, [])
                self._sources[a][b] += sources
                self._open[a].add(b)
                self._open[b].add(a)

    def is_open(self, a: int, b: int) -> bool:
        return b in self._open[a]

    def is_clique(self, members: Sequence[int]) -> bool:
        return all(b in self._sources[a] for a, b in combinations(members, 2))

    def cover(self, members: Sequence[int]) -> list[int]:
        """Close a clique's edges, and return their constraints."""
        for member in members:
            self._open[member].difference_update(members)
        return [each for a, b in combinations(members, 2) for each in self._sources[a][b]]

    def clique_around(self, a: int, b: int) -> list[int]:
        """A clique that costs less than its open edges do, at one AND each, or else nothing."""
        if self._work < 0 or not self.is_open(a, b):
            return []
        fewer, more = sorted((self._sources[a], self._sources[b]), key=len)
        self._work -= len(fewer)
        gains = {c: self.is_open(a, c) + self.is_open(b, c) for c in fewer if c in more}
        members, edges = [a, b], 1
        while gains:
            self._work -= len(gains)
            best = max(gains, key=gains.__getitem__)
            if not gains[best]:
                break
            members.append(best)
            edges += gains[best]
            near, is_open = self._sources[best], self._open[best]
            gains = {c: gain + (c in is_open) for c, gain in gains.items() if c in near}
        # Each adder takes one AND, and one more to join the rest.
        return members if len(members) >= _SMALLEST and edges > len(members) // 2 * 2 else []
