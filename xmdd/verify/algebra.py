"""Boolean functions of a model's inputs, for the proof: truth tables if they are small, or BDDs."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from xmdd.bdd import Bdd
from xmdd.bdd.managers import copy_to_manager, new_manager
from xmdd.bdd.tables import evaluate_lanes, variable_table

_MOST_BDD_BYTES = 2 << 30


@dataclass(frozen=True)
class Algebra:
    """Functions that can be compared with `==` and multiplied with `&`."""

    name: str
    zero: Any
    one: Any
    inputs: list[Any]
    outputs: list[Any]
    xor: Callable[[Any, Any], Any]
    witness: Callable[[Any], int]
    """An assignment on which a function is 1."""


def truth_tables(bdd: Bdd) -> Algebra:
    """Each function is an integer with one bit per assignment."""
    width = len(bdd.order)
    one = (1 << (1 << width)) - 1
    inputs = [variable_table(variable, width) for variable in range(width)]
    outputs = evaluate_lanes(bdd, dict(enumerate(inputs)), one)
    return Algebra(
        "truth tables", 0, one, inputs, outputs, operator.xor, lambda f: f.bit_length() - 1
    )


def decision_diagrams(bdd: Bdd) -> Algebra:
    """Each function is a node of a new `dd` manager, in the model's variable order."""
    manager = new_manager()
    if "max_memory" in manager.configure():
        manager.configure(max_memory=_MOST_BDD_BYTES)
    names = [f"x{variable}" for variable in range(len(bdd.order))]
    manager.declare(*(names[variable] for variable in bdd.order))

    def witness(function: Any) -> int:
        assignment = 0
        while function != manager.true:
            low, high = function.low, function.high
            low, high = (~low, ~high) if function.negated else (low, high)
            if low == manager.false:
                assignment |= 1 << bdd.order[function.level]
            function = high if low == manager.false else low
        return assignment

    inputs, outputs = [manager.var(name) for name in names], copy_to_manager(bdd, manager, names)
    xor = partial(manager.apply, "xor")
    return Algebra("BDDs", manager.false, manager.true, inputs, outputs, xor, witness)
