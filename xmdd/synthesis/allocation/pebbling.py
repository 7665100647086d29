"""The cheapest route for a budget, among several orders and several ways through each."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from xmdd.circuit.builder import Builder
from xmdd.synthesis.allocation.checkpoints import CountedRoute, Router
from xmdd.synthesis.allocation.layout import Layout
from xmdd.synthesis.allocation.orders import orders
from xmdd.synthesis.allocation.pebbler import write_route
from xmdd.synthesis.allocation.schedule import NetlistSchedule
from xmdd.synthesis.allocation.segments import Segments
from xmdd.synthesis.allocation.terms import AND_T, CCZ_T

_NODES_ORDERED = 400_000
"""Orders are tried until their nodes add up to this, and two at least."""
_ORDERS_CHECKPOINTED = 4
_SHORTER_SEGMENTS = (4, 16)
"""Under checkpoints, segments that many times shorter than the budget leave room for copies."""


class Choice(NamedTuple):
    """A route that fits `ancillas`, and the most T gates that it takes."""

    t: int
    ancillas: int
    router: Router
    counted: CountedRoute


class Pebbling:
    """Fits a layout's stored ANDs into fewer qubits. A `quick` one tries less."""

    def __init__(self, layout: Layout, measure: bool, *, quick: bool = False) -> None:
        self._layout, self._measure, self._quick = layout, measure, quick
        self._products = sum(layout.width_of(term) == 3 for term in layout.terms.values())
        count = 2 if quick else max(_NODES_ORDERED // len(layout.netlist.nodes), 2)
        self._orders = islice(orders(layout), count)
        self._ordered: list[tuple[Segments, list[Router]]] = []
        self._checkpointed: list[Router] = []

    def within(self, ancillas: int) -> Choice | None:
        """The cheapest choice on at most so many ancillas, if there is any."""
        found: list[Choice] = []
        for router in self._direct_routers():
            if router.direct <= ancillas:
                found += self._choices(router, ancillas)
                if self._measure and router.direct < ancillas:
                    # Every direct route then erases just as many ANDs.
                    break
        if not found:
            for router in self._checkpoint_routers():
                found += self._choices(router, ancillas)
        return min(found, key=lambda choice: choice.t, default=None)

    def corners(self, *, checkpointed: bool) -> list[int]:
        """The budgets below which the cost rises faster, the least first."""
        routers = list(self._direct_routers())
        corners = {router.direct for router in routers}
        if checkpointed:
            corners.add(min(router.fewest for router in self._checkpoint_routers()))
        return sorted(corners)

    def write(self, choice: Choice, builder: Builder) -> None:
        """Write the oracle of a choice."""
        write_route(choice.router.rule, choice.counted.route, choice.ancillas, builder)

    def _choices(self, router: Router, ancillas: int) -> Iterator[Choice]:
        """With measurement, a qubit that is left over makes every product cheaper."""
        for spare in range(1 + bool(self._measure and self._products)):
            if ancillas - spare >= router.direct or (
                router.direct > ancillas >= router.fewest + spare
            ):
                counted = router.route(ancillas - spare)
                t = AND_T * counted.ands + (AND_T if spare else CCZ_T) * self._products
                yield Choice(t, ancillas, router, counted)

    def _direct_routers(self) -> Iterator[Router]:
        for _, routers in self._ordered:
            yield from routers
        for order in self._orders:
            segments = Segments(NetlistSchedule(self._layout, order), quick=self._quick)
            ways = [segments.tightest(), *([] if self._measure else [segments.in_place()])]
            routers = [Router(segments.rule, way, self._measure) for way in ways]
            self._ordered.append((segments, routers))
            yield from routers

    def _checkpoint_routers(self) -> list[Router]:
        if not self._checkpointed:
            ranked = sorted(self._ordered, key=lambda each: each[1][0].direct)
            for segments, (tightest, *_) in ranked[:_ORDERS_CHECKPOINTED]:
                windows = {tightest.direct // share + 1 for share in _SHORTER_SEGMENTS}
                ways = [segments.in_place(), *map(segments.leanest, sorted(windows))]
                self._checkpointed.append(tightest)
                self._checkpointed += (Router(segments.rule, way, self._measure) for way in ways)
        return self._checkpointed
