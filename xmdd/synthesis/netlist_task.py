"""What a strategy that starts from gates is given, and what it offers in return."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from xmdd.bdd import Bdd
from xmdd.circuit.builder import Estimate
from xmdd.circuit.gates import Gate, Kind
from xmdd.netlist.derivation import Derivation, derived
from xmdd.netlist.graph import Netlist
from xmdd.synthesis.resynthesis import optimized


@dataclass(frozen=True)
class NetlistTask:
    """The oracle of a netlist. Input i is qubit i, and a bit oracle's outputs follow."""

    netlist: Netlist
    """The model's own gates. For a phase oracle it has one output, the XOR of the model's."""
    kind: Kind
    effort: int
    """That of the optimiser. At 0 the netlist is taken as it is."""
    bdd: Bdd | None = None
    """The model's BDD, with all its outputs, where the planner has one and may use it."""

    @property
    def qubits(self) -> int:
        """The qubits below the first ancilla."""
        return self.netlist.width + (len(self.netlist.roots) if self.kind == "bit" else 0)

    @cached_property
    def derivation(self) -> Derivation:
        """The steps from `netlist` to `optimized`."""
        return optimized(self.netlist, self.effort) if self.effort else ()

    @property
    def optimized(self) -> Netlist:
        """The netlist with the fewest ANDs found."""
        return derived(self.netlist, self.derivation)


class Draft(NamedTuple):
    """The logic gates of a whole oracle."""

    gates: tuple[Gate, ...]
    ancillas: int
    derivation: Derivation | None
    """The steps from the task's netlist to the one whose ANDs the gates compute. It is None for
    gates that were made from the BDD, and are proved against that."""


@dataclass(frozen=True)
class NetlistPlan:
    """One way to do a task. It is built only if its lower bound could win."""

    build: Callable[[], Draft]
    """It may raise `NoCircuitError`."""
    measure: bool
    lower_bound: Estimate
    """What the circuit costs at least. The nearer, the fewer plans are built in vain."""
