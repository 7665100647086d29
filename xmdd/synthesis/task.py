"""What a strategy is given, and what it offers in return.

With its qubit t between two Hadamards, an output's bit oracle is the phase (-1)^(t f(x)). So every
oracle is a phase, in which each output is multiplied by a *control*: its qubit, or the constant 1.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from xmdd.bdd import Bdd
from xmdd.circuit.builder import ONE, Builder, Estimate, Parity, Tally, top_qubit
from xmdd.diagram.labels import Edge, Label, flipped_heights
from xmdd.diagram.store import NodeStore

Control = int | None
"""A qubit, or None for the constant 1."""


@dataclass(frozen=True)
class Task:
    """The phase (-1)^(sum of control j times output j) on `qubits` qubits. Input i is qubit i."""

    bdd: Bdd
    controls: tuple[Parity, ...]
    qubits: int

    @property
    def control_qubits(self) -> list[Control]:
        """Each output's control as a qubit, or None where it is the constant 1."""
        return [None if control == ONE else top_qubit(control) for control in self.controls]

    @cached_property
    def _reduced(self) -> tuple[NodeStore, list[Edge]]:
        store = NodeStore()
        return store, store.add_bdd(self.bdd)

    @property
    def store(self) -> NodeStore:
        """The XMDD's nodes."""
        return self._reduced[0]

    @property
    def roots(self) -> list[Edge]:
        """The XMDD's edge for each output."""
        return self._reduced[1]

    @cached_property
    def support(self) -> list[int]:
        """The qubits on which the outputs depend, from the top."""
        return self.bdd.support()

    @cached_property
    def is_dense(self) -> bool:
        """Whether the BDD is nearly as large as a random one, so that order matters little."""
        width, outputs = len(self.support), len(self.controls)
        if not 7 <= width <= 30:
            return False
        bottom = (1, 6, 120, 32_640)
        most = sum(
            min(outputs << level, bottom[width - level - 1])
            if width - level <= len(bottom)
            else outputs << level
            for level in range(width)
        )
        return len(self.bdd) > 0.7 * most

    def qubit(self, node: int) -> int:
        """The qubit that an XMDD node tests."""
        return self.bdd.order[-self.store.heights[node]]

    def flipped(self, label: Label) -> list[int]:
        """The qubits that a label flips."""
        return [self.bdd.order[-height] for height in flipped_heights(label)]

    def with_bdd(self, bdd: Bdd) -> "Task":
        return self if bdd is self.bdd else replace(self, bdd=bdd)


@dataclass(frozen=True)
class Plan:
    """One way to do a task. It is estimated by running `write` on a `Tally`."""

    write: Callable[[Builder], None]
    measure: bool
    lower_bound: Estimate = Estimate()  # noqa: RUF009 - a NamedTuple is immutable
    """What the plan is taken to cost at least. It lets the planner skip most of the estimating."""
    is_tidy: bool = False
    """Whether its gates leave little for cancellation to find."""

    def estimate(self, qubits: int) -> Estimate:
        tally = Tally(qubits, self.measure)
        self.write(tally)
        return tally.estimate


def least_t(ands: int, measure: bool) -> int:
    """The fewest T gates for that many ANDs that stand alone, as CCZs or measured away."""
    return max(ands, 0) * (4 if measure else 7)
