"""Decides whether some literals of a graph are all 0, or finds an input on which one is not.

Random patterns come first. Then a SAT solver is given a growing window under each literal, since
most are 0 for a reason close by. What is left goes to the netlist checker's sweep, which can only
say yes, and at last to the solver whole, which can also say no.
"""

from collections import deque
from random import Random
from time import monotonic
from typing import Any

from xmdd.netlist.graph import Netlist, NetlistBuilder
from xmdd.support import progress
from xmdd.support.solving import solve_limited
from xmdd.verify.logic.products import Products
from xmdd.verify.rewrites import are_equal
from xmdd.verify.samples import assignment_in_pattern, random_inputs
from xmdd.verify.specification import check_time, evaluate

_PATTERNS = 1024
_WINDOWS = (64, 1024, 16_384)
"""The nodes in a window. Each try costs a sixteenth of the next."""
_CONFLICTS_PER_CALL = 10_000
"""The work on a window. The deadline is seen only between calls."""
_MOST_MISSES = 8
"""Literals that no window settles. With more, the circuit is unlike the netlist throughout."""


def find_assignment(
    graph: Products, width: int, literals: list[int], deadline: float
) -> int | None:
    """An assignment on which some literal is 1, or None if there is none. It may run out of room.

    The graph's first `width` unknowns are the inputs.
    """
    inputs = random_inputs(width, _PATTERNS, Random(0))
    for value in evaluate(_netlist(graph, width, literals), inputs, (1 << _PATTERNS) - 1):
        if value:
            return assignment_in_pattern(inputs, value.bit_length() - 1)
    left: list[int] = []
    for done, literal in enumerate(literals):
        check_time(deadline)
        progress.report("solving", done, len(literals))
        for size in _WINDOWS if len(left) < _MOST_MISSES else _WINDOWS[:1]:
            with _Window(graph, [literal], size) as window:
                answer = window.solve()
                if answer and window.is_whole:
                    return window.assignment(width)
            if answer is False:
                break
        else:
            left.append(literal)
    if not left:
        return None
    with _Window(graph, left, len(graph.addends)) as window:
        answer = window.solve()
        if answer is None:
            zeros = Netlist(width, (), (0,) * len(left))
            if are_equal(zeros, _netlist(graph, width, left), (monotonic() + deadline) / 2):
                return None
        while answer is None:
            check_time(deadline)
            answer = window.solve()
        return window.assignment(width) if answer else None


def values_at(graph: Products, width: int, literals: list[int], assignment: int) -> list[int]:
    """The literals' values on one assignment."""
    inputs = [assignment >> position & 1 for position in range(width)]
    return _netlist(graph, width, literals).simulate(inputs)


def _netlist(graph: Products, width: int, literals: list[int]) -> Netlist:
    builder = NetlistBuilder(width)
    made = {node: 2 * node for node in range(width + 1)}
    for node in graph.cone([literal >> 1 for literal in literals]):
        if pair := graph.addends[node]:
            made[node] = builder.xor(made[pair[0]], made[pair[1]])
        elif node > width:
            made[node] = builder.both(
                *(made[each >> 1] ^ each & 1 for each in graph.operands[node])
            )
    return builder.finish(made[literal >> 1] ^ literal & 1 for literal in literals)


class _Window:
    """The clauses that some literal is 1, with the `size` nodes nearest to them defined."""

    def __init__(self, graph: Products, literals: list[int], size: int) -> None:
        from pysat.solvers import Glucose4

        self._solver: Any = Glucose4()
        self._variables = {0: 1}
        self._pending: deque[int] = deque()
        add = self._solver.append_formula
        add([[-1], [self._literal(literal) for literal in literals]])
        while self._pending and size:
            node = self._pending.popleft()
            c = self._variables[node]
            if pair := graph.addends[node]:
                a, b = (self._literal(2 * each) for each in pair)
                add([[-a, -b, -c], [a, b, -c], [a, -b, c], [-a, b, c]])
            elif node in graph.operands:
                a, b = map(self._literal, graph.operands[node])
                add([[a, -c], [b, -c], [-a, -b, c]])
            size -= 1
        self.is_whole = not any(map(graph.children, self._pending))

    def __enter__(self) -> "_Window":
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.delete()

    def solve(self) -> bool | None:
        """Whether the clauses can be met, or None if it is not yet known."""
        return solve_limited(self._solver, conflicts=_CONFLICTS_PER_CALL)

    def assignment(self, width: int) -> int:
        """The inputs of the solution."""
        true = set(self._solver.get_model())
        return sum(1 << at for at in range(width) if self._variables.get(at + 1) in true)

    def _literal(self, literal: int) -> int:
        node = literal >> 1
        if node not in self._variables:
            self._variables[node] = len(self._variables) + 1
            self._pending.append(node)
        return -self._variables[node] if literal & 1 else self._variables[node]
