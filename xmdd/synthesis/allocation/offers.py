"""The ways to allocate a netlist, each with what it costs at least."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from xmdd.circuit.builder import Estimate
from xmdd.circuit.gates import Gate, Kind
from xmdd.netlist.graph import Netlist
from xmdd.synthesis.allocation.forward import Forward
from xmdd.synthesis.allocation.layout import Layout
from xmdd.synthesis.allocation.schedule import two_input
from xmdd.synthesis.allocation.terms import clean_wanted, product_t
from xmdd.synthesis.options import Ancillas


class Allocation(NamedTuple):
    """Logic gates on the inputs, then a bit oracle's outputs, then the ancillas."""

    gates: tuple[Gate, ...]
    ancillas: int


class Offer(NamedTuple):
    """An allocation that is not yet written."""

    bound: Estimate
    write: Callable[[], Allocation]


def offers(netlist: Netlist, kind: Kind, measure: bool, ancillas: Ancillas) -> Iterator[Offer]:
    """The allocations worth comparing for a budget."""
    gates = two_input(netlist)
    layout = Layout(gates, kind)
    yield _whole(layout, measure)
    if not measure and any(layout.width_of(term) > 3 for term in layout.terms.values()):
        yield _whole(Layout(gates, kind, 2 if kind == "bit" else 3), measure)


def _whole(layout: Layout, measure: bool) -> Offer:
    stored = len(layout.stored)
    t, ancillas, before = stored * (4 if measure else 8), stored, 0
    for signal, term in sorted(layout.terms.items()):
        while before < stored and layout.stored[before] < signal:
            before += 1
        width = layout.width_of(term)
        clean = clean_wanted(width, measure)
        t += product_t(width, clean, measure)
        ancillas = max(ancillas, before + clean)
    if not measure:
        t -= sum(3 * (len(run) - 1) for run in layout.runs.values())
    return Offer(Estimate(t, t * 3 // 4, ancillas), partial(_write, layout, measure))


def _write(layout: Layout, measure: bool) -> Allocation:
    forward = Forward(layout, measure, None, not measure)
    return Allocation(tuple(forward.write()), forward.ancillas)
