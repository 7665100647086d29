"""What a strategy is given: a function, a signature, and the forms of the function on demand."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from xmdd.bdd import Bdd
from xmdd.circuit.block import Block
from xmdd.circuit.signature import Signature
from xmdd.model import Model
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.plan import Plan, Prospect

T = TypeVar("T")


@dataclass(frozen=True)
class Problem:
    """An oracle that is wanted."""

    model: Model
    signature: Signature
    find_bdd: Callable[[Model], Bdd | None]
    """Gives the model's BDD, unless the user's choice of strategy forbids it, or it is too slow."""
    solve: Callable[[Model, Signature, Budget], Block]
    """Plans a smaller function, for a strategy that has one as a part. It raises `BudgetError`."""
    _shared: dict[Any, Any] = field(default_factory=dict)

    @cached_property
    def bdd(self) -> Bdd | None:
        return self.find_bdd(self.model)

    def shared(self, make: Callable[..., T], *arguments: Any) -> T:
        """`make(self, *arguments)`, worked out once for all the strategies that ask for it."""
        if (make, arguments) not in self._shared:
            self._shared[make, arguments] = make(self, *arguments)
        result: T = self._shared[make, arguments]
        return result


Plans = Callable[[Problem, Budget], Iterable[Plan | Prospect]]
"""A strategy's one function. It offers no plan where it does not apply."""


class Strategy(NamedTuple):
    """A line of the table in `strategies`."""

    name: str
    """What an oracle that it makes is labelled with, unless the user chose a strategy."""
    plans: Plans
    chosen_by: str
    """The value of `strategy=` that selects it, beside "auto"."""
