"""Text that is made from numbers, and numbers that are read from text.

Digits in a base of 2, 8 or 16 are bits by another name, and are modelled. Any other text is put
off until it is read, which a message seldom is.
"""

import re
import string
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
from xmdd.frontend.programs.tracing.signals import Invoke, KeepApart, Unmodelled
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
_PREFIXES = {2: "0b", 8: "0o", 16: "0x"}
_OBJECTS = "text that shows objects"
"""A kind for `KeepApart`. Such text cannot be put off, so it is made only if some is read."""
_SPECIFICATION = re.compile(r"(?:(0>)|(#?)(0?))(\d*)([boxX])")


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


def put_off(make: Callable[..., str], *parts: Any) -> Any:
    """The text that `make` gives for these parts, to be made only if it is read."""
    try:
        parts = _snapshot(parts)
    except Unmodelled:
        if _OBJECTS in current().apart:
            raise
        return Text(_unreadable, ())
    try:
        make(*_example(parts))
    except Exception:
        raise Unmodelled from None  # The fault may be the example's alone.
    return Text(make, parts)


def _unreadable() -> str:
    raise KeepApart(_OBJECTS)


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
    return put_off(format, value, specification)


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
    return put_off(str, value)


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
    if len(parts) == 2 and type(parts[0]) is str and type(last := parts[1]) is Digits:
        return Digits(last.number, last.alphabet, parts[0] + last.prefix, last.least)
    if any(type(part) is Text or (type(part) is Digits and not _is_fixed(part)) for part in parts):
        return Text(lambda *texts: "".join(texts), parts)
    return row(str, [code for part in parts for code in codes_of(part)])


def _is_fixed(text: Digits) -> bool:
    return bool(bounds(text.number)[1] < len(text.alphabet) ** text.least)


def _count(text: Any, part: Any) -> Any:
    if type(text) is Digits and len(text.alphabet) == 2 and type(part) is str and part == "1":
        return symbol(op.add(op.count_ones(text.number), text.prefix.count("1")))
    return rows.count(text, part)


def _item(text: Any, index: Any) -> Any:
    if type(text) is Digits and type(index) is slice and index.stop is index.step is None:
        start = index.start if type(index.start) is int else -1
        if 0 <= start <= len(text.prefix):
            return Digits(text.number, text.alphabet, text.prefix[start:], text.least)
        zeros = len(text.prefix) - len(text.prefix.rstrip("0"))
        if type(index.start) is int and 0 < -start <= zeros + text.least:
            bits = -start * (len(text.alphabet).bit_length() - 1)
            return Digits(op.wrap(text.number, bits), text.alphabet, "", -start)
    return rows.ON_SYMBOLS["str.__getitem__"](text, index)


def _by_character(method: Any) -> Callable[..., Any]:
    """A method that turns each ASCII character into one other, whatever its neighbours are."""

    def model(text: Any, *arguments: Any) -> Any:
        codes = codes_of(text)
        most = max(bounds(code)[1] for code in codes)
        if most > 127 or depends(arguments) or any(type(a) not in (str, dict) for a in arguments):
            raise Unmodelled
        table = [ord(method(chr(code), *arguments)) for code in range(most + 1)]
        return row(str, [_looked_up(table, code) for code in codes])

    return model


def _looked_up(table: list[int], code: Number) -> Number:
    """`table[code]`. A digit stays one look-up by its value, which `int` can undo for free."""
    if isinstance(code, Value) and code.op is Op.TABLE:
        return pick([table[each] for each in code.detail], code.operands[0])
    return pick(table, code)


def _replace(text: Any, old: Any, new: Any) -> Any:
    if type(old) is str and len(old) == 1:
        return _by_character(str.replace)(text, old, new)
    if type(text) is not Digits or type(old) is not str or type(new) is not str:
        raise Unmodelled
    if new or old not in ("0b", "0o", "0x") or old[1] in text.alphabet:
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
    is_in_base = type(text) is Digits and len(text.alphabet) == base
    if is_in_base and not text.prefix.removeprefix(_PREFIXES[base]).strip("0"):
        return symbol(text.number)
    if type_of(text) is bytes and any(bounds(code)[0] > 127 for code in codes_of(text)):
        raise Unmodelled
    digits = [digit_of(code, base) for code in codes_of(text)]
    if not digits or not 2 <= base <= 36:
        raise Unmodelled
    if base.bit_count() == 1:
        return symbol(op.join([(digit, base.bit_length() - 1) for digit in reversed(digits)]))
    return symbol(op.linear((base**place, digit) for place, digit in enumerate(reversed(digits))))


def digit_of(code: Number, base: int) -> Number:
    """The value of a character that is a digit. For any other the real function is asked."""
    if isinstance(code, int):
        return int(chr(code), base)
    if isinstance(code, Value) and code.op is Op.TABLE:
        with suppress(ValueError):
            values = [int(chr(each), base) for each in code.detail]
            index = code.operands[0]
            return index if values == list(range(len(values))) else pick(values, index)
    if base > 10 and bounds(code)[1] < 256:
        digits = {ord(c): int(c, 36) for c in string.digits + string.ascii_letters}
        values = [min(digits.get(each, base), base) for each in range(bounds(code)[1] + 1)]
        if current().decide(pick([int(each == base) for each in values], code)):
            raise Unmodelled
        return pick([each % base for each in values], code)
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
        else put_off(make, value)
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
    "str.count": _count,
    "str.replace": _replace,
    **{
        f"str.{name}": _by_character(getattr(str, name)) for name in ("lower", "translate", "upper")
    },
    "str.rjust": _right_justified,
    "str.zfill": _zero_filled,
}
