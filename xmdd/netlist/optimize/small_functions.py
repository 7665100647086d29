"""Circuits of the fewest ANDs for the functions of four inputs, found when first needed.

These functions fall into eight affine classes. Each needs one AND less than its degree, but for
that of ab ^ cd, which needs two (Turan and Peralta). Six classes are decision lists over parities
of the inputs, and the other two are once they are given one product.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from xmdd.bdd.tables import variable_table
from xmdd.gf2 import bits, total
from xmdd.netlist.optimize.decision_lists import DecisionList, build_parity, decision_list
from xmdd.netlist.optimize.graph import EditableGraph

INPUTS = 4
ONES = (1 << (1 << INPUTS)) - 1
VARIABLES = tuple(variable_table(each, INPUTS) for each in range(INPUTS))
_DIVISORS = (ONES, *VARIABLES)
_PARITIES = [
    (parity, total(_DIVISORS[each] for each in bits(parity)))
    for parity in sorted(range(2, 2 << INPUTS, 2), key=int.bit_count)
]
_BENT_WEIGHTS = (6, 10)
"""The numbers of ones that ab ^ cd and its class have. No other quadratic function has them."""


class SmallCircuit(NamedTuple):
    """A decision list over the constant, the inputs and, if there are factors, their product."""

    factors: tuple[int, ...]
    rest: DecisionList

    def build(self, graph: EditableGraph, leaves: Sequence[int]) -> int:
        """Add its nodes to `graph` on trial, above the signals `leaves`, and return its literal."""
        literals = [1, *(2 * leaf for leaf in leaves), *[0] * (INPUTS - len(leaves))]
        if self.factors:
            a, b = (build_parity(graph, [literals[i] for i in bits(each)]) for each in self.factors)
            literals.append(graph.both(a, b))
        return self.rest.build(graph, literals)


@cache
def least_ands(table: int) -> int:
    """The fewest ANDs that compute a truth table of four inputs: its multiplicative complexity.

    >>> a, b, c, d = VARIABLES
    >>> least_ands(a & b | a & c | b & c), least_ands(a & b ^ c & d), least_ands(a & b | c & d)
    (1, 2, 3)
    """
    monomials = table
    for position, variable in enumerate(VARIABLES):
        monomials ^= (monomials & ~variable) << (1 << position)
    degree = max((monomial.bit_count() for monomial in bits(monomials)), default=0)
    return 2 if degree == 2 and table.bit_count() in _BENT_WEIGHTS else max(degree - 1, 0)


@cache
def best_circuit(table: int) -> SmallCircuit:
    """A circuit of `least_ands(table)` ANDs and few XORs."""
    ands = least_ands(table)
    if plain := decision_list(table, _DIVISORS, _PARITIES, ands):
        return SmallCircuit((), plain)
    signed = [(parity ^ sign, each ^ ONES * sign) for parity, each in _PARITIES for sign in (0, 1)]
    pairs = sorted(combinations(signed, 2), key=lambda pair: sum(p.bit_count() for p, _ in pair))
    for (a, first), (b, second) in pairs:
        product = first & second
        if least_ands(table ^ product) < ands or table & product in (0, product):
            tests = [(2 << INPUTS, product), *_PARITIES]
            if rest := decision_list(table, (*_DIVISORS, product), tests, ands - 1):
                return SmallCircuit((a, b), rest)
    raise AssertionError(f"no circuit of {ands} ANDs for {table:#06x}")
