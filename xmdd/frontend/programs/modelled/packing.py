"""The `struct` module, for integers, bools and bytes."""

import re
import struct
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number, word_bounds
from xmdd.frontend.programs.modelled import integers
from xmdd.frontend.programs.modelled.codes import joined, refill, split
from xmdd.frontend.programs.modelled.plain import codes_of, plain_index
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.signals import Raised, Unmodelled
from xmdd.frontend.programs.tracing.symbols import boolean, row, symbol
from xmdd.frontend.programs.tracing.trace import current

_ORDERS = {"<": "little", ">": "big", "!": "big", "=": sys.byteorder, "@": sys.byteorder}


class _Field(NamedTuple):
    code: str
    start: int
    size: int


def _layout(form: Any) -> tuple[list[_Field], str, int]:
    """The fields of a format, their byte order, and the size of the whole."""
    text = form.format if type(form) is struct.Struct else form
    text = text.decode() if type(text) is bytes else text
    size = struct.calcsize(text)
    current().charge(size)
    prefix = text[0] if text[:1] in _ORDERS else "@"
    return list(_fields(prefix, text.removeprefix(prefix))), _ORDERS[prefix], size


def _fields(prefix: str, text: str) -> Iterator[_Field]:
    for found in re.finditer(r"(\d*)([^\d\s])", text):
        count, code = int(found[1] or 1), found[2]
        if code not in "xcs?bBhHiIlLqQnN":
            raise Unmodelled
        # Measured from the end, since a native format may pad in front of a field.
        end, size = struct.calcsize(prefix + text[: found.end()]), struct.calcsize(prefix + code)
        if code == "s":
            yield _Field(code, end - count, count)
        elif code != "x":
            yield from (_Field(code, end - size * left, size) for left in range(count, 0, -1))


def _bytes_of(value: Any) -> Sequence[Number]:
    if not issubclass(type_of(value), bytes | bytearray):
        raise Unmodelled
    return codes_of(value)


def _packed(form: Any, values: Sequence[Any]) -> list[Number]:
    fields, order, size = _layout(form)
    if len(fields) != len(values):
        raise Raised(struct.error(f"pack expected {len(fields)} items for packing"))
    codes: list[Number] = [0] * size
    for (code, start, length), value in zip(fields, values, strict=True):
        if code in "cs":
            part = list(_bytes_of(value))
            if code == "c" and (len(part) != 1 or type(value) is bytearray):
                raise Unmodelled
        elif code == "?":
            part = [op.is_nonzero(integers.number(value))]
        else:
            span = word_bounds(8 * length, code.islower())
            part = split(integers.within(integers.index(value), span, struct.error), length, order)
        codes[start : start + length] = (part + [0] * length)[:length]
    return codes


def _unpacked(form: Any, codes: Sequence[Number]) -> tuple[Any, ...]:
    fields, order, size = _layout(form)
    if len(codes) != size:
        raise Raised(struct.error(f"unpack requires a buffer of {size} bytes"))
    values = []
    for code, start, length in fields:
        part = codes[start : start + length]
        if code in "cs":
            values.append(row(bytes, part))
        elif code == "?":
            values.append(boolean(op.is_nonzero(part[0])))
        else:
            values.append(symbol(joined(part, order, code.islower())))
    return tuple(values)


def _span(form: Any, buffer: Any, offset: Any) -> slice:
    start, size = plain_index(offset), _layout(form)[2]
    if not 0 <= start <= len(_bytes_of(buffer)) - size:
        raise Unmodelled
    return slice(start, start + size)


def _pack_into(form: Any, buffer: Any, offset: Any, /, *values: Any) -> None:
    codes = list(_bytes_of(buffer))
    codes[_span(form, buffer, offset)] = _packed(form, values)
    refill(buffer, codes)


def _unpack_from(form: Any, /, buffer: Any, offset: Any = 0) -> tuple[Any, ...]:
    return _unpacked(form, _bytes_of(buffer)[_span(form, buffer, offset)])


_FUNCTIONS: dict[str, Any] = {
    "pack": lambda form, /, *values: row(bytes, _packed(form, values)),
    "pack_into": _pack_into,
    "unpack": lambda form, buffer, /: _unpacked(form, _bytes_of(buffer)),
    "unpack_from": _unpack_from,
}
ON_SYMBOLS: dict[str, Callable[..., Any]] = {
    f"{prefix}.{name}": model
    for prefix in ("struct", "struct.Struct")
    for name, model in _FUNCTIONS.items()
}
