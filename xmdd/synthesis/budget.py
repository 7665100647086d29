"""What a strategy may spend on a problem, and how its plans are compared."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import product
from typing import Literal

from xmdd.circuit.builder import Estimate
from xmdd.circuit.cost import Cost
from xmdd.circuit.gates import Objective
from xmdd.netlist.graph import Netlist

Ancillas = int | Literal["auto", "any"]

SMALL_CIRCUIT = 600
"""Up to so many T and CX gates, more freedom must never give a dearer circuit."""
_SMALL_FUNCTION = 32
"""The same for a netlist of up to so many ANDs."""
_XORS_PER_AND = 16
"""So many XORs count as one more, since the plans grow in number and in length with them."""
_LOPSIDED = 16
"""Past this many times the objective the other count weighs in too, so that a small gain in one
does not buy a flood of the other."""


@dataclass(frozen=True)
class Budget:
    """The qubits and the work that plans may take. The planner makes one for each strategy."""

    ancillas: Ancillas = "auto"
    measure: bool = False
    objective: Objective = "t"
    effort: int = 1
    reorder: bool | None = None
    whole_front: bool = False
    """Whether the caller wants every budget up to `ancillas`, as `tradeoffs` does."""
    is_named: bool = False
    """Whether the user asked for this strategy by name, so that it must not stand aside."""
    leader: Callable[[], Estimate | None] = field(default=lambda: None, compare=False)
    """Gives the best estimate among the plans of the strategies that were asked earlier. A search
    that cannot beat it may stop. Asking may take as long as building those plans."""

    @property
    def limit(self) -> int | None:
        """The most ancillas allowed, if there is a hard limit."""
        return None if isinstance(self.ancillas, str) else int(self.ancillas)

    @property
    def measurement_choices(self) -> tuple[bool, ...]:
        """The values of `measure` to plan for. A circuit need not measure where it may."""
        return (False, True) if self.measure else (False,)

    def is_exhaustive(self, ands: int, xors: int = 0) -> bool:
        """Whether to plan a netlist of this size for every budget within this one.

        A plan for a smaller budget may happen to be the cheaper. If it is on offer under every
        larger one too, more freedom can never cost more. The default budget is no hard limit, and
        is meant to be fast.
        """
        return ands + xors // _XORS_PER_AND <= _SMALL_FUNCTION and self.ancillas != "auto"

    def to_plan(
        self, netlist: Netlist, most_useful: Callable[[], int]
    ) -> list[tuple[Ancillas, bool]]:
        """The `ancillas` and the `measure` of each budget to plan for, up to the most useful."""
        if not self.is_exhaustive(netlist.ands, netlist.xors):
            return [(self.ancillas, self.measure)]
        most = most_useful() if self.limit is None else min(most_useful(), self.limit)
        rooms: list[Ancillas] = ["any", *range(most + 1)]
        return list(product(rooms, self.measurement_choices))

    def rank(self, estimate: Estimate) -> tuple[int, int, int]:
        """A key that orders estimates by the objective, the other count, and then ancillas.

        An estimate has no depth, so under "t_depth" it is ordered by T.
        """
        return (estimate.cx, estimate.t, estimate.ancillas) if self.objective == "cx" else estimate

    def volume(self, estimate: Estimate, qubits: int) -> tuple[int, int, int]:
        """The key of `ancillas="auto"`: each count times all the circuit's qubits."""
        first, second, _ = self.rank(estimate)
        first = max(first, (first + second // _LOPSIDED) // 2)
        return first * qubits, second * qubits, qubits

    def score(self, cost: Cost) -> tuple[int, ...]:
        """The key by which built circuits are compared. The least is the best."""
        estimate, is_auto = Estimate(cost.t, cost.cx, cost.qubits), self.ancillas == "auto"
        counts = self.volume(estimate, cost.qubits) if is_auto else self.rank(estimate)
        if self.objective != "t_depth":
            return counts
        return (cost.t_depth * (cost.qubits if is_auto else 1), *counts)
