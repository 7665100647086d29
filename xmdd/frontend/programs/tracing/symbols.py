"""The values that depend on the inputs, and the iterators that a trace can take back.

They are plain records. What Python's operators mean for them is in `modelled`.
"""

import sys
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from functools import cache
from types import GeneratorType
from typing import Any, NoReturn, TypeAlias

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number, Value
from xmdd.frontend.programs.tracing.signals import Refusal

Kinds: TypeAlias = type | dict[type, Number]
"""An integer's type. Where branches gave it different types, the condition for each."""

ESCAPES: ContextVar[list[Refusal]] = ContextVar("xmdd_escapes")
"""The times that native code has touched a proxy, even if it then caught the refusal."""

NULL: Any = type("Null", (), {})()
"""Fills a variable that has no value, and the gaps that Python leaves on its stack."""


class Proxy:
    """Stands for a value that native code must not see. Whatever it asks of one is refused."""

    __slots__ = ()


def _escaped(*_: Any, **__: Any) -> NoReturn:
    refusal = Refusal(
        "a value that depends on the inputs reached code that is not traced; "
        "pass it to that code as an argument, or write this step with Python's operators"
    )
    ESCAPES.get([]).append(refusal)
    raise refusal


for _name in (
    *("bool", "index", "int", "float", "hash", "len", "iter", "next", "getitem", "contains"),
    *("eq", "ne", "lt", "le", "gt", "ge", "repr", "str", "format", "neg", "invert", "abs"),
    *("add", "sub", "mul", "truediv", "floordiv", "mod", "pow", "and", "or", "xor", "lshift"),
    *("radd", "rsub", "rmul", "rfloordiv", "rmod", "rand", "ror", "rxor", "rshift", "reduce_ex"),
):
    setattr(Proxy, f"__{_name}__", _escaped)


class Symbol(Proxy):
    """An int, a bool, or one of NumPy's."""

    __slots__ = ("kinds", "number")

    def __init__(self, number: Number, kinds: Kinds) -> None:
        self.number, self.kinds = number, kinds


class Row(Proxy):
    """A `bytes` or a `str` of known length."""

    __slots__ = ("codes", "kind")

    def __init__(self, kind: type, codes: tuple[Number, ...]) -> None:
        self.kind, self.codes = kind, codes


class Text(Proxy):
    """The `str` that a function makes of some parts. A message is seldom read, so it waits."""

    __slots__ = ("make", "parts")

    def __init__(self, make: Callable[..., str], parts: tuple[Any, ...]) -> None:
        self.make, self.parts = make, parts


class Digits(Proxy):
    """A number as text: a prefix, and then at least `least` digits of so many bits each."""

    __slots__ = ("alphabet", "least", "number", "prefix")

    def __init__(self, number: Number, alphabet: str, prefix: str, least: int = 1) -> None:
        self.number, self.alphabet, self.prefix, self.least = number, alphabet, prefix, least


class Range(Proxy):
    """A `range` whose start or stop depends on the inputs."""

    __slots__ = ("start", "step", "stop")

    def __init__(self, start: Any, stop: Any, step: int) -> None:
        self.start, self.stop, self.step = start, stop, step


class Partial(Proxy):
    """The value of a variable that was assigned only where `is_bound` holds."""

    __slots__ = ("is_bound", "value")

    def __init__(self, is_bound: Number, value: Any) -> None:
        self.is_bound, self.value = is_bound, value


class Cursor(Proxy):
    """How far a `for` loop has come. It never changes: each turn makes the next one."""

    __slots__ = ("advance", "items", "position")

    def __init__(
        self, advance: "Callable[[Cursor], tuple[Any, Cursor]]", items: Any, position: int = 0
    ) -> None:
        self.advance, self.items, self.position = advance, items, position

    def __bool__(self) -> bool:
        return True


class BuiltinIterator:
    """Stands for the type of a `zip`, a `map` or their like, which is a `Generator` here."""

    __iter__, __next__ = GeneratorType.__iter__, GeneratorType.__next__


class Generator(Proxy):
    """A suspended call. Every iterator that a traced program makes is one of these."""

    __slots__ = ("kind", "slots", "stack", "step")

    def __init__(self, step: Any, slots: tuple[Any, ...], stack: tuple[Any, ...]) -> None:
        self.step, self.slots, self.stack = step, slots, stack
        """Where it goes on, or None at its end, with its variables and its stack."""
        self.kind: type = GeneratorType

    def __bool__(self) -> bool:
        return True


def symbol(number: Number, kinds: Kinds = int) -> Any:
    """What the program sees of a number: a plain value if neither it nor its type is in doubt."""
    if isinstance(kinds, dict):
        kinds = {kind: truth for kind, truth in kinds.items() if truth != 0}
        if len(kinds) > 1:
            return Symbol(number, kinds)
        kinds = next(iter(kinds), int)
    return Symbol(number, kinds) if isinstance(number, Value) else kinds(number)


def row(kind: type, codes: Iterable[Number]) -> Any:
    """A `bytes` or a `str` of these codes, which is a plain one if they are all constant."""
    codes = tuple(codes)
    constants = [code for code in codes if isinstance(code, int)]
    if len(constants) < len(codes):
        return Row(kind, codes)
    return bytes(constants) if kind is bytes else "".join(map(chr, constants))


@cache
def numpy_word(kind: type) -> tuple[int, bool] | None:
    """The bits of one of NumPy's integer types, and whether it is signed. Its bool has one."""
    numpy = sys.modules.get("numpy")
    if numpy is None or kind not in numpy.sctypeDict.values():
        return None
    dtype = numpy.dtype(kind)
    if dtype.kind == "b":
        return 1, False
    return (8 * dtype.itemsize, dtype.kind == "i") if dtype.kind in "iu" else None


def is_integer(value: Any) -> bool:
    """Whether a value is a `Symbol`, or has just one of the types that a `Symbol` can have."""
    kind: Any = type(value)
    return (
        kind is int or kind is Symbol or kind is bool or (is_numpy(kind) and bool(numpy_word(kind)))
    )


def is_numpy(kind: type) -> bool:
    """Whether a type is NumPy's own."""
    return type(kind) is type and kind.__module__ == "numpy"


def number_of(value: Any) -> Number | None:
    """The number in any integer, even one of a class of the user's."""
    if type(value) is Symbol:
        return value.number
    if issubclass(type(value), int):
        return int.__int__(value)
    return int(value) if is_integer(value) else None


def kinds_of(value: Any) -> dict[type, Number]:
    """The types that an integer can have, each with its condition."""
    kinds = value.kinds if type(value) is Symbol else type(value)
    return kinds if isinstance(kinds, dict) else {kinds: 1}


def is_always_bool(value: Any) -> bool:
    """Whether an integer is a bool on every input, Python's or NumPy's."""
    return all(kind is bool or numpy_word(kind) == (1, False) for kind in kinds_of(value))


def boolean(truth: Number) -> Any:
    """A truth value as a bool."""
    return Symbol(truth, bool) if isinstance(truth, Value) else bool(truth)


def negated(value: Any) -> Any:
    """The opposite of a bool."""
    return boolean(op.is_false(value.number)) if type(value) is Symbol else not value
