"""A model from Verilog. Word-level cells go to the arithmetic that programs use."""

from xmdd.formats.source import Source
from xmdd.formats.verilog import elaborate
from xmdd.formats.wiring import with_next_states
from xmdd.frontend.arithmetic.lowering import lower
from xmdd.frontend.arithmetic.values import Graph
from xmdd.frontend.verilog.cells import Cell, evaluate, next_state
from xmdd.frontend.verilog.module import Module, Port
from xmdd.frontend.verilog.signals import Nets, Signal
from xmdd.model import Model
from xmdd.model.words import Shape, Word, Words, bit_names
from xmdd.netlist.to_bdd import BddRecipe


def read(source: Source) -> Model:
    """The function of a file's top module."""
    module = Module(source, *elaborate(source))
    outputs = _picked(source, module.outputs)
    cells, registers = module.needed_for(outputs)
    states = [Port(module.name_of(cell.output), cell.output, False) for cell in registers]
    source.check_latches(0, [port.name for port in states])
    inputs, graph, nets = module.inputs + states, Graph(source.limits), Nets()
    source.check_distinct(None, _names(inputs))
    for port in inputs:
        nets.drive(port.bits, Signal(graph.input(len(port.bits), port.is_signed)))
    for cell in cells:
        nets.drive(cell.output, evaluate(cell, nets))
    signals = [nets.read(port.bits) for port in outputs]
    signals += [next_state(cell, nets) for cell in registers]
    outputs += _next_states(outputs, states, registers)
    sized = [(signal, len(port.bits)) for signal, port in zip(signals, outputs, strict=True)]
    free = lower(graph, [(signal.unknown, size) for signal, size in sized])
    return Model(
        _names(inputs),
        _names(outputs),
        logic=lower(graph, [(signal.value, size) for signal, size in sized]),
        words=Words(_words(inputs), _words(outputs)),
        dont_cares=free if any(free.roots) else None,
        recipe=BddRecipe(source.name, source.limits, keep_small=True),
    )


def _picked(source: Source, ports: list[Port]) -> list[Port]:
    """The outputs that the user wants: whole ports by name, or single bits."""
    by_name = {port.name: port for port in ports}
    if source.outputs and all(name in by_name for name in source.outputs):
        return [by_name[str(name)] for name in dict.fromkeys(source.outputs)]
    names, bits = _names(ports), [bit for port in ports for bit in port.bits]
    picked = source.picked(names)
    if source.outputs is None:
        return list(ports)
    return [Port(names[place], [bits[place]], False) for place in picked]


def _next_states(outputs: list[Port], states: list[Port], registers: list[Cell]) -> list[Port]:
    names = with_next_states([port.name for port in outputs], [port.name for port in states])
    pairs = zip(names[len(outputs) :], registers, strict=True)
    return [Port(name, cell.output, False) for name, cell in pairs]


def _names(ports: list[Port]) -> tuple[str, ...]:
    return tuple(name for port in ports for name in bit_names(port.name, len(port.bits)))


def _words(ports: list[Port]) -> dict[str, Shape]:
    words: dict[str, Shape] = {}
    start = 0
    for name, bits, is_signed in ports:
        positions = tuple(range(start, start := start + len(bits)))
        words[name] = Word(positions, "signed" if is_signed else "unsigned")
    return words
