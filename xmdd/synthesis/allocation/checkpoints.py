"""A netlist's segments as a line for the pebbler, which says where to checkpoint them."""

from bisect import bisect_left, bisect_right
from itertools import accumulate, pairwise

from xmdd.synthesis.allocation.segments import Segment, qubits_for
from xmdd.synthesis.allocation.span import SpanRule
from xmdd.synthesis.pebbling.schedules import DirectRun

_MOST_PARTS = 40
"""Checkpoints stand only between so many parts, as the search is cubic in their number."""


def direct_run(segments: list[Segment], measure: bool) -> DirectRun:
    """Return the run of consecutive `segments` on the fewest qubits, and its mirror.

    Its cost counts the ANDs that take T gates, and its `shortfall` those that it must erase.
    """
    in_place = sum(segment.in_place for segment in segments)
    return _run(segments[0].start, segments[-1].stop, qubits_for(segments), in_place, measure)


def _run(start: int, stop: int, qubits: int, in_place: int, measure: bool) -> DirectRun:
    """Return the run of the ANDs from `start` to `stop`, of which `qubits` can stay at the end.

    With measurement an erasure is free, but the mirror pays to make that AND again. Without,
    every AND and every erasure is paid for both ways, and an AND in place needs no erasure.
    """
    ands = stop - start
    passes = 1 if measure else 2
    erasures = max(ands - qubits - (0 if measure else in_place), 0)
    cost = passes * (ands + erasures)
    return DirectRun(qubits, cost, start, stop, shortfall=erasures, saving=passes)


class SegmentLine:
    """The `segments` of a schedule, in a few parts. A cut is named by the group after it."""

    def __init__(self, rule: SpanRule, segments: list[Segment], measure: bool) -> None:
        firsts = _first_segments(rule, segments)
        parts = [segments[first:end] for first, end in pairwise([*firsts, len(segments)])]
        self._measure = measure
        self._cuts = [*(part[0].start for part in parts), segments[-1].stop]
        self._index = {cut: index for index, cut in enumerate(self._cuts)}
        self._copies = _copies_between(self._cuts, rule.lives)
        # These three count from the start of the line.
        self._in_place = [0, *accumulate(sum(each.in_place for each in part) for part in parts)]
        self._kept = [0, *accumulate(sum(each.kept for each in part) for part in parts)]
        self._peaks = [self._kept[index] + qubits_for(part) for index, part in enumerate(parts)]

    def runs(self, start: int, stop: int) -> list[DirectRun]:
        """Return the one direct run between two cuts."""
        i, j = self._index[start], self._index[stop]
        qubits = max(self._peaks[i:j]) - self._kept[i]
        return [_run(start, stop, qubits, self._in_place[j] - self._in_place[i], self._measure)]

    def cuts(self, start: int, stop: int) -> list[int]:
        """Return all the cuts between two others."""
        return self._cuts[self._index[start] + 1 : self._index[stop]]

    def copies(self, start: int, cut: int) -> int:
        """Return how many independent values are made after `start` and are live at `cut`."""
        return self._copies[self._index[start]][self._index[cut]]


def _first_segments(rule: SpanRule, segments: list[Segment]) -> list[int]:
    """Return the index of each part's first segment.

    The segments are divided into about `_MOST_PARTS` shares of equal weight. In each share, a
    part starts at the segment before which the fewest values are live.
    """
    weights = list(accumulate(1 + segment.peak + segment.kept for segment in segments))
    bounds = {bisect_left(weights, weights[-1] * n / _MOST_PARTS) for n in range(_MOST_PARTS)}
    shares = pairwise(sorted({1, len(segments), *(bound + 1 for bound in bounds)}))
    live = [rule.live_counts[segment.start] for segment in segments]
    return [0, *(min(range(*share), key=live.__getitem__) for share in shares)]


def _copies_between(cuts: list[int], lives: list[tuple[int, int]]) -> list[list[int]]:
    """Return, for the indices of two `cuts`, how many `lives` start between and reach the last."""
    copies = [[0] * len(cuts) for _ in cuts]
    for first, last in lives:
        part = bisect_left(cuts, first) - 1
        for j in range(part + 1, bisect_right(cuts, last)):
            copies[part][j] += 1
    for i in reversed(range(len(cuts) - 1)):
        copies[i] = [here + later for here, later in zip(copies[i], copies[i + 1], strict=True)]
    return copies
