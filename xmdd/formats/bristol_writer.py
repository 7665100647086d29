"""Writes a model's netlist in Bristol Fashion, which has widths for its values but no names."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from xmdd.bdd import FALSE, TRUE
from xmdd.model import Model
from xmdd.model.words import Shape, Word
from xmdd.netlist.graph import Netlist
from xmdd.netlist.two_input import with_two_inputs

_Gate = tuple[str, tuple[int, ...], int]
"""A type, the literals that it reads, and the literal that it writes."""


def write(model: Model) -> str:
    """The file's text. Its gates are XOR, AND and INV alone, since many tools know no others.

    So 0 is the XOR of an input with itself, and a copy is the INV of an INV. Only a model with no
    input needs an EQ, to have any wire to start from.
    """
    netlist = with_two_inputs(model.netlist)
    homes = _homes(netlist)
    copies = {place: root for place, root in enumerate(netlist.roots) if homes.get(root) != place}
    gates = _gates(netlist, {*homes, *(root ^ 1 for root in copies.values())})
    first_output = netlist.width + len(gates) - len(homes)
    wires = {2 * position + 2: position for position in range(netlist.width)}
    inner = (literal for _, _, literal in gates if literal not in homes)
    wires |= {literal: wire for wire, literal in enumerate(inner, netlist.width)}
    wires |= {root: first_output + place for root, place in homes.items()}
    lines = [
        _line(kind, [wires[each] for each in operands] or [0], wires[literal])
        for kind, operands, literal in gates
    ]
    lines += [_line("INV", [wires[root ^ 1]], first_output + at) for at, root in copies.items()]
    header = [
        f"{len(lines)} {netlist.width + len(lines)}",
        _widths(model.inputs, model.words.inputs if model.words else None),
        _widths(model.outputs, model.words.outputs if model.words else None),
    ]
    return "\n".join([*header, "", *lines, ""])


def _homes(netlist: Netlist) -> dict[int, int]:
    """For each root that a gate makes, the first output that has it. The gate writes that wire."""
    is_input = range(2, 2 * netlist.first_node, 2).__contains__
    places = reversed(list(enumerate(netlist.roots)))
    return {root: place for place, root in places if not is_input(root)}


def _gates(netlist: Netlist, wanted: set[int]) -> list[_Gate]:
    """The gates, in order, that make every node and each `wanted` literal."""
    read = wanted.union(*(node.operands for node in netlist.nodes))
    gates: list[_Gate] = []
    if read & {FALSE, TRUE}:
        gates.append(("XOR", (2, 2), FALSE) if netlist.width else ("EQ", (), FALSE))
    for signal in range(netlist.first_node + len(netlist.nodes)):
        if signal >= netlist.first_node:
            is_xor, operands = netlist.node(signal)
            gates.append(("XOR" if is_xor else "AND", operands, 2 * signal))
        if 2 * signal + 1 in read:
            gates.append(("INV", (2 * signal,), 2 * signal + 1))
    return gates


def _line(kind: str, operands: Sequence[int], target: int) -> str:
    return f"{len(operands)} 1 {' '.join(map(str, operands))} {target} {kind}"


def _widths(names: Sequence[str], shape: "Shape | None") -> str:
    """Bits that follow one another in a word, or as x[0], x[1], ..., are one value."""
    stems: list[str | int] = [name.rpartition("[")[0] or at for at, name in enumerate(names)]
    for name, word in shape.items() if isinstance(shape, dict) else ():
        if isinstance(word, Word) and all(a + 1 == b for a, b in pairwise(word.bits)):
            for bit in word.bits:
                stems[bit] = name
    widths = [len(list(bits)) for _, bits in groupby(stems)]
    return " ".join(map(str, [len(widths), *widths]))
