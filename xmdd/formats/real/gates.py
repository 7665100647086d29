"""Runs the gates of a reversible circuit on the literals of a netlist.

V is the square root of NOT. So a variable holds V^k |0> for some k modulo 4: a NOT adds 2 to k, a
V adds 1, and its inverse takes 1 away. The high bit of k is the variable's value, and where the low
bit is 1 it has none. That must never be so for a control or an output, and a SAT solver proves it.
"""

from collections.abc import Iterator, Sequence

from xmdd.bdd import FALSE, TRUE
from xmdd.formats.real.parsing import Kind, ReversibleCircuit, ReversibleGate
from xmdd.formats.source import Source
from xmdd.model.names import quoted
from xmdd.netlist.graph import NetlistBuilder
from xmdd.netlist.solver import NetlistSolver

_CONFLICTS = 100_000
"""The solver's work on one variable. V gates cancel close to each other, and so need few."""


class VariableLiterals:
    """The literal of each variable of a circuit, as its gates run."""

    def __init__(
        self,
        source: Source,
        circuit: ReversibleCircuit,
        netlist: NetlistBuilder,
        values: Sequence[int],
    ) -> None:
        self._source, self._circuit, self._netlist = source, circuit, netlist
        self._values = list(values)
        self._halves = [FALSE] * len(values)
        """For each variable, the literal that says that it is halfway between 0 and 1."""
        self._claims: dict[int, tuple[int | None, int]] = {}
        """The literals that must be 0 everywhere, each with the line and variable that need it."""

    def final_values(self, variables: Sequence[int]) -> list[int]:
        """Run the circuit, and return the literals that these variables end with."""
        everything: Sequence[int] = range(len(self._values))
        calls: list[tuple[Iterator[ReversibleGate], Sequence[int], int]]
        calls = [(iter(self._circuit.gates), everything, TRUE)]
        while calls:
            gates, places, is_called = calls[-1]
            for line, kind, controls, targets in gates:
                wanted = [self._value(places[at], line) ^ negative for at, negative in controls]
                fires = self._netlist.all_of([is_called, *wanted])
                operands = [places[target] for target in targets]
                if isinstance(kind, ReversibleCircuit):
                    calls.append((iter(kind.gates), operands, fires))
                    break
                self._apply(line, kind, fires, operands)
            else:
                calls.pop()
        values = [self._value(variable, None) for variable in variables]
        if self._claims:
            self._prove_claims()
        return values

    def _value(self, variable: int, line: int | None) -> int:
        if self._halves[variable] != FALSE:
            self._claims.setdefault(self._halves[variable], (line, variable))
            self._halves[variable] = FALSE
        return self._values[variable]

    def _apply(self, line: int, kind: Kind, fires: int, targets: list[int]) -> None:
        netlist, values, halves = self._netlist, self._values, self._halves
        first, last = targets[0], targets[-1]
        if kind == "toffoli":
            values[last] = netlist.xor(values[last], fires)
        elif kind == "fredkin":
            for bits in (values, halves):
                change = netlist.both(fires, netlist.xor(bits[first], bits[last]))
                bits[first], bits[last] = (netlist.xor(bits[at], change) for at in targets)
        elif kind in ("v", "inverse v"):
            carry = netlist.both(fires, halves[last] ^ (kind == "inverse v"))
            values[last] = netlist.xor(values[last], carry)
            halves[last] = netlist.xor(halves[last], fires)
        else:
            # Peres is a Toffoli and then a CNOT. Its inverse's Toffoli sees the flipped variable.
            control = self._value(first, line) ^ (kind == "inverse peres")
            values[last] = netlist.xor(values[last], netlist.both(fires, control))
            values[first] = netlist.xor(values[first], fires)

    def _prove_claims(self) -> None:
        """Refuse the circuit at the first place where a variable may have no value."""
        netlist = self._netlist.finish(self._claims)
        with NetlistSolver(netlist) as solver:
            solver.load(netlist.roots)
            for root, (line, variable) in zip(netlist.roots, self._claims.values(), strict=True):
                can_fail = solver.solve([root], conflicts=_CONFLICTS)
                if can_fail is not False:
                    name = quoted(list(self._circuit.variables)[variable])
                    raise self._source.error(
                        line,
                        f"V gates {'leave' if can_fail else 'may leave'} the "
                        f"{'control' if line else 'output'} {name} between 0 and 1, so the circuit "
                        "is not classical; take one of the gates t, f and p",
                    )
                solver.require([root ^ 1])
