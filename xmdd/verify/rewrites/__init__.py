"""The first link of a proof: the model's netlist equals the one that the gates were made from.

Every signal stands for one fixed function, and two signals are merged only once they are proved
equal. So a claim can at worst waste time: none is believed.
"""

from xmdd.netlist.derivation import Derivation, Step
from xmdd.netlist.graph import Netlist
from xmdd.verify.kit.graph import XorAndGraph
from xmdd.verify.rewrites.claims import add_nodes, check_netlist
from xmdd.verify.rewrites.matching import match
from xmdd.verify.rewrites.replay import replay
from xmdd.verify.rewrites.windows import MOST_TABLE_LEAVES, projections
from xmdd.verify.specification import OutOfRoomError, check_time

__all__ = ["are_equal", "is_derived"]

_MOST_TABLE_BITS = 1 << 31
"""The truth tables of all the signals of a netlist may take 256 MB."""


def is_derived(start: Netlist, derivation: Derivation, deadline: float) -> bool:
    """Whether every step was proved to keep the outputs by `deadline`, in monotonic time."""
    try:
        for step in derivation:
            _check_step(start, step, deadline)
            start = step.netlist
    except OutOfRoomError:
        return False
    return True


def are_equal(first: Netlist, second: Netlist, deadline: float) -> bool:
    """Whether two netlists were proved to have the same outputs. False may mean undecided."""
    return is_derived(first, (Step(second),), deadline)


def _check_step(before: Netlist, step: Step, deadline: float) -> None:
    after = step.netlist
    if (before.width, len(before.roots)) != (after.width, len(after.roots)):
        raise OutOfRoomError
    check_netlist(before)
    check_netlist(after)
    size = max(len(before.nodes), len(after.nodes))
    if before.width <= MOST_TABLE_LEAVES and size << before.width <= _MOST_TABLE_BITS:
        inputs, ones = projections(before.width)
        check_time(deadline)
        if before.simulate(inputs, ones) != after.simulate(inputs, ones):
            raise OutOfRoomError
        return
    graph = XorAndGraph(before.width)
    add_nodes(graph, before.nodes)
    replay(graph, step.rewrites, deadline)
    match(graph, before.roots, after, step.lemmas, deadline)
