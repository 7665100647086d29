"""The checks that a derivation's data is well formed. Each raises `OutOfRoomError` if it is not."""

from collections.abc import Iterable

from xmdd.netlist.graph import Netlist, Node
from xmdd.verify.kit.graph import XorAndGraph
from xmdd.verify.specification import OutOfRoomError


def check_range(values: Iterable[int], end: int) -> None:
    """Refuse anything but integers from 0 up to `end`."""
    for value in values:
        if not (isinstance(value, int) and 0 <= value < end):
            raise OutOfRoomError


def check_netlist(netlist: Netlist) -> None:
    """Refuse a netlist that could be read in two ways, or not at all."""
    for signal, (is_xor, operands) in netlist.items():
        check_range(operands, 2 * signal)
        if not operands or (is_xor and any(literal & 1 for literal in operands)):
            raise OutOfRoomError
    check_range(netlist.roots, 2 * (netlist.first_node + len(netlist.nodes)))


def add_nodes(graph: XorAndGraph, nodes: Iterable[Node]) -> None:
    """Append `nodes` to `graph`. Refuse one that reads nothing, or a signal not before it."""
    for is_xor, operands in nodes:
        check_range(operands, 2 * len(graph))
        if not operands:
            raise OutOfRoomError
        graph.append(bool(is_xor), operands)
