"""Truth tables given as Python values: text, lists, arrays and dicts."""

import re
from collections.abc import Iterable, Mapping, Set
from enum import Enum
from itertools import islice
from operator import index
from typing import Any

from xmdd.errors import InputError, LimitError, warn
from xmdd.formats.rows import Tables, check_size, transposed
from xmdd.limits import Limits
from xmdd.model.names import counted, quoted

_SIGNS = {"0": 0, "1": 1, "x": None, "X": None, "-": None}
_BITS_PER_DIGIT = {"0x": 4, "0b": 1}
_HOW_TO_FILL = "pass fill=0, or fill=None if any value will do"


class Unset(Enum):
    """The default of `fill`, for which None has a meaning."""

    UNSET = "unset"

    def __repr__(self) -> str:
        return "<unset>"


def plain(value: Any) -> Any:
    """A NumPy array or scalar as Python's lists and numbers; anything else as it is."""
    return value.tolist() if hasattr(value, "tolist") else value


def check_width(width: int, limits: Limits) -> int:
    """Refuse a table of so many inputs that it has too many rows."""
    if width >= limits.rows.bit_length():
        raise LimitError(limits.refusal("rows", f"a table of {width} inputs has 2**{width} rows"))
    return width


def number_of_text(text: str, f0: str | None, width: int | None) -> tuple[int, int] | None:
    """The value and the bits of a table such as "0xE8", or None if the text is no such number.

    >>> number_of_text("0xE8", None, None), number_of_text("0x10", "left", 2)
    ((232, 8), None)
    """
    digits = _compact(text).lower()
    if not re.fullmatch("0x[0-9a-f]+|0b[01]+", digits):
        return None
    bits = _BITS_PER_DIGIT[digits[:2]] * (len(digits) - 2)
    if f0 is not None and not digits.strip("01x"):
        if width is None:
            warn(
                f"the x in the table {quoted(text)} is read as a don't-care; "
                "write - to say so, or leave f0 out if the table is hexadecimal"
            )
        if width is None or len(digits) == 1 << width or f0 == "left":
            return None
    if f0 not in (None, "right"):
        raise InputError(
            f"the table {quoted(text)} is a number, so f(0) is its lowest bit; drop f0"
        )
    return int(digits, 0), bits


def rows_of_text(text: str, f0: str | None) -> list[int | None]:
    """The rows of a string of 0s, 1s and don't-cares, whose end `f0` is the first.

    >>> rows_of_text("0-10", "right")
    [0, 1, None, 0]
    """
    digits = _compact(text)
    if stray := digits.strip("01xX-"):
        fault = f"a table given as text holds only 0 and 1, and x or -, not {quoted(stray[0])}"
        if not re.fullmatch("[0-9a-fA-F]+", digits):
            raise InputError(f"{fault}; give rows of several bits as a list of integers")
        raise InputError(
            f"{fault}. If each hexadecimal digit is a row of 4 outputs, as in an S-box, give the "
            "list [int(digit, 16) for digit in table], with outputs=4; if the whole is one "
            f"output of {4 * len(digits):,} rows, put 0x in front, or give it as an integer with n="
        )
    if f0 is None:
        raise InputError(
            f"the table {quoted(text)} is ambiguous: tools differ on which end is f(0); "
            'say which with f0="left" or f0="right"'
        )
    return [_SIGNS[digit] for digit in (digits if f0 == "left" else reversed(digits))]


def rows_of_items(items: Any, limits: Limits) -> list[Any]:
    """The items of a list or any other ordered collection, which must have an end."""
    if isinstance(items, Set):
        raise InputError(
            "a set gives the rows no order; if it holds the k where f(k) is 1, "
            "pass dict.fromkeys(table, 1), with n= and fill=0"
        )
    if not isinstance(items, Iterable):
        raise InputError(
            f"a truth table is an integer, a list, a dict or an array, not a {type(items).__name__}"
        )
    rows = items if isinstance(items, list) else list(islice(items, limits.rows + 1))
    limits.check("rows", len(rows), "the table has too many rows")
    return rows


def rows_of_dict(
    table: Mapping[Any, Any], width: int | None, fill: Any, limits: Limits
) -> list[Any]:
    """The rows of a dict from k, or from a tuple with a bit for each input, to f(k)."""
    if width is None:
        width = next((len(key) for key in table if isinstance(key, tuple)), None)
    given = {_assignment(key, width): row for key, row in table.items()}
    if len(given) < len(table):
        raise InputError("two keys of the table are the same assignment; remove one")
    needed = max(given, default=0).bit_length()
    width = check_width(needed if width is None else width, limits)
    if needed > width:
        raise InputError(
            f"the table's largest key needs {counted(needed, 'input')}; give n={needed}"
        )
    rows = [fill] * (1 << width)
    for key, row in given.items():
        rows[key] = row
    if fill is Unset.UNSET and len(given) < len(rows):
        missing = next(key for key in range(len(rows)) if key not in given)
        raise InputError(f"the table has no f({missing}); add each missing row, or {_HOW_TO_FILL}")
    return rows


def padded(rows: list[Any], width: int | None, fill: Any) -> list[Any]:
    """The rows of `width` inputs, or of as few as hold them."""
    size = 1 << (max(len(rows) - 1, 0).bit_length() if width is None else width)
    if len(rows) == size:
        return rows
    if len(rows) < size and fill is not Unset.UNSET:
        return rows + [fill] * (size - len(rows))
    fault = "which is not a power of two"
    if width is not None:
        fault = f"but {counted(width, 'input')} need {size:,}"
    advice = f"to pad it to {size:,}, {_HOW_TO_FILL}" if len(rows) < size else "give more inputs"
    raise InputError(f"the table has {counted(len(rows), 'row')}, {fault}; {advice}")


def tables_of_rows(rows: list[Any], count: int | None, f0: str | None, limits: Limits) -> Tables:
    """The tables of rows that are integers, bits in a list or a string, or None where free.

    Without a `count`, there are as many outputs as the widest row has bits.

    >>> tables_of_rows([3, "1-", None, [0, 1]], None, "left", Limits())
    Tables(ones=[3, 9], free=[4, 6])
    """
    free: list[int] = []
    if not set(map(type, rows)) <= {int, bool} or min(rows) < 0:
        rows, free, count = _unpacked(rows, count, f0)
    widest = max(rows)
    count = max(widest.bit_length(), 1) if count is None else count
    check_size(len(rows), count, limits, "the table")
    if widest >> count:
        raise InputError(
            f"f({rows.index(widest)}) has {counted(widest.bit_length(), 'bit')}, "
            f"but there are only {counted(count, 'output')}; give more outputs"
        )
    if not count:
        raise InputError("the model has no outputs; an oracle needs at least one")
    every = (1 << count) - 1
    free_tables = transposed([mask & every for mask in free], count) if any(free) else ()
    return Tables(transposed(rows, count), free_tables)


def _compact(text: str) -> str:
    return "".join(text.replace("_", "").split())


def _unpacked(
    rows: list[Any], count: int | None, f0: str | None
) -> tuple[list[int], list[int], int | None]:
    """Each row's value and mask of free outputs; and how many outputs rows of bits have."""
    values, free = [], []
    for place, row in enumerate(map(plain, rows)):
        if isinstance(row, str):
            row = _bits_of_text(row, place, f0)
        value, mask = 0, -1
        if isinstance(row, list | tuple):
            count = len(row) if count is None else count
            value, mask = _packed(row, count, place)
        elif row is not None:
            value, mask = _whole_number(row, place), 0
        values.append(value)
        free.append(mask)
    return values, free, count


def _bits_of_text(text: str, place: int, f0: str | None) -> list[int | None] | None:
    digits = _compact(text)
    if digits in ("x", "X", "-"):
        return None
    if not digits or digits.strip("01xX-") or re.fullmatch("0[xX][01]+", digits):
        raise InputError(
            f"f({place}) is {quoted(text)}; a row given as text holds 0, 1 or - for each output, "
            "so give a number as an integer"
        )
    if f0 is None and len(digits) > 1:
        raise InputError(
            f"the row {quoted(text)} is ambiguous: tools differ on which end is output 0; "
            'say which with f0="left", or with f0="right" for a binary number'
        )
    return rows_of_text(digits, f0 or "left")


def _whole_number(value: Any, place: int) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not hasattr(value, "__index__"):
        shown = repr(value) if isinstance(value, float) else quoted(value)
        raise InputError(
            f"f({place}) is {shown}; each value must be a bool, a whole number, "
            "or None where any will do"
        )
    if index(value) < 0:
        raise InputError(
            f"f({place}) is negative; mask it to the bits that you want as outputs, "
            "with & 1 for one"
        )
    return index(value)


def _packed(bits: list[Any] | tuple[Any, ...], count: int, place: int) -> tuple[int, int]:
    if len(bits) != count:
        raise InputError(f"f({place}) must be a list of {counted(count, 'bit')}, one per output")
    value = free = 0
    for output, bit in enumerate(map(plain, bits)):
        bit = _SIGNS.get(bit, bit) if isinstance(bit, str) else bit
        if bit not in (0, 1, None):
            raise InputError(f"output {output} of f({place}) must be 0 or 1, or None if either")
        value |= bool(bit) << output
        free |= (bit is None) << output
    return value, free


def _assignment(key: Any, width: int | None) -> int:
    if isinstance(key, tuple) and len(key) == width and all(bit in (0, 1) for bit in key):
        return sum(int(bit) << position for position, bit in enumerate(key))
    if hasattr(key, "__index__") and index(key) >= 0:
        return index(key)
    raise InputError(
        "each key of the table is a whole number k, or a tuple with a bit for each input, "
        f"not {quoted(key)}; for a binary number in a string, give int(key, 2)"
    )
