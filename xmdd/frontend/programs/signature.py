"""The words of a program: those that its arguments are given, and those that its result needs."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from xmdd.errors import InputError
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Graph, Number, bounds, width
from xmdd.frontend.programs.symbols import FLOATS, is_bool, number_of, plain
from xmdd.frontend.programs.trace import Refusal
from xmdd.model.names import default_outputs, listed, quoted
from xmdd.model.words import Shape, Word, bit_names


@dataclass(frozen=True)
class Signed:
    """The width of a word in two's complement, for `from_program`.

    >>> import xmdd
    >>> xmdd.from_program(lambda x: x < 0, {"x": xmdd.Signed(4)}).decode_inputs(0b1110)
    {'x': -2}
    """

    width: int


Widths: TypeAlias = "int | Signed | list[Any] | tuple[Any, ...] | Mapping[str, Any]"


def mapped(leaf: Callable[[Any], Any], tree: Any) -> Any:
    """Lists, tuples and dicts, with `leaf` applied to whatever else they hold."""
    if isinstance(tree, Mapping):
        return {key: mapped(leaf, part) for key, part in tree.items()}
    if isinstance(tree, list | tuple):
        parts = [mapped(leaf, part) for part in tree]
        return parts if isinstance(tree, list) else tuple(parts)
    return leaf(tree)


class Inputs:
    """The words that a program takes."""

    def __init__(self, graph: Graph, widths: Mapping[str, Widths]) -> None:
        if not isinstance(widths, Mapping) or not all(isinstance(name, str) for name in widths):
            raise InputError('inputs must be a dict of widths by name, such as {"x": 8, "y": 8}')
        self._graph = graph
        self.names: list[str] = []
        self.numbers: dict[Word, Number] = {}
        self.shape = {name: self._declared(name, part) for name, part in widths.items()}

    def _declared(self, name: str, widths: Any) -> Shape:
        if isinstance(widths, Mapping):
            return {key: self._declared(f"{name}[{key}]", part) for key, part in widths.items()}
        if isinstance(widths, list | tuple):
            parts = [self._declared(f"{name}[{at}]", part) for at, part in enumerate(widths)]
            return parts if isinstance(widths, list) else tuple(parts)
        size, is_signed = _checked_width(name, widths)
        start, number = len(self.names), self._graph.input(size, is_signed)
        word = Word(tuple(range(start, start + size)), "signed" if is_signed else "unsigned")
        self.names += bit_names(name, size)
        self.numbers[word] = number
        return word


class Outputs:
    """The words that hold a program's result."""

    def __init__(self, result: Any, widths: "Widths | None", inputs: Inputs, graph: Graph) -> None:
        self._limits = graph.limits
        self.names: list[str] = []
        self.numbers: list[tuple[Number, int]] = []
        name = "" if isinstance(result, dict) else default_outputs(1, inputs.shape)[0]
        self.shape = self._declared(name, result, widths)

    def _declared(self, name: str, result: Any, widths: Any) -> Shape:
        if not isinstance(result, dict | list | tuple):
            return self._word(name, result, widths)
        keys: list[Any] = [*(result if isinstance(result, dict) else range(len(result)))]
        if not isinstance(widths, Mapping | list | tuple):
            widths = dict.fromkeys(keys, widths)
        elif set(widths if isinstance(widths, Mapping) else range(len(widths))) != set(keys):
            held = listed(list(map(str, keys))) if isinstance(result, dict) else len(keys)
            raise InputError(f"outputs must give a width to each value that is returned: {held}")
        parts = [
            self._declared(f"{name}[{key}]" if name else str(key), result[key], widths[key])
            for key in keys
        ]
        if isinstance(result, dict):
            return dict(zip(keys, parts, strict=True))
        return type(result)(parts)

    def _word(self, name: str, result: Any, widths: Any) -> Word:
        number = number_of(result)
        assert number is not None
        if widths is None:
            size, is_signed = max(width(number), 1), bounds(number)[0] < 0
        elif isinstance(widths, Mapping | list | tuple):
            raise InputError(f"{name} is one value, so outputs must give it one width")
        else:
            size, is_signed = _checked_width(f"the output {name}", widths)
        start = len(self.names)
        self._limits.check("outputs", start + size, "the result has too many bits")
        self.names += bit_names(name, size)
        self.numbers.append((number, size))
        bits = tuple(range(start, start + size))
        if is_signed:
            return Word(bits, "signed")
        return Word(bits, "bool" if is_bool(result) and size == 1 else "unsigned")

    def zeroed_where(self, truth: Number) -> list[tuple[Number, int]]:
        """The numbers, each 0 where `truth` holds."""
        mask = op.add(truth, -1)
        return [(op.bitwise_and(op.wrap(each, size), mask), size) for each, size in self.numbers]


def as_result(value: Any) -> Any:
    """What a program returned, as numbers in lists, tuples and dicts, or else a refusal."""
    return mapped(_result_leaf, value)


def _result_leaf(value: Any) -> Any:
    if number_of(value) is not None:
        return plain(value)
    if isinstance(plain(value), float | complex):
        raise Refusal(FLOATS)
    if hasattr(value, "tolist") or isinstance(value, range | bytes | bytearray):
        return as_result(value.tolist() if hasattr(value, "tolist") else list(value))
    what = "None, as it does where no `return` is reached" if value is None else quoted(value)
    raise Refusal(
        f"the function returns {what}; return a bool, an integer, or a list, tuple or dict of them"
    )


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


def _checked_width(name: str, given: Any) -> tuple[int, bool]:
    size = plain(given.width if isinstance(given, Signed) else given)
    if isinstance(size, bool) or not isinstance(size, int) or size < 1:
        shown = size if isinstance(size, int | float) else quoted(size)
        raise InputError(
            f"the width of {name} must be a positive integer, xmdd.Signed(n) or a list of them, "
            f"not {shown}"
        )
    return size, isinstance(given, Signed)
