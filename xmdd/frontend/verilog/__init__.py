"""A model from Verilog. Word-level cells go to the arithmetic that programs use."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from xmdd.errors import warn
from xmdd.formats.source import Source
from xmdd.formats.verilog.staging import Stage
from xmdd.formats.verilog.yosys import Yosys, interruptible
from xmdd.formats.wiring import with_next_states
from xmdd.frontend.arithmetic.lowering import lower
from xmdd.frontend.arithmetic.values import ValueGraph
from xmdd.frontend.verilog.cells import Cell, evaluate, next_state
from xmdd.frontend.verilog.module import ModulePort, names_of
from xmdd.frontend.verilog.readings import best_reading
from xmdd.frontend.verilog.signals import Nets, TernaryWord
from xmdd.model import Model
from xmdd.model.words import Shape, Word, Words
from xmdd.netlist.to_bdd import BddRecipe


def read(source: Source, files: Sequence[Source] = ()) -> Model:
    """The function of a design's top module. Its text is in `files`, or else in `source`."""
    with interruptible(), TemporaryDirectory() as folder:
        stage = Stage(source, files or [source], Path(folder))
        module, outputs, cells, by_name, warnings = best_reading(Yosys(stage))
    registers = list(by_name.values())
    states = [ModulePort(name, cell.output, False) for name, cell in by_name.items()]
    source.check_latches(0, list(by_name))
    for warning in warnings:
        warn(warning)
    inputs, graph, nets = module.inputs + states, ValueGraph(source.limits), Nets()
    source.check(None, "variables", sum(len(port.bits) for port in inputs), "input")
    module.check_widths(inputs, outputs, cells)
    source.check_distinct(None, names_of(inputs))
    for port in inputs:
        nets.drive(port.bits, TernaryWord(graph.input(len(port.bits), port.is_signed)))
    for cell in cells:
        nets.drive(cell.output, evaluate(cell, nets))
    signals = [nets.read(port.bits) for port in outputs]
    signals += [next_state(cell, nets) for cell in registers]
    outputs += _next_states(outputs, states, registers)
    sized = [(signal, len(port.bits)) for signal, port in zip(signals, outputs, strict=True)]
    free = lower(graph, [(signal.unknown, size) for signal, size in sized])
    return Model(
        names_of(inputs),
        names_of(outputs),
        logic=lower(graph, [(signal.value, size) for signal, size in sized]),
        words=Words(_words(inputs), _words(outputs)),
        dont_cares=free if any(free.roots) else None,
        recipe=BddRecipe(source.name, source.limits, keep_small=True),
    )


def _next_states(
    outputs: list[ModulePort], states: list[ModulePort], registers: list[Cell]
) -> list[ModulePort]:
    names = with_next_states([port.name for port in outputs], [port.name for port in states])
    pairs = zip(names[len(outputs) :], registers, strict=True)
    return [ModulePort(name, cell.output, False) for name, cell in pairs]


def _words(ports: list[ModulePort]) -> dict[str, Shape]:
    words: dict[str, Shape] = {}
    start = 0
    for name, bits, is_signed in ports:
        positions = tuple(range(start, start := start + len(bits)))
        words[name] = Word(positions, "signed" if is_signed else "unsigned")
    return words
