"""The symbolic run in each algebra, on circuits that are small enough to simulate in full."""

from dataclasses import replace
from math import inf
from random import Random

import pytest

import xmdd
from tests.functions import is_oracle, model_of, random_table
from tests.verify.mutants import inverse, mutants
from xmdd.circuit.block import Specification
from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Circuit, Gate, check_gates
from xmdd.circuit.signature import Signature
from xmdd.verify.logic import polynomials
from xmdd.verify.logic.algebra import DecisionDiagrams, TruthTables
from xmdd.verify.logic.hashed_ands import HashedAnds
from xmdd.verify.logic.symbolic_run import SymbolicRun
from xmdd.verify.specification import OutOfRoomError

ALGEBRAS = {
    "tables": TruthTables,
    "bdds": lambda width: DecisionDiagrams(range(width)[::-1], inf),
    "hashed": lambda width: HashedAnds(width, inf),
}
each_algebra = pytest.mark.parametrize("algebra", ALGEBRAS)


def verdict(circuit, model, algebra):
    """True if the circuit is proved, False if it is refuted, and None if neither."""
    kind, width = "bit" if circuit.outputs else "phase", len(model.inputs)
    specification = Specification(model, Signature.of(kind, width, len(model.outputs)))
    algebra = ALGEBRAS[algebra](width)
    try:
        check_gates(circuit)
        results = algebra.outputs_of(model.netlist)
        SymbolicRun(circuit, specification, algebra).prove(results, inf)
        algebra.conclude()
    except xmdd.VerificationError:
        return False
    except (OutOfRoomError, xmdd.InputError):
        return None
    return True


def circuit_of(text, ancillas=0):
    """A phase oracle on a, b and c. A step such as `cz 0 1 ?0` ends with its classical bit."""
    gates = []
    for step in text.split(","):
        gate, _, bit = step.partition("?")
        name, *qubits = gate.split()
        gates.append(Gate(name, tuple(map(int, qubits)), int(bit) if bit else None))
    return Circuit(tuple(gates), tuple("abc"), (), ancillas)


@each_algebra
@pytest.mark.parametrize(
    ("text", "function", "expected"),
    [
        ("t 0, t 0, s 0", "a", True),
        ("t 0, t 0, sdg 0", "a", False),
        ("t 0, t 1, cx 0 1, tdg 1, cx 0 1, t 0, t 1, cx 0 1, tdg 1, cx 0 1", "a & b", True),
        ("t 0, t 1, cx 0 1, tdg 1, cx 0 1", "a & b", False),
        ("h 3, cz 0 3, h 3, cz 3 1, cx 0 3", "a & b", True),
        ("h 0, x 0, h 0", "a", True),
        ("h 0", "0", None),
        ("h 0, t 0, h 0", "0", None),
        ("h 0, cx 0 1, h 0", "0", None),
        ("and 0 1 3, cz 3 2, unand 0 1 3", "a & b & c", True),
        ("and 0 1 3, cz 3 2, unand 0 2 3", "a & b & c", False),
        ("cx 2 3, and 0 1 3, unand 0 1 3, cx 2 3", "0", False),
        ("rccx 0 1 2, rccx 0 1 2", "0", True),
        ("rccx 0 1 2, rccx 1 0 2", "0", False),
        ("ccx 0 1 3, h 3, measure 3 ?0, cz 0 1 ?0, x 3 ?0", "0", True),
        ("ccx 0 1 3, h 3, measure 3 ?0, cz 0 2 ?0, x 3 ?0", "0", False),
        ("ccx 0 1 3, h 3, measure 3 ?0, cz 0 1 ?0", "0", None),
        ("cx 0 3, measure 3 ?0, x 3 ?0", "0", None),
        ("borrow 2, cz 2 1, cx 0 2, cz 2 1, cx 0 2, release 2", "a & b", True),
        ("borrow 2, cx 0 2, cz 2 1, cx 0 2, release 2", "a & b", None),
        ("borrow 2, cx 0 2, release 2", "0", None),
        ("borrow 2, cx 2 3, release 2, cx 2 3", "0", None),
        ("borrow 3, and 0 1 3, unand 0 1 3, release 3", "0", None),
        ("h 2, borrow 2, h 2, release 2", "0", None),
        ("borrow 2, cx 2 3, h 3, release 2, h 3", "0", None),
    ],
)
def test_a_short_circuit_gets_its_verdict(text, function, expected, algebra):
    model = xmdd.from_expression(function, inputs=list("abc"))
    assert verdict(circuit_of(text, ancillas=1), model, algebra) is expected


@pytest.mark.parametrize("strategy", ["paper", "walk", "flow", "network", "netlist"])
@pytest.mark.parametrize(("kind", "measure"), [("bit", False), ("phase", True)])
def test_no_algebra_proves_a_wrong_mutant(strategy, kind, measure):
    table = random_table(1, 4, outputs=2)
    oracle = xmdd.synthesize(model_of(table, 2), kind, "any", measure, strategy=strategy)
    for mutant in (oracle, *mutants(oracle, 24)):
        verdicts = [verdict(mutant.circuit, oracle.model, algebra) for algebra in ALGEBRAS]
        assert True not in verdicts or is_oracle(mutant, table, samples=64)
        assert mutant is not oracle or verdicts == [True] * 3


def nearly_nothing(rng, qubits=4):
    """Random gates and their mirror image, between which one more gate may stand."""
    names = ["x", "z", "s", "t", "tdg", "t", "cx", "cx", "cx", "cz", "ccx", "ccz", "rccx", "h"]
    names += ["borrow"] * (rng.random() < 0.3)
    half = [
        Gate(name, tuple(rng.sample(range(qubits), GATES[name].arity)))
        for name in rng.choices(names, k=rng.randint(2, 9))
    ]
    gates = [*half, *half[-1:] * rng.randrange(2), *map(inverse, half[::-1])]
    gates.insert(rng.randrange(len(gates)), gates.pop(rng.randrange(len(gates))))
    return tuple(gates)


def test_no_algebra_misjudges_random_gates():
    rng, table = Random(0), [0] * 8
    nothing = replace(xmdd.synthesize(model_of(table), "phase"), ancillas=1)
    seen = set()
    for _ in range(400):
        oracle = replace(nothing, gates=nearly_nothing(rng))
        verdicts = {verdict(oracle.circuit, oracle.model, algebra) for algebra in ALGEBRAS}
        assert verdicts == {None} or verdicts - {None} == {is_oracle(oracle, table)}
        seen |= verdicts
    assert seen == {True, False, None}


@pytest.mark.parametrize("gate", ["rccx", "ccx"])
def test_a_product_of_too_many_terms_is_given_up(gate, monkeypatch):
    circuit = circuit_of(f"{gate} 0 1 2, {gate} 0 1 2")
    model = xmdd.from_expression("0", inputs=list("abc"))
    assert verdict(circuit, model, "tables")
    monkeypatch.setattr(polynomials, "_MOST_TERMS", 0)
    assert verdict(circuit, model, "tables") is None
