"""Where to cut a schedule into segments, each of which erases what it can when it ends.

The span rule is too slow to ask about every segment. So it is asked about all the short ones, and
about those along a greedy walk for each of several lengths. Dynamic programming then joins
segments from among these into a cover of the schedule.
"""

from collections.abc import Callable
from typing import NamedTuple

from xmdd.support import progress
from xmdd.synthesis.allocation.schedule import NetlistSchedule
from xmdd.synthesis.allocation.span import Ending, SpanRule

_LONGEST = 256
"""A segment's operands are held as parities until it ends, which takes more CX the longer it is."""
_EXHAUSTIVE_WORK = 4_000
"""Segments are tried from every cut, up to the length at which they hold so many ANDs in all."""
_QUICKLY_EXHAUSTIVE = 2
"""That length in a quick search."""


class Segment(NamedTuple):
    """The groups from `start` up to `stop`, and what becomes of their ANDs."""

    start: int
    stop: int
    kept: int
    """How many cannot be erased at its end, and so hold a qubit for good."""
    in_place: int
    """How many need no qubit at all."""

    @property
    def peak(self) -> int:
        """The qubits that its ANDs take just before it ends."""
        return self.stop - self.start - self.in_place


class Segments:
    """The segments worth choosing from, and the best covers of `schedule` by them."""

    def __init__(self, schedule: NetlistSchedule, *, quick: bool) -> None:
        self.rule, self._size = SpanRule(schedule), len(schedule)
        self._endings: dict[int, list[Ending]] = {}
        exhaustive = _QUICKLY_EXHAUSTIVE if quick else _EXHAUSTIVE_WORK // self._size
        # The longest scans come first, since each answers for the shorter ones from its start.
        window = _LONGEST
        while window > exhaustive:
            if 1 < window < 2 * self._size:
                self._walk(window)
            window //= 4 if quick else 2
        for start in range(self._size if exhaustive > 1 else 0):
            self._scan(start, exhaustive)
        self._from = {start: self._joinable(start) for start in sorted(self._endings)}

    def tightest(self) -> list[Segment]:
        """Return the cover that runs on the fewest qubits."""
        return self._best(lambda kept, peak, rest: max(peak, kept + rest))

    def in_place(self) -> list[Segment]:
        """Return the cover in which the most ANDs need no qubit."""
        return self._best(lambda _, peak, rest: peak + rest)

    def leanest(self, window: int) -> list[Segment]:
        """Return the cover that keeps the fewest ANDs, counting each qubit past `window` as one."""
        return self._best(lambda kept, peak, rest: kept + max(peak - window, 0) + rest)

    def _best(self, total: Callable[[int, int, int], int]) -> list[Segment]:
        """Return the cover of least score. Ties go to fewer kept ANDs, and then to more in place.

        `total` scores a cover from its first segment's `kept` and `peak`, and the rest's score.
        """
        best = {self._size: (0, 0, 0)}
        firsts = {}
        for start, segments in reversed(self._from.items()):
            scores = []
            for stop, kept, in_place in segments:
                rest = best[stop]
                score = total(kept, stop - start - in_place, rest[0])
                scores.append((score, kept + rest[1], rest[2] - in_place))
            best[start] = min(scores)
            firsts[start] = segments[scores.index(best[start])]
        cover, start = [], 0
        while start < self._size:
            cover.append(Segment(start, *firsts[start]))
            start = cover[-1].stop
        return cover

    def _joinable(self, start: int) -> list[tuple[int, int, int]]:
        """Return the other fields of each segment from `start` after which a cover can go on."""
        return [
            (stop, kept.bit_count(), stop - start - (kept | read).bit_count())
            for stop, (kept, read) in enumerate(self._endings[start], start + 1)
            if stop in self._endings or stop == self._size
        ]

    def _walk(self, window: int) -> None:
        """Scan `window` groups at a time, and go on from the end that keeps the least share."""
        start = 0
        while start < self._size:
            progress.report("pebbling", start, self._size)
            ends = self._scan(start, window)
            lengths = range(min(window // 4, len(ends) - 1) + 1, min(window, len(ends)) + 1)
            start += min(reversed(lengths), key=lambda n: ends[n - 1].kept.bit_count() / n)

    def _scan(self, start: int, window: int) -> list[Ending]:
        """Return the endings from `start`, for at least `window` groups or for all that remain."""
        stop = min(start + window, self._size)
        if len(self._endings.get(start, ())) < stop - start:
            self._endings[start] = self.rule.endings(start, stop)
        return self._endings[start]


def qubits_for(segments: list[Segment]) -> int:
    """Return the qubits on which `segments` can run in turn, each beside what the earlier keep."""
    need = 0
    for segment in reversed(segments):
        need = max(segment.peak, segment.kept + need)
    return need
