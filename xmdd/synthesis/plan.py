"""What a strategy offers: a circuit that is not yet written, and what it will cost."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from xmdd.circuit.builder import Builder, Estimate, Tally
from xmdd.netlist.derivation import Derivation

Cancels = Literal["much", "little", "next to nothing"]
_FREE = Estimate()


@dataclass(frozen=True, eq=False)
class Plan:
    """One way to solve a problem."""

    write: Callable[[Builder], Derivation | None]
    """Writes the whole oracle, or raises `NoCircuitError`. If the gates follow a netlist, it
    returns the steps to that from the problem's own. Otherwise the proof starts from the BDD."""
    measure: bool
    """Whether the builder may measure."""
    lower_bound: Estimate = _FREE
    """The plan's estimate is never below this, in any count."""
    forecast: Estimate | None = None
    """A nearer guess at the low end of the estimate, which may now and then be too high."""
    is_tallied: bool = True
    """Whether to estimate it on a `Tally` first. That does not pay if most of its time goes into
    choosing its gates, and not into making them."""
    cancels: Cancels = "much"
    """How much cancellation may find in its gates, and so how far the cost may fall below the
    estimate."""
    is_for_depth: bool = False
    """Whether it is made for T-depth, which only its finished circuit can tell."""

    @property
    def expected(self) -> Estimate:
        """What the planner takes the plan to cost at least, until it has the estimate."""
        return self.forecast or self.lower_bound

    def estimate(self, qubits: int) -> Estimate:
        """The exact cost before any gates cancel, with ancillas from `qubits` up."""
        tally = Tally(qubits, self.measure)
        self.write(tally)
        return tally.estimate


class Prospect(NamedTuple):
    """Plans that are slow even to list. The planner asks for them only if they might win."""

    forecast: Estimate
    """What the best of them is expected to cost at least."""
    plans: Callable[[], Iterable[Plan]]
