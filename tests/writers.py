"""Checks on code that writes to a builder, by a simulator and a truth table."""

from tests.functions import are_close, random_state, simulate
from xmdd.bdd.tables import variable_table
from xmdd.circuit.builder import Tally, estimate_of
from xmdd.circuit.emitter import Emitter
from xmdd.circuit.passes.lowering import lower
from xmdd.circuit.signature import Signature


def table_of(netlist):
    """The outputs for each input, as one number."""
    rows = 1 << netlist.width
    inputs = [variable_table(position, netlist.width) for position in range(netlist.width)]
    columns = netlist.simulate(inputs, (1 << rows) - 1)
    return [sum((each >> k & 1) << j for j, each in enumerate(columns)) for k in range(rows)]


def signature_of(netlist, kind):
    return Signature.of(kind, netlist.width, len(netlist.roots))


def written(write, qubits, measure=False):
    emitter = Emitter(qubits, measure)
    write(emitter)
    return emitter


def is_tallied_exactly(write, qubits, measure=False):
    emitter, tally = written(write, qubits, measure), Tally(qubits, measure)
    write(tally)
    return tally.estimate == estimate_of(emitter.gates, emitter.ancillas)


def classical_run(gates, qubits):
    """Run classical gates on all the states of so many qubits. Return each qubit's truth table."""
    ones = (1 << (1 << qubits)) - 1
    tables = {qubit: variable_table(qubit, qubits) for qubit in range(qubits)}
    for name, (*controls, target), _ in gates:
        assert name.removesuffix("_shallow") in ("x", "cx", "ccx", "rccx", "and", "unand")
        product = ones
        for control in controls:
            product &= tables.get(control, 0)
        assert not name.startswith("and") or not tables.get(target)
        tables[target] = tables.get(target, 0) ^ product
        assert name != "unand" or not tables[target]
    return tables


def meets(emitter, signature, table, samples=16):
    """Whether the lowered gates map a superposition as the table says, whatever is measured."""
    size, gates = len(table), list(lower(emitter.gates))
    state = random_state(1 << signature.qubits, samples)
    if signature.is_phase:
        expected = {b: a * (-1) ** table[b] for b, a in state.items()}
    else:
        expected = {b ^ table[b % size] * size: a for b, a in state.items()}
    outcomes = [lambda bit: bit % 2, lambda bit: 1 - bit % 2][: 1 + emitter.measure]
    return all(are_close(simulate(gates, state, each), expected) for each in outcomes)
