"""What a circuit is checked against, and the ways in which a check can end early."""

import random
from dataclasses import dataclass
from typing import NoReturn

from xmdd.bdd import Bdd
from xmdd.circuit.gates import Kind
from xmdd.errors import VerificationError
from xmdd.model import Model
from xmdd.netlist.derivation import Derivation

_NAMES_SHOWN = 24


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


def telling_inputs(bdd: Bdd, lanes: int, rng: random.Random) -> list[int]:
    """Assignments, one in each bit of the inputs' lanes, that reach deep into the BDD.

    Uniform samples nearly never satisfy a real model. So a quarter of the lanes are uniform, and
    the rest follow a path that avoids the terminal; half of those then have a few inputs flipped.
    """
    width = len(bdd.order)
    values = [rng.getrandbits(lanes) for _ in range(width)]
    arrivals = [0] * len(bdd.levels)
    for lane in range(lanes // 4, lanes):
        arrivals[bdd.roots[lane % len(bdd.roots)] >> 1] |= 1 << lane
    for node in sorted(range(1, len(bdd.levels)), key=bdd.levels.__getitem__):
        here, variable = arrivals[node], bdd.order[bdd.levels[node]]
        low, high = bdd.lows[node] >> 1, bdd.highs[node] >> 1
        if high and not low:
            values[variable] |= here
        elif low and not high:
            values[variable] &= ~here
        arrivals[high] |= here & values[variable]
        arrivals[low] |= here & ~values[variable]
    for lane in range(lanes * 5 // 8, lanes if width else 0):
        for _ in range(rng.randint(1, 3)):
            values[rng.randrange(width)] ^= 1 << lane
    return values


def assignment_in_lane(inputs: list[int], lane: int) -> int:
    """The assignment that one lane holds."""
    return sum((values >> lane & 1) << index for index, values in enumerate(inputs))
