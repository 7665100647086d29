"""The cheapest way to fit a netlist into a budget, among several orders and their segments."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from xmdd.circuit.builder import Builder
from xmdd.synthesis.allocation.checkpoints import SegmentLine, direct_run
from xmdd.synthesis.allocation.layout import Layout
from xmdd.synthesis.allocation.orders import orders
from xmdd.synthesis.allocation.route import write_route
from xmdd.synthesis.allocation.schedule import NetlistSchedule
from xmdd.synthesis.allocation.segments import Segment, Segments
from xmdd.synthesis.allocation.span import SpanRule
from xmdd.synthesis.allocation.terms import AND_T, CCZ_T
from xmdd.synthesis.pebbling.schedules import DirectRun, Pebbling
from xmdd.synthesis.pebbling.search import Pebbler

_NODES_ORDERED = 400_000
"""Orders are tried until their nodes add up to this, and two at least."""
_ORDERS_CHECKPOINTED = 4
"""Checkpoints are tried on so many orders: those that take the fewest qubits without any."""
_SHORTER_SEGMENTS = (4, 16)
"""Under checkpoints, segments that many times shorter than the budget leave room for copies."""


class Segmentation(NamedTuple):
    """One order of the ANDs, cut into segments."""

    rule: SpanRule
    segments: list[Segment]
    direct: DirectRun
    """All the segments with no checkpoint, on the fewest qubits."""


class Choice(NamedTuple):
    """A schedule that fits `ancillas`, and the most T gates that it takes."""

    t: int
    ancillas: int
    segmentation: Segmentation
    pebbling: Pebbling


class NetlistPebbler:
    """Fits the stored ANDs of `layout`, which must have some, into fewer qubits.

    A `quick` one tries two orders and few segments. Without `similar_orders`, it skips an order
    that is nearly one which it has tried, and so may miss the fewest ancillas by a few.
    """

    def __init__(
        self, layout: Layout, measure: bool, *, quick: bool = False, similar_orders: bool = True
    ) -> None:
        self._layout, self._measure, self._quick = layout, measure, quick
        self._products = sum(layout.width_of(term) == 3 for term in layout.terms.values())
        count = 2 if quick else max(_NODES_ORDERED // len(layout.netlist.nodes), 2)
        self._orders = islice(orders(layout, similar=similar_orders), count)
        self._tried: list[tuple[Segments, list[Segmentation]]] = []
        """For each order so far, its segmentations. The first is that on the fewest qubits."""

    def within(self, ancillas: int) -> Choice | None:
        """Return the cheapest choice on at most `ancillas`, or None if none fits.

        Checkpoints are tried only if nothing fits without them.
        """
        found = [*self._direct_choices(ancillas)] or [*self._checkpointed_choices(ancillas)]
        return min(found, key=lambda choice: choice.t, default=None)

    def corners(self, *, checkpointed: bool) -> list[int]:
        """Return the fewest ancillas of each segmentation with no checkpoint, in rising order.

        If `checkpointed`, the list starts with the fewest that checkpoints reach.
        """
        corners = {each.direct.qubits for each in self._segmentations()}
        if checkpointed:
            budgets = (budget for _, pebbler in self._pebblers for budget in pebbler.budgets())
            corners.add(min([*corners, *budgets]))
        return sorted(corners)

    def write(self, choice: Choice, builder: Builder) -> None:
        """Write the oracle of `choice` through `builder`."""
        rule, segments, _ = choice.segmentation
        write_route(rule, segments, choice.pebbling, choice.ancillas, builder)

    def _direct_choices(self, ancillas: int) -> Iterator[Choice]:
        for each in self._segmentations():
            for room, product_t in self._rooms(ancillas):
                if each.direct.qubits <= room:
                    run = each.direct.widened(room)
                    yield Choice(AND_T * run.cost + product_t, ancillas, each, run)
            if self._measure and each.direct.qubits < ancillas:
                # Every segmentation that fits then erases just as many ANDs.
                break

    def _checkpointed_choices(self, ancillas: int) -> Iterator[Choice]:
        for each, pebbler in self._pebblers:
            for room, product_t in self._rooms(ancillas):
                if pebbling := pebbler.within(room):
                    yield Choice(AND_T * pebbling.cost + product_t, ancillas, each, pebbling)

    def _rooms(self, ancillas: int) -> Iterator[tuple[int, int]]:
        """Yield the qubits that the stored ANDs may take, each with the T gates of the products.

        With measurement, a qubit that is left over makes every product cheaper.
        """
        yield ancillas, CCZ_T * self._products
        if self._measure and self._products:
            yield ancillas - 1, AND_T * self._products

    def _segmentations(self) -> Iterator[Segmentation]:
        """Yield the segmentations for direct runs. An order is worked on when it is reached."""
        for _, found in self._tried:
            yield from found
        for order in self._orders:
            segments = Segments(NetlistSchedule(self._layout, order), quick=self._quick)
            ways = [segments.tightest(), *([] if self._measure else [segments.in_place()])]
            found = [self._segmentation(segments.rule, way) for way in ways]
            self._tried.append((segments, found))
            yield from found

    def _segmentation(self, rule: SpanRule, segments: list[Segment]) -> Segmentation:
        return Segmentation(rule, segments, direct_run(segments, self._measure))

    @cached_property
    def _pebblers(self) -> list[tuple[Segmentation, Pebbler]]:
        """The segmentations worth checkpointing, for the budgets that no direct run fits."""
        most = self.corners(checkpointed=False)[0] - 1
        ranked = sorted(self._tried, key=lambda each: each[1][0].direct.qubits)
        pebblers = []
        for segments, (tightest, *others) in ranked[:_ORDERS_CHECKPOINTED]:
            windows = sorted({tightest.direct.qubits // share + 1 for share in _SHORTER_SEGMENTS})
            in_place = others[0].segments if others else segments.in_place()
            for way in (tightest.segments, in_place, *map(segments.leanest, windows)):
                line = SegmentLine(segments.rule, way, self._measure)
                pebbler = Pebbler(line, 0, way[-1].stop, most)
                pebblers.append((self._segmentation(segments.rule, way), pebbler))
        return pebblers
