"""What the user asked for."""

from dataclasses import dataclass
from typing import get_args

from xmdd.circuit.gates import Objective
from xmdd.circuit.signature import Kind, Signature
from xmdd.errors import InputError
from xmdd.limits import DEFAULT_LIMITS, Limits
from xmdd.model import Model
from xmdd.synthesis.budget import Ancillas, Budget
from xmdd.synthesis.strategies import CHOICES


@dataclass(frozen=True)
class Options:
    """The arguments of `xmdd.synthesize`, checked."""

    kind: Kind = "bit"
    ancillas: Ancillas = "auto"
    measure: bool = False
    objective: Objective = "t"
    strategy: str = "auto"
    effort: int = 1
    reorder: bool | None = None
    limits: Limits = DEFAULT_LIMITS
    controls: int = 0
    dont_cares: bool = False

    def __post_init__(self) -> None:
        named = {"kind": get_args(Kind), "objective": get_args(Objective), "strategy": CHOICES}
        for name, choices in named.items():
            *others, last = map(repr, choices)
            self._require(name, getattr(self, name) in choices, f"{', '.join(others)} or {last}")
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
    def budget(self) -> Budget:
        return Budget(self.ancillas, self.measure, self.objective, self.effort, self.reorder)

    def signature(self, model: Model) -> Signature:
        """That of this kind of oracle for a model."""
        return Signature.of(self.kind, len(model.inputs), len(model.outputs))


def _is_count(value: object, least: int) -> bool:
    index = getattr(value, "__index__", None)
    return index is not None and not isinstance(value, bool) and index() >= least
