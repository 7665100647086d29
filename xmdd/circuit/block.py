"""A finished circuit together with what it claims to be, which is what a proof checks."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from xmdd.circuit.cost import Cost, count
from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes.pipeline import to_clifford_t
from xmdd.circuit.signature import Signature
from xmdd.errors import InputError
from xmdd.model import Model
from xmdd.netlist.derivation import Derivation


@dataclass(frozen=True)
class Specification:
    """The function that a circuit computes, and where it puts the result."""

    model: Model
    signature: Signature
    """It has no ancillas, whose number is the circuit's own business."""
    derivation: Derivation | None = None
    """Steps from the model's netlist to that of the gates, if they were made from a netlist."""
    controls: int = 0
    """How many of the model's first inputs are controls that were put around a smaller oracle.
    The derivation then starts from the model without them."""
    partial_model: Model | None = None
    """A model with don't-cares, with which `model` must agree wherever it cares."""

    def __post_init__(self) -> None:
        model, partial = self.model, self.partial_model
        if type(self.controls) is not int or not 0 <= self.controls <= len(model.inputs):
            raise InputError(
                f"controls must be from 0 to the number of inputs, not {self.controls!r}"
            )
        if partial and (partial.inputs, partial.outputs) != (model.inputs, model.outputs):
            raise InputError("the partial model must have the model's inputs and outputs")


@dataclass(frozen=True)
class Block:
    """Gates that meet a specification, on its qubits and so many clean ancillas after them."""

    specification: Specification
    gates: tuple[Gate, ...]
    ancillas: int
    strategy: str
    """The name of the strategy that made it."""

    @property
    def signature(self) -> Signature:
        return self.specification.signature.with_ancillas(self.ancillas)

    def claiming(self, **changes: Any) -> "Block":
        """The same gates, with these fields of the specification changed."""
        return replace(self, specification=replace(self.specification, **changes))

    @property
    def circuit(self) -> Circuit:
        """The gates with the names of their qubits, as a backend sees them."""
        model = self.specification.model
        outputs = model.outputs[: len(self.specification.signature.targets)]
        return Circuit(self.gates, model.inputs, outputs, self.ancillas)

    @cached_property
    def clifford_t(self) -> tuple[Gate, ...]:
        """The gates that are exported: lowered, with what cancels taken out."""
        return to_clifford_t(self.circuit).gates

    @cached_property
    def cost(self) -> Cost:
        """The counts of `clifford_t`."""
        circuit = self.circuit
        return count(Circuit(self.clifford_t, circuit.inputs, circuit.outputs, self.ancillas))
