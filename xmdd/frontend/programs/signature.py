"""The words that a program's arguments are given."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from xmdd.errors import InputError
from xmdd.frontend.arithmetic.values import Number, ValueGraph
from xmdd.frontend.programs.tracing.memory import Memory
from xmdd.frontend.programs.tracing.symbols import is_integer, row, symbol
from xmdd.model.names import listed, quoted
from xmdd.model.words import ByteString, Shape, Word, bit_names


@dataclass(frozen=True)
class Signed:
    """The width of a word in two's complement, for `from_program`.

    >>> import xmdd
    >>> xmdd.from_program(lambda x: x < 0, {"x": xmdd.Signed(4)}).decode_inputs(0b1110)
    {'x': -2}
    """

    width: int


@dataclass(frozen=True)
class Bytes:
    """The length of a `bytes` argument, for `from_program`.

    >>> import xmdd
    >>> model = xmdd.from_program(lambda key: key[::-1], {"key": xmdd.Bytes(2)})
    >>> model.decode_outputs(model.evaluate(model.encode(key=b"ab")))
    b'ba'
    """

    length: int


Widths: TypeAlias = "int | Signed | Bytes | list[Any] | tuple[Any, ...] | Mapping[str, Any]"


def mapped(leaf: Callable[[Any], Any], tree: Any) -> Any:
    """Lists, tuples and dicts, with `leaf` applied to whatever else they hold."""
    if isinstance(tree, Mapping):
        return {key: mapped(leaf, part) for key, part in tree.items()}
    if isinstance(tree, list | tuple):
        return type(tree)(mapped(leaf, part) for part in tree)
    return leaf(tree)


class Inputs:
    """The words that a program takes."""

    def __init__(self, graph: ValueGraph, widths: Mapping[str, Widths]) -> None:
        if not isinstance(widths, Mapping) or not all(isinstance(name, str) for name in widths):
            raise InputError('inputs must be a dict of widths by name, such as {"x": 8, "y": 8}')
        self.graph = graph
        self.names: list[str] = []
        self.numbers: dict[Word, Number] = {}
        self.shape = {name: self._declared(name, part) for name, part in widths.items()}

    def arguments(self, memory: Memory) -> dict[str, Any]:
        """The values that a trace starts with, by name."""
        return {name: self._argument(part, memory) for name, part in self.shape.items()}

    def _argument(self, shape: Shape, memory: Memory) -> Any:
        if isinstance(shape, Word):
            return symbol(self.numbers[shape])
        if isinstance(shape, ByteString):
            return row(bytes, (self.numbers[word] for word in shape))
        if isinstance(shape, dict):
            return memory.made({key: self._argument(part, memory) for key, part in shape.items()})
        parts = [self._argument(part, memory) for part in shape]
        return memory.made(parts) if isinstance(shape, list) else tuple(parts)

    def _declared(self, name: str, widths: Any) -> Shape:
        if isinstance(widths, Bytes):
            length = _positive(widths.length, f"the length of {name} must be a positive integer")
            self.graph.limits.check("variables", 8 * length, "the words have too many bits")
            return ByteString(self._declared(f"{name}[{at}]", 8) for at in range(length))
        if isinstance(widths, Mapping):
            return {key: self._declared(f"{name}[{key}]", part) for key, part in widths.items()}
        if isinstance(widths, list | tuple):
            parts = [self._declared(f"{name}[{at}]", part) for at, part in enumerate(widths)]
            return parts if isinstance(widths, list) else tuple(parts)
        size, is_signed = checked_width(name, widths)
        start, number = len(self.names), self.graph.input(size, is_signed)
        word = Word(tuple(range(start, start + size)), "signed" if is_signed else "unsigned")
        self.names += bit_names(name, size)
        self.numbers[word] = number
        return word


def positional_names(function: Callable[..., Any], names: list[str]) -> list[str]:
    """The inputs that must be passed by position. Refuses names that the function does not take."""
    try:
        signature = inspect.signature(function, follow_wrapped=True)
    except (TypeError, ValueError):
        return names
    parameters = signature.parameters.values()
    if any(each.kind is each.VAR_POSITIONAL for each in parameters):
        leading = [each.name for each in parameters if each.kind < each.VAR_POSITIONAL]
        extra = [name for name in names if name not in signature.parameters]
        by_position = [name for name in leading if name in names] + extra
    else:
        only = [each.name for each in parameters if each.kind is each.POSITIONAL_ONLY]
        by_position = [name for name in only if name in names]
    try:
        signature.bind(*by_position, **{name: 0 for name in names if name not in by_position})
    except TypeError:
        taken = listed(list(signature.parameters)) or "no argument"
        raise InputError(
            f"the function takes {taken}, but widths are given for {listed(names) or 'none'}; "
            "give one to each argument that has no default"
        ) from None
    return by_position


def checked_width(name: str, given: Any) -> tuple[int, bool]:
    """The bits of a word that the user has declared, and whether it is signed."""
    rule = (
        f"the width of {name} must be a positive integer, xmdd.Signed(n), xmdd.Bytes(n) "
        "or a list of them"
    )
    is_signed = isinstance(given, Signed)
    return _positive(given.width if is_signed else given, rule), is_signed


def _positive(given: Any, rule: str) -> int:
    is_whole = (isinstance(given, int) or is_integer(given)) and str(given) not in ("True", "False")
    if not is_whole or given < 1:
        raise InputError(
            f"{rule}, not {given if is_whole or isinstance(given, int | float) else quoted(given)}"
        )
    return int(given)
