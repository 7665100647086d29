"""A Boolean function with named inputs and outputs."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from xmdd.bdd import Bdd
from xmdd.errors import InputError


@dataclass(frozen=True, repr=False)
class Model:
    """Named inputs and outputs over a BDD. `load` and the `from_*` functions make one.

    A model is plain data: it holds no `dd` manager, and can be sent to another process.
    """

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    bdd: Bdd

    def __post_init__(self) -> None:
        if not self.outputs:
            raise InputError("the model has no outputs; an oracle needs at least one")
        check_distinct(self.inputs, "input")

    def __repr__(self) -> str:
        return (
            f"<Model of {len(self.inputs)} inputs, {len(self.outputs)} outputs "
            f"and {len(self.bdd)} BDD nodes>"
        )

    def evaluate(self, assignment: int) -> int:
        """The outputs, as bits of the result, when input i is bit i of `assignment`.

        >>> import xmdd
        >>> xmdd.from_truth_table([3, 1, 0, 2]).evaluate(3)
        2
        """
        if assignment < 0 or assignment >> len(self.inputs):
            raise InputError(f"an assignment must be from 0 to 2**{len(self.inputs)} - 1")
        return self.bdd.evaluate(assignment)

    def solutions(self) -> tuple[int, ...]:
        """For each output, the exact number of assignments that make it 1.

        >>> import xmdd
        >>> xmdd.from_truth_table(0xE8, n=3).solutions()
        (4,)
        """
        return self.bdd.solutions()


def check_distinct(names: Iterable[str], role: str) -> None:
    """Refuse a name that stands twice."""
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"the {role} {name!r} is named {count} times; give each its own name")
