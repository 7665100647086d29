"""Decides whether some literals of a graph are all 0, or finds an input on which one is not.

Random patterns come first. Then a SAT solver is given a growing window under each literal, since
most are 0 for a reason close by. What is left goes to the netlist checker's sweep, which can only
say yes, and at last to the solver whole, which can also say no.
"""

import sys
from collections import deque
from random import Random
from time import monotonic

from xmdd.netlist.graph import Netlist, Node
from xmdd.support import progress
from xmdd.verify.kit.graph import XorAndGraph
from xmdd.verify.kit.solver import GraphSolver
from xmdd.verify.rewrites import are_equal
from xmdd.verify.samples import assignment_in_pattern, random_inputs
from xmdd.verify.specification import evaluate

_PATTERNS = 1024
_WINDOWS = (64, 1024, 16_384)
"""The nodes in a window. Each try costs a sixteenth of the next."""
_CONFLICTS = 10_000
"""The work on a window."""
_MOST_MISSES = 8
"""Literals that no window settles. With more, the circuit is unlike the netlist throughout."""


def find_assignment(graph: XorAndGraph, literals: list[int], deadline: float) -> int | None:
    """An assignment on which one of `literals` is 1, or None if there is none.

    It raises `OutOfRoomError` at the deadline. The graph's XORs must read no complement.
    """
    inputs = random_inputs(graph.width, _PATTERNS, Random(0))
    for value in evaluate(_netlist(graph, literals), inputs, (1 << _PATTERNS) - 1):
        if value:
            return assignment_in_pattern(inputs, value.bit_length() - 1)
    left: list[int] = []
    for done, literal in enumerate(literals):
        progress.report("solving", done, len(literals))
        for size in _WINDOWS if len(left) < _MOST_MISSES else _WINDOWS[:1]:
            free = _border(graph, literal, size)
            solver = GraphSolver(graph, deadline, free)
            answer = solver.can_be_true([literal], _CONFLICTS)
            if answer and not free:
                return solver.assignment()
            if answer is False:
                break
        else:
            left.append(literal)
    if not left:
        return None
    solver = GraphSolver(graph, deadline)
    answer = solver.can_be_true(left, _CONFLICTS)
    if answer is None:
        zeros = Netlist(graph.width, (), (0,) * len(left))
        if are_equal(zeros, _netlist(graph, left), (monotonic() + deadline) / 2):
            return None
        answer = solver.can_be_true(left, conflicts=sys.maxsize)
    return None if answer is False else solver.assignment()


def _netlist(graph: XorAndGraph, literals: list[int]) -> Netlist:
    """The nodes that `literals` read, as a netlist with those for its outputs."""
    made = {signal: 2 * signal for signal in range(graph.width + 1)}
    nodes = []
    for signal, operands in graph.cone(literals)[1].items():
        renamed = tuple([made[each >> 1] ^ each & 1 for each in operands])
        nodes.append(Node(bool(graph.is_xor[signal]), renamed))
        made[signal] = 2 * len(made)
    return Netlist(graph.width, tuple(nodes), tuple(made[x >> 1] ^ x & 1 for x in literals))


def _border(graph: XorAndGraph, literal: int, size: int) -> list[int]:
    """The nodes just below the `size` signals that are nearest to `literal`."""
    seen, pending = {literal >> 1}, deque([literal >> 1])
    while pending and size:
        for operand in graph.operands[pending.popleft()]:
            if operand >> 1 not in seen:
                seen.add(operand >> 1)
                pending.append(operand >> 1)
        size -= 1
    return [signal for signal in pending if graph.operands[signal]]
