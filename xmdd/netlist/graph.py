"""Logic as AND and XOR gates: what netlists, covers, clauses and expressions are all read into.

A literal is `2 * signal + complement`. Signal 0 is false, the inputs follow, and then the gates.
"""

from collections.abc import Iterable
from typing import NamedTuple

from xmdd.bdd import FALSE, TRUE


class Gate(NamedTuple):
    """The XOR, or else the AND, of two or more literals of earlier signals."""

    is_xor: bool
    operands: tuple[int, ...]


class Netlist:
    """Gates over `width` inputs. Equal gates are made once, and constants are folded.

    >>> netlist = Netlist(2)
    >>> a, b = netlist.input(0), netlist.input(1)
    >>> netlist.all_of([a, TRUE]) == a, netlist.any_of([a, b, a ^ 1]) == TRUE
    (True, True)
    """

    def __init__(self, width: int) -> None:
        self.width = width
        self.gates: dict[int, Gate] = {}
        """Each gate by its signal, operands first."""
        self._literals: dict[Gate, int] = {}

    @staticmethod
    def input(position: int) -> int:
        """The literal of an input."""
        return 2 * position + 2

    def all_of(self, literals: Iterable[int]) -> int:
        """The AND of the literals."""
        operands = dict.fromkeys(literals)
        operands.pop(TRUE, None)
        if FALSE in operands or any(literal ^ 1 in operands for literal in operands):
            return FALSE
        return self._gate(Gate(False, tuple(operands))) if operands else TRUE

    def any_of(self, literals: Iterable[int]) -> int:
        """The OR of the literals."""
        return self.all_of([literal ^ 1 for literal in literals]) ^ 1

    def parity_of(self, literals: Iterable[int]) -> int:
        """The XOR of the literals."""
        is_odd: dict[int, bool] = {}
        complement = 0
        for literal in literals:
            complement ^= literal & 1
            is_odd[literal & ~1] = not is_odd.get(literal & ~1)
        operands = tuple(literal for literal, odd in is_odd.items() if odd and literal)
        return (self._gate(Gate(True, operands)) if operands else FALSE) ^ complement

    def choice(self, select: int, low: int, high: int) -> int:
        """`high` where `select` is true, and `low` elsewhere."""
        if low == high:
            return low
        return self.any_of([self.all_of([select ^ 1, low]), self.all_of([select, high])])

    def cube(self, pattern: str, literals: Iterable[int]) -> int:
        """The AND of the literals under a 1 in `pattern`, and of the complements under a 0."""
        return self.all_of(
            [
                literal ^ (sign == "0")
                for sign, literal in zip(pattern, literals, strict=True)
                if sign != "-"
            ]
        )

    def cone(self, roots: Iterable[int]) -> list[int]:
        """The gates that feed these literals, depth first, each after its operands."""
        gates, seen, cone = self.gates, set(), []
        stack = [(0, iter(roots))]
        while stack:
            for literal in stack[-1][1]:
                signal = literal >> 1
                if signal in gates and signal not in seen:
                    seen.add(signal)
                    stack.append((signal, iter(gates[signal].operands)))
                    break
            else:
                cone.append(stack.pop()[0])
        return cone[:-1]

    def _gate(self, gate: Gate) -> int:
        if len(gate.operands) == 1:
            return gate.operands[0]
        literal = self._literals.get(gate)
        if literal is None:
            signal = self.width + 1 + len(self.gates)
            self.gates[signal] = gate
            literal = self._literals[gate] = 2 * signal
        return literal
