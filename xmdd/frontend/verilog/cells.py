"""What each of Yosys's word-level cells computes, as its manual defines them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import choose, pick
from xmdd.frontend.verilog import operators
from xmdd.frontend.verilog.signals import Bit, Nets, TernaryWord

REGISTERS = ("$dff", "$adff", "$aldff", "$dlatch")
_BY_BIT = ("$pos", "$buf", *operators.BITWISE, "$not", "$mux", "$pmux", "$bmux", "$bwmux")
_OUTPUTS = ("Y", "Q", "RD_DATA")


@dataclass(frozen=True, eq=False)
class Cell:
    """One operator, with its wires by port."""

    kind: str
    ports: dict[str, Sequence[Bit]]
    output: Sequence[Bit]
    parameters: dict[str, str]
    place: str | None

    @property
    def inputs(self) -> Iterator[Bit]:
        return (bit for bits in self.ports.values() for bit in bits)

    def number(self, parameter: str) -> int:
        """A parameter's value, or 0 if the cell has none."""
        return int(self.parameters.get(parameter, "0").replace("x", "0"), 2)


def cells_of(given: dict[str, Any]) -> Iterator[Cell]:
    """A cell of Yosys's JSON. A memory gives one for each port that reads it."""
    ports = {name: bits for name, bits in given["connections"].items() if name not in _OUTPUTS}
    output = [bit for name in _OUTPUTS for bit in given["connections"].get(name, ())]
    cell = Cell(given["type"], ports, output, given["parameters"], given["attributes"].get("src"))
    if cell.kind != "$mem_v2":
        yield cell
        return
    size, step = cell.number("WIDTH"), cell.number("ABITS")
    for port in range(cell.number("RD_PORTS")):
        address = {"A": ports["RD_ADDR"][port * step :][:step]}
        yield replace(cell, ports=address, output=output[port * size :][:size])


def is_known(cell: Cell) -> bool:
    """Whether the cell has a meaning here."""
    kinds = (*_BY_BIT, *REGISTERS, *operators.SHIFTS, *operators.OF_WHOLE_WORDS)
    return cell.kind in (*kinds, "$mem_v2", "$demux")


def bit_by_bit(cell: Cell) -> Iterator[Cell]:
    """A cell for each bit of the output, if the bits are independent."""
    if cell.kind not in _BY_BIT:
        yield cell
        return
    size = len(cell.output)
    for place, output in enumerate(cell.output):
        ports = dict(cell.ports)
        for name in ports.keys() - ({"S"} if cell.kind != "$bwmux" else set()):
            padding = ports[name][-1:] if cell.number(f"{name}_SIGNED") else ["0"]
            is_list_of_words = cell.kind in ("$pmux", "$bmux")
            ports[name] = ports[name][place :: size if is_list_of_words else len(ports[name]) + 1]
            ports[name] = ports[name] or padding
        yield replace(cell, ports=ports, output=[output])


def evaluate(cell: Cell, nets: Nets) -> TernaryWord:
    """The signal at a combinational cell's output."""
    kind, size = cell.kind, len(cell.output)
    if kind == "$pmux":
        return _one_hot(cell, nets)
    if kind == "$bmux":
        return _word_at(cell, nets)
    if kind == "$demux":
        return _spread(cell, nets)
    a, b = (
        nets.read(cell.ports.get(name, ()), bool(cell.number(f"{name}_SIGNED"))) for name in "AB"
    )
    if kind == "$mux":
        return operators.chosen(nets.read(cell.ports["S"]).value, b, a)
    if kind == "$bwmux":
        return operators.merged(nets.read(cell.ports["S"]).value, b, a)
    if kind == "$mem_v2":
        return _entry(cell, a)
    if kind in operators.SHIFTS:
        return operators.shifted(kind, a, b, len(cell.ports["A"]), size)
    if kind in operators.OF_WHOLE_WORDS:
        return operators.of_whole_words(kind, a, b, len(cell.ports["A"]), size)
    if kind == "$not":
        return operators.bitwise("$xor", a, TernaryWord(-1))
    return operators.bitwise(kind, a, b) if kind in operators.BITWISE else a


def next_state(cell: Cell, nets: Nets) -> TernaryWord:
    """What a register will hold."""

    def is_active(port: str) -> Any:
        return op.is_equal(nets.read(cell.ports[port]).value, cell.number(f"{port}_POLARITY"))

    data = nets.read(cell.ports["D"])
    match cell.kind:
        case "$adff":
            return operators.chosen(is_active("ARST"), TernaryWord(cell.number("ARST_VALUE")), data)
        case "$aldff":
            return operators.chosen(is_active("ALOAD"), nets.read(cell.ports["AD"]), data)
        case "$dlatch":
            return operators.chosen(is_active("EN"), data, nets.read(cell.output))
    return data


def _one_hot(cell: Cell, nets: Nets) -> TernaryWord:
    """At most one case is selected, so their differences from the default add up as XORs."""
    size, default = len(cell.output), nets.read(cell.ports["A"])
    total = list(default)
    for case, bit in enumerate(cell.ports["S"]):
        mask = op.negate(nets.read([bit]).value)
        for part, number in enumerate(nets.read(cell.ports["B"][case * size : (case + 1) * size])):
            difference = op.bitwise_xor(number, default[part])
            total[part] = op.bitwise_xor(total[part], op.bitwise_and(difference, mask))
    return TernaryWord(*total)


def _word_at(cell: Cell, nets: Nets) -> TernaryWord:
    """The word of an array at an index."""
    size, array, index = len(cell.output), cell.ports["A"], nets.read(cell.ports["S"])
    words = [nets.read(array[start : start + size]) for start in range(0, len(array), size)]
    word = TernaryWord(*(pick(part, index.value) for part in zip(*words, strict=True)))
    return operators.chosen(op.is_nonzero(index.unknown), TernaryWord(0, -1), word)


def _spread(cell: Cell, nets: Nets) -> TernaryWord:
    """An array of zeros with a word at an index. A write to an unknown index writes nothing."""
    size, word, index = len(cell.ports["A"]), nets.read(cell.ports["A"]), nets.read(cell.ports["S"])
    word = operators.chosen(op.is_nonzero(index.unknown), TernaryWord(0), word)
    places = range(len(cell.output) // size)
    words = [operators.chosen(op.is_equal(index.value, at), word, TernaryWord(0)) for at in places]
    return TernaryWord(
        *(op.join([(each, size) for each in part]) for part in zip(*words, strict=True))
    )


def _entry(cell: Cell, address: TernaryWord) -> TernaryWord:
    """A word of a memory that is only read."""
    size, text = cell.number("WIDTH"), cell.parameters["INIT"].rjust(1, "x")
    rows = [text[max(end - size, 0) : end] for end in range(len(text), 0, -size)]
    values = [int(row.replace("x", "0"), 2) for row in rows]
    unknowns = [int(row.replace("1", "0").replace("x", "1"), 2) for row in rows]
    index = op.subtract(address.value, cell.number("OFFSET"))
    is_outside = op.any_of(
        [op.is_negative(index), op.is_less(len(rows) - 1, index), op.is_nonzero(address.unknown)]
    )
    return TernaryWord(
        choose(is_outside, 0, pick(values, index)), choose(is_outside, -1, pick(unknowns, index))
    )
