"""Qrisp, with its Gidney adders and measured ANDs. Its default Fourier adder needs rotations."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import qrisp

from benchmarks.peers import Attempt, PlainGate
from benchmarks.peers.circuits import placed

_MARKER = 0.123
_SPELLED = {"t_dg": ["tdg"], "s_dg": ["sdg"], "sx": ["h", "s", "h"], "sx_dg": ["h", "sdg", "h"]}


def factoring(bits: int, number: int) -> Iterator[Attempt]:
    x, y, row, product = (qrisp.QuantumFloat(size) for size in (bits, bits, bits, 2 * bits))

    def load(place: int, targets: list[Any], method: str) -> None:
        for factor, target in zip(y[:], targets, strict=True):
            qrisp.mcx([x[place], factor], target, method=method)

    def multiply() -> None:
        load(0, product[:bits], "gidney")
        for place in range(1, bits):
            load(place, row[:], "gidney")
            qrisp.gidney_adder(row, product[place : place + bits + 1])
            load(place, row[:], "gidney_inv")

    yield _oracle([x, y], multiply, product[:], number, [row, product])


def sum_below(bits: int) -> Iterator[Attempt]:
    x, y, z, top = (qrisp.QuantumFloat(size) for size in (bits, bits, bits, 1))
    flag = qrisp.QuantumBool()

    def carry_out() -> None:
        # z + ~s carries just where s < z.
        qrisp.gidney_adder(x, [*y[:], top[0]])
        qrisp.x(y)
        qrisp.gidney_adder(y, [*z[:], flag[0]])

    yield _oracle([x, y, z], carry_out, [flag[0], top[0]], 1, [top, flag])


def subset_sum(weights: list[int], goal: int) -> Iterator[Attempt]:
    items, total = (
        qrisp.QuantumVariable(len(weights)),
        qrisp.QuantumFloat(sum(weights).bit_length()),
    )

    def add_up() -> None:
        most = 0
        for weight, item in sorted(zip(weights, items[:], strict=True), key=lambda pair: pair[0]):
            most += weight
            with qrisp.control(item):
                qrisp.gidney_adder(weight, total[: most.bit_length()])

    yield _oracle([items], add_up, total[:], goal, [total])


def colouring(nodes: int, edges: list[Any], banned: list[Any]) -> Iterator[Attempt]:
    colours = [qrisp.QuantumFloat(2) for _ in range(nodes)]
    faults = qrisp.QuantumVariable(len(edges) + len(banned))

    def find_faults() -> None:
        for (a, b), fault in zip(edges, faults[:], strict=False):
            with qrisp.conjugate(qrisp.cx)(colours[a], colours[b]):
                qrisp.mcx(colours[b], fault, ctrl_state=0, method="gidney")
        for (node, colour), fault in zip(banned, faults[len(edges) :], strict=True):
            qrisp.mcx(colours[node], fault, ctrl_state=colour, method="gidney")

    yield _oracle(colours, find_faults, faults[:], 0, [faults])


def cnf(variables: int, clauses: list[list[int]]) -> Iterator[Attempt]:
    x = qrisp.QuantumVariable(variables)
    steps = qrisp.QuantumVariable(sum(len(clause) - 1 for clause in clauses))
    free = iter(steps[:])
    chains = [[next(free) for _ in clause[1:]] for clause in clauses]

    def find_faults() -> None:
        for (first, *others), chain in zip(clauses, chains, strict=True):
            so_far, state = x[abs(first) - 1], str(int(first < 0))
            for literal, target in zip(others, chain, strict=True):
                controls, state = [so_far, x[abs(literal) - 1]], state + str(int(literal < 0))
                qrisp.mcx(controls, target, ctrl_state=state, method="gidney")
                so_far, state = target, "1"

    yield _oracle([x], find_faults, [chain[-1] for chain in chains], 0, [steps])


def key_search(plain: list[int], rounds: int, cipher: list[int]) -> Iterator[Attempt]:
    keys, block = [qrisp.QuantumFloat(8) for _ in range(2)], qrisp.QuantumVariable(16)
    states = [(block[:8], block[8:])]
    for _ in range(rounds):
        x, y = states[-1]
        states.append((x[3:] + x[:3], y[6:] + y[:6]))

    def flip(qubits: list[Any], constant: int) -> None:
        for place, qubit in enumerate(qubits):
            if constant >> place & 1:
                qrisp.x(qubit)

    def encrypt() -> None:
        flip(block[:], plain[0] | plain[1] << 8)
        for turn, (x, y) in enumerate(states[1:]):
            qrisp.gidney_adder(states[turn][1], x)
            qrisp.cx(keys[turn % 2][:], x)
            flip(x, turn)
            qrisp.cx(x, y)

    yield _oracle(
        keys, encrypt, [*states[-1][0], *states[-1][1]], cipher[0] | cipher[1] << 8, [block]
    )


def _oracle(
    inputs: list[Any],
    compute: Callable[[], None],
    tested: list[Any],
    value: int,
    scratch: list[Any],
) -> Attempt:
    """Compute, test some qubits for a value by a chain of measured ANDs, and uncompute."""
    result, chain = qrisp.QuantumBool(), qrisp.QuantumVariable(max(len(tested) - 1, 1))
    qrisp.merge(*inputs, *scratch, result, chain)

    def compute_and_test() -> None:
        compute()
        so_far, state = tested[0], str(value & 1)
        for place, qubit in enumerate(tested[1:], 1):
            state += str(value >> place & 1)
            qrisp.mcx([so_far, qubit], chain[place - 1], ctrl_state=state, method="gidney")
            so_far, state = chain[place - 1], "1"

    # The compiler uses a qubit as scratch until its first gate. These are left out of the count.
    ports = [qubit for each in (*inputs, result) for qubit in each[:]]
    for a, b in pairwise([*ports, *ports[-2::-1], *ports[1:]]):
        qrisp.cz(a, b)
        qrisp.ry(_MARKER, b)
    compute_and_test()
    qrisp.cx(chain[-1] if tested[1:] else tested[0], result)
    with qrisp.invert():
        compute_and_test()
    for each in (chain, *scratch):
        each.delete()
    circuit = result.qs.compile(compile_mcm=True)
    circuit.data = [step for step in circuit.data if step.op.name not in ("cz", "ry")]
    return placed(list(_plain_gates(circuit.transpile())), [each.identifier for each in ports])


def _plain_gates(circuit: Any) -> Iterator[PlainGate]:
    measured = 0
    bits: dict[str, int] = {}
    for step in circuit.data:
        name, qubits = step.op.name, [qubit.identifier for qubit in step.qubits]
        if name == "measure":
            bits[qubits[0]] = bits[step.clbits[0].identifier] = measured
            yield name, qubits, measured
            measured += 1
        elif name == "reset":
            yield "x", qubits, bits[qubits[0]]
        elif name.startswith("c_if_"):
            yield name.removeprefix("c_if_"), qubits, bits[step.clbits[0].identifier]
        elif not name.startswith("qb_"):
            yield from ((each, qubits, None) for each in _SPELLED.get(name, [name]))
