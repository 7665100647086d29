"""What a circuit is checked against, and the ways in which a check can end early."""

from collections.abc import Sequence
from dataclasses import dataclass
from time import monotonic
from typing import NoReturn, get_args

from xmdd.bdd import Bdd
from xmdd.bdd.tables import evaluate_patterns
from xmdd.circuit.gates import Kind
from xmdd.errors import InputError, VerificationError
from xmdd.model import Model
from xmdd.model.model import Logic
from xmdd.netlist.derivation import Derivation

_NAMES_SHOWN = 24
_MOST_VALUE_BITS = 1 << 31
"""A netlist's signals may take 256 MB while it is simulated."""


class OutOfRoomError(Exception):
    """A method cannot decide this circuit. `suspect` is an input that it stumbled on."""

    def __init__(self, suspect: int | None = None) -> None:
        super().__init__()
        self.suspect = suspect


@dataclass(frozen=True)
class Specification:
    """The oracle of a model."""

    model: Model
    kind: Kind
    derivation: Derivation | None = None
    """Steps from the model's netlist to that of the gates, if they were made from a netlist."""
    controls: int = 0
    """How many of the model's first inputs are controls that were put around a smaller oracle.
    The derivation then starts from the model without them."""
    partial_model: Model | None = None
    """A model with don't-cares, with which `model` must agree wherever it cares."""

    def __post_init__(self) -> None:
        if self.kind not in get_args(Kind):
            raise InputError(f'kind must be "bit" or "phase", not {self.kind!r}')
        model, partial = self.model, self.partial_model
        if type(self.controls) is not int or not 0 <= self.controls <= len(model.inputs):
            raise InputError(
                f"controls must be from 0 to the number of inputs, not {self.controls!r}"
            )
        if partial and (partial.inputs, partial.outputs) != (model.inputs, model.outputs):
            raise InputError("the partial model must have the model's inputs and outputs")

    @property
    def output_qubits(self) -> range:
        first = len(self.model.inputs)
        return range(first, first + (len(self.model.outputs) if self.kind == "bit" else 0))

    def describe(self, qubit: int) -> str:
        """What is wrong when `qubit` ends with the wrong value."""
        if qubit < len(self.model.inputs):
            return f"the input {self.model.inputs[qubit]!r} is not restored"
        if qubit in self.output_qubits:
            return f"the output {self.model.outputs[qubit - len(self.model.inputs)]!r} is wrong"
        return f"the ancilla on qubit {qubit} is not returned to 0"

    def fail(self, fault: str, assignment: int) -> NoReturn:
        """Report that the circuit has this fault where input i is bit i of `assignment`."""
        values = {name: assignment >> index & 1 for index, name in enumerate(self.model.inputs)}
        ones = [repr(name) for name, value in values.items() if value]
        shown = ", ".join(ones[:_NAMES_SHOWN]) + (", ..." if len(ones) > _NAMES_SHOWN else "")
        where = f"the inputs that are 1 are {shown}" if ones else "no input is 1"
        raise VerificationError(f"the circuit is not the oracle: {fault} when {where}", values)


def deadline_after(seconds: float) -> float:
    """The time for `check_time` that lies so far ahead."""
    return monotonic() + seconds


def check_time(deadline: float) -> None:
    """Give up once the deadline has passed."""
    if monotonic() > deadline:
        raise OutOfRoomError


def quick_bdd(model: Model) -> Bdd | None:
    """The model's BDD, if it is built already or takes little work."""
    built: Bdd | None = vars(model).get("bdd")
    return model.quick_bdd if built is None else built


def evaluate(logic: Logic, inputs: Sequence[int], ones: int) -> list[int]:
    """The outputs on many assignments at once, one in each bit of `ones`."""
    if isinstance(logic, Bdd):
        return evaluate_patterns(logic, dict(enumerate(inputs)), ones)
    step = _MOST_VALUE_BITS // (logic.first_node + len(logic.nodes))
    if step >= ones.bit_length():
        return logic.simulate(inputs, ones)
    outputs = [0] * len(logic.roots)
    for start in range(0, ones.bit_length(), step):
        part = ones >> start & (1 << step) - 1
        values = logic.simulate([each >> start & part for each in inputs], part)
        outputs = [done | value << start for done, value in zip(outputs, values, strict=True)]
    return outputs
