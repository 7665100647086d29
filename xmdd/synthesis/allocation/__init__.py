"""From any netlist to logic gates, on any number of ancillas."""

from collections.abc import Iterator
from functools import partial

from xmdd.netlist.derivation import Derivation
from xmdd.netlist.graph import Netlist
from xmdd.synthesis.allocation.offers import Offer, Offers
from xmdd.synthesis.netlist_task import Draft, NetlistPlan
from xmdd.synthesis.options import Options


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
            found += offers.swept(measure, options.ancillas, options.whole_front)
        for offer in found:
            yield NetlistPlan(partial(_draft, offer, derivation), measure, offer.bound)


def swept_plans_of(netlist: Netlist, options: Options) -> Iterator[NetlistPlan]:
    """The plan in place for the model's own netlist, whose adders no rewrite has mixed."""
    if options.limit is not None or options.whole_front:
        offers = Offers(netlist, options.kind)
        for offer in offers.swept(options.measure, options.ancillas, options.whole_front):
            yield NetlistPlan(partial(_draft, offer, ()), options.measure, offer.bound)


def _draft(offer: Offer, derivation: Derivation | None) -> Draft:
    return Draft(*offer.write(), derivation)
