"""The ways to allocate a netlist, each with what it costs at least."""

from collections.abc import Callable, Iterator
from functools import cache, cached_property, partial
from math import isqrt

from xmdd.circuit.builder import Builder, Estimate
from xmdd.circuit.signature import Signature
from xmdd.netlist.derivation import Derivation
from xmdd.netlist.graph import Netlist
from xmdd.netlist.two_input import with_aligned_trees
from xmdd.synthesis.allocation.forward import write_forward
from xmdd.synthesis.allocation.layout import Layout
from xmdd.synthesis.allocation.pebbling import NetlistPebbler
from xmdd.synthesis.allocation.sweeps import write_swept
from xmdd.synthesis.allocation.terms import AND_T, RUN_T, clean_wanted, product_t
from xmdd.synthesis.budget import Ancillas
from xmdd.synthesis.plan import Plan

_SWEEPING_WORK = 40_000_000
"""ANDs times the square of the qubits, since each AND takes an elimination: a few seconds."""
_FEWEST_SWEPT = 4
_FRONT_STEPS = 8
"""The budgets between two corners of a front."""
_MOST_PEBBLED_UNASKED = 30_000
"""More ANDs take minutes to pebble, which only a hard limit is worth."""
_MOST_QUICK_ANDS = 48
"""Under the default budget, a netlist this small is not worth a wide search."""


class Allocator:
    """The plans for one netlist, at which `derivation` ends.

    A plan may turn out to need more ancillas than it was made for. The planner then drops it.
    """

    def __init__(
        self, netlist: Netlist, signature: Signature, derivation: Derivation | None
    ) -> None:
        self._netlist, self._signature, self._derivation = netlist, signature, derivation
        self._ccz_factors = 3 if signature.is_phase else 2
        self._wide = Layout(with_aligned_trees(netlist), signature)
        self._pebbler = cache(lambda measure: NetlistPebbler(self._chained, measure))
        self._forward = cache(self._forward_plan)

    def most_ancillas(self) -> int:
        """No plan has a use for more."""
        return self._plain(self._wide, True, None, copies=True).estimate(self._wide.qubits).ancillas

    def plain(self, measure: bool, ancillas: Ancillas) -> Iterator[Plan]:
        """Those that store every AND which another reads."""
        wide, limit = self._wide, None if isinstance(ancillas, str) else ancillas
        yield self._plain(wide, measure, limit, copies=ancillas != "auto")
        if not measure and any(wide.width_of(term) > 3 for term in wide.terms.values()):
            yield self._plain(self._narrow, measure, limit, copies=ancillas != "auto")

    def pebbled(self, measure: bool, ancillas: Ancillas) -> Iterator[Plan]:
        """One that erases ANDs on its way, where the budget asks for that."""
        if ancillas == "any" or (ancillas != "auto" and ancillas > self._netlist.ands):
            return
        layout = self._chained
        stored = len(layout.stored)
        if ancillas == "auto":
            # An erasure costs what an AND does, so it pays only once ancillas are most qubits.
            may_pay = stored > layout.qubits or (stored > 1 and self._netlist.xors and not measure)
            if may_pay and stored <= _MOST_PEBBLED_UNASKED:
                write = partial(self._least_volume, measure)
                yield self._plan(write, measure, self._forecast(measure, stored))
        elif stored > ancillas:
            write = partial(self._within, measure, ancillas)
            yield self._plan(write, measure, self._forecast(measure, ancillas))

    def swept(self, measure: bool, ancillas: Ancillas, is_front: bool) -> Iterator[Plan]:
        """One on next to no ancillas, for a tight budget or for a front."""
        layout = self._wide
        stored, is_free = len(layout.stored), isinstance(ancillas, str)
        limit = 0 if isinstance(ancillas, str) or is_front else ancillas
        affordable = isqrt(_SWEEPING_WORK // (stored + 1)) - layout.netlist.width
        most = min(max(stored // 2, limit), stored - 1, affordable)
        if (is_front or not is_free) and limit <= most and stored >= _FEWEST_SWEPT:
            forecast = Estimate(AND_T * (2 * stored - limit * measure), 0, 0)
            yield self._plan(partial(write_swept, layout, limit, most), measure, forecast)

    def front(self, measure: bool, ancillas: Ancillas) -> Iterator[Plan]:
        """Some for each stretch of budgets, from the fewest ancillas up."""
        yield self._plain(self._wide, measure, None, copies=False)
        yield self._plain(self._wide, measure, 0, copies=False)
        yield self._plain(self._wide, measure, len(self._wide.stored) + 1, copies=False)
        stored = len(self._chained.stored)
        if not stored:
            return
        pebbling = self._pebbler(measure)
        most = stored if isinstance(ancillas, str) else min(ancillas, stored)
        for budget in _budgets(pebbling, most):
            if choice := pebbling.within(budget):
                fewest = min(budget, choice.segmentation.direct.qubits)
                forecast = Estimate(AND_T * choice.pebbling.cost, 0, fewest)
                yield self._plan(partial(pebbling.write, choice), measure, forecast)

    def _plan(self, write: Callable[[Builder], None], measure: bool, forecast: Estimate) -> Plan:
        def write_all(builder: Builder) -> Derivation | None:
            write(builder)
            return self._derivation

        # However they are scheduled, the stored ANDs are each computed once at least.
        stored = min(len(self._wide.stored), forecast.t // AND_T)
        return Plan(write_all, measure, Estimate(AND_T * stored), forecast, is_tallied=False)

    def _plain(self, layout: Layout, measure: bool, limit: int | None, *, copies: bool) -> Plan:
        """Wide terms make do with the ancillas that the limit leaves, and XORs get the rest."""
        room = None if limit is None else max(limit, len(layout.stored))
        forecast = _forecast_of_plain(layout, measure, room)
        spare = len(layout.readers) if limit is None else max(limit - forecast.ancillas, 0)
        return self._forward(layout, measure, room, spare if copies else 0, forecast)

    def _forward_plan(
        self, layout: Layout, measure: bool, limit: int | None, copies: int, forecast: Estimate
    ) -> Plan:
        return self._plan(partial(write_forward, layout, limit, copies), measure, forecast)

    @cached_property
    def _narrow(self) -> Layout:
        return Layout(self._wide.netlist, self._signature, self._ccz_factors)

    @cached_property
    def _chained(self) -> Layout:
        return Layout(
            with_aligned_trees(self._netlist, chained=True), self._signature, self._ccz_factors
        )

    def _forecast(self, measure: bool, ancillas: int) -> Estimate:
        layout = self._chained
        ands = stored = len(layout.stored)
        if not measure:
            ands += stored
        elif len(layout.netlist.roots) == len(layout.terms) == 1:
            ands += stored - ancillas
        return Estimate(AND_T * ands, 3 * ands, 0)

    def _within(self, measure: bool, ancillas: int, builder: Builder) -> None:
        """The cheapest that fits or else, for a refusal to name, that on the fewest ancillas."""
        pebbling = self._pebbler(measure)
        choice = pebbling.within(ancillas) or pebbling.within(
            pebbling.corners(checkpointed=True)[0]
        )
        assert choice is not None
        pebbling.write(choice, builder)

    def _least_volume(self, measure: bool, builder: Builder) -> None:
        layout = self._chained
        quick = len(layout.stored) <= _MOST_QUICK_ANDS
        pebbling = NetlistPebbler(layout, measure, quick=quick, similar_orders=quick)
        budgets = pebbling.corners(checkpointed=False)
        budgets.append(budgets[0] + 1)
        if budgets[0] > max(layout.qubits, _MOST_QUICK_ANDS):
            budgets += _between(pebbling.corners(checkpointed=True)[0], budgets[0])
        choices = filter(None, map(pebbling.within, budgets))
        pebbling.write(min(choices, key=lambda c: c.t * (layout.qubits + c.ancillas)), builder)


def _budgets(pebbling: NetlistPebbler, most: int) -> list[int]:
    fewest, direct = pebbling.corners(checkpointed=True)[0], pebbling.corners(checkpointed=False)[0]
    budgets = {fewest, *_between(fewest, direct), *_between(direct, most), direct}
    return sorted(budget for budget in budgets if budget <= max(most, fewest))


def _between(low: int, high: int) -> list[int]:
    """Budgets from `low` to `high` in equal ratios, or all if there are few."""
    if high - low <= 2 * _FRONT_STEPS:
        return list(range(low, high + 1))
    ratio = ((high + 1) / (low + 1)) ** (1 / _FRONT_STEPS)
    return [round((low + 1) * ratio**step) - 1 for step in range(_FRONT_STEPS + 1)]


def _forecast_of_plain(layout: Layout, measure: bool, limit: int | None) -> Estimate:
    stored = len(layout.stored)
    t, ancillas, before = stored * AND_T * (1 if measure else 2), stored, 0
    for signal, term in sorted(layout.terms.items()):
        while before < stored and layout.stored[before] < signal:
            before += 1
        width = layout.width_of(term)
        clean = clean_wanted(width, measure)
        if limit is not None:
            clean = min(clean, limit - before)
        t += product_t(width, clean, measure)
        ancillas = max(ancillas, before + clean)
    if not measure:
        t -= sum(RUN_T * (len(run) - 1) for run in layout.runs.values())
    return Estimate(t, t * 3 // 4, ancillas)
