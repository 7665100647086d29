"""Tells from a BDD whether its outputs depend only on how many inputs are 1."""

from itertools import pairwise
from typing import NamedTuple

from xmdd.bdd import Bdd
from xmdd.circuit.signature import Signature

_SAME, _OPPOSITE = 1, 2
"""How two neighbouring inputs may be exchanged: as they are, or with one of them negated."""


class Symmetry(NamedTuple):
    """A function of the number of its literals that are 1."""

    literals: tuple[int, ...]
    """As a netlist numbers them, from the bottom of the BDD up."""
    values: tuple[int, ...]
    """For each count, the outputs as a mask."""
    outputs: int

    def for_signature(self, signature: Signature) -> "Symmetry":
        """A phase oracle has one output, the XOR of all."""
        if not signature.is_phase:
            return self
        return Symmetry(self.literals, tuple(value.bit_count() & 1 for value in self.values), 1)


def symmetry_of(bdd: Bdd) -> Symmetry | None:
    """The symmetry of all the outputs in their whole support, in time linear in the BDD.

    >>> import xmdd
    >>> symmetry_of(xmdd.from_expression("a & b | a & c | b & c").bdd).values
    (0, 0, 1, 1)
    """
    levels = sorted(set(bdd.levels[1:]))
    flips = _flips(bdd, levels) if levels else None
    if flips is None:
        return None

    def step(edge: int, bit: int) -> int:
        node = edge >> 1
        if not node:
            return edge
        return (bdd.highs if bit ^ flips[bdd.levels[node]] else bdd.lows)[node] ^ edge & 1

    at_zero = [0]
    for node in range(1, len(bdd.levels)):
        edge = step(2 * node, 0)
        at_zero.append(at_zero[edge >> 1] ^ edge & 1)
    values = [0] * (len(levels) + 1)
    for output, edge in enumerate(bdd.roots):
        for count in range(len(values)):
            values[count] |= (at_zero[edge >> 1] ^ edge & 1) << output
            edge = step(edge, 1)
    literals = [2 * bdd.order[level] + 2 + flips[level] for level in reversed(levels)]
    return Symmetry(tuple(literals), tuple(values), len(bdd.roots))


def _flips(bdd: Bdd, levels: list[int]) -> dict[int, int] | None:
    """For each level, whether its input counts negated. Exchanges of neighbours give all others."""
    if any(root >> 1 and bdd.levels[root >> 1] != levels[0] for root in bdd.roots):
        return None
    following = dict(pairwise(levels))
    exchanges = dict.fromkeys(following, _SAME | _OPPOSITE)
    for node in range(len(bdd.levels) - 1, 0, -1):
        level = bdd.levels[node]
        if level not in following:
            continue
        corners = []
        for edge in (bdd.lows[node], bdd.highs[node]):
            child = edge >> 1
            if child and bdd.levels[child] != following[level]:
                return None
            corners += [bdd.lows[child] ^ edge & 1, bdd.highs[child] ^ edge & 1]
        neither, second, first, both = corners
        exchanges[level] &= _SAME * (first == second) | _OPPOSITE * (neither == both)
        if not exchanges[level]:
            return None
    flips = {levels[0]: 0}
    for level, below in following.items():
        flips[below] = flips[level] ^ (exchanges[level] == _OPPOSITE)
    return flips
