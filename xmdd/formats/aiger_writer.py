"""Writes a model's netlist as AIGER, with its names in the symbol table."""

from xmdd.model import Model
from xmdd.model.names import spelled
from xmdd.netlist.graph import Netlist
from xmdd.netlist.two_input import as_ands


def write_ascii(model: Model) -> str:
    """The `.aag` form. A netlist's literals are AIGER's own."""
    netlist = as_ands(model.netlist)
    inputs = (f"{2 * signal}\n" for signal in range(1, netlist.first_node))
    gates = (f"{2 * signal} {max(x)} {min(x)}\n" for signal, (_, x) in netlist.items())
    return "".join([_header("aag", netlist), *inputs, _outputs(netlist), *gates, _symbols(model)])


def write_binary(model: Model) -> bytes:
    """The `.aig` form, which ABC reads: each gate is two differences, of seven bits to a byte."""
    netlist = as_ands(model.netlist)
    gates = bytearray()
    for signal, (_, operands) in netlist.items():
        for difference in (2 * signal - max(operands), max(operands) - min(operands)):
            while difference >= 0x80:
                gates.append(difference & 0x7F | 0x80)
                difference >>= 7
            gates.append(difference)
    head = _header("aig", netlist) + _outputs(netlist)
    return head.encode() + gates + _symbols(model).encode()


def _header(kind: str, netlist: Netlist) -> str:
    width, gates = netlist.width, len(netlist.nodes)
    return f"{kind} {width + gates} {width} 0 {len(netlist.roots)} {gates}\n"


def _outputs(netlist: Netlist) -> str:
    return "".join(f"{root}\n" for root in netlist.roots)


def _symbols(model: Model) -> str:
    symbol = spelled([*model.inputs, *model.outputs], spaces=True)
    return "".join(
        f"{letter}{position} {symbol[name]}\n"
        for letter, names in (("i", model.inputs), ("o", model.outputs))
        for position, name in enumerate(names)
    )
