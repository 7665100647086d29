"""The checker's own XOR-AND graph, in which signals that are proved equal are merged."""

import time
from collections.abc import Container, Iterable

from xmdd.netlist.graph import Netlist, Node


class Unproved(Exception):
    """A claim is malformed or false, or the time is up."""


def check_range(values: Iterable[int], end: int) -> None:
    """Refuse anything but integers from 0 up to `end`."""
    for value in values:
        if not (isinstance(value, int) and 0 <= value < end):
            raise Unproved


def check_netlist(netlist: Netlist) -> None:
    """Refuse a netlist that could be read in two ways, or not at all."""
    for signal, (is_xor, operands) in netlist.items():
        check_range(operands, 2 * signal)
        if is_xor and any(literal & 1 for literal in operands):
            raise Unproved
    check_range(netlist.roots, 2 * (netlist.first_node + len(netlist.nodes)))


class Graph:
    """Nodes are only ever added. A merged signal is read as the literal that took its place."""

    def __init__(self, width: int, deadline: float) -> None:
        self.width = width
        self.deadline = deadline
        self.nodes: list[Node] = [Node(False, ())] * (width + 1)
        """By signal. The entries of the constant and of the inputs are never read."""
        self._merged: dict[int, int] = {}

    def check_time(self) -> None:
        """Give up once the deadline has passed."""
        if time.monotonic() > self.deadline:
            raise Unproved

    def extend(self, nodes: Iterable[Node]) -> None:
        """Add nodes whose operands are earlier signals."""
        for node in nodes:
            check_range(node.operands, 2 * len(self.nodes))
            self.nodes.append(node)

    def merge(self, old: int, new: int) -> None:
        """Read `old` as `new` from now on. They must be known to be equal."""
        old, new = self.current(old), self.current(new)
        if old >> 1 != new >> 1 and old >> 1 > self.width:
            self._merged[old >> 1] = new ^ old & 1

    def current(self, literal: int) -> int:
        """The literal that stands for this one now."""
        merged = self._merged
        while literal >> 1 in merged:
            literal = merged[literal >> 1] ^ literal & 1
        return literal

    def operands(self, signal: int) -> list[int]:
        """The current operands of a node."""
        merged = self._merged
        return [
            self.current(literal) if literal >> 1 in merged else literal
            for literal in self.nodes[signal].operands
        ]

    def cone(
        self, literals: Iterable[int], leaves: Container[int] = ()
    ) -> tuple[list[int], dict[int, list[int]]]:
        """The leaves and inputs that current literals reach, and the nodes above with operands.

        Both are in depth-first order, so a node follows its operands.
        """
        reached: dict[int, None] = {}
        inside: dict[int, list[int]] = {}
        entered: dict[int, list[int]] = {}
        stack = [literal >> 1 for literal in literals][::-1]
        while stack:
            signal = stack.pop()
            if signal < 0:
                inside[~signal] = entered[~signal]
            elif signal <= self.width or signal in leaves:
                reached[signal] = None
            elif signal not in entered:
                operands = entered[signal] = self.operands(signal)
                stack.append(~signal)
                stack += [literal >> 1 for literal in reversed(operands)]
            elif signal not in inside:
                raise Unproved  # A merge closed a loop.
        reached.pop(0, None)
        return list(reached), inside
