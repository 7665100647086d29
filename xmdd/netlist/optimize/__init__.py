"""Rewrites a netlist to fewer ANDs, and records each step for the proof."""

from collections.abc import Callable

from xmdd.bdd import Bdd
from xmdd.netlist.derivation import Derivation
from xmdd.netlist.graph import Netlist

Resynthesiser = Callable[[Bdd], Netlist]


def optimize(netlist: Netlist, effort: int, resynthesise: Resynthesiser | None) -> Derivation:
    """The steps to a netlist of the same outputs and no more ANDs."""
    return ()
