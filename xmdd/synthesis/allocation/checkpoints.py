"""Where to checkpoint a schedule whose segments keep more than the budget.

A checkpoint computes a part, copies its results out and uncomputes it (Bennett, 1989). That
doubles the part's cost and frees all that it kept. Checkpoints nest, to any depth.
"""

from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias

from xmdd.synthesis.allocation.segments import Segment, qubits_for
from xmdd.synthesis.allocation.span import SpanRule

_MOST_PARTS = 40
"""Checkpoints stand only between so many parts, as the search is cubic in their number."""
_DEEPEST = 6
"""Each level of nesting can double the gates."""


class Stretch(NamedTuple):
    """Segments that are run in turn, with so many erasures that cost T gates."""

    segments: list[Segment]
    erasures: int


class Checkpoint(NamedTuple):
    """A route up to the cut `stop` that is undone, but for copies of its results."""

    route: "Route"
    stop: int
    copies: int


Route: TypeAlias = list[Stretch | Checkpoint]


class CountedRoute(NamedTuple):
    """A route, and the ANDs that it computes and that its mirror does. Each costs 4 T."""

    route: Route
    forward: int
    mirror: int

    @property
    def ands(self) -> int:
        return self.forward + self.mirror


_Point: TypeAlias = tuple[int, int]
"""A number of qubits, and about how many ANDs are paid for on them."""


class Router:
    """Fits one way through the segments into any number of qubits from `fewest` up."""

    def __init__(self, rule: SpanRule, way: list[Segment], measure: bool) -> None:
        self.rule, self._way, self._measure = rule, way, measure
        self.direct = qubits_for(way)
        """The qubits that it takes with no checkpoint."""
        self._in_place = [0, *accumulate(segment.in_place for segment in way)]

    @property
    def fewest(self) -> int:
        return self._points[0][-1][-1][0]

    def route(self, qubits: int) -> CountedRoute:
        """A cheap route on so many qubits."""
        if qubits >= self.direct:
            return self._stretch(0, len(self._way), qubits)
        return self._route(0, len(self._cuts) - 1, qubits)

    def _stretch(self, first: int, last: int, qubits: int) -> CountedRoute:
        segments = self._way[first:last]
        ands = segments[-1].stop - segments[0].start
        if self._measure:
            erasures = max(ands - qubits, 0)
            return CountedRoute([Stretch(segments, erasures)], ands, erasures)
        erasures = max(ands - qubits - self._in_place[last] + self._in_place[first], 0)
        return CountedRoute([Stretch(segments, erasures)], ands + erasures, ands + erasures)

    def _route(self, i: int, j: int, qubits: int) -> CountedRoute:
        points, copies = self._points, self._copies
        if qubits >= points[i][j][0][0]:
            return self._stretch(self._cuts[i], self._cuts[j], qubits)
        _, middle = min(
            (2 * _about(points[i][c], room) + _about(points[c][j], room), c)
            for c in range(i + 1, j)
            if (room := qubits - copies[i][c]) >= max(points[i][c][-1][0], points[c][j][-1][0])
        )
        room = qubits - copies[i][middle]
        head, rest = self._route(i, middle, room), self._route(middle, j, room)
        stop = self._way[self._cuts[middle]].start
        return CountedRoute(
            [Checkpoint(head.route, stop, copies[i][middle]), *rest.route],
            head.ands + rest.forward,
            head.ands * bool(copies[i][middle]) + rest.mirror,
        )

    @cached_property
    def _cuts(self) -> list[int]:
        """In each of some equal shares of the way, the segment before which the least is live."""
        way = self._way
        changes = [0] * (way[-1].stop + 1)
        for first, last in self.rule.lives:
            changes[first] += 1
            changes[last + 1] -= 1
        live = list(accumulate(changes))
        weights = list(accumulate(1 + segment.peak + segment.kept for segment in way))
        bounds = {bisect_left(weights, weights[-1] * n / _MOST_PARTS) for n in range(_MOST_PARTS)}
        shares = pairwise(sorted({1, len(way), *(bound + 1 for bound in bounds)}))
        inner = [min(range(*share), key=lambda s: live[way[s].start]) for share in shares]
        return [0, *inner, len(way)]

    @cached_property
    def _copies(self) -> list[list[int]]:
        """For two cuts, the values that are made between them and are live at the second."""
        places = [self._way[cut].start for cut in self._cuts[:-1]]
        copies = [[0] * len(self._cuts) for _ in self._cuts]
        for first, last in self.rule.lives:
            part = bisect_left(places, first) - 1
            for j in range(part + 1, bisect_right(places, last)):
                copies[part][j] += 1
        for i in reversed(range(len(places))):
            copies[i] = [here + later for here, later in zip(copies[i], copies[i + 1], strict=True)]
        return copies

    @cached_property
    def _points(self) -> list[list[list[_Point]]]:
        """For two cuts, the fewest qubits at each depth of nesting, while they fall."""
        cuts, copies = self._cuts, self._copies
        parts = [self._way[first:last] for first, last in pairwise(cuts)]
        sizes = [(qubits_for(part), sum(segment.kept for segment in part)) for part in parts]
        points: list[list[list[_Point]]] = [[[] for _ in cuts] for _ in cuts]
        for j in range(1, len(cuts)):
            need = 0
            for i in reversed(range(j)):
                need = max(sizes[i][0], sizes[i][1] + need)
                points[i][j].append((need, self._ands(i, j, need)))
        for _ in range(_DEEPEST):
            shallower = [[each[-1] if each else (0, 0) for each in row] for row in points]
            has_fallen = False
            for j in range(2, len(cuts)):
                rests = [row[j] for row in shallower]
                for i in reversed(range(j - 1)):
                    heads, counts = shallower[i], copies[i]
                    best = min(
                        (counts[c] + max(heads[c][0], rests[c][0]), 2 * heads[c][1] + rests[c][1])
                        for c in range(i + 1, j)
                    )
                    if best[0] < rests[i][0]:
                        rests[i], has_fallen = best, True
                        points[i][j].append(best)
            if not has_fallen:
                break
        return points

    def _ands(self, i: int, j: int, qubits: int) -> int:
        return self._stretch(self._cuts[i], self._cuts[j], qubits).ands


def _about(points: list[_Point], qubits: int) -> float:
    """The cost on so many qubits, by interpolation."""
    for (more, cheap), (fewer, dear) in pairwise(points):
        if fewer <= qubits < more:
            return dear + (cheap - dear) * (qubits - fewer) / (more - fewer)
    return points[0][1]
