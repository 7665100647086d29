"""Keeps the optimiser from solving a search problem, whose oracle would then hold the answer.

A netlist of one output that is seldom true, or seldom false, is taken for such a problem. The
signals that narrow the search down are only ever rewritten on a window of four leaves.
"""

from random import Random

from xmdd.netlist.optimize.graph import EditableGraph

_PATTERNS = 1024
_RARE = _PATTERNS // 22
"""Between the odds of guessing four bits and five."""


def search_signals(graph: EditableGraph, order: list[int]) -> set[int]:
    """The rare signals of a search problem, and the conjunction of its constraints."""
    if len(graph.roots) != 1:
        return set()
    random, ones = Random(0), (1 << _PATTERNS) - 1
    values = {signal: random.getrandbits(_PATTERNS) for signal in range(1, graph.width + 1)}
    values[0] = 0
    graph.simulate(order, values, ones)
    rare = {s for s in order if not _RARE < values[s].bit_count() < _PATTERNS - _RARE}
    root = graph.roots[0] >> 1
    if root not in rare:
        return set()
    conjunction = {root}
    for signal in reversed(order):
        if signal in conjunction and not graph.is_xor[signal]:
            operands = (graph.left[signal], graph.right[signal])
            conjunction.update(each >> 1 for each in operands if not each & 1)
    return rare | conjunction
