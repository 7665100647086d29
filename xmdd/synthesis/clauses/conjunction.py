"""Finds the large AND at a netlist's output, however its gates were grouped."""

from collections.abc import Iterable
from typing import NamedTuple

from xmdd.netlist.graph import Netlist


class Cube(NamedTuple):
    """A product of literals that must be 0. A clause is the cube of its negated literals."""

    literals: tuple[int, ...]
    sources: tuple[int, ...]
    """The constraints of the netlist that it stands for."""


class Conjunction:
    """A netlist's one output as an AND of constraints, or as the complement of such an AND."""

    def __init__(self, netlist: Netlist) -> None:
        self.netlist = netlist
        self._readers = [0] * (netlist.first_node + len(netlist.nodes))
        for node in netlist.nodes:
            for literal in node.operands:
                self._readers[literal >> 1] += 1
        (root,) = netlist.roots
        self.negated = root & 1
        self.constraints = self.factors(root & ~1)

    def is_and(self, signal: int) -> bool:
        """Whether an AND node drives the signal."""
        return signal > self.netlist.width and not self.netlist.node(signal).is_xor

    def factors(self, literal: int) -> tuple[int, ...]:
        """The literals whose product this is, with every AND that nothing else reads opened."""
        if literal & 1 or not self.is_and(literal >> 1):
            return (literal,)
        found: dict[int, None] = {}
        pending = list(reversed(self.netlist.node(literal >> 1).operands))
        while pending:
            each = pending.pop()
            if not each & 1 and self._readers[each >> 1] == 1 and self.is_and(each >> 1):
                pending += reversed(self.netlist.node(each >> 1).operands)
            else:
                found[each] = None
        return tuple(found)

    def cubes(self) -> list[Cube]:
        """For each constraint, the product that violates it."""
        return [Cube(self._violation(each), (each,)) for each in self.constraints]

    def _violation(self, constraint: int) -> tuple[int, ...]:
        literals = self.factors(constraint ^ 1)
        is_plain = self._readers[constraint >> 1] == 1 and not has_opposites(literals)
        return literals if is_plain else (constraint ^ 1,)


def has_opposites(literals: Iterable[int]) -> bool:
    """Whether a signal stands in both signs."""
    distinct = set(literals)
    return len({literal >> 1 for literal in distinct}) < len(distinct)
