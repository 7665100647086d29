"""What `synthesize` returns."""

from dataclasses import dataclass, replace
from functools import cached_property

from xmdd.circuit.cancellation import simplify
from xmdd.circuit.cost import Cost, count
from xmdd.circuit.gates import CLIFFORD_T_ARITY, Circuit, Gate, Kind, Objective, check_gates
from xmdd.circuit.lowering import lower
from xmdd.circuit.specification import Specification
from xmdd.circuit.verification import Verification, verify
from xmdd.model import Model


@dataclass(frozen=True, repr=False)
class Oracle:
    """An exact circuit for a model, on its inputs, then its outputs, then the ancillas.

    >>> import xmdd
    >>> xmdd.synthesize(xmdd.from_expression("a & b")).gates
    (Gate(name='ccx', qubits=(0, 1, 2), bit=None),)
    """

    model: Model
    kind: Kind
    gates: tuple[Gate, ...]
    ancillas: int
    strategy: str
    """The strategy that made it."""
    objective: Objective

    def __repr__(self) -> str:
        cost = self.cost
        return f"<{self.kind} Oracle of {cost.t} T and {cost.cx} CX on {cost.qubits} qubits>"

    @property
    def inputs(self) -> tuple[str, ...]:
        """The names of the model's inputs. Input i is qubit i."""
        return self.model.inputs

    @property
    def outputs(self) -> tuple[str, ...]:
        """The names of the model's outputs. Only a bit oracle gives them qubits."""
        return self.model.outputs

    @property
    def circuit(self) -> Circuit:
        """The gates with the names of their qubits, as a backend sees them."""
        outputs = self.outputs if self.kind == "bit" else ()
        return Circuit(tuple(self.gates), self.inputs, outputs, self.ancillas)

    @cached_property
    def cost(self) -> Cost:
        """The counts of the gates in `clifford_t()`, which every export holds."""
        return count(self.clifford_t().circuit)

    def clifford_t(self) -> "Oracle":
        """The same oracle in Clifford+T gates, with what cancels taken out.

        >>> import xmdd
        >>> lowered = xmdd.synthesize(xmdd.from_expression("a & b")).clifford_t()
        >>> sorted({gate.name for gate in lowered.gates})
        ['cx', 'h', 't', 'tdg']
        """
        return self._lowered or self

    @cached_property
    def _lowered(self) -> "Oracle | None":
        if all(gate.name in CLIFFORD_T_ARITY for gate in self.gates):
            return None
        return replace(self, gates=tuple(simplify(lower(self.gates), self.circuit.qubits)))

    def verify(self, seconds: float = 60) -> Verification:
        """Check the oracle against its model, and say how that was done.

        Raises `VerificationError`, with a counterexample, if it is wrong, and `UndecidedError` if
        no method has room. A proof that takes more than `seconds` gives way to sampled inputs.

        >>> import xmdd
        >>> xmdd.synthesize(xmdd.from_expression("a & b | c")).verify().proved
        True
        """
        circuit = self.circuit
        check_gates(circuit)
        specification = Specification(self.model, self.kind)
        return verify(circuit, self.clifford_t().circuit, specification, seconds)
