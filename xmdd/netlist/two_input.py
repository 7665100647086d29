"""Splits wide gates into gates of two inputs.

Each function hands `Netlist.rebuild` its own rule for grouping the operands of one gate:

- `with_two_inputs` pairs neighbours. It is for the formats that hold no wider gates.
- `with_aligned_trees` splits all cubes at the same inputs, so that they share subtrees.
- `with_shallow_ands` joins the operands of least AND depth first.
"""

import random
from bisect import bisect_left
from collections.abc import Callable
from functools import partial, reduce
from heapq import heapify, heappop, heappush

from xmdd.bdd import TRUE
from xmdd.netlist.graph import Netlist, NetlistBuilder

_FINGERPRINT_BITS = 128
"""Enough that two different parities never meet by chance. The proof does not rely on it."""


def with_two_inputs(netlist: Netlist) -> Netlist:
    """The same outputs, with each wide gate as a balanced tree."""
    builder = NetlistBuilder(netlist.width)

    def rule(is_xor: bool, parts: list[int]) -> int:
        return _balanced_tree(builder.xor if is_xor else builder.both, parts)

    return builder.finish(netlist.rebuild(builder.inputs, rule))


def as_ands(netlist: Netlist) -> Netlist:
    """As `with_two_inputs`, with each XOR as three ANDs: an and-inverter graph."""
    builder = NetlistBuilder(netlist.width)
    return builder.finish(include_as_ands(builder, netlist))


def include_as_ands(builder: NetlistBuilder, netlist: Netlist) -> list[int]:
    """Add the gates of `as_ands` on the builder's inputs, and return the outputs' literals."""
    gates = (builder.both, partial(_xor_of_ands, builder))
    inputs = builder.inputs[: netlist.width]
    return with_two_inputs(netlist).rebuild(inputs, lambda is_xor, parts: gates[is_xor](*parts))


def with_aligned_trees(netlist: Netlist, *, chained: bool = False) -> Netlist:
    """The same outputs from two-input gates, of which no two compute the same parity.

    A wide XOR becomes a chain. A wide AND first joins the inputs among its operands, in a tree that
    it shares with other cubes. It takes in the rest in a balanced tree, or if `chained` one by one.
    """
    builder = _ParityHashing(netlist.width)
    first_node = 2 * netlist.first_node

    def rule(is_xor: bool, parts: list[int]) -> int:
        combine = builder.xor if is_xor else builder.both
        if len(parts) == 2:
            return combine(*parts)
        parts.sort()
        if not is_xor and (inputs := bisect_left(parts, first_node)) > 1:
            parts[:inputs] = [_aligned_tree(builder, parts[:inputs])]
        return reduce(combine, parts) if chained or is_xor else _balanced_tree(combine, parts)

    return builder.finish(netlist.rebuild(builder.inputs, rule))


def with_shallow_ands(netlist: Netlist, *, split_xors: bool = False) -> Netlist:
    """The same outputs, with each wide AND as the tree of least AND depth.

    Wide XORs add no depth, and stay. With `split_xors` they become chains, which can be computed
    in place, and operands of equal depth are joined in the gate's order, not in that of signals.
    """
    builder = NetlistBuilder(netlist.width)
    depths = [0] * netlist.first_node

    def noted(literal: int) -> int:
        for is_xor, operands in builder.nodes[len(depths) - netlist.first_node :]:
            depths.append(max([depths[each >> 1] for each in operands]) + (not is_xor))
        return literal

    def rule(is_xor: bool, parts: list[int]) -> int:
        if is_xor:
            return noted(reduce(builder.xor, parts) if split_xors else builder.parity_of(parts))
        queue = [(depths[a >> 1], place if split_xors else a, a) for place, a in enumerate(parts)]
        heapify(queue)
        while len(queue) > 1:
            (_, place, a), (_, _, b) = heappop(queue), heappop(queue)
            both = noted(builder.both(a, b))
            heappush(queue, (depths[both >> 1], place if split_xors else both, both))
        return queue[0][2]

    return builder.finish(netlist.rebuild(builder.inputs, rule))


class _ParityHashing(NetlistBuilder):
    """A builder that makes each parity once, however its XORs are grouped.

    So the two operands of an AND are independent, and can always stand on two qubits.
    """

    def __init__(self, width: int) -> None:
        super().__init__(width)
        self._draw = random.Random(0).getrandbits
        self._fingerprints = [0, *(self._draw(_FINGERPRINT_BITS) for _ in range(width))]
        self._by_fingerprint = {each: 2 * signal for signal, each in enumerate(self._fingerprints)}

    def xor(self, a: int, b: int) -> int:
        fingerprint = self._fingerprints[a >> 1] ^ self._fingerprints[b >> 1]
        literal = self._by_fingerprint.get(fingerprint)
        if literal is None:
            literal = super().xor(a & ~1, b & ~1)
            self._note(literal, fingerprint)
        return literal ^ (a ^ b) & 1

    def both(self, a: int, b: int) -> int:
        literal = super().both(a, b)
        if literal >> 1 == len(self._fingerprints):
            self._note(literal, self._draw(_FINGERPRINT_BITS))
        return literal

    def _note(self, literal: int, fingerprint: int) -> None:
        self._fingerprints.append(fingerprint)
        self._by_fingerprint[fingerprint] = literal


def _balanced_tree(combine: Callable[[int, int], int], parts: list[int]) -> int:
    while len(parts) > 1:
        left_over = parts[len(parts) & ~1 :]
        parts = [*map(combine, parts[::2], parts[1::2]), *left_over]
    return parts[0]


def _aligned_tree(builder: NetlistBuilder, literals: list[int]) -> int:
    """The AND of sorted inputs. All cubes split at the same inputs, so they share subtrees."""
    differing = (literals[0] - 2 ^ literals[-1] - 2).bit_length() - 1
    if differing < 1 or literals[0] < 2:
        return reduce(builder.both, literals)
    middle = bisect_left(literals, (literals[-1] - 2 >> differing << differing) + 2)
    low, high = (_aligned_tree(builder, part) for part in (literals[:middle], literals[middle:]))
    return builder.both(low, high)


def _xor_of_ands(builder: NetlistBuilder, a: int, b: int) -> int:
    if a <= TRUE or b <= TRUE or a >> 1 == b >> 1:
        return a ^ b
    return builder.both(builder.both(a, b) ^ 1, builder.both(a ^ 1, b ^ 1) ^ 1)
