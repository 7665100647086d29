"""The ways to allocate a netlist, each with what it costs at least."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from math import isqrt
from typing import NamedTuple

from xmdd.circuit.builder import Builder, Estimate
from xmdd.circuit.signature import Signature
from xmdd.netlist.graph import Netlist
from xmdd.netlist.two_input import with_aligned_trees
from xmdd.synthesis.allocation.forward import write_forward
from xmdd.synthesis.allocation.layout import Layout
from xmdd.synthesis.allocation.pebbling import NetlistPebbler
from xmdd.synthesis.allocation.sweeps import write_swept
from xmdd.synthesis.allocation.terms import AND_T, RUN_T, clean_wanted, product_t
from xmdd.synthesis.budget import Ancillas

_SWEEPING_WORK = 40_000_000
"""ANDs times the square of the qubits, since each AND takes an elimination: a few seconds."""
_FEWEST_SWEPT = 4
_FRONT_STEPS = 8
"""The budgets between two corners of a front."""
_MOST_PEBBLED_UNASKED = 30_000
"""More ANDs take minutes to pebble, which only a hard limit is worth."""
_MOST_QUICK_ANDS = 48
"""Under the default budget, a netlist this small is not worth a wide search."""


class Offer(NamedTuple):
    """An allocation that is not yet written. It may turn out to need more than the budget."""

    bound: Estimate
    write: Callable[[Builder], None]


class Offers:
    """The allocations of one netlist."""

    def __init__(self, netlist: Netlist, signature: Signature) -> None:
        self._netlist, self._signature = netlist, signature
        self._ccz_factors = 3 if signature.is_phase else 2
        self._wide = Layout(with_aligned_trees(netlist), signature)

    def plain(self, measure: bool, ancillas: Ancillas) -> Iterator[Offer]:
        """Those that store every AND which another reads."""
        wide, limit = self._wide, None if isinstance(ancillas, str) else ancillas
        yield _plain(wide, measure, limit, copies=ancillas != "auto")
        if not measure and any(wide.width_of(term) > 3 for term in wide.terms.values()):
            narrow = Layout(wide.netlist, self._signature, self._ccz_factors)
            yield _plain(narrow, measure, limit, copies=ancillas != "auto")

    def pebbled(self, measure: bool, ancillas: Ancillas) -> Iterator[Offer]:
        """One that erases ANDs on its way, where the budget asks for that."""
        if ancillas == "any" or (ancillas != "auto" and ancillas > self._netlist.ands):
            return
        layout = self._chained
        stored = len(layout.stored)
        if ancillas == "auto":
            # An erasure costs what an AND does, so it pays only once ancillas are most qubits.
            may_pay = stored > layout.qubits or (stored > 1 and self._netlist.xors and not measure)
            if may_pay and stored <= _MOST_PEBBLED_UNASKED:
                yield Offer(self._bound(measure, stored), partial(self._least_volume, measure))
        elif stored > ancillas:
            yield Offer(self._bound(measure, ancillas), partial(self._within, measure, ancillas))

    def swept(self, measure: bool, ancillas: Ancillas, is_front: bool) -> Iterator[Offer]:
        """One on next to no ancillas, for a tight budget or for a front."""
        layout = self._wide
        stored, is_free = len(layout.stored), isinstance(ancillas, str)
        limit = 0 if isinstance(ancillas, str) or is_front else ancillas
        affordable = isqrt(_SWEEPING_WORK // (stored + 1)) - layout.netlist.width
        most = min(max(stored // 2, limit), stored - 1, affordable)
        if (is_front or not is_free) and limit <= most and stored >= _FEWEST_SWEPT:
            bound = Estimate(AND_T * (2 * stored - limit * measure), 0, 0)
            yield Offer(bound, partial(write_swept, layout, limit, most))

    def front(self, measure: bool, ancillas: Ancillas) -> Iterator[Offer]:
        """Some for each stretch of budgets, from the fewest ancillas up."""
        yield _plain(self._wide, measure, None, copies=False)
        yield _plain(self._wide, measure, 0, copies=False)
        yield _plain(self._wide, measure, len(self._wide.stored) + 1, copies=False)
        stored = len(self._chained.stored)
        if not stored:
            return
        pebbling = NetlistPebbler(self._chained, measure)
        most = stored if isinstance(ancillas, str) else min(ancillas, stored)
        for budget in _budgets(pebbling, most):
            if choice := pebbling.within(budget):
                fewest = min(budget, choice.segmentation.direct.qubits)
                bound = Estimate(AND_T * choice.pebbling.cost, 0, fewest)
                yield Offer(bound, partial(pebbling.write, choice))

    @cached_property
    def _chained(self) -> Layout:
        return Layout(
            with_aligned_trees(self._netlist, chained=True), self._signature, self._ccz_factors
        )

    def _bound(self, measure: bool, ancillas: int) -> Estimate:
        layout = self._chained
        ands = stored = len(layout.stored)
        if not measure:
            ands += stored
        elif len(layout.netlist.roots) == len(layout.terms) == 1:
            ands += stored - ancillas
        return Estimate(AND_T * ands, 3 * ands, 0)

    def _within(self, measure: bool, ancillas: int, builder: Builder) -> None:
        """The cheapest that fits or else, for a refusal to name, that on the fewest ancillas."""
        pebbling = NetlistPebbler(self._chained, measure)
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


def _plain(layout: Layout, measure: bool, limit: int | None, *, copies: bool) -> Offer:
    """Wide terms make do with the ancillas that the limit leaves, and XORs get the rest."""
    stored = len(layout.stored)
    t, ancillas, before = stored * AND_T * (1 if measure else 2), stored, 0
    for signal, term in sorted(layout.terms.items()):
        while before < stored and layout.stored[before] < signal:
            before += 1
        width = layout.width_of(term)
        clean = clean_wanted(width, measure)
        if limit is not None:
            clean = min(clean, max(limit, stored) - before)
        t += product_t(width, clean, measure)
        ancillas = max(ancillas, before + clean)
    if not measure:
        t -= sum(RUN_T * (len(run) - 1) for run in layout.runs.values())
    spare = 0 if not copies else len(layout.readers) if limit is None else max(limit - ancillas, 0)
    limit = None if limit is None else max(limit, stored)
    return Offer(Estimate(t, t * 3 // 4, ancillas), partial(write_forward, layout, limit, spare))
