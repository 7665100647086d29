"""A symmetric function as a netlist: full adders count the inputs, and a decoder reads the count.

Counting n bits takes n - weight(n) ANDs, since a carry is one AND and a sum is none.
"""

from collections.abc import Iterator, Sequence

from xmdd.bdd import FALSE, TRUE, Bdd
from xmdd.bdd.tables import bdd_of_tables
from xmdd.diagram.linear import to_netlist
from xmdd.netlist.graph import Netlist, NetlistBuilder
from xmdd.synthesis.symmetric.detection import Symmetry

_SIFTING_PER_NODE = 20
"""A decoder is small beside the adders, so it is given little work."""


def counting_netlist(symmetry: Symmetry, width: int) -> Netlist:
    """The netlist of fewest ANDs found, over `width` inputs."""
    values = symmetry.values
    first_change = next((count for count, value in enumerate(values) if value != values[0]), 1)
    # From this start, the first change of the outputs is a carry into one bit.
    aligned = -first_change % (1 << (first_change - 1).bit_length())
    return min(
        (
            _netlist(symmetry, width, start, decoder)
            for start in sorted({0, aligned})
            for decoder in decoders(symmetry, start)
        ),
        key=lambda netlist: netlist.ands,
    )


def decoders(symmetry: Symmetry, start: int = 0) -> Iterator[Bdd]:
    """The outputs as functions of the fewest low bits of the count that tell them.

    The count begins at `start`. Each function fills the rows that it never reaches in its own way.
    """
    values, bits = symmetry.values, 0
    while values[1 << bits :] != values[: max(len(values) - (1 << bits), 0)]:
        bits += 1
    rows: list[int | None] = [None] * (1 << bits)
    for count, value in enumerate(values[: len(rows)], start):
        rows[count % len(rows)] = value
    nearest = [
        (values[0] if at < start else values[-1]) if row is None else row
        for at, row in enumerate(rows)
    ]
    for table in dict.fromkeys([tuple(_repeated(rows)), tuple(nearest)]):
        columns = [
            sum((row >> output & 1) << at for at, row in enumerate(table))
            for output in range(symmetry.outputs)
        ]
        yield bdd_of_tables(columns, bits)


def _repeated(rows: Sequence[int | None]) -> list[int]:
    """Fill the free rows so that the halves are equal wherever they can be."""
    if len(rows) == 1:
        return [rows[0] or 0]
    low, high = rows[: len(rows) // 2], rows[len(rows) // 2 :]
    pairs = list(zip(low, high, strict=True))
    if all(a is None or b is None or a == b for a, b in pairs):
        return _repeated([b if a is None else a for a, b in pairs]) * 2
    return _repeated(low) + _repeated(high)


def _netlist(symmetry: Symmetry, width: int, start: int, decoder: Bdd) -> Netlist:
    builder = NetlistBuilder(width)
    column, count = list(symmetry.literals), []
    for position in range(len(decoder.order)):
        total, *addends = column + [TRUE] * (start >> position & 1) or [FALSE]
        column = []
        for a, b in zip(addends[::2], [*addends[1::2], FALSE], strict=False):
            first, second = builder.xor(a, total), builder.xor(b, total)
            column.append(builder.xor(builder.both(first, second), total))
            total = builder.xor(first, b)
        count.append(total)
    return builder.finish(
        builder.include(to_netlist(decoder, _SIFTING_PER_NODE * len(decoder)), count)
    )
