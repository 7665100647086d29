"""Equality by an incremental SAT solver, which is told of a node only when a query reaches it."""

from collections.abc import Iterable
from typing import Any

from xmdd.support.solving import solve_limited
from xmdd.verify.rewrites.graph import Graph

PATIENT = 1_000_000
"""Conflicts for a query on which the whole proof depends."""
_CONFLICTS_PER_CALL = 5_000
"""The deadline is seen only between calls."""


class Solver:
    """Answers queries about the literals of one graph."""

    def __init__(self, graph: Graph, free: Iterable[int] = ()) -> None:
        """The `free` signals are taken for inputs. That can only hide an equality."""
        self._graph = graph
        self._free = set(free)
        self._solver: Any = None
        self._variables: dict[int, int] = {}
        self._count = 0

    def are_equal(self, first: int, second: int, conflicts: int) -> bool | None:
        """Whether two current literals are equal, or None if the conflicts ran out."""
        self._load([first, second])
        a, b = self._literal(first), self._literal(second)
        for difference in ([a, -b], [-a, b]):
            is_possible = self._solve(difference, conflicts)
            if is_possible is not False:
                return None if is_possible is None else False
            self._solver.add_clause([-each for each in difference])
        return True

    def note_equal(self, first: int, second: int) -> None:
        """Pass on an equality that was proved in another way, if the solver knows the first."""
        if first >> 1 in self._variables:
            self._load([second])
            a, b = self._literal(first), self._literal(second)
            self._solver.append_formula([[a, -b], [-a, b]])

    def _solve(self, assumptions: list[int], conflicts: int) -> bool | None:
        for spent in range(0, conflicts, _CONFLICTS_PER_CALL):
            self._graph.check_time()
            budget = min(_CONFLICTS_PER_CALL, conflicts - spent)
            answer = solve_limited(self._solver, assumptions, conflicts=budget)
            if answer is not None:
                return answer
        return None

    def _literal(self, literal: int) -> int:
        return -self._variables[literal >> 1] if literal & 1 else self._variables[literal >> 1]

    def _fresh(self) -> int:
        self._count += 1
        return self._count

    def _load(self, literals: list[int]) -> None:
        if self._solver is None:
            from pysat.solvers import Glucose4

            self._solver = Glucose4()
            self._variables[0] = self._fresh()
            self._solver.add_clause([self._literal(1)])
            self._variables.update((signal, self._fresh()) for signal in sorted(self._free - {0}))
        leaves, inside = self._graph.cone(literals, self._variables)
        for signal in leaves:
            if signal not in self._variables:
                self._variables[signal] = self._fresh()
        for signal, operands in inside.items():
            define = self._parity if self._graph.nodes[signal].is_xor else self._conjunction
            self._variables[signal] = define([self._literal(each) for each in operands])

    def _conjunction(self, operands: list[int]) -> int:
        result = self._fresh()
        self._solver.append_formula([[-result, each] for each in operands])
        self._solver.add_clause([result, *(-each for each in operands)])
        return result

    def _parity(self, operands: list[int]) -> int:
        a, *others = [self._literal(0)] * (2 - len(operands)) + operands
        for b in others:
            c = self._fresh()
            self._solver.append_formula([[-a, -b, -c], [a, b, -c], [a, -b, c], [-a, b, c]])
            a = c
        return a
