"""Past 19 inputs and outputs nothing is simulated in full, so the three links decide alone."""

import random
from dataclasses import replace

import pytest

import xmdd
from tests.verify.mutants import (
    CONSTRUCTIONS,
    gate_by_gate,
    is_right_on,
    mutants,
    on_one_input,
    wide_oracle,
)
from xmdd.bdd.tables import variable_table
from xmdd.circuit.block import Specification
from xmdd.circuit.gates import check_gates
from xmdd.circuit.signature import Signature
from xmdd.netlist.graph import NetlistBuilder
from xmdd.verify.logic import prove_gates
from xmdd.verify.simulation.parallel import simulate_patterns

CASES = [
    pytest.param(name, kind, measure, marks=[pytest.mark.slow] * (measure == (kind == "bit")))
    for name in CONSTRUCTIONS
    for kind in ("bit", "phase")
    for measure in (False, True)
]
each_case = pytest.mark.parametrize(("construction", "kind", "measure"), CASES)


def specification_of(oracle):
    signature = Signature.of(oracle.kind, len(oracle.inputs), len(oracle.outputs))
    return Specification(oracle.model, signature, oracle.derivation, oracle.controls)


def assignment_of(error):
    return sum(value << at for at, value in enumerate(error.counterexample.values()))


def check_is_right(oracle):
    """On a sample by the tests' simulator, and on every input by one that no link uses."""
    width = len(oracle.inputs) + len(oracle.circuit.outputs)
    rng = random.Random(0)
    assert is_right_on(oracle, {rng.getrandbits(len(oracle.inputs)) for _ in range(4)})
    at_once = min(width, 20)
    tables = [variable_table(at, at_once) for at in range(at_once)]
    lowered = replace(oracle.circuit, gates=gate_by_gate(oracle))
    for rest in range(1 << width - at_once):
        fixed = [
            (1 << (1 << at_once)) - 1 if rest >> at & 1 else 0 for at in range(width - at_once)
        ]
        simulate_patterns(lowered, specification_of(oracle), tables + fixed, at_once)


def verdict_on(mutant, original):
    """What the second link says of a mutant. A proof is checked by simulation."""
    try:
        check_gates(mutant.circuit)
        proof = prove_gates(mutant.circuit, specification_of(mutant), seconds=60)
    except xmdd.InputError:
        return "malformed"
    except xmdd.VerificationError:
        return "refuted"
    if proof and not only_commutes(mutant.gates, original.gates):
        check_is_right(mutant)
    return "proved" if proof else "open"


def only_commutes(gates, others):
    """Whether each qubit meets the same gates in the same order in both."""
    qubits = {qubit for gate in (*gates, *others) for qubit in gate.qubits}
    return all(
        [gate for gate in gates if qubit in gate.qubits]
        == [gate for gate in others if qubit in gate.qubits]
        for qubit in qubits
    )


@each_case
def test_each_construction_is_proved_by_the_three_links(construction, kind, measure):
    verification = wide_oracle(construction, kind, measure).verify()
    assert verification.proved
    assert "the gates were run on all inputs" in verification.method


def test_the_budgets_bring_out_the_constructions_that_they_are_named_for():
    def of(construction):
        return wide_oracle(construction, "bit", False)

    def ands(construction):
        return sum(gate.name == "rccx" for gate in of(construction).gates)

    assert "borrow" in {gate.name for gate in of("network, borrowing").gates}
    assert ands("network") < ands("network, checkpoints") < ands("network, borrowing")
    assert ands("netlist") < ands("netlist, pebbled")
    assert "rccx_shallow" in {gate.name for gate in of("depth").gates}
    assert of("counter").strategy == "counter"
    assert of("clauses").derivation
    assert of("dont_cares").model.logic != of("dont_cares").partial_model.logic


@pytest.mark.slow
@each_case
def test_a_mutant_is_proved_only_if_it_is_still_the_oracle(construction, kind, measure):
    oracle = wide_oracle(construction, kind, measure)
    verdicts = [verdict_on(mutant, oracle) for mutant in mutants(oracle, 12)]
    assert verdicts.count("proved") <= 6


@each_case
@pytest.mark.parametrize(
    "fault", ["t", "cx", *(pytest.param(name, marks=pytest.mark.slow) for name in "zs")]
)
def test_a_fault_on_one_input_is_found_with_that_input(construction, kind, measure, fault):
    oracle = wide_oracle(construction, kind, measure)
    width = len(oracle.inputs)
    needle = random.Random(construction + fault).getrandbits(width)
    # The first qubit after the inputs is an output or, in a phase oracle, an ancilla.
    extra = on_one_input(oracle, needle, fault, *[width] * (fault == "cx"))
    mutant = replace(oracle, gates=oracle.gates + extra, ancillas=oracle.ancillas + width)
    with pytest.raises(xmdd.VerificationError) as caught:
        mutant.verify()
    assert assignment_of(caught.value) == needle


@pytest.mark.parametrize("construction", ["network", "netlist", "controls"])
def test_a_fault_on_one_input_is_real_and_is_forgiven_once_undone(construction):
    oracle = wide_oracle(construction, "bit", False)
    extra, ancillas = on_one_input(oracle, 0x5A5A5, "z"), oracle.ancillas + len(oracle.inputs)
    mutant = replace(oracle, gates=oracle.gates + extra, ancillas=ancillas)
    assert not is_right_on(mutant, [0x5A5A5])
    assert is_right_on(mutant, [0x5A5A4])
    assert replace(mutant, gates=extra + mutant.gates).verify().proved


def flipped_on(model, needle):
    builder = NetlistBuilder(len(model.inputs))
    (root,) = builder.include(model.netlist, builder.inputs)
    cube = builder.all_of([each ^ (~needle >> at & 1) for at, each in enumerate(builder.inputs)])
    return replace(model, logic=builder.finish([builder.xor(root, cube)]))


@each_case
def test_a_model_that_differs_on_one_input_is_refuted_there(construction, kind, measure):
    oracle = wide_oracle(construction, kind, measure)
    needle = random.Random(construction).getrandbits(len(oracle.inputs))
    with pytest.raises(xmdd.VerificationError) as caught:
        replace(oracle, model=flipped_on(oracle.model, needle), partial_model=None).verify()
    assert assignment_of(caught.value) == needle


@pytest.mark.parametrize("as_bdd", [False, True])
def test_one_changed_row_of_the_partial_model_matters_only_if_it_is_cared_for(as_bdd):
    oracle = wide_oracle("dont_cares", "bit", False)
    logic = oracle.model.bdd if as_bdd else oracle.model.netlist
    oracle = replace(oracle, model=replace(oracle.model, logic=logic))
    cared, free = 0x35354, 0x35355
    assert replace(oracle, partial_model=flipped_on(oracle.partial_model, free)).verify().proved
    with pytest.raises(xmdd.VerificationError, match="partial model") as caught:
        replace(oracle, partial_model=flipped_on(oracle.partial_model, cared)).verify()
    assert assignment_of(caught.value) == cared


@pytest.mark.parametrize("controls", [0, 1, 3])
def test_a_false_number_of_controls_does_not_hide_a_control_that_is_ignored(controls):
    oracle = wide_oracle("controls", "bit", False)
    gates = [g._replace(qubits=tuple(q or 1 for q in g.qubits)) for g in oracle.gates]
    gates = [g if len(set(g.qubits)) > 2 or g.name != "rccx" else as_copy(g) for g in gates]
    with pytest.raises(xmdd.VerificationError):
        replace(oracle, gates=tuple(gates), controls=controls).verify()


def as_copy(gate):
    return gate._replace(name="cx", qubits=gate.qubits[1:])
