"""The search for the cheapest nest of checkpoints.

The parts between two cuts are run directly, or split at a third cut into a head and a rest:

    qubits = copies + max(qubits of the head, qubits of the rest)
    cost   = 2 * cost of the head + cost of the rest

Dynamic programming gives each pair of cuts its front. A schedule is then chosen from the top
down, so that the qubits which a point of a front leaves over are handed on to the direct runs.
"""

from bisect import bisect_left
from collections.abc import Iterator
from heapq import nsmallest
from math import inf
from operator import itemgetter
from typing import NamedTuple

from xmdd.synthesis.pebbling.fronts import matched, undominated
from xmdd.synthesis.pebbling.schedules import Checkpoint, DirectRun, Line, Pebbling

_CUTS_FOLLOWED = 3
"""A front leaves out what spare qubits save, so the cut that looks best is not always so."""


class _Price(NamedTuple):
    """What some schedule takes. The cheaper of two is the lesser, and then the narrower."""

    cost: int
    qubits: int


class Pebbler:
    """Schedules the parts of `line` from the cut `start` to the cut `stop`.

    It looks for no schedule that needs more than `most` qubits, which spares much of the search.
    """

    def __init__(self, line: Line, start: int, stop: int, most: float = inf) -> None:
        self._line, self._ends, self._most = line, (start, stop), most
        self._fronts: dict[tuple[int, int], list[tuple[int, int]]] = {}
        self._schedules: dict[tuple[int, int, int], Pebbling] = {}

    def budgets(self) -> list[int]:
        """Return the qubits of each point of the front, the fewest first. There may be none."""
        return [qubits for qubits, _ in self._front(*self._ends)]

    def front(self) -> list[Pebbling]:
        """Return the schedules that no other beats, that on the fewest qubits first."""
        return undominated(self._schedule(*self._ends, qubits) for qubits in self.budgets())

    def within(self, qubits: int) -> Pebbling | None:
        """Return the cheapest schedule found on at most `qubits`, or None if none fits."""
        return self._price(*self._ends, qubits) and self._schedule(*self._ends, qubits)

    def _front(self, start: int, stop: int) -> list[tuple[int, int]]:
        """Return the qubits and the cost of each point of the front between two cuts."""
        if (front := self._fronts.get((start, stop))) is None:
            line, room = self._line, self._most - self._held_around(start, stop)
            least: dict[int, int] = {}
            for cut in line.cuts(start, stop):
                copies = line.copies(start, cut)
                heads = self._front(start, cut)
                if not heads or copies + heads[0][0] > room:
                    continue
                times = _runs_of_head(copies)
                for qubits, head, rest in matched(heads, self._front(cut, stop)):
                    cost = times * head[1] + rest[1]
                    if cost < least.get(copies + qubits, inf):
                        least[copies + qubits] = cost
            points = [*((run.qubits, run.cost) for run in line.runs(start, stop)), *least.items()]
            front = undominated(point for point in points if point[0] <= room)
            self._fronts[start, stop] = front
        return front

    def _held_around(self, start: int, stop: int) -> int:
        """Return the qubits that any schedule spends on copies while it is between two cuts."""
        first, last = self._ends
        arguments = self._line.copies(first, start) if start > first else 0
        return arguments + (self._line.copies(start, stop) if stop < last else 0)

    def _schedule(self, start: int, stop: int, qubits: int) -> Pebbling:
        """Return the cheapest schedule between two cuts, whose front must reach `qubits`."""
        if (found := self._schedules.get((start, stop, qubits))) is None:
            runs = self._direct(start, stop, qubits)
            least = min((run.cost for run in runs), default=inf)
            splits = nsmallest(_CUTS_FOLLOWED, self._splits(start, stop, qubits), itemgetter(0))
            cuts = [cut for price, cut in splits if price.cost <= least]
            options: list[Pebbling] = [
                *runs,
                *(self._checkpoint(start, cut, stop, qubits) for cut in cuts),
            ]
            found = self._schedules[start, stop, qubits] = min(options, key=_price_of)
        return found

    def _checkpoint(self, start: int, cut: int, stop: int, qubits: int) -> Checkpoint:
        """Return the cheapest schedule on `qubits` whose outermost checkpoint is at `cut`."""
        copies = self._line.copies(start, cut)
        head = self._schedule(start, cut, qubits - copies)
        rest = self._schedule(cut, stop, qubits - copies)
        cost, used = _joined(copies, _price_of(head), _price_of(rest))
        return Checkpoint(used, cost, cut, copies, head, rest)

    def _direct(self, start: int, stop: int, qubits: int) -> list[DirectRun]:
        """Return the direct runs that fit `qubits`, each on as many of them as it can use."""
        return [run.widened(qubits) for run in self._line.runs(start, stop) if run.qubits <= qubits]

    def _splits(self, start: int, stop: int, qubits: int) -> Iterator[tuple[_Price, int]]:
        """Yield the cuts at which a checkpoint fits `qubits`, each with what it takes at most."""
        for cut in self._line.cuts(start, stop):
            copies = self._line.copies(start, cut)
            head = self._price(start, cut, qubits - copies)
            if head and (rest := self._price(cut, stop, qubits - copies)):
                yield _joined(copies, head, rest), cut

    def _price(self, start: int, stop: int, qubits: int) -> _Price | None:
        """Return what the parts between two cuts take at most on `qubits`, if they fit."""
        front = self._front(start, stop)
        if not (fitting := bisect_left(front, (qubits + 1,))):
            return None
        used, cost = front[fitting - 1]
        return min([_Price(cost, used), *map(_price_of, self._direct(start, stop, qubits))])


def _price_of(pebbling: Pebbling) -> _Price:
    return _Price(pebbling.cost, pebbling.qubits)


def _joined(copies: int, head: _Price, rest: _Price) -> _Price:
    """Return what a checkpoint takes, given its copies and its two halves."""
    cost = _runs_of_head(copies) * head.cost + rest.cost
    return _Price(cost, copies + max(head.qubits, rest.qubits))


def _runs_of_head(copies: int) -> int:
    """Return how often a checkpoint runs its head: to make the copies, and to clear any."""
    return 2 if copies else 1
