"""Bristol Fashion, and the older Bristol Format, in which cryptographers publish circuits.

The inputs are the first wires and the outputs the last. A value's first wire is taken for its
lowest bit, as in most files.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, islice

from xmdd.bdd import FALSE
from xmdd.formats.source import Source
from xmdd.formats.wiring import model_of
from xmdd.model import Model
from xmdd.model.names import counted, default_inputs, default_outputs, quoted
from xmdd.model.words import Shape, Word, Words, bit_names
from xmdd.netlist.graph import NetlistBuilder

_UNSET = -1
_OPERANDS = {"XOR": 2, "AND": 2, "MAND": 2, "INV": 1, "NOT": 1, "EQ": 1, "EQW": 1}
"""How many numbers each type of gate reads for each wire that it writes."""


def read(source: Source) -> Model:
    """The model in a Bristol file. Its values are `x0`, `x1`, ... and `f`, or `f0`, `f1`, ..."""
    lines = source.lines(comment="#")
    head = list(islice(lines, 3))
    if len(head) < 2:
        raise source.error(None, "the file ends within its header; it is cut short")
    gates, wires = _sizes(source, *head[0])
    is_fashion = len(head) == 3 and not head[2][1][-1].isalpha()
    if is_fashion:
        input_widths, output_widths = (_widths(source, *line) for line in head[1:])
    else:
        input_widths, output_widths = _old_widths(source, *head[1])
        lines = chain(head[2:], lines)
    width, outputs = sum(input_widths), sum(output_widths)
    source.check(head[1][0], "variables", width, "input")
    source.check(head[1][0], "outputs", outputs, "output")
    if max(width, outputs) > wires:
        fault = f"the header declares {counted(wires, 'wire')}, too few for its values; correct it"
        raise source.error(head[0][0], fault)
    circuit = _WireLiterals(source, width, wires)
    circuit.add_gates(lines, gates)
    inputs, input_words = _values(default_inputs(len(input_widths)), input_widths)
    names, output_words = _values(default_outputs(len(output_widths), ()), output_widths)
    returned = output_words["f"] if len(output_words) == 1 else output_words
    roots = circuit.last_wires(outputs)
    return model_of(source, circuit.netlist, inputs, names, roots, Words(input_words, returned))


def _sizes(source: Source, line: int, text: str) -> tuple[int, int]:
    words = text.split(maxsplit=2)
    if len(words) != 2:
        fault = f"a Bristol file starts with its numbers of gates and of wires, not {quoted(text)}"
        raise source.error(line, fault)
    gates = source.integer(line, words[0], "the number of gates")
    wires = source.integer(line, words[1], "the number of wires")
    source.check(line, "signals", gates, "gate")
    source.check(line, "signals", wires, "wire")
    return gates, wires


def _widths(source: Source, line: int, text: str) -> list[int]:
    count, *widths = (source.integer(line, word, "a width") for word in text.split())
    if count != len(widths):
        fault = f"this line declares {counted(count, 'value')}, but gives {len(widths):,} widths"
        raise source.error(line, f"{fault}; correct one")
    return [width for width in widths if width]


def _old_widths(source: Source, line: int, text: str) -> tuple[list[int], list[int]]:
    """The older format has one line: the widths of two parties' inputs, and of the output."""
    widths = [source.integer(line, word, "a width") for word in text.split(maxsplit=3)]
    if len(widths) not in (2, 3):
        fault = f"expected the widths of two inputs and of the output, not {quoted(text)}"
        raise source.error(line, fault)
    return [width for width in widths[:-1] if width], [width for width in widths[-1:] if width]


def _values(names: Sequence[str], widths: list[int]) -> tuple[list[str], dict[str, Shape]]:
    """The names of the bits of values that stand one after another, and the word of each."""
    values = list(zip(names, widths, accumulate(widths), strict=True))
    bits = [bit for name, width, _ in values for bit in bit_names(name, width)]
    return bits, {name: Word(tuple(range(end - width, end))) for name, width, end in values}


class _WireLiterals:
    """The literal on each wire, as the gates run in the file's order."""

    def __init__(self, source: Source, width: int, wires: int) -> None:
        self.source, self.netlist = source, NetlistBuilder(width)
        self.wires = [*self.netlist.inputs, *[_UNSET] * (wires - width)]

    def add_gates(self, lines: Iterator[tuple[int, str]], declared: int) -> None:
        source, done, line = self.source, 0, 0
        for done, (line, text) in enumerate(lines, 1):
            if done > declared:
                fault = f"the header declares {counted(declared, 'gate')}, but this is one more"
                raise source.error(line, f"{fault}; correct the header")
            *words, kind = text.split()
            self._add_gate(line, kind.upper(), source.integers(line, words, "a wire"))
        if done < declared:
            raise source.cut_short(line, done, declared, "gate")

    def last_wires(self, count: int) -> list[int]:
        first = len(self.wires) - count
        if _UNSET in self.wires[first:]:
            fault = f"no gate writes the output wire {self.wires.index(_UNSET, first)}"
            raise self.source.error(None, f"{fault}; correct the header's number of wires")
        return self.wires[first:]

    def _add_gate(self, line: int, kind: str, numbers: list[int]) -> None:
        source, netlist, wires = self.source, self.netlist, self.wires
        if kind not in _OPERANDS:
            fault = f"a gate ends in its type, one of {', '.join(_OPERANDS)}, not {quoted(kind)}"
            raise source.error(line, fault)
        writes = max(1, len(numbers) // 3) if kind == "MAND" else 1
        reads = writes * _OPERANDS[kind]
        if numbers[:2] != [reads, writes] or len(numbers) != 2 + reads + writes:
            raise source.error(
                line,
                f"this {kind} should hold '{reads} {writes}', then "
                f"{counted(reads + writes, 'number')}; correct it",
            )
        operands, targets = numbers[2:-writes], numbers[-writes:]
        highest = max(targets if kind == "EQ" else numbers[2:])
        if highest >= len(wires):
            fault = f"wire {highest} is past the {counted(len(wires), 'wire')} of the header"
            raise source.error(line, f"{fault}; correct one")
        if kind == "EQ":
            if operands[0] > 1:
                raise source.error(line, "EQ sets a wire to 0 or 1; to copy a wire, write EQW")
            wires[targets[0]] = FALSE ^ operands[0]
            return
        literals = [wires[wire] for wire in operands]
        if _UNSET in literals:
            fault = f"wire {operands[literals.index(_UNSET)]} is read before any gate writes it"
            raise source.error(line, f"{fault}; put each gate after those that feed it")
        if kind == "XOR":
            wires[targets[0]] = netlist.xor(*literals)
        elif reads == 1:
            wires[targets[0]] = literals[0] ^ (kind != "EQW")
        else:
            for place, target in enumerate(targets):
                wires[target] = netlist.both(literals[place], literals[writes + place])
