"""The span rule: which ANDs of a segment of the schedule can be erased at its end.

The qubits hold a linear space of values. An AND can leave it if what stays spans the AND's own
operands, all that is still to be read, and the earlier ANDs of the segment with their operands.
Inputs and other values that have been read for the last time may be overwritten on the way:

    a, b, and the carries of a + b      ->      a, a + b

So the rule finds in-place adders and Feistel rounds, as well as the inner ANDs of an S-box.
"""

from functools import cached_property
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from xmdd.gf2 import ExpiringSpan, ones
from xmdd.synthesis.allocation.dependencies import dependencies
from xmdd.synthesis.allocation.layout import Term
from xmdd.synthesis.allocation.schedule import Assignment, NetlistSchedule

PLACES = 3
"""Each group has a coordinate for either operand of its AND, and then one for the AND."""

_XOR, _AND, _READ = range(3)
_Instruction: TypeAlias = tuple[int, int, int, int, int]
"""An operation, the two signals that it reads, the one that it makes, and that one's death."""


class Ending(NamedTuple):
    """A segment's ANDs at one of its possible ends, as masks of their coordinates."""

    kept: int
    """Those that cannot be erased."""
    read: int
    """Those that an AND or a term has read. The others can be XORed straight onto their places."""


class SpanRule:
    """Applies the rule to the segments of one schedule."""

    def __init__(self, schedule: NetlistSchedule) -> None:
        self.schedule = schedule
        self._dependencies = dependencies(schedule)
        self._groups = [_instructions(group, schedule.deaths) for group in schedule.groups]

    @cached_property
    def lives(self) -> list[tuple[int, int]]:
        """The first and the last cut at which each node needs a qubit, where there are any."""
        lasts = self.schedule.deaths.copy()
        for signal, dependency in self._dependencies.items():
            lasts[signal] = dependency.since
        pairs = zip(self.schedule.births, lasts, strict=True)
        return [(birth + 1, last) for birth, last in pairs if 0 <= birth < last]

    @cached_property
    def live_counts(self) -> list[int]:
        """How many nodes need a qubit at each cut."""
        changes = [0] * (len(self.schedule) + 1)
        for first, last in self.lives:
            changes[first] += 1
            changes[last + 1] -= 1
        return list(accumulate(changes))

    def endings(self, start: int, stop: int) -> list[Ending]:
        """Return what the segment from group `start` leaves, for each of its ends up to `stop`.

        Every value is a vector over the segment's coordinates and the older values. With the
        values still to be read in echelon form, an AND must stay if its coordinate leads a row.
        """
        span = _SegmentSpan(start, stop)
        add, vectors = span.add, {0: 0}
        own, read, place = ones(PLACES * (stop - start)), 0, 1
        ands = own // ones(PLACES) << PLACES - 1
        endings = []
        for now in range(start, stop):
            for operation, a, b, signal, death in self._groups[now]:
                if a not in vectors:
                    self._bring_in(a, vectors, span, now)
                if b not in vectors:
                    self._bring_in(b, vectors, span, now)
                if operation == _XOR:
                    vector = vectors[a] ^ vectors[b]
                else:
                    read |= (vectors[a] | vectors[b]) & own
                    if operation == _READ:
                        continue
                    span.name(vectors[a], place, now)
                    span.name(vectors[b], place << 1, now)
                    vector = place << 2
                vectors[signal] = vector
                if vector and death > now:
                    add(vector, death if death < stop else stop, now)
            span.expire(now)
            endings.append(Ending(span.pivots & ands, read))
            place <<= PLACES
        return endings

    def _bring_in(
        self, signal: int, vectors: dict[int, int], span: "_SegmentSpan", now: int
    ) -> None:
        """Give a vector to a value from before the segment. One that outlasts it counts as zero."""
        deaths, pending = self.schedule.deaths, [signal]
        while pending:
            signal = pending.pop()
            if signal in vectors:
                continue
            if deaths[signal] >= span.stop:
                vectors[signal] = 0
                continue
            dependency = self._dependencies.get(signal)
            if dependency is None or dependency.since >= span.start:
                vectors[signal] = span.add_older(deaths[signal], now)
                continue
            vector = 0
            for part in dependency.parts:
                if part not in vectors:
                    pending += [signal, *(each for each in dependency.parts if each not in vectors)]
                    break
                vector ^= vectors[part]
            else:
                vectors[signal] = vector


def _instructions(group: list[Assignment | Term], deaths: list[int]) -> list[_Instruction]:
    """Return a group as flat tuples, since the rule runs through it once for every segment."""
    found: list[_Instruction] = []
    for step in group:
        if isinstance(step, Term):
            found += [(_READ, factor >> 1, 0, 0, 0) for factor in step.factors]
        else:
            signal, (is_xor, (a, b)) = step
            found.append((_XOR if is_xor else _AND, a >> 1, b >> 1, signal, deaths[signal]))
    return found


class _SegmentSpan(ExpiringSpan):
    """The values that a segment holds. Its own coordinates are the lowest."""

    def __init__(self, start: int, stop: int) -> None:
        super().__init__()
        self.start, self.stop = start, stop
        self._forever, self._own = stop + 1, PLACES * (stop - start)
        self._fresh = 1 << self._own

    def add_older(self, death: int, now: int) -> int:
        """Return a new coordinate, for a value from before the segment that dies at `death`."""
        vector, self._fresh = self._fresh, self._fresh << 1
        self.add(vector, death, now)
        return vector

    def name(self, vector: int, place: int, now: int) -> None:
        """Give an operand the coordinate `place`, unless the earlier operands and ANDs span it."""
        while (length := vector.bit_length()) > self._own:
            row = self.rows.get(length)
            if row is None or row[0] != self._forever:
                self.add(vector ^ place, self._forever, now)
                return
            vector ^= row[1]
