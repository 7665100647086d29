"""Qiskit's own library: its adders, its weighted sum, its AND and OR gates, and its oracle gate."""

from collections.abc import Iterator, Sequence
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit.library import OrGate, WeightedSumGate
from qiskit.synthesis import (
    adder_ripple_c04,
    multiplier_cumulative_h18,
    synth_weighted_sum_carry,
)

from benchmarks.peers import Attempt, qiskit_oracles
from benchmarks.peers.circuits import transpiled
from benchmarks.peers.expressions import nested, values_of


def factoring(bits: int, number: int) -> Iterator[Attempt]:
    multiplier = multiplier_cumulative_h18(bits)
    yield _oracle(multiplier, 2 * bits, range(2 * bits, 4 * bits), number)


def sum_below(bits: int) -> Iterator[Attempt]:
    x, y, z = (range(word * bits, (word + 1) * bits) for word in range(3))
    top, flag, helper = range(3 * bits, 3 * bits + 3)
    compute, adder = QuantumCircuit(helper + 1), adder_ripple_c04(bits, kind="half")
    compute.compose(adder, [*x, *y, top, helper], inplace=True)
    compute.x(y)
    compute.compose(adder, [*y, *z, flag, helper], inplace=True)
    yield _oracle(compute, 3 * bits, [flag, top], 1)


def subset_sum(weights: list[int], goal: int) -> Iterator[Attempt]:
    items, compute = len(weights), synth_weighted_sum_carry(WeightedSumGate(len(weights), weights))
    yield _oracle(compute, items, range(items, items + sum(weights).bit_length()), goal)


def colouring(nodes: int, edges: list[Any], banned: list[Any]) -> Iterator[Attempt]:
    faults = range(2 * nodes, 2 * nodes + len(edges) + len(banned))
    compute = QuantumCircuit(faults.stop)
    for (a, b), fault in zip(edges, faults, strict=False):
        first, second = [2 * a, 2 * a + 1], [2 * b, 2 * b + 1]
        compute.cx(first, second)
        _and(compute, second, 0, fault)
        compute.cx(first, second)
    for (node, colour), fault in zip(banned, faults[len(edges) :], strict=True):
        _and(compute, [2 * node, 2 * node + 1], colour, fault)
    yield _oracle(compute, 2 * nodes, faults, 0)


def cnf(variables: int, clauses: list[list[int]]) -> Iterator[Attempt]:
    flags = range(variables, variables + len(clauses))
    compute = QuantumCircuit(flags.stop)
    for clause, flag in zip(clauses, flags, strict=True):
        gate = OrGate(len(clause), [1 if literal > 0 else -1 for literal in clause])
        compute.append(gate, [*(abs(literal) - 1 for literal in clause), flag])
    yield _oracle(compute, variables, flags, (1 << len(flags)) - 1)


def key_search(plain: list[int], rounds: int, cipher: list[int]) -> Iterator[Attempt]:
    x, y, helper = list(range(16, 24)), list(range(24, 32)), 32
    compute = QuantumCircuit(helper + 1)
    _flip(compute, x + y, plain[0] | plain[1] << 8)
    for turn in range(rounds):
        x = x[3:] + x[:3]
        compute.compose(adder_ripple_c04(8, kind="fixed"), [*y, *x, helper], inplace=True)
        compute.cx(range(turn % 2 * 8, turn % 2 * 8 + 8), x)
        _flip(compute, x, turn)
        y = y[6:] + y[:6]
        compute.cx(x, y)
    yield _oracle(compute, 16, x + y, cipher[0] | cipher[1] << 8)


def table(rows: list[int], bits: int) -> Iterator[Attempt]:
    inputs = len(rows).bit_length() - 1
    circuit = QuantumCircuit(inputs + bits)
    for bit in range(bits):
        gate = qiskit_oracles.oracle_gate(nested([row >> bit & 1 for row in rows]), inputs)
        # The transpiler takes two such gates for the same, so each goes in as its definition.
        circuit.compose(gate.definition, [*range(inputs), inputs + bit], inplace=True)
    yield transpiled(circuit, range(circuit.num_qubits))


def function(n: int, table: int, spares: int | str) -> Iterator[Attempt]:
    """With no spare qubit, a wide MCX needs arbitrary rotations, so there is no T count."""
    values = values_of(n, table)
    gate = qiskit_oracles.oracle_gate(nested(values), n)
    circuit = qiskit_oracles.transpiled(gate, n if spares == "n" else int(spares))
    attempt = qiskit_oracles.count(values, circuit)
    yield attempt if spares else attempt._replace(t=None)


def _flip(circuit: Any, qubits: Sequence[int], constant: int) -> None:
    for place, qubit in enumerate(qubits):
        if constant >> place & 1:
            circuit.x(qubit)


def _and(circuit: Any, controls: list[int], value: int, target: int) -> None:
    """The mirror image takes back the relative phase."""
    _flip(circuit, controls, ~value)
    circuit.rccx(*controls, target)
    _flip(circuit, controls, ~value)


def _oracle(compute: Any, inputs: int, tested: Sequence[int], value: int) -> Attempt:
    result = compute.num_qubits
    circuit = QuantumCircuit(result + 1)
    circuit.compose(compute, range(result), inplace=True)
    circuit.mcx(list(tested), result, ctrl_state=value)
    circuit.compose(compute.inverse(), range(result), inplace=True)
    return transpiled(circuit, [*range(inputs), result])
