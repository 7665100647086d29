"""Which of Yosys's front ends reads a design, and what is asked of the other."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from xmdd.errors import InputError, LimitError
from xmdd.formats.verilog import classic, slang
from xmdd.formats.verilog.text import without_promises
from xmdd.formats.verilog.yosys import Elaborated, Yosys, has_slang
from xmdd.frontend.verilog.cells import Cell
from xmdd.frontend.verilog.module import FloatingError, ModulePort, UndrivenError, VerilogModule

_FrontEnd = Callable[..., Elaborated]
_WireBit = tuple[str, int]


class Reading(NamedTuple):
    """What one front end made of a design: all that the wanted outputs need."""

    module: VerilogModule
    outputs: list[ModulePort]
    cells: list[Cell]
    """The combinational cells, operands first."""
    states: dict[str, Cell]
    """The registers and latches, by name."""
    warnings: list[str]


def best_reading(yosys: Yosys) -> Reading:
    """Slang's reading where there is one, and otherwise that of the classic front end."""
    if not has_slang():
        return _reading(yosys, classic.elaborate)
    try:
        reading = _reading(yosys, slang.elaborate)
    except InputError:
        # The classic front end takes some legacy code. If it fails too, slang's words are better.
        with suppress(InputError, LimitError):
            return _reading(yosys, classic.elaborate)
        raise
    has_z = any(slang.Z_AS_X in warning for warning in reading.warnings)
    tests_for_x = any(cell.kind in ("$eqx", "$nex") for cell in reading.cells)
    if reading.states or has_z or tests_for_x or reading.module.unknown_wires:
        return _compared(yosys, reading, tests_for_x)
    return reading


def _compared(yosys: Yosys, reading: Reading, tests_for_x: bool) -> Reading:
    """Settle by the classic front end what slang leaves open.

    Slang puts `x` for a `z` and for a variable that is never assigned, so only the classic one
    tells whether an output needs either. It also names and orders the states, so that a model has
    the same qubits with every build of Yosys. And it keeps the `x` of a comparison that no value
    can change, which slang folds and `===` can see.
    """
    try:
        other = _reading(yosys, classic.elaborate)
    except FloatingError:
        raise
    except UndrivenError as refusal:
        if refusal.wires & reading.module.unknown_wires:
            raise
        return reading
    except (InputError, LimitError):
        return reading
    if _widths(other) != _widths(reading):
        return other if reading.states else reading
    if tests_for_x and not other.warnings:
        return other
    return reading._replace(
        states={name: reading.states[name] for name in other.states},
        warnings=[each for each in reading.warnings if slang.Z_AS_X not in each],
    )


def _widths(reading: Reading) -> dict[str, int]:
    return {name: len(cell.output) for name, cell in reading.states.items()}


def _reading(yosys: Yosys, front_end: _FrontEnd) -> Reading:
    elaborated = front_end(yosys, without_promises)
    module = VerilogModule(yosys.stage, elaborated.module)
    outputs = module.wanted_outputs()
    texts = yosys.stage.texts.values()
    if module.latched_names() and any(without_promises(text) != text for text in texts):
        module.drop_latches(_promised_away(yosys, front_end, module.latched_names()))
    cells, registers = module.needed_for(outputs)
    names = [module.name_of(cell.output) for cell in registers]
    yosys.stage.design.check_distinct(None, names)
    states = dict(zip(names, registers, strict=True))
    return Reading(module, outputs, cells, states, elaborated.warnings)


def _promised_away(yosys: Yosys, front_end: _FrontEnd, latched: set[_WireBit]) -> set[_WireBit]:
    """The latched bits that are no latches once a `case` is believed to be as full as it says."""
    try:
        promised = VerilogModule(yosys.stage, front_end(yosys).module)
        promised.needed_for(promised.wanted_outputs())
    except InputError:
        return set()
    return latched - promised.latched_names()
