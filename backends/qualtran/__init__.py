"""The oracle as a Qualtran bloq."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from qualtran import (
    AddControlledT,
    Bloq,
    BloqBuilder,
    CtrlSpec,
    QBit,
    QInt,
    QUInt,
    Register,
    Signature,
    Soquet,
    SoquetT,
)
from qualtran.simulation.classical_sim import ClassicalValT

from xmdd.circuit.gates import Circuit
from xmdd.circuit.wires import AddControls, Port, controlled_on

from .gates import add_gates, count_bloqs


@dataclass(frozen=True, repr=False)
class OracleBloq(Bloq):
    """An oracle on its controls, inputs and outputs. It allocates and frees its ancillas.

    >>> from xmdd.circuit.gates import Gate
    >>> bloq = OracleBloq(Circuit((Gate("cx", (0, 1)),), ("a",), ("f",), 0), lambda k: k)
    >>> [register.name for register in bloq.signature]
    ['inputs', 'outputs']
    """

    circuit: Circuit
    """The oracle without the controls."""
    evaluate: Callable[[int], int] = field(compare=False)
    """The function, from the inputs' bits to the outputs' bits, for classical simulation."""
    add_controls: AddControls | None = field(default=None, compare=False)
    ports: tuple[Port, ...] | None = None
    """The registers. By default they are `inputs` and `outputs`, two arrays of bits."""
    controls: tuple[Register, ...] = ()
    control_values: tuple[int, ...] = ()
    """The value, 0 or 1, that each qubit of `controls` must have."""

    def __repr__(self) -> str:
        return f"<OracleBloq on {self._whole.qubits} qubits>"

    def __str__(self) -> str:
        return "C[Oracle]" if self.controls else "Oracle"

    def __hash__(self) -> int:
        # Qualtran hashes bloqs often, and the whole gate list is too long for that.
        return hash((self.circuit.inputs, len(self.circuit.gates), self.control_values))

    @cached_property
    def signature(self) -> Signature:
        return Signature([*self.controls, *map(_register, self._ports)])

    def adjoint(self) -> "OracleBloq":
        """With its ancillas out of sight, an oracle is its own inverse."""
        return self

    def get_ctrl_system(self, ctrl_spec: CtrlSpec) -> tuple[Bloq, AddControlledT]:
        """The controlled oracle, in which only the outputs or the phase take the controls."""
        if ctrl_spec.is_symbolic() or ctrl_spec.num_cbits or self.add_controls is None:
            general: tuple[Bloq, AddControlledT] = super().get_ctrl_system(ctrl_spec)
            return general
        taken = {register.name for register in self.signature}
        free = (name for name in _control_names(ctrl_spec.num_ctrl_reg) if name not in taken)
        added = [Register(next(free), *typed) for typed in ctrl_spec.activation_function_dtypes()]
        values = [bit for pair in zip(added, ctrl_spec.cvs, strict=True) for bit in _bits(*pair)]
        bloq = replace(
            self,
            controls=(*added, *self.controls),
            control_values=(*values, *self.control_values),
        )

        def add_controlled(
            bb: BloqBuilder, ctrl_soqs: Sequence[SoquetT], in_soqs: dict[str, SoquetT]
        ) -> tuple[Sequence[SoquetT], Sequence[SoquetT]]:
            named = {control.name: wire for control, wire in zip(added, ctrl_soqs, strict=True)}
            results = bb.add_t(bloq, **named, **in_soqs)
            return results[: len(added)], results[len(added) :]

        return bloq, add_controlled

    def build_composite_bloq(self, bb: BloqBuilder, **registers: SoquetT) -> dict[str, SoquetT]:
        split = [wire for each in self.signature for wire in _split(bb, each, registers[each.name])]
        wires = dict(zip(self._qubits, split, strict=True))
        add_gates(bb, self._whole, wires)
        remaining = map(wires.__getitem__, self._qubits)
        return {register.name: _joined(bb, register, remaining) for register in self.signature}

    def build_call_graph(self, ssa: object) -> dict[Bloq, int]:
        return count_bloqs(self._whole.gates)

    def call_classically(self, **values: ClassicalValT) -> tuple[ClassicalValT, ...]:
        """As Qualtran's, which would make floats of a list that has words of 64 bits."""
        arrays = {register.name for register in self.signature if register.shape}
        exact = {
            name: np.array(value, dtype=object) if name in arrays else value
            for name, value in values.items()
        }
        results: tuple[ClassicalValT, ...] = super().call_classically(**exact)
        return results

    def on_classical_vals(self, **values: ClassicalValT) -> dict[str, ClassicalValT]:
        if not self.circuit.outputs:
            return values
        state = self._state(values)
        state ^= self._result(state) << len(self.control_values) + len(self.circuit.inputs)
        remaining = (state >> qubit & 1 for qubit in self._qubits)
        return {register.name: _value(register, remaining) for register in self.signature}

    def basis_state_phase(self, **values: ClassicalValT) -> int | None:
        if self.circuit.outputs:
            return None
        return -1 if self._result(self._state(values)).bit_count() & 1 else 1

    @cached_property
    def _whole(self) -> Circuit:
        """The circuit with its controls."""
        return controlled_on(self.circuit, self.add_controls, self.control_values)

    @cached_property
    def _ports(self) -> tuple[Port, ...]:
        if self.ports is not None:
            return self.ports
        first = len(self.circuit.inputs)
        roles = {"inputs": range(first), "outputs": range(first, first + len(self.circuit.outputs))}
        return tuple(
            Port(name, tuple((qubit,) for qubit in qubits), shape=(len(qubits),))
            for name, qubits in roles.items()
            if qubits
        )

    @cached_property
    def _qubits(self) -> list[int]:
        """The qubit of each bit of the signature. Qualtran puts a word's highest bit first."""
        first = len(self.control_values)
        words = (word for port in self._ports for word in port.words)
        return [*range(first), *(first + qubit for word in words for qubit in reversed(word))]

    def _state(self, values: dict[str, ClassicalValT]) -> int:
        """The basis state in which qubit i is bit i."""
        bits = [bit for each in self.signature for bit in _bits(each, values[each.name])]
        return sum(bit << qubit for qubit, bit in zip(self._qubits, bits, strict=True))

    def _result(self, state: int) -> int:
        if any(state >> qubit & 1 != value for qubit, value in enumerate(self.control_values)):
            return 0
        return self.evaluate((state >> len(self.control_values)) % 2 ** len(self.circuit.inputs))


def _register(port: Port) -> Register:
    width = len(port.words[0])
    dtype = QBit() if port.kind == "bool" else (QInt if port.kind == "signed" else QUInt)(width)
    return Register(port.name, dtype, port.shape)


def _control_names(registers: int) -> Iterator[str]:
    """The names that Qualtran gives to controls: `ctrl` for a lone one, and else numbered ones."""
    number = 1
    if registers == 1:
        yield "ctrl"
        number = 2
    while True:
        yield f"ctrl{number}"
        number += 1


def _items(register: Register, value: object) -> np.ndarray:
    return np.asarray(value, dtype=object).reshape(register.shape).reshape(-1)


def _bits(register: Register, value: ClassicalValT) -> list[int]:
    return [int(bit) for item in _items(register, value) for bit in register.dtype.to_bits(item)]


def _value(register: Register, bits: Iterator[int]) -> ClassicalValT:
    words = ([next(bits) for _ in range(register.bitsize)] for _ in register.all_idxs())
    items = [register.dtype.from_bits(word) for word in words]
    if not register.shape:
        return items[0]
    # Left to choose, NumPy holds 2**63 and 3 together as floats.
    dtype = np.uint8 if register.dtype == QBit() else object
    return np.array(items, dtype).reshape(register.shape)


def _split(builder: BloqBuilder, register: Register, wires: SoquetT) -> list[Soquet]:
    if register.dtype == QBit():
        return list(_items(register, wires))
    return [wire for word in _items(register, wires) for wire in builder.split(word)]


def _joined(builder: BloqBuilder, register: Register, wires: Iterator[Soquet]) -> SoquetT:
    words = [[next(wires) for _ in range(register.bitsize)] for _ in register.all_idxs()]
    dtype = register.dtype
    items = [word[0] if dtype == QBit() else builder.join(word, dtype) for word in words]
    return np.array(items).reshape(register.shape) if register.shape else items[0]
