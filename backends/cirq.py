"""Cirq circuits, and the oracle as one `cirq.Gate`."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import count
from types import NotImplementedType

import cirq
import numpy as np

from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.wires import AddControls, check_wires, controlled_on, idle_qubits
from xmdd.errors import InputError

_GATES = {
    "x": cirq.X,
    "z": cirq.Z,
    "h": cirq.H,
    "s": cirq.S,
    "sdg": cirq.S**-1,
    "t": cirq.T,
    "tdg": cirq.T**-1,
    "cx": cirq.CNOT,
    "cz": cirq.CZ,
    "ccx": cirq.TOFFOLI,
}


def to_cirq(
    circuit: Circuit, qubits: Iterable[cirq.Qid] | None = None, key: str = "uncompute"
) -> cirq.Circuit:
    """The circuit on `qubits`, or on line qubits. Measurement i has the key `{key}_{i}`.

    >>> print(to_cirq(Circuit((Gate("z", (0,)),), ("a", "idle"), (), ancillas=0)))
    0: ───Z───
    <BLANKLINE>
    1: ───I───
    """
    wires = cirq.LineQubit.range(circuit.qubits) if qubits is None else _checked(circuit, qubits)
    _check_key(key)
    # Cirq knows a circuit's qubits only through its operations.
    identities = [cirq.I(wires[qubit]) for qubit in idle_qubits(circuit)]
    return cirq.Circuit(identities + _operations(circuit, wires, _keys(key, circuit.bits)))


def _keys(key: str, bits: int) -> list[cirq.MeasurementKey]:
    return [cirq.MeasurementKey(f"{key}_{bit}") for bit in range(bits)]


def _check_key(key: str) -> None:
    if not isinstance(key, str) or ":" in key:
        raise InputError(f"key must be a string with no colon, which Cirq reserves, not {key!r}")


def _checked(circuit: Circuit, qubits: Iterable[cirq.Qid]) -> list[cirq.Qid]:
    wires = list(qubits) if isinstance(qubits, Iterable) else [qubits]
    for wire in wires:
        if not isinstance(wire, cirq.Qid) or wire.dimension != 2:
            raise InputError(f"qubits must be a flat list of Cirq qubits, but it holds {wire!r}")
    check_wires(circuit, wires, "qubits")
    return wires


def _operations(
    circuit: Circuit, wires: Sequence[cirq.Qid], keys: Sequence[cirq.MeasurementKey]
) -> list[cirq.Operation]:
    @cache
    def operation(gate: Gate) -> cirq.Operation:
        operands = [wires[qubit] for qubit in gate.qubits]
        if gate.bit is None:
            return _GATES[gate.name].on(*operands)
        if gate.name == "measure":
            return cirq.measure(*operands, key=keys[gate.bit])
        return _GATES[gate.name].on(*operands).with_classical_controls(keys[gate.bit])

    return list(map(operation, circuit.gates))


@dataclass(frozen=True, repr=False)
class OracleGate(cirq.Gate):
    """An oracle as one gate on its controls, its inputs, its outputs and then its ancillas.

    The ancillas must be |0>. The further ones that controls take come from Cirq's qubit manager.

    >>> gate = OracleGate(Circuit((Gate("cx", (0, 1)),), ("a",), ("f",), ancillas=0))
    >>> cirq.decompose_once(gate.on(*cirq.LineQubit.range(2)))
    [cirq.CNOT(cirq.LineQubit(0), cirq.LineQubit(1))]
    """

    circuit: Circuit
    """The oracle without the controls."""
    add_controls: AddControls | None = field(default=None, compare=False)
    key: str = "uncompute"
    control_values: tuple[int, ...] = ()
    renamed_keys: tuple[cirq.MeasurementKey, ...] = ()
    """The keys of the first measurements, once Cirq has mapped them or put them in a scope."""

    def __post_init__(self) -> None:
        _check_key(self.key)

    def __repr__(self) -> str:
        return f"<OracleGate on {self.num_qubits()} qubits>"

    def __str__(self) -> str:
        return "C" * len(self.control_values) + "Oracle"

    def __hash__(self) -> int:
        # Cirq hashes operations often, and the whole gate list is too long for that.
        return hash((self.circuit.inputs, len(self.circuit.gates), self.control_values))

    def __pow__(self, exponent: object) -> "OracleGate | NotImplementedType":
        """On clean ancillas, an oracle is its own inverse."""
        return self if exponent in (1, -1) else NotImplemented

    def controlled(
        self,
        num_controls: int | None = None,
        control_values: cirq.ops.AbstractControlValues | Sequence[object] | None = None,
        control_qid_shape: tuple[int, ...] | None = None,
    ) -> cirq.Gate:
        """The controlled oracle, in which only the outputs or the phase take the controls."""
        if num_controls == 0:
            return self
        # Cirq checks the arguments and fills in their defaults, but refuses a gate that measures.
        asked = cirq.ControlledGate(cirq.I, num_controls, control_values, control_qid_shape)
        values, *others = asked.control_values.expand()
        if others or set(asked.control_qid_shape) != {2} or self.add_controls is None:
            return super().controlled(num_controls, control_values, control_qid_shape)
        return replace(self, control_values=(*map(int, values), *self.control_values))

    def _num_qubits_(self) -> int:
        return len(self.control_values) + self.circuit.qubits

    def _has_unitary_(self) -> bool:
        return not self.circuit.bits

    def _apply_unitary_(self, args: cirq.ApplyUnitaryArgs) -> np.ndarray | None:
        """Spare a simulator the controls' ancillas, for which Cirq would build a whole matrix."""
        if self.circuit.bits:
            return None
        qubits, first = cirq.LineQubit.range(self.num_qubits()), len(self.control_values)
        operations = [
            operation.controlled_by(*qubits[:first], control_values=self.control_values)
            for operation in _operations(self.circuit, qubits[first:], ())
        ]
        return cirq.apply_unitaries(operations, qubits, args)

    def _decompose_with_context_(
        self, qubits: Sequence[cirq.Qid], context: cirq.DecompositionContext | None = None
    ) -> list[cirq.Operation]:
        if self._whole.qubits <= len(qubits):
            return _operations(self._whole, qubits, self._keys)
        manager = context.qubit_manager if context else cirq.SimpleQubitManager("oracle")
        further = manager.qalloc(self._whole.qubits - len(qubits))
        operations = _operations(self._whole, [*qubits, *further], self._keys)
        manager.qfree(further)
        return operations

    def _decompose_(self, qubits: Sequence[cirq.Qid]) -> list[cirq.Operation]:
        return self._decompose_with_context_(qubits)

    @cached_property
    def _whole(self) -> Circuit:
        """The circuit with its controls."""
        return controlled_on(self.circuit, self.add_controls, self.control_values)

    @cached_property
    def _keys(self) -> list[cirq.MeasurementKey]:
        """The key of each measurement of the circuit with its controls."""
        renamed = self.renamed_keys[: self._whole.bits]
        return [*renamed, *_keys(self.key, self._whole.bits)[len(renamed) :]]

    def _is_measurement_(self) -> bool:
        return bool(self.circuit.bits)

    def _measurement_key_objs_(self) -> frozenset[cirq.MeasurementKey]:
        return frozenset(self._keys if self.circuit.bits else ())

    def _renamed(self, rename: Callable[[cirq.MeasurementKey], object]) -> "OracleGate":
        keys = tuple(map(rename, self._keys)) if self.circuit.bits else ()
        return replace(self, renamed_keys=keys) if keys else self

    def _with_measurement_key_mapping_(self, key_map: Mapping[str, str]) -> "OracleGate":
        return self._renamed(lambda key: cirq.with_measurement_key_mapping(key, key_map))

    def _with_key_path_(self, path: tuple[str, ...]) -> "OracleGate":
        return self._renamed(lambda key: cirq.with_key_path(key, path))

    def _with_key_path_prefix_(self, prefix: tuple[str, ...]) -> "OracleGate":
        return self._renamed(lambda key: cirq.with_key_path_prefix(key, prefix))

    def _with_rescoped_keys_(
        self, path: tuple[str, ...], bindable_keys: frozenset[cirq.MeasurementKey]
    ) -> "OracleGate":
        return self._renamed(lambda key: cirq.with_rescoped_keys(key, path, bindable_keys))

    def _qasm_(self, args: cirq.QasmArgs, qubits: Sequence[cirq.Qid]) -> str | None:
        """The text of a measured oracle. For any other, None lets Cirq decompose it.

        Cirq declares a register only for a plain measurement that stands in the circuit itself.
        So this text declares its own, and takes new ones at each call.
        """
        if self._whole.qubits > len(qubits):
            raise InputError(
                "the controls of this oracle take further ancillas, which are not among the "
                "circuit's qubits; export cirq.Circuit(cirq.decompose_once(operation)) in its place"
            )
        if not self._whole.bits:
            return None
        registers = _new_registers(self._keys, args)
        form = "creg {}[1];\n" if args.version == "2.0" else "bit[1] {};\n"
        keys = list(map(cirq.MeasurementKey, registers))
        lines = (cirq.qasm(each, args=args) for each in _operations(self._whole, qubits, keys))
        return "".join([*map(form.format, registers), *lines])

    def _circuit_diagram_info_(self, args: cirq.CircuitDiagramInfoArgs) -> list[str]:
        plus = "⊕" if args.use_unicode_characters else "(+)"
        labels = [
            *map(_printable, self.circuit.inputs),
            *(plus + _printable(name) for name in self.circuit.outputs),
            *["ancilla"] * self.circuit.ancillas,
        ]
        controls = ["@" if value else "(0)" for value in self.control_values]
        return controls + [f"Oracle({label})" for label in labels]


def _new_registers(keys: Sequence[cirq.MeasurementKey], args: cirq.QasmArgs) -> list[str]:
    """An unused name of a one-bit register for each key. Each is entered in `args` as a key too."""
    taken = {*args.meas_key_id_map, *args.meas_key_id_map.values()}
    stems = [re.sub("[^A-Za-z0-9]", "_", str(key)) for key in keys]
    for call in count(len(args.meas_key_id_map) // len(keys)):
        registers = [f"m{call}_{bit}_{stem}" for bit, stem in enumerate(stems)]
        if taken.isdisjoint(registers):
            break
    args.meas_key_id_map.update(zip(registers, registers, strict=True))
    args.meas_key_bitcount.update(dict.fromkeys(registers, 1))
    return registers


def _printable(name: str) -> str:
    return name if name.isprintable() else ascii(name)
