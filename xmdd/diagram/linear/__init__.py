"""A BDD over linear forms, which shows how few ANDs its functions need.

`chain` is the data structure, `sifting` searches for a better one, and `netlist` reads the
XOR-AND graph off it.
"""

from xmdd.diagram.linear.netlist import to_netlist

__all__ = ["to_netlist"]
