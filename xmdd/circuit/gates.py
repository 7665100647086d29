"""The backend-neutral gate list. `gate_table` says what each name means."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from xmdd.circuit.gate_table import GATES, MARKERS, Part
from xmdd.errors import InputError

Level = Literal["clifford_t", "toffoli"]
Objective = Literal["t", "cx", "t_depth"]


class Gate(NamedTuple):
    """One gate: its name, its qubits, and the classical bit that it writes or depends on."""

    name: str
    qubits: tuple[int, ...]
    bit: int | None = None


def placed(parts: Iterable[Part], on: Sequence[int], bit: int | None = None) -> list[Gate]:
    """The parts of a lowering or a definition as gates, for a gate `on` these qubits."""
    return [
        Gate(name, tuple([on[place] for place in places]), bit if has_bit else None)
        for name, places, has_bit in parts
    ]


def unfolded(gates: Sequence[Gate]) -> Sequence[Gate]:
    """The same circuit with each gate that has a definition replaced by it."""
    definitions = {name: gate.definition for name, gate in GATES.items() if gate.definition}
    if not any(gate.name in definitions for gate in gates):
        return gates
    steps = {
        gate: placed(definitions[gate.name], gate.qubits) if gate.name in definitions else [gate]
        for gate in set(gates)
    }
    return [step for gate in gates for step in steps[gate]]


@dataclass(frozen=True, repr=False)
class Circuit:
    """Gates on the inputs, then the outputs, then the ancillas."""

    gates: tuple[Gate, ...]
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    """The names of the output qubits. A phase oracle has none."""
    ancillas: int

    @property
    def qubits(self) -> int:
        return len(self.inputs) + len(self.outputs) + self.ancillas

    @property
    def bits(self) -> int:
        """The number of classical bits."""
        return 1 + max((gate.bit for gate in self.gates if gate.bit is not None), default=-1)

    def __repr__(self) -> str:
        return f"<Circuit of {len(self.gates)} gates on {self.qubits} qubits>"


def check_gates(circuit: Circuit) -> None:
    """Refuse a gate list that is not a circuit at all."""
    if not _is_count(circuit.ancillas):
        raise InputError(f"ancillas must be a whole number from 0 up, not {circuit.ancillas!r}")
    qubits, seen = circuit.qubits, set()
    measured: set[int] = set()
    borrowed: set[int] = set()
    for gate in circuit.gates:
        # A long circuit repeats its gates. They are told by identity, since 1.0 equals 1.
        if id(gate) not in seen:
            _check_gate(gate, qubits)
            seen.add(id(gate))
        name, on, bit = gate
        if bit is not None:
            if (bit in measured) == (name == "measure"):
                raise InputError(f"{gate}: a bit must be measured once, before it is used")
            measured.add(bit)
        elif name in MARKERS:
            if (on[0] in borrowed) == (name == "borrow"):
                raise InputError(f"{gate}: on each qubit, borrow and release must take turns")
            borrowed ^= {on[0]}
    if borrowed:
        raise InputError(f"qubit {min(borrowed)} is borrowed and never released; add its release")


def _check_gate(gate: object, qubits: int) -> None:
    if not isinstance(gate, Gate) or not isinstance(gate.qubits, tuple):
        raise InputError(
            f"{gate!r} is not a gate; write Gate(name, qubits), with a tuple of qubits"
        )
    name, on, bit = gate
    if not isinstance(name, str) or name not in GATES:
        raise InputError(f"{gate} is unknown; the gates are {', '.join(GATES)}")
    if not (
        all(map(_is_count, on))
        and len(set(on)) == len(on) == GATES[name].arity
        and max(on) < qubits
    ):
        raise InputError(f"{gate} needs {GATES[name].arity} different qubits below {qubits}")
    takes_bit = name == "measure" or GATES[name].may_be_conditioned
    if name == "measure" if bit is None else not takes_bit:
        raise InputError(f"{gate}: a measure needs a bit, and only x, z and cz may have one")
    if bit is not None and not _is_count(bit):
        raise InputError(f"{gate}: a bit is a whole number from 0 up")


def _is_count(value: object) -> bool:
    return type(value) is int and value >= 0


def global_phase(eighths: int, qubit: int) -> list[Gate]:
    """Clifford gates that multiply every state by that many eighths of a turn.

    Frameworks drop a stored global phase when they write OpenQASM, but they keep gates.
    """
    names = ["s", "h"] * 3 if eighths & 1 else []
    if eighths & 6:
        names += ["x", {2: "s", 4: "z", 6: "sdg"}[eighths & 6]] * 2
    return [Gate(name, (qubit,)) for name in names]
