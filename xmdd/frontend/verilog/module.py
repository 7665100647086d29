"""A flattened module: its ports, and the cells that the outputs need, in order."""

from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from xmdd.errors import InputError
from xmdd.formats.source import Source
from xmdd.formats.verilog.staging import Stage
from xmdd.frontend.verilog.cells import REGISTERS, Cell, bit_by_bit, cells_of, is_known
from xmdd.frontend.verilog.signals import Bit
from xmdd.model.names import listed, quoted


class Port(NamedTuple):
    """A named word."""

    name: str
    bits: Sequence[Bit]
    is_signed: bool


class Module:
    """Refuses, by name, whatever keeps the outputs from being a function of the inputs."""

    def __init__(self, source: Source, module: dict[str, Any], stage: Stage) -> None:
        self._source, self._stage, self._wires = source, stage, module["netnames"]
        self.inputs: list[Port] = []
        self.outputs: list[Port] = []
        for name, port in module["ports"].items():
            if port["direction"] == "inout":
                raise source.error(None, f"the port {quoted(name)} is inout; give it one direction")
            ports = self.inputs if port["direction"] == "input" else self.outputs
            ports.append(Port(name, port["bits"], bool(port.get("signed"))))
        self._given = {bit for port in self.inputs for bit in port.bits}
        self._cells = [cell for each in module["cells"].values() for cell in cells_of(each)]

    def needed_for(self, ports: Sequence[Port]) -> tuple[list[Cell], list[Cell]]:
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
                if not is_known(cell):
                    fault = f"Yosys made a {cell.kind} cell here, which has no Boolean function"
                    raise self._error(cell.place, f"{fault}; write it as plain logic")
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
                raise self._source.error(None, "an output can be z; write 0, 1 or x in its place")
            if isinstance(bit, int) and bit not in self._given:
                if bit not in drivers:
                    name, place = self._wire_of([bit])
                    fault = f"nothing drives the wire {quoted(name)}"
                    raise self._error(place, f"{fault}; assign it, or make it an input")
                found[drivers[bit]] = None
        return found

    def _error(self, place: str | None, fault: str) -> InputError:
        return InputError(f"{self._stage.place(place)}: {fault}")
