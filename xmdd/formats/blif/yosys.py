"""The built-in cells and constants that Yosys uses in a BLIF file without defining them.

Ports and meanings are those of its cell library: `help -cells` in Yosys lists them.
"""

from collections.abc import Callable, Mapping
from itertools import count, takewhile

from xmdd.bdd import FALSE, TRUE
from xmdd.formats.blif.parsing import BlifModule
from xmdd.formats.wiring import Definition, Logic, Wiring
from xmdd.model.names import quoted
from xmdd.netlist.graph import NetlistBuilder

_CONSTANTS = {"$false": FALSE, "$true": TRUE, "$undef": FALSE}
_FLIP_FLOPS = ("$_DFF_P_", "$_DFF_N_", "$_FF_", "$dff", "$ff")


def _inverted(logic: Logic) -> Logic:
    return lambda netlist, operands: logic(netlist, operands) ^ 1


def _multiplexer(netlist: NetlistBuilder, operands: list[int]) -> int:
    """The data, and then the selects, lowest first."""
    selects = len(operands).bit_length() - 1
    data = operands[:-selects]
    for select in operands[-selects:]:
        data = [netlist.choice(select, *pair) for pair in zip(data[::2], data[1::2], strict=True)]
    return data[0]


def _two_levels(inner: Logic, outer: Logic) -> Logic:
    return lambda netlist, x: outer(netlist, [inner(netlist, x[:2]), inner(netlist, x[2:])]) ^ 1


def _equal(netlist: NetlistBuilder, operands: list[int]) -> int:
    half = len(operands) // 2
    return netlist.any_of(map(netlist.xor, operands[:half], operands[half:])) ^ 1


_AND, _OR, _XOR = NetlistBuilder.all_of, NetlistBuilder.any_of, NetlistBuilder.parity_of
_BITWISE: dict[str, tuple[str, Logic]] = {
    "$_BUF_ $buf $pos": ("A", _AND),
    "$_NOT_ $_INV_ $not": ("A", _inverted(_AND)),
    "$_AND_ $and": ("AB", _AND),
    "$_NAND_": ("AB", _inverted(_AND)),
    "$_OR_ $or": ("AB", _OR),
    "$_NOR_": ("AB", _inverted(_OR)),
    "$_XOR_ $xor": ("AB", _XOR),
    "$_XNOR_ $xnor": ("AB", _inverted(_XOR)),
    "$_ANDNOT_": ("AB", lambda netlist, x: netlist.both(x[0], x[1] ^ 1)),
    "$_ORNOT_": ("AB", lambda netlist, x: netlist.any_of([x[0], x[1] ^ 1])),
    "$_MUX_ $mux $bwmux": ("ABS", _multiplexer),
    "$_NMUX_": ("ABS", _inverted(_multiplexer)),
    "$_MUX4_": ("ABCDST", _multiplexer),
    "$_MUX8_": ("ABCDEFGHSTU", _multiplexer),
    "$_MUX16_": ("ABCDEFGHIJKLMNOPSTUV", _multiplexer),
    "$_AOI3_": ("ABC", _two_levels(_AND, _OR)),
    "$_OAI3_": ("ABC", _two_levels(_OR, _AND)),
    "$_AOI4_": ("ABCD", _two_levels(_AND, _OR)),
    "$_OAI4_": ("ABCD", _two_levels(_OR, _AND)),
}
"""Each bit of Y follows from that bit of each of these ports."""
_REDUCING: dict[str, tuple[str, Logic]] = {
    "$reduce_and": ("A", _AND),
    "$reduce_or $reduce_bool": ("A", _OR),
    "$reduce_xor": ("A", _XOR),
    "$reduce_xnor": ("A", _inverted(_XOR)),
    "$logic_not": ("A", _inverted(_OR)),
    "$logic_or": ("AB", _OR),
    "$logic_and": ("AB", _AND),
    "$eq": ("AB", _equal),
    "$ne": ("AB", _inverted(_equal)),
}
"""The lowest bit of Y follows from all the bits of these ports, and its others are 0."""
_CELLS = {
    name: (ports, logic, table is _BITWISE)
    for table in (_BITWISE, _REDUCING)
    for names, (ports, logic) in table.items()
    for name in names.split()
}


def is_cell(name: str, modules: Mapping[str, BlifModule]) -> bool:
    """Whether a subcircuit is one of Yosys's own, for which the file gives no logic."""
    is_built_in = name.startswith("$") and not name.startswith("$paramod")
    return is_built_in and (name not in modules or modules[name].is_black_box)


def add_cell(flat: Wiring, line: int, cell: str, actuals: dict[str, str]) -> None:
    """Define the signals that a cell drives."""

    def bits(port: str) -> list[str]:
        indexed = takewhile(actuals.__contains__, (f"{port}[{bit}]" for bit in count()))
        return [actuals[name] for name in ([port] if port in actuals else indexed)]

    if cell in _FLIP_FLOPS and len(bits("D")) == len(bits("Q")):
        for next_state, name in zip(bits("D"), bits("Q"), strict=True):
            flat.add_latch(name, next_state, line)
        return
    definitions = _definitions(line, cell, bits, len(actuals)) if cell in _CELLS else None
    if definitions is None:
        raise flat.source.error(
            line,
            f"this {quoted(cell)} is no plain gate, or its ports do not match in width; have Yosys "
            "turn it into gates, with 'synth; dffunmap' before write_blif",
        )
    for name, definition in zip(bits("Y"), definitions, strict=True):
        flat.define(name, definition)


def define_constants(flat: Wiring) -> None:
    """Give their values to the constants that `write_blif -impltf` leaves undefined."""
    for name in sorted(flat.used() - flat.definitions.keys()):
        # A subcircuit's signals are named model#instance.signal.
        if (value := _CONSTANTS.get(name.rpartition(".")[2] if "#" in name else name)) is not None:
            flat.define(name, Definition(0, (), _AND if value else _OR))


def _definitions(
    line: int, cell: str, bits: Callable[[str], list[str]], connections: int
) -> list[Definition] | None:
    """One for each bit of Y. BLIF does not say if a narrow operand is signed, so none may be."""
    ports, logic, is_bitwise = _CELLS[cell]
    words, width = [bits(port) for port in ports], len(bits("Y"))
    if not all(words) or sum(map(len, words)) + width != connections:
        return None
    if cell == "$mux":
        words[-1] *= width
    if is_bitwise:
        if min(map(len, words)) < width:
            return None
        return [Definition(line, [word[bit] for word in words], logic) for bit in range(width)]
    if cell in ("$eq", "$ne") and len(words[0]) != len(words[1]):
        return None
    if cell == "$logic_and":
        logic = _both_nonzero(len(words[0]))
    lowest = Definition(line, [name for word in words for name in word], logic)
    return [lowest, *[Definition(line, (), _OR)] * (width - 1)][:width]


def _both_nonzero(split: int) -> Logic:
    return lambda netlist, x: netlist.both(netlist.any_of(x[:split]), netlist.any_of(x[split:]))
