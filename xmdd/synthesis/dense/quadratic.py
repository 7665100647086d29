"""Tables that are quadratic forms. They need no Toffoli: 4 T for each pair of their normal form."""

from itertools import combinations

from xmdd.bdd.tables import variable_table
from xmdd.circuit.builder import Builder, wire
from xmdd.synthesis.dense.table import Tables, write_quadratic
from xmdd.synthesis.task import Control

_Form = tuple[Control, int, dict[int, int]]
"""A token, an affine parity, and each qubit's neighbours in a quadratic form."""


def quadratic_forms(tables: Tables, qubits: list[int]) -> list[_Form] | None:
    """The tables as quadratic forms, if they all are."""
    forms, width = [], len(qubits)
    for token, table in tables:
        for variable in range(width):
            table ^= table << (1 << variable) & variable_table(variable, width)
        affine = sum(wire(q) for i, q in enumerate(qubits) if table >> (1 << i) & 1) | table & 1
        neighbours = dict.fromkeys(qubits, 0)
        products = 0
        for i, j in combinations(range(width), 2):
            if table & 1 << (1 << i | 1 << j):
                neighbours[qubits[i]] |= wire(qubits[j])
                neighbours[qubits[j]] |= wire(qubits[i])
                products += 1
        if table.bit_count() != affine.bit_count() + products:
            return None
        forms.append((token, affine, neighbours))
    return forms


def write_forms(forms: list[_Form], builder: Builder) -> None:
    for token, affine, neighbours in forms:
        builder.phase(affine, token)
        write_quadratic(builder, token, neighbours)
