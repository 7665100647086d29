"""A SAT solver over a netlist, which is given the gates of a literal when it is first asked."""

from collections.abc import Iterable
from types import TracebackType
from typing import Self

from xmdd.bdd import TRUE
from xmdd.netlist.graph import Netlist
from xmdd.support.solving import solve_limited


class Solver:
    """Clauses and answers are in the netlist's own literals. Use it in a `with` statement."""

    def __init__(self, netlist: Netlist) -> None:
        from pysat.solvers import Glucose4

        self._netlist, self._solver = netlist, Glucose4()
        self._spare = _term(2 * (netlist.first_node + len(netlist.nodes)))
        self.loaded: set[int] = set()
        """The signals whose gates it has."""
        self._solver.add_clause([_term(TRUE)])

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._solver.delete()

    @property
    def propagations(self) -> int:
        """The work that it has done."""
        return int(self._solver.accum_stats()["propagations"])

    def load(self, literals: Iterable[int], most: int) -> bool:
        """Add the gates that some literals depend on, unless that makes more than `most`."""
        netlist, new = self._netlist, set[int]()
        pending = [literal >> 1 for literal in literals]
        while pending:
            signal = pending.pop()
            if signal >= netlist.first_node and signal not in self.loaded and signal not in new:
                new.add(signal)
                pending += (operand >> 1 for operand in netlist.node(signal).operands)
                if len(self.loaded) + len(new) > most:
                    return False
        for signal in sorted(new):
            self._add_gate(signal)
        self.loaded |= new
        return True

    def require(self, literals: Iterable[int]) -> None:
        """Demand that one of these is 1 from now on."""
        self._solver.add_clause([_term(literal) for literal in literals])

    def solve(self, literal: int, propagations: int) -> bool | None:
        """Whether a literal can be 1, or None if that much work does not tell."""
        self._solver.prop_budget(propagations)
        return solve_limited(self._solver, [_term(literal)])

    def assignment(self) -> int:
        """The inputs that the last call found."""
        inputs = self._solver.get_model()[1 : self._netlist.first_node]
        return sum(1 << term - 2 for term in inputs if term > 0)

    def _add_gate(self, signal: int) -> None:
        add, output = self._solver.add_clause, _term(2 * signal)
        is_xor, operands = self._netlist.node(signal)
        a, *others = terms = [_term(literal) for literal in operands]
        if not is_xor:
            for term in terms:
                add([-output, term])
            add([output, *(-term for term in terms)])
            return
        for b in others:
            c, self._spare = output if b == others[-1] else self._spare, self._spare + 1
            for clause in ([-a, -b, -c], [a, b, -c], [a, -b, c], [-a, b, c]):
                add(clause)
            a = c


def _term(literal: int) -> int:
    """The solver's name for a literal. It has no variable 0, so signal s is its s + 1."""
    variable = (literal >> 1) + 1
    return -variable if literal & 1 else variable
