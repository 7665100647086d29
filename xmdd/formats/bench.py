"""The ISCAS bench format, with the constants and lookup tables that ABC adds."""

import re
from functools import partial

from xmdd.bdd import FALSE, TRUE
from xmdd.formats.source import Source
from xmdd.formats.wiring import Definition, Logic, Mention, Wiring
from xmdd.model import Model
from xmdd.model.names import counted, quoted
from xmdd.netlist.graph import NetlistBuilder

_PORT = r"(?i)(INPUT|OUTPUT)\s*\((.*)\)"
_GATE = r"([^\s=]+)\s*=\s*(\w++)\s*+(\w*+)\s*+(?:\((.*)\))?"
_WIDEST_TABLE = 16

# Each type's number of operands, where that is fixed, and its logic.
_GATES: dict[str, tuple[int | None, Logic]] = {
    "AND": (None, NetlistBuilder.all_of),
    "NAND": (None, lambda netlist, operands: netlist.all_of(operands) ^ 1),
    "OR": (None, NetlistBuilder.any_of),
    "NOR": (None, lambda netlist, operands: netlist.any_of(operands) ^ 1),
    "XOR": (None, NetlistBuilder.parity_of),
    "XNOR": (None, lambda netlist, operands: netlist.parity_of(operands) ^ 1),
    "NOT": (1, lambda _, operands: operands[0] ^ 1),
    "BUFF": (1, lambda _, operands: operands[0]),
    "GND": (0, lambda *_: FALSE),
    "VDD": (0, lambda *_: TRUE),
}
_SYNONYMS = {"BUF": "BUFF", "INV": "NOT", "NXOR": "XNOR", "VCC": "VDD"}


def read(source: Source) -> Model:
    """The model in a bench file."""
    source.count_first("signals", "signal", b"(")
    wiring = Wiring(source)
    match_port, match_gate = re.compile(_PORT).fullmatch, re.compile(_GATE).fullmatch
    for number, line in source.lines(comment="#"):
        if gate := match_gate(line):
            name, kind, table, operands = gate.groups("")
            _add_gate(wiring, number, name, kind.upper(), table, _names(source, number, operands))
        elif port := match_port(line):
            for name in _names(source, number, port[2]):
                if port[1].upper() == "INPUT":
                    wiring.add_input(name, number)
                else:
                    wiring.outputs.append(Mention(name, number))
        else:
            raise source.error(
                number, f"expected INPUT(a), OUTPUT(y) or y = GATE(a, b), not {quoted(line)}"
            )
    return wiring.model()


def _names(source: Source, line: int, text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")] if text.strip() else []
    if any(len(name.split()) != 1 for name in names):
        raise source.error(line, f"expected names with commas between them, not {quoted(text)}")
    return names


def _add_gate(
    wiring: Wiring, line: int, name: str, kind: str, table: str, operands: list[str]
) -> None:
    source, kind = wiring.source, _SYNONYMS.get(kind, kind)
    if kind == "DFFRSE" and [each.lower() for each in operands[1:]] == ["gnd"] * 4:
        kind, operands = "DFF", operands[:1]  # As ABC writes a plain latch among LUTs.
    if kind == "LUT":
        logic = partial(_lookup, _table(source, line, table, len(operands)))
        wiring.define(name, Definition(line, operands, logic))
        return
    if kind == "MUX":
        raise source.error(
            line,
            "tools differ on which operand MUX(s, a, b) takes where s is 1; "
            "write LUT 0xd8 (s, a, b) for a, or LUT 0xe4 (s, a, b) for b",
        )
    if table or (kind != "DFF" and kind not in _GATES):
        unknown = quoted(f"{kind} {table}".strip())
        raise source.error(line, f"{unknown} is no gate type; use {', '.join(_GATES)}, LUT or DFF")
    arity = 1 if kind == "DFF" else _GATES[kind][0]
    if len(operands) != arity and (arity is not None or not operands):
        wanted = "at least 1 operand" if arity is None else counted(arity, "operand")
        raise source.error(line, f"{kind} takes {wanted}, but this one has {len(operands)}")
    if kind == "DFF":
        wiring.add_latch(name, operands[0], line)
    else:
        wiring.define(name, Definition(line, operands, _GATES[kind][1]))


def _table(source: Source, line: int, text: str, width: int) -> int:
    if width > _WIDEST_TABLE:
        raise source.error(line, f"a LUT has at most {_WIDEST_TABLE} operands; split this one")
    if not re.fullmatch("(?i)0x[0-9a-f]+", text) or int(text, 16) >> (1 << width):
        raise source.error(
            line,
            f"this LUT needs a table of {counted(1 << width, 'bit')} in hexadecimal, "
            f"as in y = LUT 0x8 (a, b), not {quoted(text)}",
        )
    return int(text, 16)


def _lookup(table: int, netlist: NetlistBuilder, operands: list[int]) -> int:
    """Bit k of `table`, where operand i is bit i of k."""
    rows = [int(bit) for bit in reversed(f"{table:0{1 << len(operands)}b}")]
    for operand in operands:
        rows = [netlist.choice(operand, *pair) for pair in zip(rows[::2], rows[1::2], strict=True)]
    return rows[0]
