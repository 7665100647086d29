"""A table as a netlist of logarithmic AND depth.

Split the inputs in two halves, and make every product within a half from two shorter ones. The
function is then a sum of terms: a product of the upper half times a parity of the lower's products.
"""

from functools import cache

from xmdd.bdd import TRUE, Bdd
from xmdd.bdd.tables import algebraic_normal_form, support_tables
from xmdd.gf2 import bits, field, mask
from xmdd.netlist.graph import Netlist, NetlistBuilder


def by_doubling(bdd: Bdd) -> Netlist:
    """The netlist of a BDD's outputs."""
    builder, inputs = NetlistBuilder(len(bdd.order)), bdd.support()[::-1]

    @cache
    def product(monomial: int) -> int:
        factors = bits(monomial)
        if len(factors) < 2:
            return builder.input(inputs[factors[0]]) if factors else TRUE
        first = mask(factors[: len(factors) // 2])
        return builder.both(product(first), product(monomial ^ first))

    # Each output pays for the upper half, and all share the lower.
    lower = min((len(inputs) + len(bdd.roots).bit_length()) // 2, len(inputs))
    roots = []
    for table in support_tables(bdd):
        monomials, terms = algebraic_normal_form(table, len(inputs)), []
        for start in range(0, 1 << len(inputs), 1 << lower):
            parity = builder.parity_of(map(product, bits(field(monomials, start, 1 << lower))))
            terms.append(builder.both(product(start), parity))
        roots.append(builder.parity_of(terms))
    return builder.finish(roots)
