"""BLIF: covers, latches, and subcircuits that the same file defines."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from xmdd.errors import LimitError
from xmdd.formats.source import Source
from xmdd.formats.wiring import Definition, Port, Wiring
from xmdd.model import Model
from xmdd.model.names import counted, quoted
from xmdd.netlist.graph import NetlistBuilder
from xmdd.support.recursion import Recursive, run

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
class _Cover:
    """The rows of one `.names`, all of the on-set or all of the off-set."""

    width: int
    patterns: list[str] = field(default_factory=list)
    value: str = "1"

    def __call__(self, netlist: NetlistBuilder, operands: list[int]) -> int:
        cubes = [netlist.cube(pattern, operands) for pattern in self.patterns]
        return netlist.any_of(cubes) ^ (self.value == "0")


class _Instance(NamedTuple):
    line: int
    model: str
    actuals: dict[str, str]


class _Module(Wiring):
    """One `.model`, with its subcircuits not yet expanded."""

    def __init__(self, source: Source, name: str) -> None:
        super().__init__(source)
        self.name = name
        self.clocks: list[Port] = []
        self.instances: list[_Instance] = []
        self.is_black_box = False
        self.rows = 0


def read(source: Source) -> Model:
    """The model in a BLIF file: its first `.model`."""
    modules = _parse(source)
    top = next(iter(modules.values()))
    size = run(_expanded_size(top, modules, {}, depth=0))
    source.check(None, "signals", size, "signal")
    flat = Wiring(source)
    flat.outputs = top.outputs
    for port in top.inputs:
        flat.add_input(*port)
    _flatten(top, modules, flat)
    if top.clocks:
        _add_clocks_that_logic_reads(top.clocks, flat)
    return flat.model()


def _add_clocks_that_logic_reads(clocks: list[Port], flat: Wiring) -> None:
    used = {name for definition in flat.definitions.values() for name in definition.operands}
    for clock in clocks:
        if clock.name in used and clock.name not in flat.definitions:
            flat.add_input(*clock)


def _statements(source: Source) -> Iterator[tuple[int, list[str]]]:
    """Each statement's first line and its words, with continued lines joined."""
    start, words = 0, []
    for number, line in source.lines(comment="#"):
        start = start or number
        # A cover's row may be broken in the middle of a word, which `_add_row` joins again.
        words += line.removesuffix("\\").split()
        if not line.endswith("\\"):
            yield start, words
            start, words = 0, []
    if start:
        raise source.error(start, "the file ends in a continued line; it is cut short")


def _parse(source: Source) -> dict[str, _Module]:
    modules: dict[str, _Module] = {}
    module: _Module | None = None
    cover: _Cover | None = None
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
            module = modules[name] = _Module(source, name)
        if keyword == ".end":
            module = None
        elif module is None:
            raise source.error(number, f"{quoted(first)} stands after .end; start a .model first")
        elif keyword == ".exdc":
            # The network of don't-cares that follows is read, and then dropped.
            module = _Module(source, module.name)
        elif keyword != ".model":
            cover = _add_statement(module, number, keyword, words)
    if not modules:
        raise source.error(None, "the file holds no .model; it is empty or cut short")
    if module is not None:
        fault = "the file ends without .end, so it may be cut short; if it is whole, add that line"
        if cover is not None and cover.width and not cover.patterns:
            raise source.error(number, fault)
        # The format lets the end of the file stand for .end.
        warnings.warn(f"{source.place(number)}: {fault}", stacklevel=1)
    return modules


def _add_statement(module: _Module, line: int, keyword: str, words: list[str]) -> _Cover | None:
    """Add what the statement declares. A `.names` returns its cover, which the rows then fill."""
    source = module.source
    match keyword, words:
        case ".names", [*operands, name]:
            cover = _Cover(len(operands))
            module.define(name, Definition(line, operands, cover))
            return cover
        case ".inputs" | ".input", _:
            for name in words:
                module.add_input(name, line)
        case ".outputs" | ".output", _:
            module.outputs += [Port(name, line) for name in words]
        case ".clock", _:
            module.clocks += [Port(name, line) for name in words]
        case ".latch", [next_state, name, *_]:
            module.add_latch(name, next_state, line)
        case ".conn" | ".barbuf", [operand, name]:
            module.define(name, Definition(line, [operand], _Cover(1, ["1"])))
        case ".subckt", [name, *pairs]:
            module.instances.append(_Instance(line, name, _actuals(source, line, pairs)))
        case ".blackbox", _:
            module.is_black_box = True
        case ".names" | ".latch" | ".conn" | ".barbuf" | ".subckt", _:
            raise source.error(line, f"this {keyword} has the wrong number of names; correct it")
        case _ if keyword not in _IGNORED.split():
            fault = _UNSUPPORTED.get(keyword, "is no BLIF keyword; correct or remove it")
            raise source.error(line, f"{quoted(keyword)} {fault}")
    return None


def _add_row(module: _Module, cover: _Cover, line: int, words: list[str]) -> None:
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


def _actuals(source: Source, line: int, pairs: list[str]) -> dict[str, str]:
    actuals: dict[str, str] = {}
    for pair in " ".join(pairs).replace(" =", "=").replace("= ", "=").split():
        formal, _, actual = pair.partition("=")
        if not formal or not actual or formal in actuals:
            raise source.error(line, f"connect each port once, as port=signal, not {quoted(pair)}")
        actuals[formal] = actual
    return actuals


def _expanded_size(
    module: _Module, modules: dict[str, _Module], sizes: dict[str, int | None], depth: int
) -> Recursive[int]:
    """Check the hierarchy, and count what it would expand to before any of it is expanded."""
    source = module.source
    sizes[module.name] = None
    size = 1 + max(len(module.definitions), module.rows) + len(module.outputs)
    for line, name, _ in module.instances:
        if name not in modules or modules[name].is_black_box:
            raise source.error(
                line, f"the file gives no logic for the subcircuit {quoted(name)}; add its .model"
            )
        if depth >= source.limits.nesting:
            what = f"{source.place(line)}: subcircuits nest too deeply"
            raise LimitError(source.limits.refusal("nesting", what))
        if name not in sizes:
            yield _expanded_size(modules[name], modules, sizes, depth + 1)
        inner = sizes[name]
        if inner is None:
            raise source.error(line, f"the model {quoted(name)} contains itself; break the cycle")
        size += inner
        source.check(line, "signals", size, "signal")
    sizes[module.name] = size
    return size


def _flatten(top: _Module, modules: dict[str, _Module], flat: Wiring) -> None:
    """Copy each instance's logic into `flat`, its signals named `model#instance.signal`."""
    # No name in a file holds a "#", so these cannot clash with any.
    queue, buffer = [(top, "")], _Cover(1, ["1"])
    for module, prefix in queue:
        for name, (line, operands, logic) in module.definitions.items():
            if logic is not None:
                flat.define(prefix + name, Definition(line, [prefix + o for o in operands], logic))
        for (name, line), next_state in module.latches:
            flat.add_latch(prefix + name, prefix + next_state, line)
        for line, name, actuals in module.instances:
            inner, inner_prefix = modules[name], f"{name}#{len(queue)}."
            queue.append((inner, inner_prefix))
            inputs = {port.name for port in (*inner.inputs, *inner.clocks)}
            outputs = {port.name for port in inner.outputs}
            for formal, actual in actuals.items():
                inside, outside = inner_prefix + formal, prefix + actual
                if formal in inputs:
                    flat.define(inside, Definition(line, [outside], buffer))
                elif formal in outputs:
                    flat.define(outside, Definition(line, [inside], buffer))
                else:
                    fault = f"the model {quoted(name)} has no port {quoted(formal)}; correct it"
                    raise flat.source.error(line, fault)
