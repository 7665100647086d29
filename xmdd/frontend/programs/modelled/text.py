"""Text that is made from numbers, and numbers that are read from text.

Digits in a base of 2, 8 or 16 are bits by another name, and are modelled. Any other text is put
off until it is read, which a message seldom is.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import absolute, pick
from xmdd.frontend.arithmetic.values import Number, Op, Value, bounds
from xmdd.frontend.programs.interpreted import protocols
from xmdd.frontend.programs.modelled import integers, rows
from xmdd.frontend.programs.modelled.plain import codes_of, depends, plain_index
from xmdd.frontend.programs.tracing.intrinsics import class_attribute, type_of
from xmdd.frontend.programs.tracing.origins import is_users
from xmdd.frontend.programs.tracing.signals import Invoke, Refusal, Unmodelled, natively
from xmdd.frontend.programs.tracing.symbols import (
    Digits,
    Generator,
    Proxy,
    Range,
    Row,
    Symbol,
    Text,
    is_integer,
    kinds_of,
    row,
    symbol,
)
from xmdd.frontend.programs.tracing.trace import current

_ALPHABETS = {"b": "01", "o": "01234567", "x": "0123456789abcdef", "X": "0123456789ABCDEF"}
_SPECIFICATION = re.compile(r"(?:(0>)|(#?)(0?))(\d*)([boxX])")
_ONE_FIELD = re.compile(r"\{0?:([^{}]*)\}|%(0\d+[oxX])")


def _digits(value: Any, letter: str, prefix: str, least: int = 1) -> Any:
    number = integers.number(value)
    if current().decide(op.is_negative(number)):
        prefix, least = f"-{prefix}", max(least - 1, 1)
    return Digits(absolute(number), _ALPHABETS[letter], prefix, least)


def _snapshot(value: Any) -> Any:
    """A copy that later writes cannot change, for text that is made later."""
    kind = type(value)
    if kind in (list, tuple) and id(value) not in current().memory.hidden:
        return kind(map(_snapshot, value))
    if kind is dict:
        return {key: _snapshot(each) for key, each in value.items()}
    if kind in (Symbol, Row, Text, Digits, Range, int, bool, str, bytes, float) or value is None:
        return value
    if is_integer(value):
        return value
    raise Unmodelled


def _example(part: Any) -> Any:
    """A plain value of the same type, on which a format shows whether it is valid."""
    if type(part) is dict:
        return {key: _example(each) for key, each in part.items()}
    if type(part) in (list, tuple):
        return type(part)(map(_example, part))
    if type(part) is Range:
        return range(0)
    kind = next(iter(kinds_of(part))) if type(part) is Symbol else type_of(part)
    return kind() if isinstance(part, Proxy) else part


def _put_off(make: Callable[..., str], *parts: Any) -> Any:
    try:
        parts = _snapshot(parts)
    except Unmodelled:
        return Text(_unreadable, ())
    natively(make, *_example(parts))
    return Text(make, parts)


def _unreadable() -> str:
    raise Refusal("text cannot be made from this object, which depends on the inputs")


def formatted(value: Any, specification: Any = "", /) -> Any:
    """`format`."""
    if type(specification) is not str or specification.endswith("c"):
        raise Unmodelled
    if type(value) is Symbol and (found := _SPECIFICATION.fullmatch(specification)):
        fill, has_prefix, zero, length, letter = found.groups()
        is_signed = bounds(value.number)[0] < 0
        if (fill and not is_signed) or zero or not length:
            prefix = f"0{letter}" if has_prefix else ""
            return _digits(value, letter, prefix, max(int(length or 0) - len(prefix), 1))
    if not specification or type(value) is Generator:
        return (
            _shown(value)
            if not _has_users(value, "__format__")
            else _called(value, "__format__", "")
        )
    if _has_users(value, "__format__"):
        return _called(value, "__format__", specification)
    return _put_off(format, value, specification)


def _shown(value: Any, /) -> Any:
    """`str`."""
    if type_of(value) is str:
        return value
    if _has_users(value, "__str__"):
        return _called(value, "__str__")
    if type(value) is Symbol and _is_one_digit(value.number) and str(type_of(value)(1)) == "1":
        return row(str, [op.add(value.number, ord("0"))])
    if class_attribute(type_of(value), "__str__") is object.__str__ and _has_users(
        value, "__repr__"
    ):
        return _called(value, "__repr__")
    return _put_off(str, value)


def _is_one_digit(number: Number) -> bool:
    return bounds(number)[0] >= 0 and bounds(number)[1] <= 9


def _has_users(value: Any, name: str) -> bool:
    return not isinstance(value, Proxy) and is_users(class_attribute(type(value), name))


def _called(value: Any, name: str, *arguments: Any) -> Invoke:
    return Invoke(protocols.called, (value, name, *arguments))


def concatenated(*parts: Any) -> Any:
    """The parts of an f-string, or of a sum of strings, side by side."""
    parts = tuple(part for part in parts if type(part) is not str or part)
    if len(parts) == 1:
        return parts[0]
    if any(type(part) is Text or (type(part) is Digits and not _is_fixed(part)) for part in parts):
        return Text(lambda *texts: "".join(texts), parts)
    return row(str, [code for part in parts for code in codes_of(part)])


def _is_fixed(text: Digits) -> bool:
    return bool(bounds(text.number)[1] < len(text.alphabet) ** text.least)


def _interpolated(template: Any, values: Any) -> Any:
    """`template % values`."""
    if type(template) is not str or "%c" in template:
        raise Unmodelled
    single = values[0] if type(values) is tuple and len(values) == 1 else values
    if (found := _ONE_FIELD.fullmatch(template)) and found[2] and type(single) is Symbol:
        return formatted(single, found[2])
    return _put_off(str.__mod__, template, values)


def _filled(template: Any, /, *values: Any, **keywords: Any) -> Any:
    """`template.format(...)`."""
    if type(template) is not str or "c}" in template:
        raise Unmodelled
    if (found := _ONE_FIELD.fullmatch(template)) and found[1] and len(values) == 1:
        return formatted(values[0], found[1])
    return _put_off(lambda given, named: template.format(*given, **named), values, keywords)


def _count(text: Any, part: Any) -> Any:
    if type(text) is Digits and len(text.alphabet) == 2 and type(part) is str and part == "1":
        return symbol(op.count_ones(text.number))
    return rows.count(text, part)


def _item(text: Any, index: Any) -> Any:
    if type(text) is Digits and type(index) is slice and index.stop is index.step is None:
        start = plain_index(index.start or 0) if type(index.start) is not Symbol else -1
        if 0 <= start <= len(text.prefix):
            return Digits(text.number, text.alphabet, text.prefix[start:], text.least)
    return rows.ON_SYMBOLS["str.__getitem__"](text, index)


def _replace(text: Any, old: Any, new: Any) -> Any:
    if type(text) is not Digits or depends([old, new]) or new or old not in ("0b", "0o", "0x"):
        raise Unmodelled
    if old[1] in text.alphabet:
        raise Unmodelled
    return Digits(text.number, text.alphabet, text.prefix.replace(old, ""), text.least)


def _right_justified(text: Any, length: Any, filler: Any = " ") -> Any:
    if type(text) is Digits and not text.prefix and type(filler) is str and filler == "0":
        return Digits(text.number, text.alphabet, "", max(text.least, plain_index(length)))
    return rows.justified(False)(text, length, filler)


def _zero_filled(text: Any, length: Any) -> Any:
    if type(text) is not Digits or text.prefix:
        signs = [op.is_equal(code, ord(sign)) for code in codes_of(text)[:1] for sign in "+-"]
        if current().decide(op.any_of(signs)):
            raise Unmodelled
    return _right_justified(text, length, "0")


def parsed(text: Any, base: int) -> Any:
    """`int(text, base)`, for text that is all digits."""
    if type(text) is Digits and not text.prefix and len(text.alphabet) == base:
        return symbol(text.number)
    digits = [_digit(code, base) for code in codes_of(text)]
    if not digits or base < 2:
        raise Unmodelled
    if base.bit_count() == 1:
        return symbol(op.join([(digit, base.bit_length() - 1) for digit in reversed(digits)]))
    return symbol(op.linear((base**place, digit) for place, digit in enumerate(reversed(digits))))


def _digit(code: Number, base: int) -> Number:
    if isinstance(code, int):
        return int(chr(code), base)
    if isinstance(code, Value) and code.op is Op.TABLE:
        with suppress(ValueError):
            values = [int(chr(each), base) for each in code.detail]
            index = code.operands[0]
            return index if values == list(range(len(values))) else pick(values, index)
    digit, most = op.add(code, -ord("0")), min(base, 10) - 1
    if current().decide(integers.is_outside(digit, 0, most)):
        raise Unmodelled
    return op.narrowed(digit, 0, most)


def _prefixed(letter: str) -> Callable[[Any], Any]:
    return lambda value: _digits(symbol(integers.index(value)), letter, f"0{letter}")


def _represented(make: Callable[[Any], str]) -> Callable[[Any], Any]:
    return lambda value: (
        _called(value, "__repr__")
        if make is repr and _has_users(value, "__repr__")
        else _put_off(make, value)
    )


ON_SYMBOLS: dict[str, Callable[..., Any]] = {
    "bin": _prefixed("b"),
    "oct": _prefixed("o"),
    "hex": _prefixed("x"),
    "format": formatted,
    "str": _shown,
    "repr": _represented(repr),
    "ascii": _represented(ascii),
    "str.__add__": lambda a, b: (
        concatenated(a, b) if issubclass(type_of(b), str) else NotImplemented
    ),
    "str.__getitem__": _item,
    "str.__mod__": _interpolated,
    "str.format": _filled,
    "str.count": _count,
    "str.replace": _replace,
    "str.rjust": _right_justified,
    "str.zfill": _zero_filled,
}
