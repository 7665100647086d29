"""The span rule: which ANDs of a segment of the schedule can be erased at its end.

The qubits hold a linear space of values. An AND can leave it if what stays spans the AND's own
operands, all that is still to be read, and the earlier ANDs of the segment with their operands.
Inputs and other values that have been read for the last time may be overwritten on the way:

    a, b, and the carries of a + b      ->      a, a + b

So the rule finds in-place adders and Feistel rounds, as well as the inner ANDs of an S-box.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from xmdd.gf2 import ExpiringSpan, ones, total
from xmdd.synthesis.allocation.dependencies import dependencies
from xmdd.synthesis.allocation.layout import Term
from xmdd.synthesis.allocation.schedule import Schedule

PLACES = 3
"""Each group has a coordinate for either operand of its AND, and then one for the AND."""


class Ending(NamedTuple):
    """A segment's ANDs at one of its possible ends, as masks of their coordinates."""

    kept: int
    """Those that cannot be erased."""
    read: int
    """Those that an AND or a term has read. The others can be XORed straight onto their places."""


class SpanRule:
    """Applies the rule to the segments of one schedule."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self._dependencies = dependencies(schedule)

    @cached_property
    def lives(self) -> list[tuple[int, int]]:
        """The first and the last cut at which each node needs a qubit, where there are any."""
        lasts = self.schedule.deaths.copy()
        for signal, dependency in self._dependencies.items():
            lasts[signal] = dependency.since
        pairs = zip(self.schedule.births, lasts, strict=True)
        return [(birth + 1, last) for birth, last in pairs if 0 <= birth < last]

    def endings(self, start: int, stop: int) -> Iterator[Ending]:
        """What the segment from `start` leaves if it ends after each group up to `stop`.

        With the values still to be read in echelon form, an AND must stay where it leads a row.
        """
        deaths = self.schedule.deaths
        basis = _SegmentSpan(stop, PLACES * (stop - start))
        vectors: dict[int, int] = {}
        own, read = basis.fresh - 1, 0
        ands = own // ones(PLACES) << PLACES - 1
        for now in range(start, stop):
            for step in self.schedule.groups[now]:
                literals = step.factors if isinstance(step, Term) else step.node.operands
                for literal in literals:
                    if literal >> 1 not in vectors:
                        self._bring_in(literal >> 1, vectors, basis, start, now)
                if isinstance(step, Term):
                    for literal in literals:
                        read |= vectors[literal >> 1] & own
                    continue
                a, b = vectors[literals[0] >> 1], vectors[literals[1] >> 1]
                if step.node.is_xor:
                    vector = a ^ b
                else:
                    place = 1 << PLACES * (now - start)
                    basis.name(a, place, now)
                    basis.name(b, place << 1, now)
                    vector, read = place << 2, read | (a | b) & own
                vectors[step.signal] = vector
                if deaths[step.signal] > now:
                    basis.add(vector, min(deaths[step.signal], stop), now)
            basis.expire(now)
            yield Ending(basis.pivots & ands, read)

    def _bring_in(
        self, signal: int, vectors: dict[int, int], basis: "_SegmentSpan", start: int, now: int
    ) -> None:
        """Give a vector to a value from before the segment. One that outlasts it counts as zero."""
        pending = [signal]
        while pending:
            signal = pending.pop()
            death, dependency = self.schedule.deaths[signal], self._dependencies.get(signal)
            if signal in vectors:
                continue
            if death >= basis.stop or not signal:
                vectors[signal] = 0
            elif dependency is None or dependency.since >= start:
                vectors[signal], basis.fresh = basis.fresh, basis.fresh << 1
                basis.add(vectors[signal], death, now)
            elif missing := [part for part in dependency.parts if part not in vectors]:
                pending += [signal, *missing]
            else:
                vectors[signal] = total(vectors[part] for part in dependency.parts)


class _SegmentSpan(ExpiringSpan):
    """The values that a segment holds. Its own coordinates are the lowest `own`."""

    def __init__(self, stop: int, own: int) -> None:
        super().__init__()
        self.stop, self._forever, self._own = stop, stop + 1, own
        self.fresh = 1 << own
        """The next coordinate for a value from before the segment."""

    def name(self, vector: int, place: int, now: int) -> None:
        """Give an operand the coordinate `place`, unless the earlier operands and ANDs span it."""
        while (length := vector.bit_length()) > self._own:
            row = self.rows.get(length)
            if row is None or row[0] != self._forever:
                self.add(vector ^ place, self._forever, now)
                return
            vector ^= row[1]
