"""What the pebbler is told about a line of parts, and the schedules that it answers with.

The parts must run in order. A *cut* is a place between two of them, named by an integer that
rises along the line. A cost is that of the whole oracle, so it includes any final uncomputation.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, TypeAlias


class DirectRun(NamedTuple):
    """The parts between two cuts, run with no checkpoint."""

    qubits: int
    cost: int
    start: int
    stop: int
    method: int = 0
    """Which of the line's ways to run them this is. The pebbler only hands it back."""
    shortfall: int = 0
    """How many more qubits the run could put to use."""
    saving: int = 0
    """What each of those would take off the cost."""

    def widened(self, qubits: int) -> "DirectRun":
        """Return the run on as many of `qubits` as it can use, which must be at least its own."""
        more = min(qubits - self.qubits, self.shortfall)
        if not more:
            return self
        cost, shortfall = self.cost - more * self.saving, self.shortfall - more
        return self._replace(qubits=self.qubits + more, cost=cost, shortfall=shortfall)


class Checkpoint(NamedTuple):
    """Run `head`, keep only `copies` of its results, run `rest`, and clear the copies.

    Both halves use the same qubits, beside the copies. Clearing takes a second run of `head`.
    """

    qubits: int
    cost: int
    cut: int
    """Where `head` stops and `rest` starts."""
    copies: int
    head: "Pebbling"
    rest: "Pebbling"


Pebbling: TypeAlias = DirectRun | Checkpoint
"""A schedule for the parts between two cuts."""


class Line(Protocol):
    """Parts that run in order. Each method is asked about two cuts, the earlier one first."""

    def runs(self, start: int, stop: int) -> Sequence[DirectRun]:
        """Return the ways to run the parts between two cuts directly, if there are any."""

    def cuts(self, start: int, stop: int) -> Sequence[int]:
        """Return the cuts strictly between two others at which a checkpoint is worth trying."""

    def copies(self, start: int, cut: int) -> int:
        """Return how many qubits hold the values that are made after `start` and live at `cut`."""
