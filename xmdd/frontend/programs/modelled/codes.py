"""The codes in a `bytes`, `bytearray`, `str` or `array.array`, and the numbers they spell."""

import array
import sys
from collections.abc import Sequence
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number, word_bounds
from xmdd.frontend.programs.modelled import integers
from xmdd.frontend.programs.modelled.cursors import items_of
from xmdd.frontend.programs.modelled.natives import made
from xmdd.frontend.programs.modelled.plain import codes_of
from xmdd.frontend.programs.tracing.contents import Contents, cells_of, is_array, write
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.signals import Unmodelled
from xmdd.frontend.programs.tracing.symbols import row, symbol
from xmdd.frontend.programs.tracing.trace import current

BYTE = (0, 255)


def codes_in(value: Any) -> Sequence[Number]:
    if type(value) is array.array:
        cell_bounds(value)
        return [integers.number(cell) for cell in cells_of(value, current().memory.hidden)]
    return codes_of(value)


def codes_like(value: Any, other: Any) -> Sequence[Number]:
    """The codes of a row that can be joined to, or compared with, the first."""
    if family_of(value) != family_of(other):
        raise Unmodelled
    return codes_in(other)


def family_of(value: Any) -> Any:
    kind = type_of(value)
    if kind is array.array:
        return value.typecode
    return bytes if issubclass(kind, bytes | bytearray) else str if issubclass(kind, str) else None


def cell_bounds(buffer: Any) -> tuple[int, int]:
    """The values that a buffer's cells can hold."""
    if type(buffer) is bytearray:
        return BYTE
    if type(buffer) is not array.array or buffer.typecode.lower() not in "bhilq":
        raise Unmodelled
    return word_bounds(8 * buffer.itemsize, buffer.typecode.islower())


def checked_cell(buffer: Any, item: Any) -> Number:
    error = ValueError if type(buffer) is bytearray else OverflowError
    return integers.within(integers.index(item), cell_bounds(buffer), error)


def row_like(value: Any, codes: Sequence[Number]) -> Any:
    """A new row of the same type as another."""
    current().charge(len(codes))
    kind = type_of(value)
    if kind is not bytearray and kind is not array.array:
        return row(family_of(value), codes)
    buffer = made(bytearray() if kind is bytearray else array.array(value.typecode))
    write(buffer, Contents((), tuple(map(symbol, codes))), current().memory.hidden)
    return buffer


def refill(buffer: Any, codes: Sequence[Number]) -> None:
    """Replace all that a `bytearray` or an `array.array` holds."""
    trace = current()
    cell_bounds(buffer)
    if len(codes) != len(buffer):
        # This raises, before anything has changed, if a view holds the buffer at its size.
        buffer.append(0)
        buffer.pop()
    trace.charge(len(codes) // 2)
    trace.before_write(buffer)
    write(buffer, Contents((), tuple(map(symbol, codes))), trace.memory.hidden)


def bytes_in(source: Any) -> Sequence[Number]:
    """The bytes that `bytes(source)` has, for a source that is no count."""
    if family_of(source) is bytes:
        return codes_of(source)
    if type(source) is array.array or is_array(source):
        return array_bytes(source)
    if family_of(source) is str:
        raise Unmodelled
    return [integers.within(integers.index(item), BYTE, ValueError) for item in items_of(source)]


def array_bytes(source: Any) -> list[Number]:
    """The memory of an `array.array`, or of a NumPy array of integers, as bytes."""
    if is_array(source) and (source.dtype == object or not source.dtype.isnative):
        raise Unmodelled
    items = items_of(source)
    if is_array(source) and source.ndim > 1:
        return [code for part in items for code in array_bytes(part)]
    return [
        c for item in items for c in split(integers.number(item), source.itemsize, sys.byteorder)
    ]


def split(value: Number, length: int, byteorder: str) -> list[Number]:
    """A number's lowest so many bytes."""
    codes = [op.wrap(op.shift_right(value, 8 * place), 8) for place in range(length)]
    return codes if _is_little(byteorder) else codes[::-1]


def joined(codes: Sequence[Number], byteorder: str, signed: bool) -> Number:
    """The number that some bytes spell."""
    word = op.join([(code, 8) for code in (codes if _is_little(byteorder) else codes[::-1])])
    return op.wrap(word, 8 * len(codes), True) if signed and codes else word


def _is_little(byteorder: str) -> bool:
    if type(byteorder) is not str or byteorder not in ("little", "big"):
        raise Unmodelled
    return byteorder == "little"
