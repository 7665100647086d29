"""Joins the netlist optimiser to the diagram that resynthesises its windows."""

from xmdd.diagram.linear import to_netlist
from xmdd.netlist.derivation import Derivation
from xmdd.netlist.graph import Netlist
from xmdd.netlist.optimize import optimize


def optimized(netlist: Netlist, effort: int) -> Derivation:
    """The steps to a netlist of fewer ANDs."""
    return optimize(netlist, effort, to_netlist)
