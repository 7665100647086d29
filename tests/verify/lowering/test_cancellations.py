import random
from itertools import combinations

import pytest

from tests.verify.lowering.claims import UNITARY, act_alike, checked, gates, random_gates
from xmdd.circuit.passes.certificates import Cancellations


def pairs(*positions):
    return Cancellations(positions[::2], positions[1::2])


@pytest.mark.parametrize(
    "text",
    [
        "t 0, cx 0 1, tdg 0",
        "x 1, cx 0 1, x 1",
        "cz 0 1, s 0, cz 1 0",
        "h 0, ccx 1 2 3, h 0",
        "z 0, measure 1 ?0, cz 0 2 ?0, z 0",
    ],
)
def test_inverses_cancel_across_what_commutes_with_them(text):
    old = gates(text)
    assert checked(old, pairs(0, len(old) - 1)) == old[1:-1]


@pytest.mark.parametrize(
    "text",
    [
        "t 0, t 0",
        "s 0, sdg 1",
        "z 0, cz 0 1",
        "cx 0 1, cx 1 0",
        "x 0, h 0",
        "t 1, cx 0 1, tdg 1",
        "x 0, cx 0 1, x 0",
        "h 0, x 0, h 0",
        "h 0, z 0, h 0",
        "cx 0 1, z 1, cx 0 1",
        "x 0, measure 0 ?0, x 0",
        "z 2, ccx 0 1 2, z 2",
        "x 0, and 0 1 2, x 0",
        "and 0 1 2, and 0 1 2",
        "x 0 ?0, x 0",
        "x 0, x 0 ?0",
        "z 0 ?0, z 0 ?1",
    ],
)
def test_a_forged_pair_is_refused(text):
    old = gates(f"measure 3 ?0, measure 3 ?1, {text}")
    assert checked(old, pairs(2, len(old) - 1)) is None


@pytest.mark.parametrize(
    "positions", [(0, 0), (1, 0), (-1, 0), (0, 4), (0, 1, 0, 2), (0, 1, 1, 2), (2, 3, 0, 1)]
)
def test_positions_that_are_out_of_range_out_of_order_or_used_twice_are_refused(positions):
    assert checked(gates("x 0, x 0, x 0, x 0"), pairs(*positions)) is None


def test_a_pair_waits_for_the_one_that_stands_in_its_way():
    old = gates("h 0, x 0, x 0, h 0")
    assert checked(old, pairs(1, 2, 0, 3)) == ()
    assert checked(old, pairs(0, 3)) is None
    assert checked(gates("h 0, x 0, h 0, x 0"), pairs(0, 2, 1, 3)) is None


def test_no_pair_of_a_random_circuit_is_accepted_unless_the_unitary_stays():
    rng, accepted = random.Random(0), 0
    for _ in range(300):
        old = random_gates(rng, 7, names=[*UNITARY, "ccx", "ccz"])
        for pair in combinations(range(len(old)), 2):
            if (new := checked(old, pairs(*pair))) is not None:
                accepted += 1
                assert act_alike(old, new)
    assert accepted > 50
