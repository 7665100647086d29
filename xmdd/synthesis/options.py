"""What the user asked for."""

from dataclasses import dataclass
from typing import Literal, get_args

from xmdd.circuit.builder import Estimate
from xmdd.circuit.cost import Cost
from xmdd.circuit.gates import Kind, Objective
from xmdd.errors import InputError
from xmdd.limits import DEFAULT_LIMITS, Limits

Ancillas = int | Literal["auto", "any"]
Strategy = Literal["auto", "paper", "walk", "flow", "network", "netlist"]

_LOPSIDED = 16
"""Past this many times the objective the other count weighs in too, so that a small gain in one
does not buy a flood of the other."""


@dataclass(frozen=True)
class Options:
    """The arguments of `xmdd.synthesize`, checked."""

    kind: Kind = "bit"
    ancillas: Ancillas = "auto"
    measure: bool = False
    objective: Objective = "t"
    strategy: Strategy = "auto"
    effort: int = 1
    reorder: bool | None = None
    limits: Limits = DEFAULT_LIMITS
    controls: int = 0
    dont_cares: bool = False
    whole_front: bool = False
    """Whether the caller wants every budget up to `ancillas`, as `tradeoffs` does."""
    t_to_beat: int | None = None
    """The T gates of a circuit within the budget that the planner has already."""

    def __post_init__(self) -> None:
        for name, choices in (("kind", Kind), ("objective", Objective), ("strategy", Strategy)):
            *others, last = map(repr, get_args(choices))
            is_choice = getattr(self, name) in get_args(choices)
            self._require(name, is_choice, f"{', '.join(others)} or {last}")
        is_budget = self.ancillas in ("auto", "any") or _is_count(self.ancillas, least=0)
        self._require("ancillas", is_budget, "a whole number from 0 up, 'auto' or 'any'")
        self._require("measure", self.measure in (True, False), "True or False")
        self._require("effort", _is_count(self.effort, least=1), "a whole number from 1 up")
        self._require("reorder", self.reorder in (True, False, None), "True, False or None")
        self._require("controls", _is_count(self.controls, least=0), "a whole number from 0 up")
        self._require("dont_cares", self.dont_cares in (True, False), "True or False")
        self._require("limits", isinstance(self.limits, Limits), "an xmdd.Limits")

    def _require(self, name: str, holds: bool, wanted: str) -> None:
        if not holds:
            raise InputError(f"{name} must be {wanted}, not {getattr(self, name)!r}")

    @property
    def limit(self) -> int | None:
        """The most ancillas allowed, if there is a hard limit."""
        return None if isinstance(self.ancillas, str) else int(self.ancillas)

    @property
    def measurement_choices(self) -> tuple[bool, ...]:
        """Leave to measure is no duty, so plans without measurement always compete too."""
        return (False, True) if self.measure else (False,)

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


def _is_count(value: object, least: int) -> bool:
    index = getattr(value, "__index__", None)
    return index is not None and not isinstance(value, bool) and index() >= least
