import pytest

from tests.writers import classical_run, is_tallied_exactly, meets, written
from xmdd.circuit.builder import NoCircuitError, Tally
from xmdd.circuit.emitter import Emitter
from xmdd.circuit.signature import Signature
from xmdd.synthesis.symmetric.counter import count_ones, schedule, toffolis


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize(
    ("inputs", "bits", "ancillas"),
    [(5, 1, 1), (7, 2, 2), (9, 2, 6), (8, 4, 5), (11, 4, 6), (11, 4, 9), (11, 3, 12), (11, 4, 15)],
)
def test_the_counter_holds_the_number_of_ones(inputs, bits, ancillas, measure):
    emitter = Emitter(inputs, measure)
    count = count_ones(emitter, schedule(inputs, bits, ancillas, measure), range(inputs), ancillas)
    tables = classical_run(emitter.gates, inputs)
    for k in range(1 << inputs):
        found = sum((tables[qubit] >> k & 1) << place for place, qubit in enumerate(count))
        assert found == k.bit_count() % 2**bits
    assert emitter.ancillas <= ancillas


@pytest.mark.parametrize(("ancillas", "measure"), [(7, False), (8, True), (10, False)])
def test_forty_inputs_are_counted_on_six_bits(ancillas, measure):
    """Its increments are long enough to use conditionally clean qubits."""
    emitter = Emitter(40, measure)
    count = count_ones(emitter, schedule(40, 6, ancillas, measure), range(40), ancillas)
    for ones in range(41):
        state = dict.fromkeys(range(40 - ones, 40), 1)
        for _, (*controls, target), _ in emitter.gates:
            state[target] = state.get(target, 0) ^ all(map(state.get, controls))
        assert sum(state[qubit] << place for place, qubit in enumerate(count)) == ones


@pytest.mark.parametrize(("ancillas", "measure"), [(5, False), (6, True), (10, True)])
def test_the_mirror_takes_back_the_counters_relative_phases(ancillas, measure):
    def write(builder):
        with builder.scope():
            count = count_ones(builder, schedule(9, 4, ancillas, measure), range(9), ancillas)
            builder.gate("z", count[2])

    table = [k.bit_count() >> 2 & 1 for k in range(512)]
    assert meets(written(write, 9, measure), Signature.of("phase", 9, 1), table)
    assert is_tallied_exactly(write, 9, measure)


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("ancillas", [9, 10, 12, 20, 60])
def test_a_schedule_costs_what_it_says(ancillas, measure):
    batches, tally = schedule(100, 7, ancillas, measure), Tally(100, measure)
    with tally.scope():
        count_ones(tally, batches, range(100), ancillas)
    assert toffolis(batches, ancillas, measure) == (tally.estimate.t / 4, tally.ancillas)


def test_a_long_counter_needs_a_spare_qubit():
    with pytest.raises(NoCircuitError):
        schedule(20, 5, 5, measure=False)
