"""Functions for the tests, and a simulator that shares no code with the product."""

import cmath
import random
from collections import defaultdict

from hypothesis import strategies as st

import xmdd

TURNS = {"t": 1, "s": 2, "z": 4, "cz": 4, "sdg": 6, "tdg": 7}


def random_table(seed, n, outputs=1):
    rng = random.Random(seed)
    return [rng.getrandbits(outputs) for _ in range(2**n)]


def model_of(table, outputs=1):
    return xmdd.from_truth_table(table, outputs=[f"f{j}" for j in range(outputs)])


def three_cnf(seed, variables, clauses):
    rng = random.Random(seed)
    chosen = (rng.sample(range(variables), 3) for _ in range(clauses))
    texts = (" | ".join(f"{rng.choice(['', '~'])}v{i}" for i in each) for each in chosen)
    return xmdd.from_expression(" & ".join(f"({text})" for text in texts))


@st.composite
def structured_tables(draw, n, outputs):
    """The table of a small random circuit, which has symmetries that random tables lack."""
    signals = [[k >> i & 1 for k in range(2**n)] for i in range(n)] + [[1] * 2**n]
    for _ in range(draw(st.integers(0, 3 * n))):
        a, b = draw(st.sampled_from(signals[-4:])), draw(st.sampled_from(signals))
        gate = draw(st.sampled_from([0b1000, 0b1110, 0b0110, 0b0010, 0b1001]))
        signals.append([gate >> 2 * x + y & 1 for x, y in zip(a, b, strict=True)])
    picked = (signals * outputs)[-outputs:]
    return [sum(signal[k] << j for j, signal in enumerate(picked)) for k in range(2**n)]


@st.composite
def tables(draw, most_inputs, most_outputs=1):
    """A random or a structured table, with its number of outputs."""
    n, outputs = draw(st.integers(0, most_inputs)), draw(st.integers(1, most_outputs))
    if draw(st.booleans()):
        return random_table(draw(st.integers(0, 2**32)), n, outputs), outputs
    return draw(structured_tables(n, outputs)), outputs


def simulate(gates, state, outcome=lambda bit: 0):
    """Run Clifford+T gates on a dict of amplitudes. Each measurement must be a fair coin."""
    for name, qubits, bit in gates:
        *controls, target = (1 << qubit for qubit in qubits)
        if bit is not None and name != "measure" and not outcome(bit):
            continue
        result = defaultdict(complex)
        for basis, amplitude in state.items():
            is_one, is_on = bool(basis & target), all(basis & control for control in controls)
            if name == "measure":
                result[basis] += amplitude * 2**0.5 * (is_one == outcome(bit))
            elif name == "h":
                result[basis & ~target] += amplitude / 2**0.5
                result[basis | target] += amplitude / 2**0.5 * (-1) ** is_one
            elif name in ("x", "cx"):
                result[basis ^ target * is_on] = amplitude
            else:
                turn = TURNS[name] * is_one * is_on
                result[basis] = amplitude * cmath.exp(1j * cmath.pi * turn / 4)
        state = {basis: amplitude for basis, amplitude in result.items() if abs(amplitude) > 1e-9}
    return state


def are_close(state, other):
    return all(abs(state.get(b, 0) - other.get(b, 0)) < 1e-6 for b in {*state, *other})


def random_state(size, samples, seed=0):
    rng = random.Random(seed)
    chosen = range(size) if size <= samples else [rng.randrange(size) for _ in range(samples)]
    return {basis: complex(1 + rng.random(), rng.random()) for basis in chosen}


def is_oracle(oracle, table, samples=16):
    """Whether the lowered circuit maps a superposition as the table says, whatever is measured."""
    size, gates = len(table), oracle.clifford_t().gates
    if oracle.kind == "bit":
        state = random_state(size << len(oracle.outputs), samples)
        expected = {b ^ table[b % size] * size: a for b, a in state.items()}
    else:
        state = random_state(size, samples)
        expected = {b: a * (-1) ** table[b].bit_count() for b, a in state.items()}
    outcomes = [lambda bit: bit % 2]
    if oracle.cost.measurements:
        outcomes.append(lambda bit: 1 - bit % 2)
    return all(are_close(simulate(gates, state, outcome), expected) for outcome in outcomes)
