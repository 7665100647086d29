from random import Random

import pytest

from tests.frontend.arithmetic.exhaustive import words
from xmdd.frontend.arithmetic.gates import Gates
from xmdd.frontend.arithmetic.heap import Heap, Pair, signed_digits

INPUTS = 6


def random_heap(seed):
    """A heap of constants, literals and pairs, and its sum on each assignment."""
    random = Random(seed)
    heap = Heap(random.randint(1, 8), random.randrange(-40, 40))
    sums = [heap.constant] * 2**INPUTS
    for _ in range(random.randrange(12)):
        weight = random.choice([1, 1, -1, 2, 4, random.randrange(-300, 300)])
        a, b = (random.randrange(2 * INPUTS + 2) for _ in range(2))
        kind = random.choice(["literal", "literal", "and", "xor"])
        heap.add(weight, a if kind == "literal" else Pair(kind == "xor", a, b))
        for row in range(2**INPUTS):
            x, y = ((2 * row >> (literal >> 1) ^ literal) & 1 for literal in (a, b))
            sums[row] += weight * {"literal": x, "and": x & y, "xor": x ^ y}[kind]
    return heap, [each % 2**heap.width for each in sums]


def test_a_heap_totals_its_weighted_bits():
    for seed in range(400):
        (heap, sums), gates = random_heap(seed), Gates(INPUTS)
        assert words(gates.finish(heap.total(gates))) == sums, seed


def test_a_heap_tells_whether_its_sum_is_any_given_number():
    for seed in range(400):
        (heap, sums), gates = random_heap(seed), Gates(INPUTS)
        target = Random(seed).choice(sums)
        heap.constant -= target
        assert words(gates.finish([heap.is_zero(gates)])) == [s == target for s in sums], seed


@pytest.mark.parametrize("n", [1, 2, 3, 7, 8, 21, 64])
def test_counting_bits_takes_the_fewest_ands_possible(n):
    """Boyar and Peralta proved that this is n less the number of ones in n."""
    heap, gates = Heap(n.bit_length()), Gates(n)
    for literal in gates.inputs:
        heap.add(1, literal)
    assert gates.finish(heap.total(gates)).ands == n - n.bit_count()


def test_signed_digits_are_the_fewest_that_sum_to_the_constant():
    fewest = {0: 0}
    powers = [sign << place for place in range(10) for sign in (1, -1)]
    for count in range(1, 6):
        fewest = {known + power: count for known in fewest for power in powers} | fewest
    for constant in range(-256, 257):
        digits = signed_digits(constant)
        assert sum((-1 if is_negative else 1) << place for place, is_negative in digits) == constant
        assert len(digits) == fewest[constant]
