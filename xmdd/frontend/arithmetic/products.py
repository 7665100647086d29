"""A product as a heap of bits.

A partial product a & b costs an AND to make and one to add. As 2ab = a + b - (a ^ b), an XOR can
stand in its place, and the terms a and b of all the pairs gather into four rows. That halves the
cost of all but the smallest products. It is the multiplier of controlled add-subtracts (Litinski,
arXiv:2410.00899), bit by bit.
"""

from collections.abc import Sequence

from xmdd.bdd import TRUE
from xmdd.frontend.arithmetic.heap import Heap, Pair

Weighted = Sequence[tuple[int, int]]
"""A number, as the weight and the literal of each of its bits."""

_ALWAYS_XORS = 16
"""Where both factors have more bits than this, the four rows are surely the lesser cost."""


def product_heap(coefficient: int, a: Weighted, b: Weighted, width: int) -> Heap:
    """The heap of `coefficient * a * b`, modulo 2 to the `width`."""
    with_xors = _heap(coefficient, a, b, width, uses_xors=True)
    if min(sum(literal > TRUE for _, literal in factor) for factor in (a, b)) > _ALWAYS_XORS:
        return with_xors
    return min(_heap(coefficient, a, b, width, uses_xors=False), with_xors, key=Heap.size)


def _heap(coefficient: int, a: Weighted, b: Weighted, width: int, *, uses_xors: bool) -> Heap:
    heap, alone = Heap(width), Heap(width)
    for row_weight, y in b:
        for column_weight, x in a:
            weight = coefficient * row_weight * column_weight
            if abs(weight) > 1 << width:
                break
            if x <= TRUE or y <= TRUE:
                heap.add(weight * min(x, y), max(x, y))
            elif x >> 1 == y >> 1:
                heap.add(weight * (x == y), x)
            elif uses_xors and weight % 2 == 0:
                heap.add(-weight // 2, Pair(True, min(x, y), max(x, y)))
                alone.add(weight // 2, x)
                alone.add(weight // 2, y)
            else:
                heap.add(weight, Pair(False, min(x, y), max(x, y)))
    # With the four rows last, the sum needs the fewest qubits.
    heap.absorb(alone)
    return heap
