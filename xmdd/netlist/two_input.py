"""Netlists of two-input gates, which are all that some formats hold."""

from collections.abc import Callable
from functools import partial

from xmdd.bdd import FALSE, TRUE
from xmdd.netlist.graph import Netlist, NetlistBuilder


def with_two_inputs(netlist: Netlist) -> Netlist:
    """The same outputs, with each wide gate as a balanced tree."""
    builder = NetlistBuilder(netlist.width)
    return builder.finish(_include(netlist, builder.both, builder.xor))


def as_ands(netlist: Netlist) -> Netlist:
    """As `with_two_inputs`, with each XOR as three ANDs: an and-inverter graph."""
    builder = NetlistBuilder(netlist.width)
    return builder.finish(include_as_ands(builder, netlist))


def include_as_ands(builder: NetlistBuilder, netlist: Netlist) -> list[int]:
    """Add the gates of `as_ands` on the builder's inputs, and return the outputs' literals."""
    return _include(with_two_inputs(netlist), builder.both, partial(_xor_of_ands, builder))


def _xor_of_ands(builder: NetlistBuilder, a: int, b: int) -> int:
    if a <= TRUE or b <= TRUE or a >> 1 == b >> 1:
        return a ^ b
    return builder.both(builder.both(a, b) ^ 1, builder.both(a ^ 1, b ^ 1) ^ 1)


def _include(
    netlist: Netlist, both: Callable[[int, int], int], xor: Callable[[int, int], int]
) -> list[int]:
    literals = [FALSE, *map(NetlistBuilder.input, range(netlist.width))]
    for is_xor, operands in netlist.nodes:
        level = [literals[each >> 1] ^ each & 1 for each in operands]
        while len(level) > 1:
            left_over = level[len(level) & ~1 :]
            level = [*map(xor if is_xor else both, level[::2], level[1::2]), *left_over]
        literals.append(level[0])
    return [literals[root >> 1] ^ root & 1 for root in netlist.roots]
