"""Tables that are quadratic forms. They need no Toffoli: 4 T for each pair of their normal form."""

from itertools import combinations

from xmdd.bdd.tables import algebraic_normal_form
from xmdd.circuit.builder import Builder, wire
from xmdd.synthesis.dense.table import Tables, write_quadratic
from xmdd.synthesis.task import Control

_Form = tuple[Control, int, dict[int, int]]
"""A control, an affine parity, and each qubit's neighbours in a quadratic form."""


def quadratic_forms(tables: Tables, qubits: list[int]) -> list[_Form] | None:
    """The tables as quadratic forms, if they all are."""
    forms, width = [], len(qubits)
    for control, table in tables:
        table = algebraic_normal_form(table, width)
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
        forms.append((control, affine, neighbours))
    return forms


def write_forms(forms: list[_Form], builder: Builder) -> None:
    for control, affine, neighbours in forms:
        builder.phase(affine, control)
        write_quadratic(builder, control, neighbours)
