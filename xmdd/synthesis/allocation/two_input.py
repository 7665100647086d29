"""A netlist as two-input nodes, in the order in which to compute them."""

import random
from bisect import bisect_left
from collections.abc import Callable, Sequence

from xmdd.bdd import FALSE
from xmdd.netlist.graph import Netlist, NetlistBuilder

_FINGERPRINT_BITS = 128
"""Enough that two different parities never meet by chance. The proof does not rely on it."""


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


def two_input(netlist: Netlist, *, chained: bool = False) -> Netlist:
    """The same gates, with each wide one as a tree of two-input nodes.

    A `chained` AND takes in the nodes among its operands one at a time, and not in a balanced tree.
    """
    builder = _ParityHashing(netlist.width)
    literals = [FALSE, *builder.inputs]
    first_node = 2 * netlist.first_node
    for is_xor, operands in netlist.nodes:
        combine = builder.xor if is_xor else builder.both
        if len(operands) == 2:
            a, b = operands
            literals.append(combine(literals[a >> 1] ^ a & 1, literals[b >> 1] ^ b & 1))
            continue
        parts = sorted(literals[each >> 1] ^ each & 1 for each in operands)
        if not is_xor and (inputs := bisect_left(parts, first_node)) > 1:
            parts[:inputs] = [_aligned_tree(builder, parts[:inputs])]
        literals.append(_joined(combine, parts, chained or is_xor))
    return builder.finish(literals[root >> 1] ^ root & 1 for root in netlist.roots)


def _aligned_tree(builder: NetlistBuilder, literals: list[int]) -> int:
    """The AND of sorted inputs. All cubes split at the same inputs, so they share subtrees."""
    differing = (literals[0] - 2 ^ literals[-1] - 2).bit_length() - 1
    if differing < 1 or literals[0] < 2:
        return _joined(builder.both, literals, chained=True)
    middle = bisect_left(literals, (literals[-1] - 2 >> differing << differing) + 2)
    low, high = (_aligned_tree(builder, part) for part in (literals[:middle], literals[middle:]))
    return builder.both(low, high)


def _joined(combine: Callable[[int, int], int], parts: Sequence[int], chained: bool) -> int:
    while len(parts) > 1 and not chained:
        odd = parts[len(parts) & ~1 :]
        parts = [*map(combine, parts[::2], parts[1::2]), *odd]
    result, *rest = parts
    for part in rest:
        result = combine(result, part)
    return result
