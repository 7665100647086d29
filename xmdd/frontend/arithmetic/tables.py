"""A table of constants as gates, by way of its XMDD."""

from functools import lru_cache

from xmdd.bdd.tables import bdd_of_tables
from xmdd.diagram.linear import to_netlist
from xmdd.netlist.graph import Netlist

_WORK_PER_NODE, _MOST_WORK = 400, 200_000
"""The sifting that a table gets. The most takes about a second."""


@lru_cache(maxsize=64)
def table_netlist(entries: tuple[int, ...], outputs: int) -> Netlist:
    """A netlist from an index to the lowest `outputs` bits of `entries[index]`.

    For an index past the last entry, the outputs are unspecified.
    """
    width = (len(entries) - 1).bit_length()
    rows = list(entries)
    # A missing row repeats an earlier one, so that the bit between them need not be tested.
    for index in range(len(rows), 1 << width):
        place = (index ^ len(entries) - 1).bit_length() - 1
        rows.append(rows[index ^ 1 << place])
    tables = [
        int("".join("01"[row >> place & 1] for row in reversed(rows)), 2)
        for place in range(outputs)
    ]
    bdd = bdd_of_tables(tables, width)
    return to_netlist(bdd, min(_WORK_PER_NODE * len(bdd), _MOST_WORK))
