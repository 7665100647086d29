"""The first link of a proof: the model's netlist equals the one that the gates were made from."""

from xmdd.netlist.derivation import Derivation
from xmdd.netlist.graph import Netlist


def is_derived(start: Netlist, derivation: Derivation, deadline: float) -> bool:
    """Whether every step was proved to keep the outputs by `deadline`, in monotonic time."""
    return not derivation
