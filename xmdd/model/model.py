"""The `Model` class."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

from xmdd.bdd import Bdd
from xmdd.errors import InputError, LimitError
from xmdd.model.words import Word, Words, decode, encode
from xmdd.netlist.comparison import compare
from xmdd.netlist.from_bdd import multiplexers
from xmdd.netlist.graph import Netlist
from xmdd.netlist.to_bdd import BddRecipe, build_bdd

Logic: TypeAlias = Bdd | Netlist


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Model:
    """Named inputs and outputs over a netlist or a BDD. `load` and the `from_*` functions make one.

    A model keeps the structure that it was given. One that was given as gates builds its BDD only
    when something needs it. It is plain data, and can be sent to another process.
    """

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    logic: Logic
    """The function as it was given. It is 0 wherever the model does not care."""
    words: Words | None = field(kw_only=True)
    """How the bits group into integers, where the source says so."""
    dont_cares: Logic | None = field(kw_only=True)
    """For each output, the function that is 1 where any value will do."""
    recipe: BddRecipe = field(kw_only=True)
    check: str | None = field(kw_only=True)
    """For the model of a program, the inputs on which the two were compared, in words."""

    def __init__(
        self,
        inputs: tuple[str, ...],
        outputs: tuple[str, ...],
        bdd: Bdd | None = None,
        *,
        logic: Logic | None = None,
        words: Words | None = None,
        dont_cares: Logic | None = None,
        recipe: BddRecipe | None = None,
        check: str | None = None,
    ) -> None:
        if not outputs:
            raise InputError("the model has no outputs; an oracle needs at least one")
        if bdd is None and logic is None:
            raise InputError("a model needs a function; make one with load or a from_* function")
        check_distinct(inputs, "input")
        vars(self).update(
            inputs=inputs,
            outputs=outputs,
            logic=logic if bdd is None else bdd,
            words=words,
            dont_cares=dont_cares,
            recipe=recipe or BddRecipe(),
            check=check,
        )

    def __repr__(self) -> str:
        logic = self.logic
        size = f"{len(logic)} BDD nodes" if isinstance(logic, Bdd) else f"{logic.ands} ANDs"
        return f"<Model of {len(self.inputs)} inputs, {len(self.outputs)} outputs and {size}>"

    def __hash__(self) -> int:
        return hash((self.inputs, self.outputs))

    def __eq__(self, other: object) -> bool:
        """Equal models have the same names, and the same gates or the same BDD."""
        if not isinstance(other, Model):
            return NotImplemented
        if (self.inputs, self.outputs) != (other.inputs, other.outputs):
            return False
        if self.has_netlist or other.has_netlist:
            verdict = compare(self.netlist, other.netlist)
            if verdict is not None:
                return verdict
        return self.bdd == other.bdd

    @property
    def has_netlist(self) -> bool:
        """Whether the model was given as gates, and not as a table or a BDD."""
        return isinstance(self.logic, Netlist)

    @cached_property
    def netlist(self) -> Netlist:
        """The model's gates, or else a multiplexer for each node of its BDD."""
        return self.logic if isinstance(self.logic, Netlist) else multiplexers(self.logic)

    @cached_property
    def bdd(self) -> Bdd:
        """The model's BDD. Building it raises `LimitError` if it does not fit."""
        if isinstance(self.logic, Bdd):
            return self.logic
        return vars(self).get("quick_bdd") or build_bdd(self.logic, self.recipe)

    @cached_property
    def quick_bdd(self) -> Bdd | None:
        """The model's BDD if a few seconds' work build it. The work is counted, never timed."""
        if isinstance(self.logic, Bdd):
            return self.logic
        if self.recipe.is_slow:
            return None
        try:
            return build_bdd(self.logic, self.recipe, is_trial=True)
        except LimitError:
            return None

    def evaluate(self, assignment: int) -> int:
        """The outputs, as bits of the result, when input i is bit i of `assignment`.

        >>> import xmdd
        >>> xmdd.from_truth_table([3, 1, 0, 2]).evaluate(3)
        2
        """
        return self.logic.evaluate(_checked(assignment, len(self.inputs), "an assignment"))

    def solutions(self) -> tuple[int, ...]:
        """For each output, the exact number of assignments that make it 1. It needs the BDD.

        >>> import xmdd
        >>> xmdd.from_truth_table(0xE8, n=3).solutions()
        (4,)
        """
        return self.bdd.solutions()

    def encode(self, /, **values: Any) -> int:
        """The assignment in which each input word has this value.

        >>> import xmdd
        >>> xmdd.from_expression("a & b").encode(a=0, b=1)
        2
        """
        return encode(self._words.inputs, values)

    def decode_inputs(self, assignment: int) -> dict[str, Any]:
        """The value of each input word in an assignment, such as a measurement.

        >>> import xmdd
        >>> xmdd.from_expression("a & b").decode_inputs(2)
        {'a': 0, 'b': 1}
        """
        bits = _checked(assignment, len(self.inputs), "an assignment")
        values: dict[str, Any] = decode(self._words.inputs, bits)
        return values

    def decode_outputs(self, outputs: int) -> Any:
        """What the program, or the module, returns where `evaluate` gives `outputs`."""
        return decode(self._words.outputs, _checked(outputs, len(self.outputs), "the outputs"))

    @cached_property
    def _words(self) -> Words:
        """Where the source has no words, each bit is one."""
        return self.words or Words(
            {name: Word((position,)) for position, name in enumerate(self.inputs)},
            {name: Word((position,)) for position, name in enumerate(self.outputs)},
        )


def check_distinct(names: Iterable[str], role: str) -> None:
    """Refuse a name that stands twice."""
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"the {role} {name!r} is named {count} times; give each its own name")


def _checked(bits: int, width: int, what: str) -> int:
    if not hasattr(bits, "__index__") or bits < 0 or int(bits) >> width:
        raise InputError(f"{what} must be from 0 to 2**{width} - 1")
    return int(bits)
