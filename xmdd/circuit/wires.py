"""A circuit's qubits as a framework's user meets them: wires, registers and controls."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple, TypeAlias

from xmdd.circuit.gates import Circuit, Gate
from xmdd.errors import InputError

AddControls: TypeAlias = Callable[[int], Circuit]
"""Gives an oracle's circuit with that many controls in front. It may take more ancillas."""


class Port(NamedTuple):
    """A named register of a circuit: one word, or an array of words that are alike."""

    name: str
    words: tuple[tuple[int, ...], ...]
    """The qubits of each word, least significant first."""
    kind: Literal["unsigned", "signed", "bool"] = "bool"
    shape: tuple[int, ...] = ()


def idle_qubits(circuit: Circuit) -> list[int]:
    """The qubits that no gate touches."""
    busy = {qubit for gate in set(circuit.gates) for qubit in gate.qubits}
    return [qubit for qubit in range(circuit.qubits) if qubit not in busy]


def check_wires(circuit: Circuit, wires: Sequence[Hashable], argument: str) -> None:
    """Refuse an argument that does not give each qubit a wire of its own."""
    if len(wires) != circuit.qubits:
        raise InputError(
            f"{argument} has {len(wires)} entries, but the oracle needs {circuit.qubits}: "
            f"{len(circuit.inputs)} inputs, then {len(circuit.outputs)} outputs, "
            f"then {circuit.ancillas} ancillas"
        )
    if len(set(wires)) < len(wires):
        raise InputError(f"{argument} holds the same qubit twice; give each wire its own")


def controlled_on(
    circuit: Circuit, add_controls: AddControls | None, values: Sequence[int]
) -> Circuit:
    """The circuit that acts only where each control has its value, 0 or 1. There may be none."""
    if not values or add_controls is None:
        return circuit
    whole = add_controls(len(values))
    flips = [Gate("x", (qubit,)) for qubit, value in enumerate(values) if not value]
    return replace(whole, gates=(*flips, *whole.gates, *flips))
