"""From a netlist to its BDD."""

from collections.abc import Sequence

from xmdd.bdd import Bdd
from xmdd.bdd.managers import copy_from_manager, deep_operations, new_manager
from xmdd.formats.netlist import Netlist
from xmdd.limits import Limits


def build_in_input_order(netlist: Netlist, roots: Sequence[int], limits: Limits, name: str) -> Bdd:
    """The BDD of `roots`, with the first input on top."""
    manager = new_manager()
    order = range(netlist.width)
    manager.declare(*map(str, order))
    values = dict(enumerate([manager.false, *(manager.var(str(i)) for i in order)]))
    with deep_operations(netlist.width):
        for signal in netlist.cone(roots):
            is_xor, operands = netlist.gates[signal]
            value, *others = (~values[o >> 1] if o & 1 else values[o >> 1] for o in operands)
            for other in others:
                value = manager.apply("xor" if is_xor else "and", value, other)
            values[signal] = value
    functions = [~values[root >> 1] if root & 1 else values[root >> 1] for root in roots]
    return copy_from_manager(functions, order, {level: level for level in order})
