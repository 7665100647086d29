from dataclasses import replace
from random import Random

import pytest

import xmdd
from tests.functions import is_oracle, model_of
from tests.verify.mutants import inverse
from xmdd.bdd.tables import variable_table
from xmdd.circuit.block import Specification
from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Gate
from xmdd.circuit.signature import Signature
from xmdd.verify.simulation.parallel import simulate_patterns
from xmdd.verify.simulation.sparse import simulate_sparse
from xmdd.verify.specification import OutOfRoomError


def by_patterns(circuit, specification):
    simulate_patterns(circuit, specification, [variable_table(at, 3) for at in range(3)], 3)


def by_amplitudes(circuit, specification):
    simulate_sparse(circuit, specification, list(range(8)))


def disguised(gates, rng):
    """The gates inside random ones and their mirror image, with one of all these moved."""
    half = [
        Gate(name, tuple(rng.sample(range(5), GATES[name].arity)))
        for name in rng.choices(
            ["h", "h", "h", "s", "t", "x", "cx", "cx", "cz"], k=rng.randint(1, 9)
        )
    ]
    result = [*half, *map(inverse, half[::-1]), *gates]
    place = rng.randrange(2 * len(half))
    result.insert(place + rng.randrange(3), result.pop(place))
    return tuple(result)


@pytest.mark.parametrize("simulator", [by_patterns, by_amplitudes])
@pytest.mark.parametrize(("kind", "table"), [("bit", [0, 0, 1, 0]), ("phase", [0] * 7 + [1])])
def test_a_simulator_agrees_with_the_tests_own(simulator, kind, table):
    oracle = xmdd.synthesize(model_of(table), kind, "any", measure=True).clifford_t()
    specification = Specification(oracle.model, Signature.of(kind, len(oracle.inputs), 1))
    rng, verdicts = Random(0), []
    for _ in range(120):
        other = replace(oracle, gates=disguised(oracle.gates, rng), ancillas=2)
        try:
            simulator(other.circuit, specification)
        except OutOfRoomError:
            continue
        except xmdd.VerificationError:
            verdicts.append(False)
        else:
            verdicts.append(True)
        assert verdicts[-1] == is_oracle(other, table)
    assert min(verdicts.count(True), verdicts.count(False)) >= 5


def test_a_measurement_that_reads_an_input_is_a_fault():
    oracle = xmdd.synthesize(xmdd.from_expression("a & b & c"), "phase").clifford_t()
    with pytest.raises(xmdd.VerificationError, match="depends on a measurement"):
        replace(oracle, gates=(*oracle.gates, Gate("measure", (0,), 0))).verify()
