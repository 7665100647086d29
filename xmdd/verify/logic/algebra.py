"""Boolean functions of a model's inputs, and their two canonical forms: truth tables and BDDs."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any, NoReturn, TypeAlias

from xmdd.bdd import Bdd
from xmdd.bdd.managers import copy_to_manager, new_manager
from xmdd.bdd.tables import variable_table
from xmdd.model.model import Logic
from xmdd.netlist.graph import Netlist
from xmdd.verify.specification import check_time, evaluate

Function: TypeAlias = Any
"""A function in some algebra. Two that compare equal are equal."""
Objection: TypeAlias = Callable[[int], NoReturn]
"""What to raise, given an assignment on which a function that should be 0 is 1."""

_MOST_BDD_BYTES = 2 << 30


class Algebra(ABC):
    """A way to hold functions."""

    name: str
    is_canonical = True
    """Whether equal functions always compare equal."""
    zero: Function
    one: Function
    inputs: list[Function]
    xor: Callable[[Function, Function], Function]
    both: Callable[[Function, Function], Function]

    @abstractmethod
    def outputs_of(self, logic: Logic) -> list[Function]:
        """The outputs of a netlist or a BDD over `inputs`."""

    @abstractmethod
    def require_zero(self, function: Function, objection: Objection) -> None:
        """Object, now or in `conclude`, unless a function that is not `zero` is 0 everywhere."""

    def conclude(self) -> None:  # noqa: B027
        """Decide what `require_zero` put off."""

    def toffoli_product(self, factors: Sequence[Function]) -> Function:
        """The AND of an exact gate's controls, which may be the last of a multi-controlled one."""
        return reduce(self.both, factors)

    def note_stored(self, function: Function) -> None:  # noqa: B027
        """Take the hint that a product was written onto a qubit."""

    def _run(self, netlist: Netlist, inputs: Sequence[Function], deadline: float) -> list[Function]:
        values = [self.zero, *inputs]

        def value_of(literal: int) -> Function:
            return self.xor(values[literal >> 1], self.one) if literal & 1 else values[literal >> 1]

        for is_xor, operands in netlist.nodes:
            check_time(deadline)
            values.append(reduce(self.xor if is_xor else self.both, map(value_of, operands)))
        return list(map(value_of, netlist.roots))


class TruthTables(Algebra):
    """Each function is an integer with one bit per assignment."""

    name = "truth tables"

    def __init__(self, width: int) -> None:
        self.zero, self.one = 0, (1 << (1 << width)) - 1
        self.inputs = [variable_table(variable, width) for variable in range(width)]
        self.xor, self.both = operator.xor, operator.and_

    def outputs_of(self, logic: Logic) -> list[Function]:
        return evaluate(logic, self.inputs, self.one)

    def require_zero(self, function: Function, objection: Objection) -> None:
        objection(function.bit_length() - 1)


class DecisionDiagrams(Algebra):
    """Each function is a node of a new `dd` manager, in the given variable order."""

    name = "BDDs"

    def __init__(self, order: Sequence[int], deadline: float) -> None:
        self._order, self._deadline = order, deadline
        self._manager = manager = new_manager()
        if "max_memory" in manager.configure():
            manager.configure(max_memory=_MOST_BDD_BYTES)
        self._names = [f"x{variable}" for variable in range(len(order))]
        manager.declare(*(self._names[variable] for variable in order))
        self.zero, self.one = manager.false, manager.true
        self.inputs = [manager.var(name) for name in self._names]
        self.xor, self.both = partial(manager.apply, "xor"), operator.and_

    def outputs_of(self, logic: Logic) -> list[Function]:
        if isinstance(logic, Bdd):
            return copy_to_manager(logic, self._manager, self._names)
        return self._run(logic, self.inputs, self._deadline)

    def require_zero(self, function: Function, objection: Objection) -> None:
        assignment = 0
        while function != self.one:
            low, high = function.low, function.high
            low, high = (~low, ~high) if function.negated else (low, high)
            if low == self.zero:
                assignment |= 1 << self._order[function.level]
            function = high if low == self.zero else low
        objection(assignment)
