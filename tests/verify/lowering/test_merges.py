import random
from itertools import product

import pytest

from tests.verify.lowering.claims import act_alike, checked, gates, random_gates
from xmdd.circuit.gate_table import EIGHTHS
from xmdd.circuit.passes.certificates import PhaseMerges
from xmdd.verify.lowering import merges


@pytest.mark.parametrize("between", ["cx 0 1", "cx 1 0, cx 1 0", "h 1", "ccz 0 1 2", "cz 0 1"])
def test_phases_on_one_parity_merge(between):
    old = gates(f"t 0, {between}, t 0")
    assert checked(old, PhaseMerges({0: 2, len(old) - 1: 0}, 0)) == gates(f"s 0, {between}")


@pytest.mark.parametrize(
    "between", ["cx 1 0", "h 0", "x 0", "measure 1 ?0, x 0 ?0", "ccx 1 2 0", "and 1 2 0"]
)
@pytest.mark.parametrize("overall", range(8))
def test_phases_on_different_parities_do_not_merge(between, overall):
    old = gates(f"t 0, {between}, t 0")
    assert checked(old, PhaseMerges({0: 2, len(old) - 1: 0}, overall)) is None


def test_a_merge_across_a_negation_must_pay_its_global_phase():
    old = gates("t 0, x 0, t 0")
    results = [checked(old, PhaseMerges({0: 0, 2: 0}, overall)) for overall in range(8)]
    assert [overall for overall, new in enumerate(results) if new] == [1]
    assert act_alike(old, results[1])


@pytest.mark.parametrize("text", ["x 0", "h 0", "cz 0 1", "z 0 ?0", "ccz 0 1 2"])
def test_only_a_plain_phase_gate_takes_a_new_turn(text):
    assert checked(gates(f"measure 3 ?0, {text}"), PhaseMerges({1: 4}, 0)) is None


def test_the_gates_that_make_a_global_phase_are_checked_too(monkeypatch):
    monkeypatch.setattr(merges, "global_phase", lambda *_: list(gates("t 0")))
    assert checked(gates("t 0, x 0, t 0"), PhaseMerges({0: 0, 2: 0}, 1)) is None


def test_no_merge_in_a_random_circuit_is_accepted_unless_the_unitary_stays():
    rng, accepted = random.Random(0), 0
    for _ in range(100):
        old = gates("t 0") + random_gates(rng, 4, names=["x", "cx", "h", "ccx"])
        old += random_gates(rng, 1, names=list(EIGHTHS))
        for turn, overall in product(range(8), {0, EIGHTHS[old[-1].name]}):
            if (new := checked(old, PhaseMerges({0: turn, 5: 0}, overall))) is not None:
                accepted += 1
                assert act_alike(old, new)
    assert accepted > 5
