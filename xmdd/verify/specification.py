"""How a check reads its specification, and the ways in which it can end early."""

from collections.abc import Sequence
from time import monotonic
from typing import NoReturn

from xmdd.bdd import Bdd
from xmdd.circuit.block import Specification
from xmdd.errors import VerificationError
from xmdd.model import Model
from xmdd.model.model import Logic

_NAMES_SHOWN = 24
_MOST_VALUE_BITS = 1 << 31
"""A netlist's signals may take 256 MB while it is simulated."""


class OutOfRoomError(Exception):
    """A method cannot decide: it is past a bound, or a claim that it was handed does not hold.

    `suspect` is an input that it stumbled on.
    """

    def __init__(self, suspect: int | None = None) -> None:
        super().__init__()
        self.suspect = suspect


def describe(specification: Specification, qubit: int) -> str:
    """What is wrong when `qubit` ends with the wrong value."""
    model, signature = specification.model, specification.signature
    if qubit in signature.inputs:
        return f"the input {model.inputs[signature.inputs.index(qubit)]!r} is not restored"
    if qubit in signature.targets:
        return f"the output {model.outputs[signature.targets.index(qubit)]!r} is wrong"
    return f"the ancilla on qubit {qubit} is not returned to 0"


def free_qubits(specification: Specification) -> list[int]:
    """The qubits that may start in any state: the inputs, and then the targets."""
    return [*specification.signature.inputs, *specification.signature.targets]


def fail(specification: Specification, fault: str, assignment: int) -> NoReturn:
    """Report that the circuit has this fault where input i is bit i of `assignment`."""
    values = {
        name: assignment >> index & 1 for index, name in enumerate(specification.model.inputs)
    }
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
        return logic.simulate(inputs, ones)
    step = _MOST_VALUE_BITS // (logic.first_node + len(logic.nodes))
    if step >= ones.bit_length():
        return logic.simulate(inputs, ones)
    outputs = [0] * len(logic.roots)
    for start in range(0, ones.bit_length(), step):
        part = ones >> start & (1 << step) - 1
        values = logic.simulate([each >> start & part for each in inputs], part)
        outputs = [done | value << start for done, value in zip(outputs, values, strict=True)]
    return outputs
