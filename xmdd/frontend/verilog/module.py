"""A flattened module: its ports, and the cells that the outputs need, in order."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from xmdd.errors import InputError
from xmdd.formats.verilog.staging import Stage
from xmdd.frontend.verilog.buffers import contested_bits, join_buffered, unknown_wires
from xmdd.frontend.verilog.cells import REGISTERS, Cell, bit_by_bit, cells_of, is_known
from xmdd.frontend.verilog.signals import Bit
from xmdd.model.names import listed, quoted
from xmdd.model.words import bit_names


class FloatingError(InputError):
    """An output needs a `z`."""


class UndrivenError(InputError):
    """An output needs a bit that nothing drives. `wires` names those that carry the bit."""

    def __init__(self, message: str, wires: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.wires = set(wires)


class ModulePort(NamedTuple):
    """A named word."""

    name: str
    bits: Sequence[Bit]
    is_signed: bool


def names_of(ports: Sequence[ModulePort]) -> tuple[str, ...]:
    """The names of the ports' bits, in order."""
    return tuple(name for port in ports for name in bit_names(port.name, len(port.bits)))


class VerilogModule:
    """Refuses, by name, whatever keeps the outputs from being a function of the inputs."""

    def __init__(self, stage: Stage, module: dict[str, Any]) -> None:
        source = self._source = stage.design
        self._stage, self._wires = stage, module["netnames"]
        self._contested = contested_bits(module)
        self.unknown_wires = unknown_wires(module)
        join_buffered(module, self._contested)
        self.inputs: list[ModulePort] = []
        self.outputs: list[ModulePort] = []
        for name, port in module["ports"].items():
            if port["direction"] == "inout":
                raise source.error(None, f"the port {quoted(name)} is inout; give it one direction")
            ports = self.inputs if port["direction"] == "input" else self.outputs
            ports.append(ModulePort(name, port["bits"], bool(port.get("signed"))))
        self._given = {bit for port in self.inputs for bit in port.bits}
        self._cells = [cell for each in module["cells"].values() for cell in cells_of(each)]

    def wanted_outputs(self) -> list[ModulePort]:
        """The outputs that the user wants: whole ports by name, or single bits."""
        source, by_name = self._source, {port.name: port for port in self.outputs}
        if source.outputs and all(name in by_name for name in source.outputs):
            return [by_name[str(name)] for name in dict.fromkeys(source.outputs)]
        names, bits = names_of(self.outputs), [bit for port in self.outputs for bit in port.bits]
        picked = source.picked(names)
        if source.outputs is None:
            return list(self.outputs)
        return [ModulePort(names[place], [bits[place]], False) for place in picked]

    def latched_names(self) -> set[tuple[str, int]]:
        """The user's wires that a latch drives, each as its name and the place of one bit."""
        latched = {bit for cell in self._cells if cell.kind == "$dlatch" for bit in cell.output}
        return {
            (name, place)
            for name, wire in self._wires.items()
            if latched and not wire["hide_name"]
            for place, bit in enumerate(wire["bits"])
            if bit in latched
        }

    def drop_latches(self, names: set[tuple[str, int]]) -> None:
        """Make these of the `latched_names` give `x` where they would hold their value."""
        bits = {self._wires[name]["bits"][place] for name, place in names}
        for at, cell in enumerate(self._cells):
            if cell.kind == "$dlatch" and bits.issuperset(cell.output):
                sides = [["x"] * len(cell.output), cell.ports["D"]]
                a, b = sides if cell.number("EN_POLARITY") else sides[::-1]
                ports = {"A": a, "B": b, "S": cell.ports["EN"]}
                self._cells[at] = replace(cell, kind="$mux", ports=ports)

    def check_widths(
        self, inputs: list[ModulePort], outputs: list[ModulePort], cells: list[Cell]
    ) -> None:
        """Refuse an output or a cell's result that is past the limit on width."""
        limits, allowed = self._source.limits, 2 * sum(len(port.bits) for port in inputs)
        values = [(None, port.bits) for port in outputs] + [(c.place, c.output) for c in cells]
        for place, bits in values:
            if len(bits) > max(allowed, limits.width):
                what = f"{self._stage.place(place)}: a value has {len(bits):,} bits"
                limits.check("width", len(bits), what)

    def needed_for(self, ports: Sequence[ModulePort]) -> tuple[list[Cell], list[Cell]]:
        """The combinational cells, operands first, and the registers."""
        wanted = [bit for port in ports for bit in port.bits]
        try:
            return self._sorted(self._cells, wanted)
        except CycleError:
            pass  # A word may feed its own higher bits, as a chain of carries does.
        try:
            return self._sorted([part for cell in self._cells for part in bit_by_bit(cell)], wanted)
        except CycleError as error:
            loop: list[Cell] = error.args[1]
        names = {self.name_of(cell.output): None for cell in loop}
        shown = [name for name in names if not name.startswith("$")] or list(names)
        raise self._error(loop[0].place, f"there is a loop through {listed(shown)}; break it")

    def name_of(self, bits: Sequence[Bit]) -> str:
        """The user's name for some wires."""
        return self._wire_of(bits)[0]

    def _wire_of(self, bits: Sequence[Bit]) -> tuple[str, str | None]:
        nameless: dict[str, Any] = {"bits": bits, "attributes": {}}
        name, wire = min(
            ((name, wire) for name, wire in self._wires.items() if bits[0] in wire["bits"]),
            key=lambda each: (each[1]["hide_name"], each[1]["bits"] != bits, each[0].count(".")),
            default=("$", nameless),
        )
        if wire["bits"] != bits:
            place = wire["bits"].index(bits[0])
            place = len(wire["bits"]) - 1 - place if wire.get("upto") else place
            name += f"[{wire.get('offset', 0) + place}]"
        return name, wire["attributes"].get("src")

    def _sorted(self, cells: Iterable[Cell], wanted: list[Bit]) -> tuple[list[Cell], list[Cell]]:
        drivers = {bit: cell for cell in cells for bit in cell.output}
        needs: dict[Cell, dict[Cell, None]] = {}
        pending = list(self._drivers_of(wanted, drivers))
        for cell in pending:
            if cell not in needs:
                if cell.kind in ("$tribuf", "$_TBUF_"):
                    raise self._floating(cell.place)
                if not is_known(cell):
                    fault = f"Yosys made a {cell.kind} cell here, which has no Boolean function"
                    raise self._error(cell.place, f"{fault}; write it as plain logic")
                if "z" in cell.parameters.get("INIT", ""):
                    raise self._floating(cell.place)
                found = self._drivers_of(cell.inputs, drivers)
                needs[cell] = {} if cell.kind in REGISTERS else found
                pending += found
        order = TopologicalSorter(needs).static_order()
        logic = [cell for cell in order if cell.kind not in REGISTERS]
        return logic, [cell for cell in needs if cell.kind in REGISTERS]

    def _drivers_of(self, bits: Iterable[Bit], drivers: dict[Bit, Cell]) -> dict[Cell, None]:
        found: dict[Cell, None] = {}
        for bit in bits:
            if bit == "z":
                raise self._floating(None)
            if bit in self._contested:
                name, place = self._wire_of([bit])
                fault = f"the wire {quoted(name)} has two drivers"
                raise self._error(place, f"{fault}; give each wire one driver")
            if isinstance(bit, int) and bit not in self._given:
                if bit not in drivers:
                    raise self._undriven(bit)
                found[drivers[bit]] = None
        return found

    def _undriven(self, bit: Bit) -> UndrivenError:
        name, place = self._wire_of([bit])
        fault = f"nothing drives the wire {quoted(name)}; assign it, or make it an input"
        wires = (name for name, wire in self._wires.items() if bit in wire["bits"])
        return UndrivenError(f"{self._stage.place(place)}: {fault}", wires)

    def _floating(self, place: str | None) -> FloatingError:
        fault = "an output can be z; write 0, 1 or x in its place"
        return FloatingError(f"{self._stage.place(place)}: {fault}")

    def _error(self, place: str | None, fault: str) -> InputError:
        return InputError(f"{self._stage.place(place)}: {fault}")
