"""Turns a chain of n ANDs into a parallel prefix of depth log n (Sklansky, 1960).

Whatever reads one late signal c, and otherwise early ones, is g ^ p & c for early g and p. Two
such links make one: (g2 ^ p2 & g1) ^ (p2 & p1) & c. That covers carries, comparisons, priority
chains and long products alike. Each step is a rewrite on five leaves, so the proof is local.
"""

from typing import NamedTuple

from xmdd.netlist.derivation import Derivation, Step
from xmdd.netlist.graph import Netlist
from xmdd.netlist.optimize.export import netlist_of
from xmdd.netlist.optimize.graph import EditableGraph
from xmdd.netlist.optimize.small_functions import INPUTS, ONES, VARIABLES, best_circuit
from xmdd.netlist.optimize.windows import truth_tables
from xmdd.netlist.two_input import with_aligned_trees
from xmdd.support import progress

_MOST_EXPANDED = 12
"""Nodes in one link. A full adder's carry takes four."""
_WORK = 1_000_000
"""Nodes visited in all the rounds, some ten seconds. Each round reaches one adder further."""


class _Link(NamedTuple):
    signal: int
    late: int
    early: list[int]


class _Affine(NamedTuple):
    """The literal `result` is `generate ^ propagate & carry`."""

    result: int
    generate: int
    propagate: int
    carry: int


def with_short_chains(netlist: Netlist, effort: int) -> Derivation:
    """The steps to a netlist of less AND depth, or none."""
    paired = with_aligned_trees(netlist)
    graph, work = EditableGraph(paired), _WORK * effort
    best: Derivation = ()
    least, is_changed = _depth(graph), True
    while is_changed and work > 0:
        order = graph.order()
        progress.report("shortening chains", _WORK * effort - work, _WORK * effort)
        work -= len(order)
        taken: set[int] = set()
        is_changed = False
        for signal in sorted(order, key=graph.depth.__getitem__)[::-1]:
            if signal not in taken and graph.references[signal]:
                is_changed |= _shorten(graph, _chain(graph, signal, taken))
        if (depth := _depth(graph)) < least:
            least = depth
            best = (Step(paired), Step(netlist_of(graph), rewrites=tuple(graph.rewrites)))
    return best


def _depth(graph: EditableGraph) -> int:
    for signal in graph.order():
        graph.refresh(signal)
    return max(graph.depth[root >> 1] for root in graph.roots)


def _link(graph: EditableGraph, signal: int) -> _Link | None:
    """The nearest window with an AND in it that has one late leaf."""
    late, early, has_and = {signal}, set[int](), False
    last_early = max(graph.depth[signal] - 2, 0)
    for _ in range(_MOST_EXPANDED if graph.depth[signal] > 1 else 0):
        late.remove(node := max(late, key=graph.level.__getitem__))
        has_and |= not graph.is_xor[node]
        for operand in (graph.left[node] >> 1, graph.right[node] >> 1):
            (early if graph.depth[operand] <= last_early else late).add(operand)
        if not late or len(early) > INPUTS:
            break
        if has_and and len(late) == 1:
            return _Link(signal, late.pop(), sorted(early))
    return None


def _chain(graph: EditableGraph, head: int, taken: set[int]) -> list[_Link]:
    """The links below a signal whose prefix makes it earliest, lowest first."""
    links: list[_Link] = []
    signal, latest, best = head, 0, (graph.depth[head], 0)
    while signal not in taken and (link := _link(graph, signal)):
        links.append(link)
        taken.add(signal)
        signal = link.late
        latest = max([latest, *(graph.depth[each] for each in link.early)])
        prefix = latest + 1 + (len(links) - 1).bit_length()
        best = min(best, (max(prefix, graph.depth[signal]) + 1, len(links)))
    return links[: best[1]][::-1]


def _shorten(graph: EditableGraph, links: list[_Link]) -> bool:
    forms = [_as_affine(graph, link) for link in links]
    is_changed = False
    for stage in range(max(len(forms) - 1, 0).bit_length()):
        for place, form in enumerate(forms):
            below = forms[(place >> stage << stage) - 1] if place >> stage & 1 else None
            if form and below and (joined := _composed(graph, form, below)):
                forms[place], is_changed = joined, True
    return is_changed


def _as_affine(graph: EditableGraph, link: _Link) -> _Affine | None:
    signal, late, *early = (graph.current(2 * each) for each in (*link[:2], *link.early))
    leaves = [each >> 1 for each in (*early, late)]
    if not _is_window(graph, [signal], leaves):
        return None
    tables = dict(zip(leaves, VARIABLES, strict=False))
    cofactors = []
    for value in (0, ONES):
        tables[late >> 1] = value ^ ONES * (late & 1)
        graph.simulate(graph.cone([signal >> 1], leaves), tables, ONES)
        cofactors.append(tables[signal >> 1] ^ ONES * (signal & 1))
    generate, propagate = (
        best_circuit(table).build(graph, leaves[:-1])
        for table in (cofactors[0], cofactors[0] ^ cofactors[1])
    )
    return _rewritten(graph, _Affine(signal, generate, propagate, late), leaves)


def _composed(graph: EditableGraph, upper: _Affine, lower: _Affine) -> _Affine | None:
    upper, lower = (_Affine(*map(graph.current, form)) for form in (upper, lower))
    leaves = list({each >> 1: None for each in (*upper[1:3], *lower[1:]) if each > 1})
    if upper.carry != lower.result or not _is_window(graph, [upper.result], leaves):
        return None
    generate = graph.xor(upper.generate, graph.both(upper.propagate, lower.generate))
    propagate = graph.both(upper.propagate, lower.propagate)
    return _rewritten(graph, _Affine(upper.result, generate, propagate, lower.carry), leaves)


def _is_window(graph: EditableGraph, roots: list[int], leaves: list[int]) -> bool:
    """Whether the leaves still cut the literals off. Other chains may have changed that."""
    pending = [root >> 1 for root in roots]
    if len(set(leaves)) < len(leaves) or not all(graph.references[s] for s in pending + leaves):
        return False
    for signal in pending:
        if signal <= graph.width or signal in leaves or len(pending) > 2 * _MOST_EXPANDED:
            return False
        operands = {graph.left[signal] >> 1, graph.right[signal] >> 1}
        pending += operands.difference(leaves, pending)
    return True


def _rewritten(graph: EditableGraph, form: _Affine, leaves: list[int]) -> _Affine | None:
    old, new = form.result, graph.xor(form.generate, graph.both(form.propagate, form.carry))
    if new == old:
        graph.discard()
        return form
    tables, ones = truth_tables(graph, leaves, graph.cone([old >> 1, new >> 1], [0, *leaves]))
    before, after = (tables.get(each >> 1, 0) ^ ones * (each & 1) for each in (old, new))
    if graph.is_reused(old >> 1) or before != after:
        graph.discard()
        return None
    graph.replace([old], [new], leaves)
    return form
