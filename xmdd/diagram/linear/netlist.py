"""The XOR-AND graph of a chain: one AND for each independent difference on each level."""

from xmdd.bdd import TRUE, Bdd
from xmdd.circuit.builder import qubits_of
from xmdd.diagram.linear.chain import CONSTANT, Basis, Chain, Level
from xmdd.diagram.linear.sifting import sift
from xmdd.gf2 import Span, bits
from xmdd.netlist.graph import Netlist, NetlistBuilder


def to_netlist(bdd: Bdd, work: int) -> Netlist:
    """A netlist of the BDD's outputs with few ANDs, after about `work` steps of linear sifting.

    A step is one row rewritten. With no work, the levels stay as the BDD has them.

    >>> import xmdd
    >>> to_netlist(xmdd.from_expression("a & b | a & c | b & c").bdd, work=100).ands
    1
    """
    basis = Basis.of_bdd(bdd)
    return netlist_of(sift(basis.chain(basis.outputs), work), len(bdd.order))


def netlist_of(chain: Chain, width: int) -> Netlist:
    """The netlist of a chain over `width` inputs. It has at most `chain.ands` ANDs."""
    builder = NetlistBuilder(width)
    literals = {0: TRUE}
    for level in reversed(chain.levels):
        literals |= _define_slots(builder, level, literals)
    return builder.finish(
        builder.parity_of(literals[s] for s in bits(root)) for root in chain.roots
    )


def _define_slots(builder: NetlistBuilder, level: Level, below: dict[int, int]) -> dict[int, int]:
    """The literal of each slot that a level defines, given those of the cut below."""
    x = builder.parity_of(map(builder.input, qubits_of(level.variable)))
    # A difference's tag picks the products that sum to x times it. The constant's product is x.
    span, products = Span(), [x]
    span.add(CONSTANT, 1)
    for difference in sorted((row[1] for row in level.rows.values()), key=int.bit_count):
        if span.add(difference, 1 << len(products)):
            products.append(builder.both(x, builder.parity_of(below[s] for s in bits(difference))))
    return {
        slot: builder.parity_of(
            [*(below[s] for s in bits(low)), *(products[i] for i in bits(span.reduce(diff)[1]))]
        )
        for slot, (low, diff) in level.rows.items()
    }
