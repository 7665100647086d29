"""Completions that keep a model's structure, and so need no table."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from xmdd.bdd import FALSE, TRUE, Bdd
from xmdd.bdd.apply import OutOfSteps
from xmdd.bdd.nodes import BddBuilder, cofactors
from xmdd.netlist.graph import Netlist, NetlistBuilder
from xmdd.netlist.optimize.graph import EditableGraph
from xmdd.netlist.optimize.window_bdds import WindowBdd
from xmdd.netlist.two_input import with_aligned_trees

_MOST_CONDITIONS = 16
"""Each different condition takes a pass over the netlist."""
_MOST_LEVELS = 300
"""BDD operations recurse once for each."""
_MOST_STEPS = 500_000
"""BDD steps: a few seconds."""


def unguarded(netlist: Netlist, free: Netlist) -> Iterator[Netlist]:
    """The netlist with each output's don't-care condition taken for false.

    That drops the gates which only force an output to 0, as after a division by zero.
    """
    whole = NetlistBuilder(netlist.width)
    roots, conditions = (whole.include(each, whole.inputs) for each in (netlist, free))
    if len(set(conditions)) > _MOST_CONDITIONS:
        return
    builder, chosen = NetlistBuilder(netlist.width), {}
    for condition in dict.fromkeys(conditions):
        literals = [FALSE, *builder.inputs]
        for is_xor, operands in whole.nodes:
            combine = builder.parity_of if is_xor else builder.all_of
            literal = combine([literals[each >> 1] ^ each & 1 for each in operands])
            literals.append(condition & 1 if len(literals) == condition >> 1 else literal)
        chosen[condition] = literals
    pairs = zip(roots, conditions, strict=True)
    yield builder.finish(chosen[condition][root >> 1] ^ root & 1 for root, condition in pairs)


def restricted(bdd: Bdd, free: Netlist) -> Iterator[Bdd]:
    """The BDD with each branch that never matters replaced by its sibling (Coudert and Madre)."""
    if len(bdd.order) > _MOST_LEVELS:
        return
    graph = EditableGraph(with_aligned_trees(free))
    window = WindowBdd(graph, [position + 1 for position in bdd.order], _MOST_STEPS)
    builder = BddBuilder(bdd.order)
    with suppress(OutOfSteps):
        cares = window.bdd([root ^ 1 for root in graph.roots])

        @cache
        def restrict(edge: int, care: int) -> int:
            if edge <= TRUE or care == FALSE:
                return edge if care else FALSE
            if restrict.cache_info().currsize > _MOST_STEPS:
                raise OutOfSteps
            level = min(bdd.levels[edge >> 1], cares.levels[care >> 1])
            low, high = zip(cofactors(bdd, edge, level), cofactors(cares, care, level), strict=True)
            if FALSE in (low[1], high[1]):
                return restrict(*(low if low[1] else high))
            return builder.node(level, restrict(*low), restrict(*high))

        yield builder.finish(list(map(restrict, bdd.roots, cares.roots)))
