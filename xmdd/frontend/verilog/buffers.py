"""Takes out the buffer that slang makes for each assignment."""

from collections import Counter
from typing import Any

from xmdd.frontend.verilog.cells import cells_of
from xmdd.frontend.verilog.signals import Bit


def contested_bits(module: dict[str, Any]) -> set[Bit]:
    """The bits with several drivers. They do no harm unread, as a counter that two blocks share."""
    cells = (cell for given in module["cells"].values() for cell in cells_of(given))
    drivers = Counter(bit for cell in cells for bit in cell.output if isinstance(bit, int))
    for port in module["ports"].values():
        drivers.update(port["bits"] if port["direction"] == "input" else ())
    return {bit for bit, count in drivers.items() if count > 1}


def unknown_wires(module: dict[str, Any]) -> set[str]:
    """The wires with bits that are given `x` and no more, as slang does where nothing is given."""
    buffers = (cell["connections"] for cell in module["cells"].values() if cell["type"] == "$buf")
    bits = {bit for each in buffers if set(each["A"]) == {"x"} for bit in each["Y"]}
    return {name for name, wire in module["netnames"].items() if not bits.isdisjoint(wire["bits"])}


def join_buffered(module: dict[str, Any], contested: set[Bit]) -> None:
    """Change Yosys's JSON so that whatever read a buffer reads its source.

    A word is then followed bit by bit, and a wide table of constants is never one number. The
    `contested` bits stay as they are. Buffers that only feed each other leave their wires undriven.
    """
    sources: dict[Bit, Bit] = {}
    for name, cell in list(module["cells"].items()):
        if cell["type"] == "$buf":
            sources.update(zip(cell["connections"]["Y"], cell["connections"]["A"], strict=True))
            del module["cells"][name]
    for bit in contested:
        sources.pop(bit, None)
    if not sources:
        return
    for bit in list(sources):
        chain: dict[Bit, None] = {}
        while bit in sources and bit not in chain:
            chain[bit] = None
            bit = sources[bit]
        sources.update(dict.fromkeys(chain, bit))
    lists = [wire["bits"] for part in ("ports", "netnames") for wire in module[part].values()]
    lists += [bits for cell in module["cells"].values() for bits in cell["connections"].values()]
    for bits in lists:
        bits[:] = [sources.get(bit, bit) for bit in bits]
