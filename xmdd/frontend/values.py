"""Truth tables given as Python values, turned into one integer per output."""

from collections.abc import Iterable, Mapping, Set
from itertools import islice
from operator import index
from typing import Any

from xmdd.errors import InputError
from xmdd.limits import Limits
from xmdd.model.names import counted, quoted

_DIGIT_OF_BIT = [(b"0" * (1 << bit) + b"1" * (1 << bit)) * (128 >> bit) for bit in range(8)]


def plain(value: Any) -> Any:
    """A NumPy array or scalar as Python's lists and numbers; anything else as it is."""
    return value.tolist() if hasattr(value, "tolist") else value


def rows_of_text(text: str, f0: str | None) -> list[int]:
    """The rows of a string of 0s and 1s, whose end `f0` is the first.

    >>> rows_of_text("0010", "right")
    [0, 1, 0, 0]
    """
    digits = "".join(text.replace("_", "").split())
    if stray := digits.strip("01"):
        raise InputError(
            f"a table given as text holds only 0 and 1, not {quoted(stray[0])}; "
            "give a hexadecimal one as an integer, with n="
        )
    if f0 not in ("left", "right"):
        raise InputError(
            f"the table {quoted(text)} is ambiguous: tools differ on which end is f(0); "
            'say which with f0="left" or f0="right"'
        )
    return list(map(int, digits if f0 == "left" else reversed(digits)))


def rows_of_items(items: Any, limits: Limits) -> list[Any]:
    """The items of a list or any other ordered collection, which must have an end."""
    if not isinstance(items, Iterable) or isinstance(items, Mapping | Set):
        raise InputError(
            f"a truth table is an integer, a list or an array, not a {type(items).__name__}"
        )
    rows = items if isinstance(items, list) else list(islice(items, limits.rows + 1))
    limits.check("rows", len(rows), "the table has too many rows")
    return rows


def tables_of_rows(rows: list[Any], count: int | None, limits: Limits) -> list[int]:
    """One table per output, from rows that are integers or lists of bits.

    Without a `count`, there are as many outputs as the widest row has bits.

    >>> [bin(table) for table in tables_of_rows([3, 1, 0, 2], None, Limits())]
    ['0b11', '0b1001']
    """
    if isinstance(plain(rows[0]), list | tuple):
        count = len(rows[0]) if count is None else count
        rows = [_packed(plain(row), count, place) for place, row in enumerate(rows)]
    elif not set(map(type, rows)) <= {int, bool} or min(rows) < 0:
        rows = [_whole_number(row, place) for place, row in enumerate(rows)]
    widest = max(rows)
    count = max(widest.bit_length(), 1) if count is None else count
    limits.check("outputs", count, f"the table has {counted(count, 'output')}")
    if widest >> count:
        raise InputError(
            f"f({rows.index(widest)}) has {counted(widest.bit_length(), 'bit')}, "
            f"but there are only {counted(count, 'output')}; give more outputs"
        )
    words = len(rows) * (count // 64)
    limits.check("rows", words, f"the table's {count:,} outputs weigh as much as {words:,} rows")
    size = (count + 7) // 8
    if size == 1:
        packed = bytes(reversed(rows))
    else:
        packed = b"".join([row.to_bytes(size, "little") for row in reversed(rows)])
    return [int(packed[j // 8 :: size].translate(_DIGIT_OF_BIT[j % 8]), 2) for j in range(count)]


def _whole_number(value: Any, place: int) -> int:
    value = plain(value)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not hasattr(value, "__index__"):
        shown = repr(value) if value is None or isinstance(value, float) else quoted(value)
        raise InputError(f"f({place}) is {shown}; each value must be a bool or a whole number")
    if index(value) < 0:
        raise InputError(f"f({place}) is negative; mask it to the bits that you want as outputs")
    return index(value)


def _packed(bits: Any, count: int, place: int) -> int:
    if not isinstance(bits, list | tuple) or len(bits) != count:
        raise InputError(f"f({place}) must be a list of {counted(count, 'bit')}, one per output")
    row = 0
    for output, bit in enumerate(bits):
        if plain(bit) not in (0, 1):
            raise InputError(f"output {output} of f({place}) must be 0 or 1")
        row |= int(bit) << output
    return row
