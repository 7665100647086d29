"""The statements of a BLIF file, gathered into its models."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from xmdd.formats.source import Source
from xmdd.formats.wiring import Definition, Mention, Wiring
from xmdd.model.names import counted, quoted
from xmdd.netlist.graph import NetlistBuilder

# Timing, load and annotations, which do not change the function.
_IGNORED = (
    ".area .attr .attrib .cname .clock_event .cycle .delay .input_arrival .input_drive "
    ".max_input_load .output_load .output_required .param .wire .wire_load_slope .no_merge "
    ".default_input_arrival .default_input_drive .default_max_input_load .default_output_load "
    ".default_output_required .and_gate_delay"
)
_UNSUPPORTED = {
    ".gate": "needs a cell library; write the netlist unmapped, with .names",
    ".mlatch": "needs a cell library; write the netlist unmapped, with .latch",
    ".search": "reads another file; append that file's models to this one",
    ".start_kiss": "starts a state machine; encode it as .names and .latch",
}


@dataclass
class Cover:
    """The rows of one `.names`, all of the on-set or all of the off-set."""

    width: int
    patterns: list[str] = field(default_factory=list)
    value: str = "1"

    def __call__(self, netlist: NetlistBuilder, operands: list[int]) -> int:
        cubes = [netlist.cube(pattern, operands) for pattern in self.patterns]
        return netlist.any_of(cubes) ^ (self.value == "0")


class Instance(NamedTuple):
    """A `.subckt`: its model's name, and the signal on each port."""

    line: int
    model: str
    actuals: dict[str, str]


class BlifModule(Wiring):
    """One `.model`, with its subcircuits not yet expanded."""

    def __init__(self, source: Source, name: str) -> None:
        super().__init__(source)
        self.name = name
        self.clocks: list[Mention] = []
        self.instances: list[Instance] = []
        self.is_black_box = False
        self.rows = self.literals = 0
        self.dont_cares: BlifModule | None = None
        """The network after `.exdc`, whose outputs are 1 where this model's are free."""


def _statements(source: Source) -> Iterator[tuple[int, list[str]]]:
    """Each statement's first line and its words, with continued lines joined."""
    source.count_first("signals", "signal", b".names", b".subckt", b".latch", b".conn", b".model")
    source.count_first("signals", "row", b" 1\n", b" 0\n", b" 1\r", b" 0\r")
    start = last = 0
    words: list[str] = []
    for number, line in source.lines(comment="#"):
        if words and number > last + 1 and _starts_statement(line, after=words[0]):
            yield start, words
            words = []
        start, last = start if words else number, number
        # A cover's row may be broken in the middle of a word, which `_add_row` joins again.
        words += line.removesuffix("\\").split()
        if not line.endswith("\\"):
            yield start, words
            words = []
        else:
            source.check(start, "signals", len(words), "name")
    if [word.lower() for word in words] == [".end"]:
        yield start, words
    elif words:
        raise source.error(start, "the file ends in a continued line; it is cut short")


def _starts_statement(line: str, after: str) -> bool:
    """An empty line ends a continued statement, unless only more of its names can follow."""
    is_row = re.fullmatch(r"([01-]+\s+)?[01]", line) and after.lower() == ".names"
    return bool(is_row) or line.startswith(".") or not after.startswith(".")


def parse(source: Source) -> dict[str, BlifModule]:
    """The models by name, in the file's order."""
    modules: dict[str, BlifModule] = {}
    module: BlifModule | None = None
    cover: Cover | None = None
    number = 0
    for number, (first, *words) in _statements(source):
        keyword = first.lower()
        if not keyword.startswith("."):
            if module is None or cover is None:
                raise source.error(number, f"{quoted(first)} stands outside any .names; remove it")
            _add_row(module, cover, number, [first, *words])
            continue
        cover = None
        if keyword == ".model" or not modules:
            name = " ".join(words) if keyword == ".model" else ""
            if name in modules:
                raise source.error(number, f"the model {quoted(name)} is defined twice; remove one")
            module = modules[name] = BlifModule(source, name)
        if keyword == ".end":
            module = None
        elif module is None:
            raise source.error(number, f"{quoted(first)} stands after .end; start a .model first")
        elif keyword == ".exdc":
            module.dont_cares = BlifModule(source, module.name)
            module = module.dont_cares
        elif keyword != ".model":
            cover = _add_statement(module, number, keyword, words)
    if not modules:
        raise source.error(None, "the file holds no .model; it is empty or cut short")
    if module is not None:
        fault = "the file ends without .end, so it may be cut short; if it is whole, add that line"
        if cover is not None and cover.width and not cover.patterns:
            raise source.error(number, fault)
        # The format lets the end of the file stand for .end.
        source.warn(number, fault)
    return modules


def _add_statement(module: BlifModule, line: int, keyword: str, words: list[str]) -> Cover | None:
    """Add what the statement declares. A `.names` returns its cover, which the rows then fill."""
    source = module.source
    match keyword, words:
        case ".names", [*operands, name]:
            cover = Cover(len(operands))
            module.define(name, Definition(line, operands, cover))
            return cover
        case ".inputs" | ".input", _:
            for name in words:
                module.add_input(name, line)
        case ".outputs" | ".output", _:
            module.outputs += [Mention(name, line) for name in words]
        case ".clock", _:
            module.clocks += [Mention(name, line) for name in words]
        case ".latch", [next_state, name, *_]:
            module.add_latch(name, next_state, line)
        case ".conn" | ".barbuf", [operand, name]:
            module.define(name, Definition(line, [operand], Cover(1, ["1"])))
        case ".subckt" | ".gate", [name, *pairs] if keyword == ".subckt" or name.startswith("$"):
            module.instances.append(Instance(line, name, _actuals(source, line, pairs)))
        case ".blackbox", _:
            module.is_black_box = True
        case ".names" | ".latch" | ".conn" | ".barbuf" | ".subckt", _:
            raise source.error(line, f"this {keyword} has the wrong number of names; correct it")
        case _ if keyword not in _IGNORED.split():
            fault = _UNSUPPORTED.get(keyword, "is no BLIF keyword; correct or remove it")
            raise source.error(line, f"{quoted(keyword)} {fault}")
    return None


def _add_row(module: BlifModule, cover: Cover, line: int, words: list[str]) -> None:
    source, pattern, value = module.source, "".join(words[:-1]), words[-1]
    if len(words) == 1 and len(value) == cover.width and cover.width:
        raise source.error(line, "this row has no output; end it with a space and 1 or 0")
    if pattern.strip("01-") or value not in ("0", "1"):
        row = quoted(" ".join(words))
        raise source.error(line, f"a row holds 0, 1 or - for each input, then 0 or 1, not {row}")
    if len(pattern) != cover.width:
        raise source.error(
            line,
            f"this cube has {counted(len(pattern), 'input')}, but .names declares {cover.width}",
        )
    if cover.patterns and value != cover.value:
        raise source.error(line, "this cover mixes rows that end in 0 and in 1; keep one kind")
    cover.value = value
    cover.patterns.append(pattern)
    module.rows += 1
    module.literals += len(pattern) - pattern.count("-")


def _actuals(source: Source, line: int, pairs: list[str]) -> dict[str, str]:
    actuals: dict[str, str] = {}
    for pair in " ".join(pairs).replace(" =", "=").replace("= ", "=").split():
        formal, _, actual = pair.partition("=")
        if not formal or not actual or formal in actuals:
            raise source.error(line, f"connect each port once, as port=signal, not {quoted(pair)}")
        actuals[formal] = actual
    return actuals
