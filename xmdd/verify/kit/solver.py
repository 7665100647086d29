"""An incremental SAT solver on a graph, which is told of a node only when a query reaches it."""

from collections.abc import Iterable
from typing import Any

from xmdd.support.solving import solve_limited
from xmdd.verify.kit.graph import XorAndGraph
from xmdd.verify.specification import check_time

PATIENT = 1_000_000
"""Conflicts for a query on which the whole proof depends."""
_CONFLICTS_PER_CALL = 10_000
"""The deadline is seen only between calls."""


class GraphSolver:
    """Answers queries about the current literals of `graph`, until `deadline`.

    The `free` signals are taken for inputs. That can hide an equality, but never make one.
    """

    def __init__(self, graph: XorAndGraph, deadline: float, free: Iterable[int] = ()) -> None:
        self._graph, self._deadline, self._free = graph, deadline, set(free)
        self._solver: Any = None
        self._variables: dict[int, int] = {}
        self._count = 0

    def are_equal(self, first: int, second: int, conflicts: int) -> bool:
        """Whether two literals were proved equal within so many conflicts."""
        a, b = self._load([first, second])
        for difference in ([a, -b], [-a, b]):
            if self._solve(difference, conflicts) is not False:
                return False
            self._solver.add_clause([-each for each in difference])
        return True

    def can_be_true(self, literals: list[int], conflicts: int) -> bool | None:
        """Whether any of the literals can be 1, or None if the conflicts ran out."""
        clause, switch = self._load(literals), self._fresh()
        self._solver.add_clause([-switch, *clause])
        return self._solve([switch], conflicts)

    def assignment(self) -> int:
        """The inputs that `can_be_true` has just found, with input i as bit i."""
        true = set(self._solver.get_model())
        inputs = range(self._graph.width)
        return sum(1 << at for at in inputs if self._variables.get(at + 1) in true)

    def note_equal(self, first: int, second: int) -> None:
        """Pass on an equality that was proved in another way, if the solver knows the first."""
        if first >> 1 in self._variables:
            a, b = self._load([first, second])
            self._solver.append_formula([[a, -b], [-a, b]])

    def _solve(self, assumptions: list[int], conflicts: int) -> bool | None:
        for spent in range(0, conflicts, _CONFLICTS_PER_CALL):
            check_time(self._deadline)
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

    def _load(self, literals: list[int]) -> list[int]:
        """The solver's names for `literals`, once it has the clauses of all that they read."""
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
            define = self._parity if self._graph.is_xor[signal] else self._conjunction
            self._variables[signal] = define([self._literal(each) for each in operands])
        return [self._literal(literal) for literal in literals]

    def _conjunction(self, operands: list[int]) -> int:
        result = self._fresh()
        self._solver.append_formula([[-result, each] for each in operands])
        self._solver.add_clause([result, *(-each for each in operands)])
        return result

    def _parity(self, operands: list[int]) -> int:
        a, *others = operands
        for b in others:
            c = self._fresh()
            self._solver.append_formula([[-a, -b, -c], [a, b, -c], [a, -b, c], [-a, b, c]])
            a = c
        return a
