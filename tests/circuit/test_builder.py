import random

import pytest

import xmdd
from tests.functions import are_close, random_state, simulate
from tests.writers import is_tallied_exactly, meets, written
from xmdd.circuit.block import Block, Specification
from xmdd.circuit.builder import ONE, NoCircuitError, Tally, wire
from xmdd.circuit.gadgets.outputs import OutputStage
from xmdd.circuit.gates import Gate
from xmdd.circuit.passes.lowering import lower
from xmdd.circuit.pool import QubitPool
from xmdd.circuit.signature import Signature


def names(emitter):
    return [gate.name for gate in emitter.gates]


def test_the_pool_takes_qubits_back_in_any_order():
    pool = QubitPool(3)
    assert [pool.take() for _ in range(3)] == [3, 4, 5]
    pool.give_back(3)
    pool.give_back(5)
    assert (pool.held, pool.clean_within(0), pool.clean_within(4)) == (4, 2, 3)
    assert [pool.take() for _ in range(3)] == [5, 3, 6]
    assert pool.ancillas == 4


def test_the_pool_never_lends_a_qubit_that_it_may_hand_out_as_clean():
    pool = QubitPool(2)
    first, second = pool.take(), pool.take()
    pool.give_back(first)
    assert list(pool.idle({0})) == [1, second]
    assert (pool.has_idle(2), pool.has_idle(3)) == (True, False)


def test_a_counted_use_takes_returned_qubits_first():
    pool = QubitPool(2)
    pool.give_back(pool.take())
    pool.count_use(1)
    assert pool.ancillas == 1
    pool.count_use(3)
    assert (pool.ancillas, pool.held) == (3, 2)


def test_clean_qubits_are_used_before_conditionally_clean_ones():
    scratch = QubitPool(2).under_condition(clean=2)
    scratch.add([0, 1])
    assert [scratch.take() for _ in range(len(scratch))] == [(2, 0), (3, 0), (1, 1), (0, 1)]


def test_a_scope_undoes_its_computations_and_no_other_gate():
    def write(builder):
        with builder.scope():
            builder.compute("x", 0)
            builder.gate("z", builder.conjoin(0, 1))

    assert names(written(write, 2, measure=True)) == ["x", "and", "z", "unand", "x"]


def test_a_scope_takes_back_a_qubit_that_was_given_back_inside_it():
    def write(builder):
        with builder.scope():
            both = builder.conjoin(0, 1)
            with builder.scope():
                builder.compute("unand", 0, 1, both)
                builder.pool.give_back(both)
                assert builder.conjoin(1, 2) == both
            assert builder.ancilla() != both

    assert written(write, 3, measure=True).ancillas == 2


def conjunction(builder, qubits):
    """Compute the AND of the qubits on a new one, with a checkpoint for each half."""
    if len(qubits) == 1:
        return qubits[0]
    result, middle = builder.ancilla(), len(qubits) // 2
    with builder.scope():
        halves = conjunction(builder, qubits[:middle]), conjunction(builder, qubits[middle:])
        both = builder.conjoin(*halves)
        with builder.kept():
            builder.add(wire(both), result)
    return result


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("width", [2, 3, 5])
def test_checkpoints_nest(width, measure):
    def write(builder):
        with builder.scope():
            builder.gate("z", conjunction(builder, range(width)))

    table = [0] * (2**width - 1) + [1]
    assert meets(written(write, width, measure), Signature.of("phase", width, 1), table, 32)
    assert is_tallied_exactly(write, width, measure)


@pytest.mark.parametrize(("keeps", "toffolis"), [(False, 2), (True, 4)])
def test_an_inner_scope_is_run_again_only_if_it_keeps_a_result(keeps, toffolis):
    def write(builder):
        with builder.scope(), builder.scope():
            builder.gate("z", both := builder.conjoin(0, 1))
            if keeps:
                with builder.kept(), builder.kept():
                    builder.compute("cx", both, 2)

    found = names(written(write, 3))
    assert (found.count("rccx"), found.count("z")) == (toffolis, 1)


def random_program(builder, rng, depth):
    for _ in range(rng.randrange(5)):
        choice = rng.randrange(6 if depth else 4)
        if choice == 0:
            builder.conjoin(0, 1)
        elif choice == 1:
            builder.add(rng.getrandbits(4), 3, mirrored=rng.random() < 0.7)
        elif choice == 2:
            builder.phase(rng.getrandbits(5), rng.choice([None, 0]))
        elif choice == 3:
            builder.gate("ccz", 0, 1, 2)
            builder.assume_computed("and", 0, 1, 2)
        else:
            with builder.scope():
                for is_kept in rng.choices([False, True], k=3):
                    with builder.kept() if is_kept else builder.hadamard_basis():
                        random_program(builder, rng, depth - 1)


@pytest.mark.parametrize("seed", range(40))
def test_a_tally_counts_what_an_emitter_writes(seed):
    def write(builder):
        with builder.scope():
            random_program(builder, random.Random(seed), depth=3)

    assert is_tallied_exactly(write, 4, measure=seed % 2 == 0)


def test_a_trial_starts_empty_on_the_qubits_in_use():
    tally = Tally(2, measure=True)
    tally.conjoin(0, 1)
    trial = tally.trial()
    assert (trial.estimate, trial.measure, trial.ancilla()) == ((0, 0, 0), True, 3)


def test_a_phase_on_no_qubit_takes_an_ancilla():
    emitter = written(lambda builder: builder.phase(ONE), 0)
    assert emitter.ancillas == 1
    assert are_close(simulate(emitter.gates, {0: 1}), {0: -1})


def test_cancelling_leaves_earlier_gates_alone():
    def write(builder):
        builder.gate("x", 0)
        with builder.cancelling():
            for _ in range(3):
                builder.gate("x", 0)

    assert names(written(write, 1)) == ["x", "x"]


@pytest.mark.parametrize(("kind", "outputs"), [("phase", 1), ("bit", 0b010), ("bit", 0b101)])
@pytest.mark.parametrize(("clean", "measure"), [(0, False), (1, False), (1, True), (9, True)])
@pytest.mark.parametrize("width", range(6))
def test_the_output_stage_adds_a_product_and_a_parity(width, clean, measure, kind, outputs):
    signature = Signature.of(kind, 6, 3)

    def write(builder):
        stage = OutputStage(builder, signature)
        stage.add_product(range(width), outputs, clean)
        stage.add_parity([0, 5], width % 2, outputs)

    emitter = written(write, signature.qubits, measure)
    table = [outputs * (((~k % 2**width == 0) ^ k ^ k >> 5 ^ width) & 1) for k in range(64)]
    assert meets(emitter, signature, table, samples=64)
    assert emitter.ancillas <= clean
    assert is_tallied_exactly(write, signature.qubits, measure)


def test_a_wide_product_borrows_none_of_its_own_targets():
    signature = Signature.of("bit", 3, 2)
    with pytest.raises(NoCircuitError):
        written(lambda builder: OutputStage(builder, signature).add_product(range(3), 0b11), 5)


def test_a_gathered_parity_stands_on_a_qubit_that_is_not_avoided():
    def write(builder):
        with builder.scope():
            pivot = builder.gather(wire(0) ^ wire(1) ^ ONE, avoid=wire(1))
            builder.gate("cz", pivot, 1)

    state = random_state(4, 4)
    expected = {k: -a if k == 3 else a for k, a in state.items()}
    assert are_close(simulate(lower(written(write, 2).gates), state), expected)


def test_a_called_block_takes_its_ancillas_from_the_pool():
    model = xmdd.from_truth_table([0, 0, 0, 1])
    gates = [Gate("rccx", (0, 1, 2)), Gate("z", (2,)), Gate("rccx", (0, 1, 2))]
    block = Block(Specification(model, Signature.of("phase", 2, 1)), tuple(gates), 1, "by hand")

    def write(builder):
        with builder.scope():
            builder.call(block, [builder.conjoin(0, 1), 2])
            builder.call(block, [0, 2])

    emitter = written(write, 3)
    assert meets(emitter, Signature.of("phase", 3, 1), [0, 0, 0, 0, 0, 1, 0, 0])
    assert emitter.ancillas == 2


def test_a_phase_on_a_target_becomes_a_flip_and_a_loan_is_marked():
    def write(builder):
        with builder.phases_as_flips(range(1, 2)), builder.borrowing([2]):
            builder.phase(wire(0), control=1)

    assert names(written(write, 3)) == ["borrow", "cx", "release"]
    assert is_tallied_exactly(write, 3)
