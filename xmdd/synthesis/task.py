"""An oracle as a phase, which is how the strategies that start from the XMDD see it.

With its qubit t between two Hadamards, an output's bit oracle is the phase (-1)^(t f(x)). So every
oracle is a phase, in which each output is multiplied by a *control*: its qubit, or the constant 1.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from xmdd.bdd import Bdd
from xmdd.circuit.builder import ONE, Parity, top_qubit
from xmdd.circuit.gadgets.costs import CCZ, MEASURED_AND
from xmdd.diagram.labels import Edge, Label, flipped_heights
from xmdd.diagram.store import NodeStore

Control = int | None
"""A qubit, or None for the constant 1."""

_LARGE_NODES, _LARGE_WIDTH = 1_000, 11
_DENSE_WIDTHS = range(7, 31)
"""With fewer inputs every BDD is nearly full, and with more a full one does not fit in memory."""
_DENSE_SHARE = 0.7
"""Random tables fill some 0.9 of the largest BDD, and structured functions seldom a half."""
_FUNCTIONS_AT_HEIGHT = (1, 6, 120, 32_640)
"""The functions of 1, 2, 3 and 4 inputs that depend on the top one, up to complement."""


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
        return is_dense(self.bdd)

    @property
    def is_large_table(self) -> bool:
        return is_large_table(self.bdd)

    def qubit(self, node: int) -> int:
        """The qubit that an XMDD node tests."""
        return self.bdd.order[-self.store.heights[node]]

    def flipped(self, label: Label) -> list[int]:
        """The qubits that a label flips."""
        return [self.bdd.order[-height] for height in flipped_heights(label)]

    def with_bdd(self, bdd: Bdd) -> "Task":
        """The same phase on the same qubits, for other functions or another order."""
        return self if bdd is self.bdd else replace(self, bdd=bdd)


def is_dense(bdd: Bdd) -> bool:
    """Whether a BDD is nearly as large as a random one, so that order matters little."""
    width = len(bdd.support())
    return width in _DENSE_WIDTHS and len(bdd) > _DENSE_SHARE * _most_nodes(width, len(bdd.roots))


def is_large_table(bdd: Bdd) -> bool:
    """Whether a function is dense, and so large that each construction costs near its forecast."""
    return (len(bdd) >= _LARGE_NODES or len(bdd.support()) >= _LARGE_WIDTH) and is_dense(bdd)


def least_t(ands: int, measure: bool) -> int:
    """The fewest T gates for that many ANDs that stand alone, as CCZs or measured away."""
    return max(ands, 0) * (MEASURED_AND if measure else CCZ).t


def _most_nodes(width: int, outputs: int) -> int:
    """The size of the largest BDD: a level is bounded by the paths to it, and by its functions."""
    paths = [outputs << level for level in reversed(range(width))]
    bottom = len(_FUNCTIONS_AT_HEIGHT)
    return sum(map(min, paths, _FUNCTIONS_AT_HEIGHT)) + sum(paths[bottom:])
