"""Refactoring: a window is collapsed to its BDD, and built anew by a resynthesiser.

The windows are fanout-free cones, which may have hundreds of leaves, and groups of outputs.
"""

from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import suppress
from typing import TypeAlias

from xmdd.bdd import Bdd
from xmdd.bdd.apply import OutOfSteps
from xmdd.netlist.graph import Netlist
from xmdd.netlist.optimize.acceptance import is_harmless
from xmdd.netlist.optimize.decision_lists import build_parity
from xmdd.netlist.optimize.graph import EditableGraph
from xmdd.netlist.optimize.window_bdds import WindowBdd, by_influence
from xmdd.netlist.optimize.windows import freed_nodes

Resynthesiser: TypeAlias = Callable[[Bdd, int], Netlist]
"""Finds a netlist of few ANDs for a BDD, within some work."""

_MOST_LEAVES = 300
"""The proof's BDD operations recurse once for each."""
_MOST_CONE = 1_200
"""Nodes of a fanout-free cone: enough for a comparator of 128 bits."""
_LEAST_ANDS = 4
"""Resubstitution deals with smaller cones."""
_STEPS_PER_NODE, _MOST_STEPS = 40, 150_000
"""BDD steps for a window. The proof allows ten times as many."""
_NODES_PER_AND = 8
"""A BDD with more nodes for each AND that it could replace has never won."""
_WORK_PER_NODE, _MOST_WORK = 60, 60_000
"""The resynthesiser's work, for each node of the BDD and in all."""
_MOST_GROUPS = 100
_MOST_GROUPED_NODES = 25_000


class Refactorer:
    """Rebuilds windows from their BDDs, and caches each BDD's netlist. `work` counts BDD steps."""

    def __init__(self, graph: EditableGraph, resynthesise: Resynthesiser, effort: int) -> None:
        self._graph = graph
        self._resynthesise = resynthesise
        self._effort = effort
        self._netlists: dict[Bdd, Netlist] = {}
        self.work = 0

    def improve_cones(self, spared: Container[int], work: int) -> None:
        """Try the fanout-free cones, from the outputs down, until the work is spent."""
        graph, work = self._graph, self.work + work
        covered: set[int] = set()
        for signal in reversed(graph.order()):
            if self.work > work:
                break
            if signal in covered or signal in spared or not graph.references[signal]:
                continue
            cone = freed_nodes(graph, signal, (), _MOST_CONE)
            if sum(not graph.is_xor[node] for node in cone) >= _LEAST_ANDS:
                leaves = _leaves_of(graph, cone)
                is_settled = self._improve([signal], leaves)
                covered.update(cone if is_settled else cone[: len(cone) // 4])
            else:
                covered.update(cone)

    def improve_outputs(self, spared: Container[int], work: int) -> None:
        """Refactor all outputs as one window, and then groups of outputs that read the same inputs.

        It stops once `work` is spent, and replaces no signal in `spared`.
        """
        graph, work = self._graph, self.work + work
        inputs = range(1, graph.width + 1)
        for group in _groups(graph):
            if self.work > work:
                break
            roots = dict.fromkeys(graph.current(2 * signal) >> 1 for signal in group)
            self._improve([s for s in roots if s > graph.width and s not in spared], inputs)

    def _improve(self, roots: list[int], boundary: Container[int]) -> bool:
        """Replace a window if that pays. Say whether its BDD was small enough to try."""
        graph = self._graph
        old = [2 * root for root in roots]
        leaves, volume = _depth_first(graph, roots, boundary)
        self.work += volume
        if not 0 < len(leaves) <= _MOST_LEAVES:
            return False
        freed = graph.saving(old, [2 * leaf for leaf in leaves]).ands
        steps = min(_STEPS_PER_NODE * volume, _MOST_STEPS)
        found = self._smallest(old, leaves, steps) if freed > 1 else None
        if found is None or len(found[1]) > _NODES_PER_AND * freed:
            return False
        window, bdd = found
        if bdd not in self._netlists:
            work = min(_WORK_PER_NODE * len(bdd), _MOST_WORK) * self._effort
            self._netlists[bdd] = self._resynthesise(bdd, work)
            self.work += work
        new = _include(graph, self._netlists[bdd], window.leaves)
        pairs = [(a, b) for a, b in zip(old, new, strict=True) if not graph.is_reused(a >> 1)]
        old, new = [a for a, _ in pairs], [b for _, b in pairs]
        saving = graph.saving(old, new)
        if saving.ands > 0 and is_harmless(saving) and _is_provable(window, old, new):
            graph.replace(old, new, window.leaves)
        else:
            graph.discard()
        return True

    def _smallest(
        self, literals: list[int], leaves: list[int], steps: int
    ) -> tuple[WindowBdd, Bdd] | None:
        """The smallest BDD among a few orders."""
        built: list[tuple[WindowBdd, Bdd]] = []

        def build(order: list[int]) -> None:
            window = WindowBdd(self._graph, order, steps)
            with suppress(OutOfSteps):
                built.append((window, window.bdd(literals)))
            self.work += window.steps

        build(leaves)
        if len(literals) > 1:
            build(leaves[::-1])
            build(sorted(leaves))
        if built:
            window, bdd = built[0]
            build([window.leaves[level] for level in by_influence(bdd)])
        return min(reversed(built), key=lambda each: len(each[1]), default=None)


def _leaves_of(graph: EditableGraph, cone: list[int]) -> set[int]:
    """What a cone reads, but for nodes that are a function of two other leaves."""
    read = {each >> 1 for node in cone for each in (graph.left[node], graph.right[node])}
    leaves = read.difference(cone)
    return {
        s for s in leaves if not (graph.left[s] >> 1 in leaves and graph.right[s] >> 1 in leaves)
    }


def _depth_first(
    graph: EditableGraph, roots: list[int], boundary: Container[int]
) -> tuple[list[int], int]:
    """The leaves as a walk meets them, shallow operands first, and the number of nodes above."""
    leaves, seen = [], set()
    stack = roots[::-1]
    while stack:
        signal = stack.pop()
        if signal not in seen:
            seen.add(signal)
            if signal in boundary:
                leaves.append(signal)
            else:
                a, b = graph.left[signal] >> 1, graph.right[signal] >> 1
                stack += (a, b) if graph.level[a] > graph.level[b] else (b, a)
    return leaves, len(seen) - len(leaves)


def _groups(graph: EditableGraph) -> Iterator[list[int]]:
    order = graph.order()
    roots = sorted({root >> 1 for root in graph.roots if root >> 1 > graph.width})
    if len(order) + graph.width > _MOST_GROUPED_NODES:
        return
    supports = {signal: 1 << signal for signal in range(graph.width + 1)}
    for signal in order:
        supports[signal] = supports[graph.left[signal] >> 1] | supports[graph.right[signal] >> 1]
    widest = sorted({supports[root] for root in roots}, key=lambda mask: (-mask.bit_count(), mask))
    groups = [[s for s in roots if supports[s] | mask == mask] for mask in widest[:_MOST_GROUPS]]
    yield roots
    yield from (group for group in groups if len(group) < len(roots))


def _include(graph: EditableGraph, netlist: Netlist, leaves: Iterable[int]) -> list[int]:
    """Put a copy of `netlist` on trial above `leaves`, and return the literals of its outputs."""

    def rule(is_xor: bool, parts: list[int]) -> int:
        while not is_xor and len(parts) > 1:
            parts.append(graph.both(parts.pop(), parts.pop()))
        return build_parity(graph, parts)

    return netlist.rebuild((2 * leaf for leaf in leaves), rule)


def _is_provable(window: WindowBdd, old: list[int], new: list[int]) -> bool:
    """Whether the new nodes have small BDDs too, as the proof will need."""
    window.most_steps = window.steps + _MOST_STEPS
    try:
        return window.edges(old) == window.edges(new)
    except OutOfSteps:
        return False
