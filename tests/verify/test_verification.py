from dataclasses import replace

import pytest

import xmdd
from tests.functions import is_oracle, model_of, random_table
from tests.verify.mutants import mutants
from xmdd.circuit.gates import Gate
from xmdd.verify.simulation import sparse

STRATEGIES = ["paper", "walk", "flow", "network", "netlist"]
CLAUSES = " & ".join(f"(x{i} | ~x{i + 1} | x{i + 2} & y{i})" for i in range(20))


def passes(oracle):
    try:
        oracle.verify()
    except (xmdd.VerificationError, xmdd.InputError):
        return False
    return True


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("lowered", [False, True])
def test_a_broken_circuit_passes_only_if_it_is_still_the_oracle(strategy, measure, lowered):
    table = random_table(5, 4)
    kind = "phase" if measure == lowered else "bit"
    oracle = xmdd.synthesize(model_of(table), kind, "any", measure, strategy=strategy)
    broken = list(mutants(oracle.clifford_t() if lowered else oracle, 24))
    verdicts = [passes(mutant) for mutant in broken]
    assert verdicts == [is_oracle(mutant, table, samples=32) for mutant in broken]
    assert not all(verdicts)


@pytest.mark.parametrize("ancillas", [6, "any"])
def test_a_wide_oracle_is_proved(ancillas):
    oracle = xmdd.synthesize(xmdd.from_expression(CLAUSES), ancillas=ancillas, strategy="network")
    verification = oracle.verify()
    assert verification.proved
    assert "with BDDs" in str(verification)


def test_a_fault_on_one_input_in_2_to_the_40_is_found_with_that_input():
    names = [f"x{i}" for i in range(40)]
    oracle = xmdd.synthesize(xmdd.from_expression(" & ".join(names)), ancillas=1)
    never = replace(oracle, model=xmdd.from_expression("x0 & ~x0", inputs=names))
    with pytest.raises(xmdd.VerificationError, match="the output 'f' is wrong") as caught:
        never.verify()
    assert caught.value.counterexample == dict.fromkeys(names, 1)


def test_a_wrong_global_phase_is_a_fault():
    oracle = xmdd.synthesize(xmdd.from_expression("a & b"))
    minus = tuple(Gate(name, (0,)) for name in "xzxz")
    with pytest.raises(xmdd.VerificationError, match="phase"):
        replace(oracle, gates=oracle.gates + minus).verify()


def test_a_sample_is_never_called_a_proof():
    verification = xmdd.synthesize(xmdd.from_expression(CLAUSES)).verify(seconds=0)
    assert not verification.proved
    assert str(verification).startswith("tested, not proved")


def test_samples_reach_the_rare_solutions_of_a_wide_model():
    model = xmdd.from_expression(" & ".join(f"(a{i} ^ b{i})" for i in range(40)))
    with pytest.raises(xmdd.VerificationError):
        replace(xmdd.synthesize(model), gates=()).verify(seconds=0)


def test_running_out_of_room_is_undecided(monkeypatch):
    monkeypatch.setattr(sparse, "_MOST_AMPLITUDES", 256)
    oracle = xmdd.synthesize(xmdd.from_expression(" ^ ".join(f"x{i}" for i in range(12))))
    spread = [Gate("h", (q,)) for q in range(12)] + [Gate("cx", (q, 12)) for q in range(12)]
    with pytest.raises(xmdd.UndecidedError):
        replace(oracle, gates=(*spread, *spread[::-1], *oracle.gates)).verify(seconds=0)


@pytest.mark.parametrize(
    "gate",
    [Gate("y", (0,)), Gate("cx", (0, 0)), Gate("x", (9,)), Gate("x", (0,), 0), Gate("h", (0,), 0)],
)
def test_what_is_no_circuit_is_refused(gate):
    with pytest.raises(xmdd.InputError):
        replace(xmdd.synthesize(xmdd.from_expression("a")), gates=(gate,)).verify()


def test_a_release_that_no_borrow_opened_is_refused():
    oracle = xmdd.synthesize(xmdd.from_expression(CLAUSES), ancillas="any", strategy="network")
    last = oracle.circuit.qubits - 1
    with pytest.raises(xmdd.InputError, match="take turns"):
        replace(
            oracle, gates=(Gate("x", (last,)), Gate("release", (last,)), *oracle.gates)
        ).verify()


def test_an_unknown_kind_is_refused():
    with pytest.raises(xmdd.InputError, match="kind"):
        replace(xmdd.synthesize(xmdd.from_expression("a & ~a")), kind="Phase").verify()


def test_a_gate_that_waits_for_the_wrong_bit_is_a_fault():
    model = xmdd.from_expression("a & b & c & d")
    oracle = xmdd.synthesize(model, ancillas="any", measure=True).clifford_t()
    changes = [
        (place, gate._replace(bit=bit))
        for place, gate in enumerate(oracle.gates)
        if gate.name != "measure"
        for bit in range(gate.bit or 0)
    ]
    assert len(changes) == 6
    for place, gate in changes:
        with pytest.raises(xmdd.VerificationError):
            replace(
                oracle, gates=(*oracle.gates[:place], gate, *oracle.gates[place + 1 :])
            ).verify()
