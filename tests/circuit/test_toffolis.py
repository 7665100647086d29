import random
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xmdd
from tests.backends.circuits import unitary
from xmdd.circuit.builder import wire
from xmdd.circuit.emitter import Emitter
from xmdd.circuit.gadgets.shared_control import SharedControl
from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes.ccz_recovery import recover_cczs

QUBITS = 5
NAMES = ["t", "tdg", "cx"] * 6 + ["x", "s", "cz", "ccx", "ccx", "h"]


def matrix(gates):
    return unitary(Circuit(tuple(gates), (), (), QUBITS))


def random_gates(rng, names, count):
    chosen = rng.choices(names, k=count)
    return [Gate(name, tuple(rng.sample(range(QUBITS), GATES[name].arity))) for name in chosen]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.integers(0, 10**6))
def test_recovery_keeps_the_unitary_of_any_circuit(seed):
    rng = random.Random(seed)
    gates = random_gates(rng, NAMES, 60)
    for toffoli in random_gates(rng, ["ccx"], 4):
        gates += [toffoli, *random_gates(rng, ["t", "cx", "x"], rng.randrange(3)), toffoli]
        gates += random_gates(rng, ["t", "cx"], 10)
    assert abs(matrix(recover_cczs(gates, QUBITS)) - matrix(gates)).max() < 1e-9


@pytest.mark.parametrize("products", [1, 2, 7])
def test_a_run_with_a_shared_control_becomes_one_ccz_for_each_product(products):
    builder = Emitter(1 + 2 * products, measure=False)
    run = SharedControl(builder, 0)
    run.apply((wire(2 * at + 1), wire(2 * at + 2)) for at in range(products))
    run.close()
    counts = Counter(gate.name for gate in recover_cczs(builder.gates, builder.peak))
    assert (counts["ccz"], counts["t"], counts["tdg"]) == (products, 0, 0)


@pytest.mark.parametrize("strategy", ["paper", "walk", "flow", "network", "netlist"])
@pytest.mark.parametrize("kind", ["bit", "phase"])
@pytest.mark.parametrize(("ancillas", "measure"), [(2, False), ("any", False), ("any", True)])
def test_the_toffoli_level_of_every_strategy_is_the_oracle_with_no_t(
    strategy, kind, ancillas, measure
):
    rng = random.Random(strategy)
    model = xmdd.from_truth_table([rng.getrandbits(2) for _ in range(32)])
    try:
        oracle = xmdd.synthesize(model, kind, ancillas, measure, strategy=strategy)
    except xmdd.BudgetError as refusal:
        oracle = xmdd.synthesize(model, kind, refusal.enough, measure, strategy=strategy)
    level = oracle.toffoli_level()
    assert level.verify().proved
    assert not any(gate.name.startswith(("t", "rccx")) for gate in level.gates)
    assert 0 < oracle.toffolis <= oracle.cost.t


def test_a_lowered_oracle_keeps_its_toffoli_level():
    oracle = xmdd.synthesize(xmdd.from_truth_table(0x2265B1F5, n=5), strategy="paper")
    assert oracle.clifford_t().toffoli_level() == oracle.toffoli_level()
    pytest.importorskip("pyzx")
    assert oracle.optimize(effort=0.01).toffoli_level() == oracle.toffoli_level()


def test_gates_with_no_toffolis_behind_them_stay_exact():
    lowered = xmdd.synthesize(xmdd.from_expression("a & b & c")).clifford_t()
    assert replace(lowered, lowered_from=None).toffoli_level().verify().proved
