from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.functions import are_close, random_state, simulate
from xmdd.circuit.builder import NoCircuitError, wire
from xmdd.circuit.cost import count
from xmdd.circuit.emitter import Emitter
from xmdd.circuit.gadgets.multi_control import mcx
from xmdd.circuit.gadgets.shared_control import controlled_pairs, quadratic_pairs
from xmdd.circuit.gates import Circuit
from xmdd.circuit.passes.lowering import lower


def t_count(emitter):
    return count(Circuit(tuple(lower(emitter.gates)), (), (), emitter.peak)).t


@pytest.mark.parametrize("k", range(3, 8))
@pytest.mark.parametrize("help_", ["clean", "measured", "borrowed"])
def test_a_multi_controlled_x_is_exact_at_its_stated_cost(k, help_):
    clean, t = {
        "clean": (1, 8 * k - 9),
        "measured": (k - 1, 4 * k - 4),
        "borrowed": (0, 16 * k - 26),
    }[help_]
    qubits = k + 1 + (help_ == "borrowed")
    emitter = Emitter(qubits, measure=help_ == "measured")
    mcx(emitter, range(k), k, clean)
    state, ones = random_state(2**qubits, 512), 2**k - 1
    expected = {b ^ 2**k * (b & ones == ones): a for b, a in state.items()}
    assert are_close(simulate(lower(emitter.gates), state, lambda bit: 1), expected)
    assert (t_count(emitter), emitter.ancillas) == (t, clean)


def test_three_controls_and_no_spare_qubit_have_no_circuit():
    with pytest.raises(NoCircuitError):
        mcx(Emitter(4, measure=False), range(3), 3)


@given(st.sets(st.sampled_from(list(combinations(range(1, 7), 2))), min_size=1))
def test_a_controlled_quadratic_form_costs_four_t_a_pair_and_three_more(edges):
    neighbours = {q: sum(wire(a + b - q) for a, b in edges if q in (a, b)) for q in range(1, 7)}
    pairs, linear = quadratic_pairs(neighbours)
    emitter = Emitter(7, measure=False)
    emitter.phase(linear, 0)
    controlled_pairs(emitter, 0, pairs)
    state = random_state(128, 128)
    signs = {k: (-1) ** sum(k & k >> a & k >> b & 1 for a, b in edges) for k in state}
    expected = {k: amplitude * signs[k] for k, amplitude in state.items()}
    assert are_close(simulate(lower(emitter.gates), state), expected)
    assert t_count(emitter) == 4 * len(pairs) + 3 <= 15
