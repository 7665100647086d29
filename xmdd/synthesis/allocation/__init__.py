"""From any netlist to logic gates, on any number of ancillas."""

from collections.abc import Iterator

from xmdd.circuit.builder import Builder
from xmdd.circuit.signature import Signature
from xmdd.netlist.derivation import Derivation
from xmdd.netlist.graph import Netlist
from xmdd.synthesis.allocation.offers import Offer, Offers
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.plan import Plan


def plans_of(
    netlist: Netlist, signature: Signature, derivation: Derivation | None, budget: Budget
) -> Iterator[Plan]:
    """The plans for a netlist at which `derivation` ends."""
    offers = Offers(netlist, signature)
    for measure in budget.measurement_choices:
        found = list(offers.plain(measure, budget.ancillas))
        if measure == budget.measure:
            more = offers.front if budget.whole_front else offers.pebbled
            found += more(measure, budget.ancillas)
            found += offers.swept(measure, budget.ancillas, budget.whole_front)
        yield from (_plan(offer, measure, derivation) for offer in found)


def swept_plans_of(netlist: Netlist, signature: Signature, budget: Budget) -> Iterator[Plan]:
    """The plan in place for the model's own netlist, whose adders no rewrite has mixed."""
    if budget.limit is not None or budget.whole_front:
        offers = Offers(netlist, signature)
        for offer in offers.swept(budget.measure, budget.ancillas, budget.whole_front):
            yield _plan(offer, budget.measure, ())


def _plan(offer: Offer, measure: bool, derivation: Derivation | None) -> Plan:
    def write(builder: Builder) -> Derivation | None:
        offer.write(builder)
        return derivation

    return Plan(write, measure, offer.bound, is_tallied=False)
