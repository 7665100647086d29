import random

import pytest

from tests.writers import classical_run
from xmdd.circuit.emitter import Emitter
from xmdd.circuit.tracker import ParityTracker
from xmdd.gf2 import total

QUBITS, SIGNALS = 5, 9
ONES = (1 << (1 << QUBITS)) - 1


def random_tracker(rng, uses):
    emitter = Emitter(QUBITS, measure=False)
    tracker = ParityTracker(emitter, [rng.randint(1, 4) for _ in range(SIGNALS)] if uses else ())
    for signal in range(SIGNALS):
        tracker.hold(signal, set(rng.sample(range(QUBITS), rng.randrange(5))), rng.getrandbits(1))
    return emitter, tracker


def values(emitter, tracker):
    """The truth table of each literal, read off the qubits where the tracker says it is."""
    tables = classical_run(emitter.gates, QUBITS)
    reads = map(tracker.read, range(2 * len(tracker.parities)))
    return [
        total(tables.get(qubit, 0) for qubit in qubits) ^ ONES * negated
        for qubits, negated in reads
    ]


@pytest.mark.parametrize("uses", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_gathered_qubits_have_the_product_and_no_value_changes(seed, uses):
    emitter, tracker = random_tracker(rng := random.Random(seed), uses)
    before = values(emitter, tracker)
    for _ in range(10):
        literals = rng.choices(range(2 * SIGNALS), k=rng.randint(1, 4))
        controls, additions = tracker.gather(literals, is_brief=seed % 2 == 0)
        tables, wanted, found = classical_run(emitter.gates, QUBITS), ONES, ONES
        for literal in literals:
            wanted &= before[literal]
        for control in controls or ():
            found &= tables[control]
        assert wanted == (0 if controls is None else found)
        if rng.getrandbits(1):
            tracker.scatter(additions)
        assert values(emitter, tracker) == before


@pytest.mark.parametrize("seed", range(10))
def test_without_uses_scattering_restores_every_qubit(seed):
    emitter, tracker = random_tracker(rng := random.Random(seed), uses=False)
    tracker.scatter(tracker.gather(rng.sample(range(2 * SIGNALS), 3))[1])
    assert classical_run(emitter.gates, QUBITS) == classical_run([], QUBITS)


@pytest.mark.parametrize("seed", range(10))
def test_copying_and_concentrating_change_no_value(seed):
    emitter, tracker = random_tracker(random.Random(seed), uses=True)
    before = values(emitter, tracker)
    flipped = {signal for signal, parity in tracker.parities.items() if len(parity & {0, 2, 3}) % 2}
    tracker.concentrate({0, 2, 3}, onto=2)
    assert tracker.holders[2] == flipped
    tracker.copy(4, emitter.ancilla())
    assert tracker.parities[4] == {QUBITS}
    assert values(emitter, tracker) == before


def test_an_xor_takes_no_gate():
    emitter, tracker = random_tracker(random.Random(0), uses=False)
    tracker.hold_xor(SIGNALS, [2, 5, 9])
    found = values(emitter, tracker)
    assert found[2 * SIGNALS] == found[2] ^ found[5] ^ found[9]
    assert emitter.gates == []


def test_a_signal_lives_until_its_last_use():
    tracker = ParityTracker(Emitter(1, measure=False), uses=[2, 0])
    tracker.hold(0, {0})
    tracker.hold(1, {0})
    tracker.release(0)
    assert tracker.holders[0] == {0}
    tracker.release(0)
    assert (tracker.parities, tracker.holders[0]) == ({}, set())


def test_the_pivot_is_the_qubit_that_shortens_other_values():
    tracker = ParityTracker(Emitter(3, measure=False), uses=[1, 3])
    tracker.hold(0, {0, 1, 2})
    tracker.hold(1, {0, 1, 2})
    assert tracker.pivot(0, avoid=[2]) == (1, -6)


def test_a_brief_gathering_leaves_the_other_factor_short():
    tracker = ParityTracker(emitter := Emitter(3, measure=False))
    tracker.hold(0, {0, 1, 2})
    tracker.hold(1, {2})
    assert tracker.gather([0, 2], is_brief=True)[0] == [1, 2]
    assert len(emitter.gates) == 2
