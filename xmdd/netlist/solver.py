"""A SAT solver that is asked about gates, in the literals of an XOR-AND graph.

The verifier has a solver of its own, so that a fault here cannot also spoil the proof.
"""

from collections.abc import Iterable, Sequence
from typing import Self

from xmdd.bdd import TRUE
from xmdd.netlist.graph import Netlist
from xmdd.support.solving import solve_limited


class GateSolver:
    """Holds the clauses of the gates that it is given. Every other signal is free.

    The signals below `numbered` get their variables at once, and others when they are first used.

    >>> with GateSolver() as solver:
    ...     solver.add_gate(3, False, [2, 5])
    ...     solver.solve([6]), solver.values([1, 2]), solver.solve([6, 4])
    (True, {1: True, 2: False}, False)
    """

    def __init__(self, numbered: int = 1) -> None:
        from pysat.solvers import Glucose4

        self._solver = Glucose4()
        self._numbered = self._count = numbered
        self._variables: dict[int, int] = {}
        self.require([TRUE])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._solver.delete()

    @property
    def conflicts(self) -> int:
        """The conflicts that all calls have met."""
        return int(self._solver.accum_stats()["conflicts"])

    @property
    def propagations(self) -> int:
        """The propagations that all calls have made."""
        return int(self._solver.accum_stats()["propagations"])

    @property
    def size(self) -> int:
        """The number of variables in the solver."""
        return int(self._solver.nof_vars())

    def add_gate(self, signal: int, is_xor: bool, operands: Sequence[int]) -> None:
        """Define `signal` as the XOR, or else the AND, of two or more literals."""
        add = self._solver.add_clause
        *terms, output = map(self._term, (*operands, 2 * signal))
        if not is_xor:
            for term in terms:
                add([term, -output])
            add([output, *[-term for term in terms]])
            return
        a = terms[0]
        for count, b in enumerate(terms[1:], 2):
            c = output if count == len(terms) else self._new_variable()
            for clause in ([-a, -b, -c], [a, b, -c], [a, -b, c], [-a, b, c]):
                add(clause)
            a = c

    def forget(self, signal: int) -> None:
        """Let a signal's number stand for another gate. It must not be below `numbered`."""
        self._variables.pop(signal, None)

    def require(self, literals: Iterable[int]) -> None:
        """Demand from now on that at least one of the literals is 1."""
        self._solver.add_clause(list(map(self._term, literals)))

    def solve(
        self,
        literals: Iterable[int],
        *,
        conflicts: int | None = None,
        propagations: int | None = None,
    ) -> bool | None:
        """Whether all the literals can be 1 at once, or None if a given bound on work ran out."""
        if propagations is not None:
            self._solver.prop_budget(propagations)
        return solve_limited(self._solver, map(self._term, literals), conflicts=conflicts)

    def values(self, signals: Iterable[int]) -> dict[int, bool]:
        """The values of `signals` in the solution just found, but for those it has never seen."""
        model = self._solver.get_model()
        found = {}
        for signal in signals:
            variable = signal + 1 if signal < self._numbered else self._variables.get(signal)
            if variable is not None and variable <= len(model):
                found[signal] = model[variable - 1] > 0
        return found

    def _term(self, literal: int) -> int:
        """The solver's name for a literal. Its variables count from 1."""
        signal = literal >> 1
        variable = signal + 1 if signal < self._numbered else self._variables.get(signal)
        if variable is None:
            variable = self._variables[signal] = self._new_variable()
        return -variable if literal & 1 else variable

    def _new_variable(self) -> int:
        self._count += 1
        return self._count


class NetlistSolver(GateSolver):
    """A solver for one netlist, which takes in only the gates that the questions depend on."""

    def __init__(self, netlist: Netlist) -> None:
        super().__init__(netlist.first_node + len(netlist.nodes))
        self._netlist = netlist
        self.loaded: set[int] = set()
        """The signals whose gates it holds."""

    def load(self, literals: Iterable[int], most: int | None = None) -> bool:
        """Add the gates that `literals` depend on, and return True.

        If it would then hold more than `most` gates, add none, and return False.
        """
        netlist, new = self._netlist, set[int]()
        pending = [literal >> 1 for literal in literals]
        while pending:
            signal = pending.pop()
            if signal >= netlist.first_node and signal not in self.loaded and signal not in new:
                new.add(signal)
                pending += (operand >> 1 for operand in netlist.node(signal).operands)
                if most is not None and len(self.loaded) + len(new) > most:
                    return False
        for signal in sorted(new):
            self.add_gate(signal, *netlist.node(signal))
        self.loaded |= new
        return True

    def assignment(self) -> int:
        """The inputs of the solution just found, with input i as bit i."""
        inputs = self.values(range(1, self._netlist.first_node))
        return sum(1 << signal - 1 for signal, is_set in inputs.items() if is_set)
