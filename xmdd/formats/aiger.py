"""AIGER 1.9, ASCII and binary, with its symbol table."""

import re
from dataclasses import replace

from xmdd.bdd import FALSE
from xmdd.formats.source import Lines, Source
from xmdd.formats.wiring import Definition, Logic, Mention, Wiring, model_of, with_next_states
from xmdd.model import Model
from xmdd.model.names import completed, counted, default_inputs, default_outputs, quoted
from xmdd.netlist.graph import NetlistBuilder
from xmdd.support import progress

_GATES_PER_REPORT = 1 << 16


def read(source: Source) -> Model:
    """The model in an AIGER file. Bad-state properties count as outputs, after the others."""
    return _Reader(source).model()


def _conjunction(first: int, second: int) -> Logic:
    return lambda netlist, operands: netlist.all_of([operands[0] ^ first, operands[1] ^ second])


# The logic of a gate, by whether each operand is complemented.
_CONJUNCTIONS = [[_conjunction(first, second) for second in (0, 1)] for first in (0, 1)]


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.is_binary = bool(re.match(rb"(?i)\s*aig", source.data))
        self.data = source.data
        # Text mode on Windows puts a CR before every LF byte, those among the binary gates too.
        if self.is_binary and re.match(rb"[^\n]*\r\n", self.data):
            self.data = self.data.replace(b"\r\n", b"\n")
        self.offset = self.line = 0
        self._lines = self._lines_from(0)
        kind, *words = self._next_line().split() or [""]
        if kind.lower() not in ("aag", "aig") or not 5 <= len(words) <= 9:
            raise source.error(self.line, "an AIGER file starts with aag or aig, then M I L O A")
        counts = [source.integer(self.line, word, "each count of the header") for word in words]
        self.largest, self.inputs, self.latches, self.plain_outputs, self.gates = counts[:5]
        self.outputs = self.plain_outputs + sum(counts[5:6])
        source.check(self.line, "variables", self.inputs + self.latches, "input")
        source.check(self.line, "outputs", self.outputs, "output")
        source.check(self.line, "signals", self.gates, "gate")
        if any(counts[6:]):
            raise source.error(
                self.line,
                "the file has constraints, justice or fairness properties, which an oracle "
                "cannot express; fold them into the outputs first",
            )
        defined = self.inputs + self.latches + self.gates
        if self.largest < defined:
            fault = f"the header's M is {self.largest:,}, but I + L + A is {defined:,}; correct it"
            raise source.error(self.line, fault)

    def model(self) -> Model:
        source, width = self.source, self.inputs + self.latches
        inputs = [] if self.is_binary else self._rows(self.inputs, "input", 1, 1)
        given = 0 if self.is_binary else 1
        latches = self._rows(self.latches, "latch", given + 1, given + 2)
        outputs = self._rows(self.outputs, "output", 1, 1)
        wanted = [(line, row[0]) for line, row in outputs]
        wanted += [(line, row[given]) for line, row in latches]
        netlist = NetlistBuilder(width)
        if self.is_binary:
            roots = self._binary_gates(netlist, wanted)
        else:
            roots = self._ascii_gates(netlist, [*inputs, *latches], wanted)
        input_names, output_names = self._symbols()
        if latches:
            source.check_latches(latches[0][0], input_names[self.inputs :])
        output_names = with_next_states(output_names, input_names[self.inputs :])
        return model_of(source, netlist, input_names, output_names, roots)

    def _next_line(self) -> str:
        """The next line that is not blank, or "" at the end of the file."""
        self.line, text = next(self._lines, (self.line, ""))
        return text

    def _lines_from(self, offset: int) -> Lines:
        before = self.data.count(b"\n", 0, offset)
        rest = replace(self.source, data=self.data[offset:])
        return ((before + number, text) for number, text in rest.lines())

    def _end_of_line(self, number: int) -> int:
        offset = 0
        for _ in range(number):
            offset = self.data.find(b"\n", offset) + 1 or len(self.data)
        return offset

    def _rows(self, count: int, noun: str, least: int, most: int) -> list[tuple[int, list[int]]]:
        """The next `count` lines of literals, each with its line's number."""
        source, rows = self.source, []
        for done in range(count):
            if done % _GATES_PER_REPORT == _GATES_PER_REPORT - 1:
                progress.report(f"reading {source.name}", done, count)
            words = self._next_line().split()
            if not words or words[0][0].isalpha():
                raise source.cut_short(self.line, done, count, noun)
            if not least <= len(words) <= most:
                raise source.error(
                    self.line,
                    f"expected {counted(least, 'literal')} for {noun} {done + 1:,} of {count:,}, "
                    f"but the line has {len(words)}; correct the line or the header",
                )
            row = [source.integer(self.line, word, "a literal") for word in words]
            if max(row) >> 1 > self.largest:
                fault = f"the literal {max(row)} is past the header's M of {self.largest:,}"
                raise source.error(self.line, f"{fault}; correct one")
            rows.append((self.line, row))
        return rows

    def _ascii_gates(
        self,
        netlist: NetlistBuilder,
        inputs: list[tuple[int, list[int]]],
        wanted: list[tuple[int, int]],
    ) -> list[int]:
        wiring = Wiring(self.source)
        wiring.define("0", Definition(1, (), lambda *_: FALSE))
        for line, row in inputs:
            wiring.add_input(self._defined(line, row[0]), line)
        for line, (result, first, second) in self._rows(self.gates, "gate", 3, 3):
            operands = (str(first & ~1), str(second & ~1))
            logic = _CONJUNCTIONS[first & 1][second & 1]
            wiring.define(self._defined(line, result), Definition(line, operands, logic))
        ports = [Mention(str(literal & ~1), line) for line, literal in wanted]
        roots = wiring.resolve(netlist, [port.name for port in wiring.inputs], ports)
        return [root ^ literal & 1 for root, (_, literal) in zip(roots, wanted, strict=True)]

    def _defined(self, line: int, literal: int) -> str:
        if literal & 1 or not literal:
            raise self.source.error(
                line, f"only an even literal from 2 up can be defined, not {literal}; correct it"
            )
        return str(literal)

    def _binary_gates(self, netlist: NetlistBuilder, wanted: list[tuple[int, int]]) -> list[int]:
        source = self.source
        self.offset = self._end_of_line(self.line)
        literals = [FALSE, *map(netlist.input, range(netlist.width))]
        for done in range(self.gates):
            if done % _GATES_PER_REPORT == _GATES_PER_REPORT - 1:
                progress.report(f"reading {source.name}", done, self.gates)
            try:
                first = 2 * len(literals) - self._difference()
                second = first - self._difference()
            except IndexError:
                raise source.cut_short(self.line + 1, done, self.gates, "gate") from None
            if second < 0 or first >> 1 == len(literals):
                fault = f"gate {done + 1:,} does not read earlier signals; the file is damaged"
                raise source.error(self.line + 1, fault)
            operands = [literals[first >> 1] ^ first & 1, literals[second >> 1] ^ second & 1]
            literals.append(netlist.all_of(operands))
        self._lines = self._lines_from(self.offset)
        for line, literal in wanted:
            if literal >> 1 >= len(literals):
                raise source.error(line, f"the literal {literal} is never defined; correct it")
        return [literals[literal >> 1] ^ literal & 1 for _, literal in wanted]

    def _difference(self) -> int:
        """A number of seven bits to a byte, lowest first. One too long comes out too large."""
        value = 0
        for shift in range(0, 64, 7):
            byte = self.data[self.offset]
            self.offset += 1
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                return value
        return 1 << 128

    def _symbols(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The names of the inputs with the latches, and of the outputs."""
        inputs: list[str | None] = [None] * (self.inputs + self.latches)
        outputs: list[str | None] = [None] * self.outputs
        sections = {
            "i": (inputs, range(self.inputs)),
            "l": (inputs, range(self.inputs, len(inputs))),
            "o": (outputs, range(self.plain_outputs)),
            "b": (outputs, range(self.plain_outputs, len(outputs))),
        }
        while (text := self._next_line()) and text[0] not in "cC":
            symbol, *name = text.split(maxsplit=1)
            if symbol[0].lower() not in sections or not name:
                raise self.source.error(
                    self.line,
                    f"expected a symbol such as 'i0 name' after {counted(self.gates, 'gate')}, "
                    f"not {quoted(text)}; correct the line or the header",
                )
            names, places = sections[symbol[0].lower()]
            index = self.source.integer(self.line, symbol[1:], "a symbol's position")
            if index >= len(places) or names[places[index]] is not None:
                fault = f"{quoted(symbol)} names nothing, or something already named; remove it"
                raise self.source.error(self.line, fault)
            names[places[index]] = " ".join(name[0].split())
        input_names = completed(inputs, default_inputs(len(inputs)))
        self.source.check_distinct(None, input_names)
        return input_names, completed(outputs, default_outputs(len(outputs), input_names))
