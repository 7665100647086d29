"""Resubstitution guided by simulation, on regions of some thousand nodes.

It sees what a truth table on a few leaves cannot: equal nodes that lie far apart, the carries of a
prefix adder, and values that never occur or never show. The method is that of Lee, Riener,
Mishchenko, Brayton and De Micheli (TCAD 2022).
"""

from collections import defaultdict
from collections.abc import Container, Iterator

from xmdd.netlist.optimize.acceptance import is_harmless
from xmdd.netlist.optimize.decision_lists import DecisionList
from xmdd.netlist.optimize.graph import EditableGraph
from xmdd.netlist.optimize.observability import Fanout
from xmdd.netlist.optimize.regions import RANDOM_PATTERNS, Region
from xmdd.netlist.optimize.resubstitution import divisors_without, removals, solve
from xmdd.netlist.optimize.windows import frees_ands, reconvergent_leaves, side_nodes
from xmdd.support import progress

_TARGETS = 4_000
"""The nodes of a region that may be replaced."""
_CONTEXT = 2_000
"""The nodes below those, which are only looked at."""
_TRIES = 4
"""Guesses for one node. Each wrong one teaches the patterns something."""
_MOST_TWINS = 60
_LEAVES, _SIDE_NODES = 12, 24
"""The size of the window from which divisors are taken."""

_Guess = tuple[DecisionList, list[int]]
"""A new form for a node, and the signals of its divisors after the constant."""


def sweep(graph: EditableGraph, work_per_node: int, spared: Container[int] = ()) -> None:
    """Try to replace each node that is not in `spared`, with `work_per_node` on average."""
    done = 0
    while done < len(order := graph.order()):
        progress.report("sweeping the netlist", done, len(order))
        targets = order[done : done + _TARGETS]
        sweeper = _RegionSweep(graph, targets, spared)
        sweeper.run(work_per_node * len(targets))
        done += max(len(targets) - (len(order) - len(graph.order())), _TARGETS // 4)


def _leaves_below(graph: EditableGraph, targets: list[int]) -> list[int]:
    inside = list(targets)
    seen = set(inside)
    leaves: list[int] = []
    for signal in inside:
        for operand in (graph.left[signal] >> 1, graph.right[signal] >> 1):
            if operand not in seen:
                seen.add(operand)
                is_inside = operand > graph.width and len(inside) < len(targets) + _CONTEXT
                (inside if is_inside else leaves).append(operand)
    return leaves


class _RegionSweep:
    def __init__(self, graph: EditableGraph, targets: list[int], spared: Container[int]) -> None:
        self._graph = graph
        self._targets = [signal for signal in targets if signal not in spared]
        self._changeable = set(self._targets)
        self._region = region = Region(graph, _leaves_below(graph, targets))
        self._is_announced = False
        values = region.values(targets)
        self._known = set(values)
        self._twins: defaultdict[int, list[int]] = defaultdict(list)
        for signal, value in values.items():
            self._twins[_key(value)].append(signal)

    def run(self, work: int) -> None:
        graph = self._graph
        # From the top, since a node that goes takes its fanout-free cone along.
        for signal in reversed(self._targets):
            if self._region.work > work:
                break
            if graph.references[signal] and frees_ands(graph, signal, 1):
                for _ in range(_TRIES):
                    if self._improve(signal) is not False:
                        break

    def _improve(self, signal: int) -> bool | None:
        """Try one guess at a cheaper form of `signal`, and return True if it replaced the node.

        False means that the solver refuted the guess, so another try may do better. None means that
        no guess is left, or that the solver gave up.
        """
        graph, region = self._graph, self._region
        fanout = Fanout(graph, signal, self._changeable)
        values = region.values([signal, *fanout.exits])
        care = fanout.care(values, region.ones)
        for form, divisors in self._guesses(signal, care):
            values = region.values(divisors)
            is_exact = (
                form.evaluate([region.ones, *(values[s] for s in divisors)]) == values[signal]
            )
            new = [form.build(graph, [1, *(2 * each for each in divisors)])]
            old = [2 * signal]
            if not is_exact and not graph.is_reused(signal) and new[0] >> 1 != signal:
                old, new = [2 * each for each in fanout.exits], fanout.rebuilt_on(new[0])
            saving = graph.saving(old, new)
            has_loop = any(graph.is_reused(each >> 1) for each in (2 * signal, *old))
            if has_loop or saving.ands < 1 or not is_harmless(saving):
                graph.discard()
                continue
            holds = region.are_equal(old, new)
            if holds:
                self._replace(old, new)
            else:
                graph.discard()
            return holds
        return None

    def _replace(self, old: list[int], new: list[int]) -> None:
        graph = self._graph
        if not self._is_announced:
            graph.announce_region(self._region.leaves)
            self._is_announced = True
        fresh = graph.trial()
        graph.replace(old, new, ())
        self._known.update(fresh)
        self._changeable.update(fresh)
        for signal in fresh:
            if graph.references[signal]:
                self._twins[_key(self._region.values([signal])[signal])].append(signal)

    def _guesses(self, signal: int, care: int) -> Iterator[_Guess]:
        graph, region = self._graph, self._region
        target = region.values([signal])[signal]
        twins = [each for each in self._twins[_key(target)] if graph.references[each]]
        for twin in twins[:_MOST_TWINS]:
            difference = (region.values([twin])[twin] ^ target) & care
            if twin != signal and difference in (0, care) and not region.depends_on(twin, signal):
                yield DecisionList((), (0b11 if difference else 0b10,)), [twin]
        leaves = reconvergent_leaves(graph, signal, _LEAVES)
        below = leaves + graph.cone([signal], leaves)
        sides = side_nodes(graph, below, signal, _SIDE_NODES)
        for removed, most in removals(graph, signal, leaves, or_equal=False):
            divisors, near = divisors_without(graph, removed, below, sides)
            divisors = [each for each in divisors if each in self._known]
            values = region.values(divisors)
            region.work += 10 * len(divisors) * (1 + 5 * bool(most))
            if form := solve(target, [care, *(values[each] for each in divisors)], near, most):
                yield form, divisors


def _key(value: int) -> int:
    """A hash of simulated values, which a signal shares with its complement."""
    return (~value if value & 1 else value) & (1 << RANDOM_PATTERNS) - 1
