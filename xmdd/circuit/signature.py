"""What a circuit promises of each of its qubits. All arithmetic on their positions is here."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Literal, NamedTuple, get_args

from xmdd.errors import InputError

Kind = Literal["bit", "phase"]
"""The user's name for an oracle's signature."""


class Role(Enum):
    """What becomes of a register's qubits."""

    KEPT = "kept"
    """They hold the inputs, and end as they began."""
    TARGET = "target"
    """They start in any state, and each has an output XORed onto it."""
    CLEAN = "clean"
    """They start and end as 0."""


class Register(NamedTuple):
    """Neighbouring qubits that have one role."""

    name: str
    role: Role
    size: int


@dataclass(frozen=True)
class Signature:
    """Registers in the order of their qubits. With no target, the outputs go into the phase.

    >>> signature = Signature.of("bit", inputs=3, outputs=2).with_ancillas(1)
    >>> signature.inputs, signature.targets, signature.ancillas
    (range(0, 3), range(3, 5), range(5, 6))
    """

    registers: tuple[Register, ...]

    @classmethod
    def of(cls, kind: Kind, inputs: int, outputs: int) -> "Signature":
        """The signature, before any ancilla, of an oracle for so many inputs and outputs."""
        if kind not in get_args(Kind):
            raise InputError(f'kind must be "bit" or "phase", not {kind!r}')
        targets = [Register("outputs", Role.TARGET, outputs)] if kind == "bit" else []
        return cls((Register("inputs", Role.KEPT, inputs), *targets))

    def with_ancillas(self, count: int) -> "Signature":
        """The same signature with so many clean qubits at its end, in place of any that it has."""
        others = (each for each in self.registers if each.role is not Role.CLEAN)
        return Signature((*others, Register("ancillas", Role.CLEAN, count)))

    @cached_property
    def qubits(self) -> int:
        return sum(register.size for register in self.registers)

    @cached_property
    def inputs(self) -> range:
        """Input i is on the i-th of these qubits."""
        return self._qubits_with(Role.KEPT)

    @cached_property
    def targets(self) -> range:
        """Output j is XORed onto the j-th of these qubits."""
        return self._qubits_with(Role.TARGET)

    @cached_property
    def ancillas(self) -> range:
        return self._qubits_with(Role.CLEAN)

    @property
    def is_phase(self) -> bool:
        """Whether the circuit multiplies the state by -1 for each output that is 1."""
        return not self.targets

    @property
    def kind(self) -> Kind:
        return "phase" if self.is_phase else "bit"

    def _qubits_with(self, role: Role) -> range:
        start = 0
        for register in self.registers:
            if register.role is role:
                return range(start, start + register.size)
            start += register.size
        return range(start, start)
