"""From any netlist to logic gates, on any number of ancillas."""

from collections.abc import Iterator
from functools import partial

from xmdd.circuit.builder import NoCircuitError
from xmdd.circuit.gates import Kind
from xmdd.netlist.derivation import Derivation
from xmdd.netlist.graph import Netlist
from xmdd.synthesis.allocation.offers import Offer, Offers
from xmdd.synthesis.allocation.writer import Allocation
from xmdd.synthesis.netlist_task import Draft, NetlistPlan
from xmdd.synthesis.options import Options

__all__ = ["Allocation", "allocate", "plans_of"]


def allocate(
    netlist: Netlist, kind: Kind, measure: bool, ancillas: int | None = None
) -> Allocation:
    """The gates of few T on at most so many ancillas, or else `NoCircuitError`.

    Input i is qubit i, a bit oracle's outputs follow, and then the ancillas. A phase oracle's
    netlist has one output.
    """
    offers, budget = Offers(netlist, kind), "any" if ancillas is None else ancillas
    found = [*sorted(offers.plain(measure, budget), key=lambda offer: offer.bound)]
    for offer in (*found, *offers.pebbled(measure, budget)):
        if ancillas is None or offer.bound.ancillas <= ancillas:
            allocation = offer.write()
            if ancillas is None or allocation.ancillas <= ancillas:
                return allocation
    raise NoCircuitError


def plans_of(
    netlist: Netlist, derivation: Derivation | None, options: Options
) -> Iterator[NetlistPlan]:
    """The plans for a netlist at which `derivation` ends."""
    offers = Offers(netlist, options.kind)
    for measure in options.measurement_choices:
        found = list(offers.plain(measure, options.ancillas))
        if measure == options.measure:
            more = offers.front if options.whole_front else offers.pebbled
            found += more(measure, options.ancillas)
        for offer in found:
            yield NetlistPlan(partial(_draft, offer, derivation), measure, offer.bound)


def _draft(offer: Offer, derivation: Derivation | None) -> Draft:
    return Draft(*offer.write(), derivation)
