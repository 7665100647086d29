"""A graph of integers, each with the range that it can take. Constants stay plain integers."""

from collections.abc import Hashable
from enum import Enum, auto
from typing import Any, TypeAlias

from xmdd.errors import LimitError
from xmdd.limits import Limits


class Op(Enum):
    """How a value comes from its operands and its `detail`."""

    INPUT = auto()
    """The model's inputs from position `detail` up."""
    SUM = auto()
    """`detail` holds a coefficient for each operand, and a constant."""
    PRODUCT = auto()
    AND = auto()
    OR = auto()
    XOR = auto()
    FIELD = auto()
    """As many of the operand's bits as the range needs, from bit `detail` up."""
    NARROWED = auto()
    """The operand wherever that is within the range, and anything elsewhere."""
    JOIN = auto()
    """The operands side by side, lowest first, with the widths in `detail`."""
    CHOICE = auto()
    """The second operand where the first is 1, and otherwise the third."""
    IS_ZERO = auto()
    ALL = auto()
    """The AND of bits."""
    TABLE = auto()
    """The entry of `detail` at the operand."""


class Value:
    """An integer from `low` to `high` that depends on the inputs. Equal ones are one object."""

    __slots__ = ("detail", "graph", "high", "is_used", "low", "op", "operands", "serial")

    def __init__(
        self,
        graph: "ValueGraph",
        op: Op,
        operands: "tuple[Number, ...]",
        detail: Any,
        span: "Bounds",
    ) -> None:
        self.graph, self.op, self.operands, self.detail = graph, op, operands, detail
        self.low, self.high = span
        self.serial = len(graph.values)
        self.is_used = False


Number: TypeAlias = Value | int
Bounds: TypeAlias = tuple[int, int]
"""The least and the greatest value."""


class ValueGraph:
    """The values of one model, operands first."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.width = 0
        self.values: dict[Hashable, Value] = {}
        self.searched = 0
        """The work that has gone into looking for inputs, counted in gates."""

    def input(self, width: int, is_signed: bool = False) -> Value:
        """A word of the next `width` inputs."""
        self.limits.check("variables", self.width + width, "the words have too many bits")
        value = Value(self, Op.INPUT, (), self.width, word_bounds(width, is_signed))
        self.values[self.width] = value
        self.width += width
        return value


def make(op: Op, operands: tuple[Number, ...], detail: Hashable, span: Bounds) -> Number:
    """The value of `op` on `operands`, whose range is `span`. It is a constant if `span` is one.

    Otherwise at least one operand must be a `Value`.
    """
    if span[0] == span[1]:
        return span[0]
    variables = [operand for operand in operands if isinstance(operand, Value)]
    graph = variables[0].graph
    key = (op, operands, detail, span)
    value = graph.values.get(key)
    if value is None:
        check_width(width_of(span), graph)
        graph.limits.check("signals", len(graph.values), "the arithmetic has too many steps")
        value = graph.values[key] = Value(graph, op, operands, detail, span)
        for operand in variables:
            operand.is_used = True
    return value


def check_width(bits: int, graph: ValueGraph) -> None:
    """Raise `LimitError` if `bits` is above both the limit on widths and twice the inputs."""
    if bits > max(graph.limits.width, 2 * graph.width + 2):
        refusal = graph.limits.refusal("width", "a value here can have too many bits")
        raise LimitError(
            f"{refusal}; or keep it small with & or %, and likewise a shift's or a power's amount"
        )


def bounds(number: Number) -> Bounds:
    """The least and the greatest value that a number can take."""
    return (number.low, number.high) if isinstance(number, Value) else (number, number)


def word_bounds(width: int, is_signed: bool) -> Bounds:
    """The range of a word."""
    return (-1 << width - 1, (1 << width - 1) - 1) if is_signed else (0, (1 << width) - 1)


def width_of(span: Bounds) -> int:
    """The bits that a range needs: in two's complement if it reaches below zero.

    >>> width_of((0, 255)), width_of((-128, 127)), width_of((-1, 0)), width_of((0, 0))
    (8, 8, 1, 0)
    """
    low, high = span
    return high.bit_length() if low >= 0 else max(~low, high).bit_length() + 1


def width(number: Number) -> int:
    """The bits that a number needs."""
    return width_of(bounds(number))


def is_bit(number: Number) -> bool:
    """Whether a number is always 0 or 1."""
    low, high = bounds(number)
    return low >= 0 and high <= 1


def is_shift(coefficient: int) -> bool:
    """Whether a coefficient is a power of two, or the negative of one."""
    return coefficient.bit_count() == 1


def trailing_zeros(constant: int) -> int:
    """How often 2 divides a constant other than 0."""
    return (constant & -constant).bit_length() - 1
