"""Oracles that are too wide to simulate on every input, one for each construction, and faults."""

import random
from dataclasses import replace
from functools import cache

import xmdd
from tests.functions import are_close, simulate
from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Gate, placed

WIDTH = 20
NAMES = [f"x{i}" for i in range(WIDTH)]
HALVES = dict.fromkeys("xy", WIDTH // 2)


def expression(text):
    return xmdd.from_expression(text, inputs=NAMES)


def chain():
    return expression(" & ".join(f"(x{i} | ~x{i + 1} & x{i + 2})" for i in range(0, 18, 2)))


def few_paths():
    cubes = [" & ".join(NAMES[start : start + 6]) for start in (2, 8, 14)]
    return expression(f"x0 & {cubes[0]} | ~x0 & x1 & {cubes[1]} | ~x0 & ~x1 & {cubes[2]}")


def clauses():
    rng = random.Random(1)
    rows = [[rng.choice(["", "~"]) + name for name in rng.sample(NAMES, 3)] for _ in range(16)]
    return expression(" & ".join(f"({' | '.join(row)})" for row in rows))


def adder():
    return xmdd.from_program(lambda x, y: (x + y) % 1024 < (x ^ y >> 1), HALVES)


def comparison():
    return xmdd.from_program(lambda x, y: x + y > 700, HALVES)


def carries():
    return xmdd.from_program(lambda x, y: (x + y) >> 10, HALVES)


def majority():
    return xmdd.from_program(lambda x: x.bit_count() > 10, {"x": WIDTH})


def partial():
    return replace(chain(), dont_cares=expression("x0 ^ x1 | x7 & x19").logic)


NETLIST = {"strategy": "netlist"}
CONSTRUCTIONS = {
    "network": (chain, {"strategy": "network", "ancillas": "any"}),
    "network, checkpoints": (chain, {"strategy": "network", "ancillas": 11}),
    "network, borrowing": (chain, {"strategy": "network", "ancillas": 4}),
    "walk": (few_paths, {"strategy": "walk", "ancillas": 6}),
    "flow": (chain, {"strategy": "flow", "ancillas": "any"}),
    "paper": (few_paths, {"strategy": "paper"}),
    "netlist": (adder, {**NETLIST, "ancillas": "any"}),
    "netlist, pebbled": (adder, {**NETLIST, "ancillas": 9}),
    "netlist, swept": (carries, {**NETLIST, "ancillas": 1}),
    "clauses": (clauses, {**NETLIST, "ancillas": 7}),
    "counter": (majority, {"ancillas": 6}),
    "depth": (adder, {**NETLIST, "ancillas": "any", "objective": "t_depth"}),
    "controls": (comparison, {**NETLIST, "ancillas": "any", "controls": 2}),
    "dont_cares": (partial, {"strategy": "network", "dont_cares": True}),
}


@cache
def wide_oracle(construction, kind, measure):
    make, options = CONSTRUCTIONS[construction]
    return xmdd.synthesize(make(), kind, measure=measure, **options)


def inverse(gate):
    return gate._replace(name=GATES[gate.name].inverse or gate.name)


def mutants(oracle, count, seed=0):
    """Copies with one gate dropped, changed, retargeted or moved. Measurements stay in place."""
    rng = random.Random(len(oracle.gates) + seed)
    for index in range(count):
        gates = list(oracle.gates)
        place = rng.choice([at for at, gate in enumerate(gates) if gate.name != "measure"])
        gate = gates.pop(place)
        if index % 4 == 1 and gate.bit is None:
            names = [n for n in GATES if GATES[n].arity == len(gate.qubits) and n != "measure"]
            names.remove(gate.name)
            gates.insert(place, gate._replace(name=rng.choice(names)))
        elif index % 4 == 2:
            qubits = list(gate.qubits)
            others = [qubit for qubit in range(oracle.circuit.qubits) if qubit not in qubits]
            qubits[rng.randrange(len(qubits))] = rng.choice(others)
            gates.insert(place, gate._replace(qubits=tuple(qubits)))
        elif index % 4 == 3 and gate.bit is None:
            gates.insert(max(place + rng.choice([-1, 1]) * rng.randint(1, 12), 0), gate)
        yield replace(oracle, gates=tuple(gates))


def on_one_input(oracle, assignment, name, *qubits):
    """Gates that apply `name` to a flag and `qubits`, the flag being 1 on `assignment` alone.

    They take one new ancilla for each input but the first.
    """
    width, spare = len(oracle.inputs), oracle.circuit.qubits
    flags = [0, *range(spare, spare + width - 1)]
    compute = [Gate("x", (at,)) for at in range(width) if not assignment >> at & 1]
    compute += [Gate("rccx", (flags[at - 1], at, flags[at])) for at in range(1, width)]
    return (*compute, Gate(name, (flags[-1], *qubits)), *compute[::-1])


def gate_by_gate(oracle):
    """Clifford+T gates with nothing cancelled, so that no ancilla stays in superposition."""
    gates = []
    for bit, gate in enumerate(oracle.gates, oracle.circuit.bits):
        lowering = GATES[gate.name].lowering
        gates += [gate] if lowering is None else placed(lowering, gate.qubits, bit)
    return tuple(gates)


def is_right_on(oracle, assignments):
    """Whether the tests' own simulator finds the gates right on these inputs.

    The targets are tried in |+> and in |->, where they stay definite, and only the phase moves.
    """
    width, gates = len(oracle.inputs), gate_by_gate(oracle)
    targets = range(width, width + len(oracle.circuit.outputs))
    turn = [Gate("h", (qubit,)) for qubit in targets]
    starts = [each | signs << width for each in assignments for signs in range(1 << len(targets))]
    state = {start: 1 + 1j * at for at, start in enumerate(starts)}
    expected = {}
    for start, amplitude in state.items():
        felt = oracle.model.evaluate(start % (1 << width)) & (start >> width if targets else -1)
        expected[start] = amplitude * (-1) ** felt.bit_count()
    outcomes = [lambda bit: bit % 2, lambda bit: 1 - bit % 2]
    return all(
        are_close(simulate([*turn, *gates, *turn], state, outcome), expected)
        for outcome in outcomes
    )
