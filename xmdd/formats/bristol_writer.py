"""Writes a model's netlist in Bristol Fashion, which has widths for its values but no names."""

from collections.abc import Sequence
from itertools import groupby

from xmdd.bdd import TRUE
from xmdd.model import Model
from xmdd.netlist.two_input import with_two_inputs

_Gate = tuple[str, tuple[int, ...], int]
"""A type, the literals that it reads, and the literal that it writes."""


def write(model: Model) -> str:
    """Gates are XOR, AND and INV; EQ and EQW give an output that is a constant or a copy."""
    netlist = with_two_inputs(model.netlist)
    read = {literal for node in netlist.nodes for literal in node.operands}.union(netlist.roots)
    gates: list[_Gate] = []
    for signal in range(1, netlist.first_node + len(netlist.nodes)):
        if signal >= netlist.first_node:
            is_xor, operands = netlist.node(signal)
            gates.append(("XOR" if is_xor else "AND", operands, 2 * signal))
        if 2 * signal + 1 in read:
            gates.append(("INV", (2 * signal,), 2 * signal + 1))
    lines = _numbered(gates, netlist.width, netlist.roots)
    header = [
        f"{len(lines)} {netlist.width + len(lines)}",
        *map(_widths, (model.inputs, model.outputs)),
    ]
    return "\n".join([*header, "", *lines, ""])


def _numbered(gates: list[_Gate], width: int, roots: Sequence[int]) -> list[str]:
    """The gates' lines. Each writes a wire of its own, and the outputs must be the last wires."""
    made = {literal for _, _, literal in gates}
    first_use = {root: place for place, root in reversed(list(enumerate(roots))) if root in made}
    first_output = width + len(gates) - len(first_use)
    wires = {2 * position + 2: position for position in range(width)}
    inner = (literal for _, _, literal in gates if literal not in first_use)
    wires |= {literal: wire for wire, literal in enumerate(inner, width)}
    wires |= {root: first_output + place for root, place in first_use.items()}
    lines = [
        f"{len(operands)} 1 {' '.join(str(wires[x]) for x in operands)} {wires[literal]} {kind}"
        for kind, operands, literal in gates
    ]
    for place, root in enumerate(roots):
        if root <= TRUE:
            lines.append(f"1 1 {root} {first_output + place} EQ")
        elif first_use.get(root) != place:
            lines.append(f"1 1 {wires[root]} {first_output + place} EQW")
    return lines


def _widths(names: Sequence[str]) -> str:
    """Bits that follow one another as x[0], x[1], ... are one value, and any other is its own."""
    stems = [name.rpartition("[")[0] or place for place, name in enumerate(names)]
    widths = [len(list(bits)) for _, bits in groupby(stems)]
    return " ".join(map(str, [len(widths), *widths]))
