"""Completions by linear algebra: each free row is one equation fewer, and so fewer products."""

from collections.abc import Iterator, Sequence
from random import Random

from xmdd.bdd.tables import variable_table
from xmdd.circuit.builder import ONE, qubits_of, wire
from xmdd.circuit.gadgets.shared_control import quadratic_pairs
from xmdd.circuit.signature import Signature
from xmdd.gf2 import Span, bits, ones, total
from xmdd.netlist.graph import Netlist, NetlistBuilder
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.dense.layout import VariableSplit
from xmdd.synthesis.dense.schedule import toffoli_schedule
from xmdd.synthesis.dense.shortlist import shortlist
from xmdd.synthesis.dont_cares.tables import PartialTable

_WIDTHS = range(5, 13)
"""Fewer inputs leave little to fit, and with more an elimination takes seconds."""
_MOST_OUTPUTS = 8
"""Each has its own system of equations. Many share their monomials, which costs less."""
_WIRES_PER_OPERAND = 3
"""Products of single wires repeat one another, and long parities cost CX gates."""


def on_short_walks(
    tables: Sequence[PartialTable], signature: Signature, budget: Budget
) -> Iterator[list[int]]:
    """Tables that the first steps of a schedule reach, for the layout that the budget will get."""
    width, is_phase = len(signature.inputs), signature.is_phase
    if width not in _WIDTHS or len(tables) > _MOST_OUTPUTS:
        return
    outputs = 1 if is_phase else len(tables)
    found = shortlist(width, outputs, is_phase, budget.measure, "t")
    fitting = [each for each in found if budget.limit is None or each[1].ancillas <= budget.limit]
    if budget.ancillas == "auto":
        fitting.sort(key=lambda each: -each[1].t * (width + outputs + each[1].ancillas))
    # A front has every budget, and its tight end gains the most.
    for layout, _ in fitting[-1:] + fitting[1:3] * budget.whole_front:
        basis = _basis(layout, width)
        yield [_fitted(table, basis) for table in tables]


def _basis(layout: VariableSplit, width: int) -> list[int]:
    """What the layout reaches, step by step. Each value of the top variables has its own copy."""
    shifts = range(0, 1 << width, 1 << layout.walked)
    products = toffoli_schedule(layout.walked, layout.extra).basis
    return [product << shift for product in products for shift in shifts]


def _fitted(table: PartialTable, basis: list[int]) -> int:
    span = Span()
    for vector in basis:
        span.add(vector & table.cares, vector)
    left, fitted = span.reduce(table.values)
    return table.values if left else fitted


def as_quadratic_form(
    tables: Sequence[PartialTable], width: int, budget: Budget
) -> Iterator[Netlist]:
    """A netlist of random ANDs, and on top of them one quadratic form for each output.

    On w wires a form has w^2 / 2 coefficients, and takes w / 2 ANDs.
    """
    if width not in _WIDTHS or len(tables) > _MOST_OUTPUTS:
        return
    rng, builder = Random(0), NetlistBuilder(width)
    wires = [(1, ones(1 << width))]
    pairs: list[tuple[int, int]] = [(0, 0)]
    spans = {table.cares: Span() for table in tables}
    for cares, span in spans.items():
        span.add(cares, 1)

    def add_wire(literal: int, values: int) -> None:
        for place, (_, other) in enumerate(wires):
            for cares, span in spans.items():
                span.add(values & other & cares, 1 << len(pairs))
            pairs.append((len(wires), place))
        wires.append((literal, values))

    for position in range(width):
        add_wire(builder.input(position), variable_table(position, width))
    while any(spans[cares].reduce(values)[0] for values, cares in tables):
        if budget.limit is not None and len(wires) > 1 + width + budget.limit:
            return
        a, b = (rng.sample(wires, _WIRES_PER_OPERAND) for _ in range(2))
        literals = [builder.parity_of(literal for literal, _ in side) for side in (a, b)]
        values = [total(each for _, each in side) for side in (a, b)]
        add_wire(builder.both(*literals), values[0] & values[1])
    chosen = [[pairs[at] for at in bits(spans[cares].reduce(each)[1])] for each, cares in tables]
    yield builder.finish(_form(builder, [each for each, _ in wires], terms) for terms in chosen)


def _form(builder: NetlistBuilder, wires: list[int], terms: list[tuple[int, int]]) -> int:
    """The sum of products of two wires, in its normal form. Wire 0 is the constant 1."""

    def literal(parity: int) -> int:
        return builder.parity_of(wires[each] for each in qubits_of(parity)) ^ parity & ONE

    neighbours, linear = dict.fromkeys(range(1, len(wires)), 0), 0
    for a, b in terms:
        if b:
            neighbours[a] ^= wire(b)
            neighbours[b] ^= wire(a)
        else:
            linear ^= wire(a)
    products, rest = quadratic_pairs(neighbours)
    ands = [builder.both(literal(a), literal(b)) for a, b in products]
    return builder.parity_of([*ands, literal(linear ^ rest)])
