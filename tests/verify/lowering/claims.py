"""Short ways to write gates, and a judge of certificates that shares no code with the checker."""

from itertools import product

from tests.functions import are_close, random_state, simulate
from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes.lowering import lower
from xmdd.verify.lowering import rebuilt

UNITARY = ["x", "z", "h", "s", "sdg", "t", "tdg", "cx", "cz"]


def gates(text):
    """Gates from a text such as "h 0, measure 0 ?0, cz 1 2 ?0", where ? marks the bit."""
    found = []
    for step in filter(None, text.split(",")):
        name, *words = step.split()
        bit = int(words.pop()[1:]) if words[-1].startswith("?") else None
        found.append(Gate(name, tuple(map(int, words)), bit))
    return tuple(found)


def random_gates(rng, count, qubits=3, names=UNITARY):
    chosen = rng.choices(names, k=count)
    return tuple(Gate(name, tuple(rng.sample(range(qubits), GATES[name].arity))) for name in chosen)


def checked(old, *certificates, qubits=4, seconds=60):
    """The gates that the checker rebuilds from these, or None if it refuses."""
    return rebuilt(Circuit(tuple(old), (), (), qubits), certificates, seconds)


def act_alike(old, new, qubits=3):
    """Whether two circuits take a random state to the same one, whatever is measured."""
    old, new, state = lower(old), lower(new), random_state(1 << qubits, 1 << qubits)
    bits = Circuit((*old, *new), (), (), qubits).bits
    return all(
        are_close(simulate(old, state, ones.__getitem__), simulate(new, state, ones.__getitem__))
        for ones in product((0, 1), repeat=bits)
    )
