"""Where to cut a schedule into segments, each of which erases what it can when it ends."""

from collections.abc import Callable
from typing import NamedTuple

from xmdd.support import progress
from xmdd.synthesis.allocation.schedule import NetlistSchedule
from xmdd.synthesis.allocation.span import SpanRule

_LONGEST = 256
"""A segment's operands are held as parities until it ends, which takes more CX the longer it is."""
_EXHAUSTIVE_WORK = 4_000
"""Every cut starts segments of as many ANDs as this work allows."""
_QUICKLY_EXHAUSTIVE = 2


class Segment(NamedTuple):
    """The groups from `start` up to `stop`, and what becomes of their ANDs."""

    start: int
    stop: int
    kept: int
    """Those that hold a qubit for good."""
    in_place: int
    """Those that need no qubit at all."""

    @property
    def peak(self) -> int:
        return self.stop - self.start - self.in_place


class Segments:
    """The segments worth choosing from, and the best ways through them."""

    def __init__(self, schedule: NetlistSchedule, *, quick: bool) -> None:
        self.schedule, self.rule = schedule, SpanRule(schedule)
        self._from: dict[int, list[tuple[int, int]]] = {}
        size = len(schedule)
        exhaustive = _QUICKLY_EXHAUSTIVE if quick else _EXHAUSTIVE_WORK // size
        for start in range(size if exhaustive > 1 else 0):
            self._scan(start, exhaustive)
        window = _LONGEST
        while window > exhaustive:
            if window < 2 * size and window > 1:
                self._follow(window)
            window //= 4 if quick else 2
        self._starts = sorted(self._from, reverse=True)

    def tightest(self) -> list[Segment]:
        """The way on the fewest qubits."""
        return self._best(lambda kept, _, peak, rest: max(peak, kept + rest))

    def in_place(self) -> list[Segment]:
        """The way on which the most ANDs need no qubit."""
        return self._best(lambda _, __, peak, rest: peak + rest)

    def leanest(self, window: int) -> list[Segment]:
        """The way that keeps the fewest ANDs, in segments of about that many qubits."""
        return self._best(lambda kept, _, peak, rest: kept + max(peak - window, 0) + rest)

    def _best(self, total: Callable[[int, int, int, int], int]) -> list[Segment]:
        """Dynamic programming from the end. Ties go to fewer kept ANDs, and more in place."""
        size = len(self.schedule)
        best = {size: (0, 0, 0, size)}
        for start in self._starts:
            found = []
            for stop, (kept, in_place) in enumerate(self._from[start], start + 1):
                if rest := best.get(stop):
                    value = total(kept, in_place, stop - start - in_place, rest[0])
                    found.append((value, kept + rest[1], rest[2] - in_place, stop))
            best[start] = min(found)
        way, start = [], 0
        while start < size:
            stop = best[start][-1]
            way.append(Segment(start, stop, *self._from[start][stop - start - 1]))
            start = stop
        return way

    def _follow(self, window: int) -> None:
        """Go from each start to the end that keeps the least share of its ANDs."""
        start, size = 0, len(self.schedule)
        while start < size:
            progress.report("pebbling", start, size)
            ends = self._scan(start, window)
            lengths = range(min(window // 4, len(ends) - 1) + 1, min(window, len(ends)) + 1)
            start += min(lengths, key=lambda length: (ends[length - 1][0] / length, -length))

    def _scan(self, start: int, window: int) -> list[tuple[int, int]]:
        stop = min(start + window, len(self.schedule))
        if len(self._from.get(start, ())) < stop - start:
            self._from[start] = [
                (kept.bit_count(), length - (kept | read).bit_count())
                for length, (kept, read) in enumerate(self.rule.endings(start, stop), 1)
            ]
        return self._from[start]


def qubits_for(way: list[Segment]) -> int:
    """The qubits on which segments can be run in turn."""
    need = 0
    for segment in reversed(way):
        need = max(segment.peak, segment.kept + need)
    return need
