"""From any netlist to logic gates, on any number of ancillas."""

from collections.abc import Iterator
from functools import partial

from xmdd.circuit.builder import NoCircuitError
from xmdd.circuit.gates import Kind
from xmdd.netlist.derivation import Derivation
from xmdd.netlist.graph import Netlist
from xmdd.synthesis.allocation.offers import Allocation, Offer, offers
from xmdd.synthesis.netlist_task import Draft, NetlistPlan
from xmdd.synthesis.options import Options

__all__ = ["Allocation", "allocate", "plans_of"]


def allocate(
    netlist: Netlist, kind: Kind, measure: bool, ancillas: int | None = None
) -> Allocation:
    """The gates of fewest T found on at most so many ancillas, or else `NoCircuitError`.

    Input i is qubit i, a bit oracle's outputs follow, and then the ancillas. A phase oracle's
    netlist has one output.
    """
    found = offers(netlist, kind, measure, "any" if ancillas is None else ancillas)
    fitting = [each for each in found if ancillas is None or each.bound.ancillas <= ancillas]
    if not fitting:
        raise NoCircuitError
    return min(fitting, key=lambda offer: offer.bound).write()


def plans_of(
    netlist: Netlist, derivation: Derivation | None, options: Options
) -> Iterator[NetlistPlan]:
    """The plans for a netlist at which `derivation` ends."""
    for measure in options.measurement_choices:
        for offer in offers(netlist, options.kind, measure, options.ancillas):
            yield NetlistPlan(partial(_draft, offer, derivation), measure, offer.bound)


def _draft(offer: Offer, derivation: Derivation | None) -> Draft:
    return Draft(*offer.write(), derivation)
