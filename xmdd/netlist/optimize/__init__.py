"""Rewrites a netlist to fewer ANDs, and records each step for the proof."""

from xmdd.netlist.derivation import Derivation, Step
from xmdd.netlist.graph import Netlist
from xmdd.netlist.optimize.export import netlist_of
from xmdd.netlist.optimize.graph import EditableGraph
from xmdd.netlist.optimize.pairing import with_two_operands
from xmdd.netlist.optimize.refactoring import Resynthesiser
from xmdd.netlist.optimize.schedule import improve


def optimize(netlist: Netlist, effort: int, resynthesise: Resynthesiser | None) -> Derivation:
    """The steps that lead to a netlist of the same outputs and fewer ANDs; empty if none is found.

    `effort` multiplies the work. Without `resynthesise`, no window is rebuilt from its BDD.
    """
    if not netlist.ands:
        return ()
    paired = with_two_operands(netlist)
    graph = EditableGraph(paired)
    improve(graph, effort, resynthesise)
    result = netlist_of(graph)
    if result.ands >= netlist.ands:
        return ()
    last = Step(result, rewrites=tuple(graph.rewrites))
    return (last,) if paired is netlist else (Step(paired), last)
