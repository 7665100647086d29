"""Truth tables given as a bitmap for each output, and lists that may have been meant as such."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from xmdd.errors import InputError, warn
from xmdd.formats.rows import Tables, check_size
from xmdd.frontend import frames
from xmdd.frontend.values import Unset, plain
from xmdd.limits import Limits
from xmdd.model.names import counted, given_names, listed, output_names, quoted

_DICT_FORM = 'give a dict with a bitmap for each output, as in {"sum": "0110", "carry": "0001"}'


def is_dict_of_bitmaps(table: Any) -> bool:
    """Whether a table's keys are names. Keys such as "01" or "0x1f" are more likely rows."""
    return (
        isinstance(table, Mapping)
        and all(isinstance(key, str) for key in table)
        and not all(key.lower().startswith(("0x", "0b")) or _is_digits(key) for key in table)
    )


def names_of_outputs(
    table: Mapping[str, Any], count: int | None, labels: tuple[str, ...] | None
) -> tuple[str, ...]:
    """The dict's keys, or the `labels` that replace them. `count` is what the user said, if any."""
    keys = given_names(table, "output")
    if labels is None and count not in (None, len(keys)):
        fault = f"outputs is {count}, but the table has {counted(len(keys), 'bitmap')}"
        raise InputError(f"{fault}; leave outputs out")
    names = keys if labels is None else output_names(labels, len(keys), ())
    if any(name != key and name in table for name, key in zip(names, keys, strict=True)):
        raise InputError(
            f"outputs would give one bitmap another's name; list them as {listed(keys)}, "
            "or reorder the dict"
        )
    return names


def stacked(
    table: Mapping[str, Any],
    read: Callable[..., tuple[int, Tables]],
    f0: str | None,
    fill: Any,
    limits: Limits,
) -> tuple[int, Tables]:
    """The number of inputs, and the table of each bitmap.

    `read(bitmap, f0=, fill=)` gives the same for one bitmap. The bitmaps may be of different
    types, so each is passed only the options that mean something for it.
    """
    if f0 is not None and not any(isinstance(bitmap, str) for bitmap in table.values()):
        raise InputError("f0 is for bitmaps that are given as a str; leave it out")
    widths: dict[int, str] = {}
    ones, free = [], []
    for name, given in table.items():
        try:
            frames.check_index(given)
            bitmap = plain(given)
            width, tables = read(
                bitmap,
                f0=f0 if isinstance(bitmap, str) else None,
                fill=Unset.UNSET if isinstance(bitmap, int) else fill,
            )
        except InputError as error:
            raise InputError(f"the bitmap of {quoted(name)}: {error}") from None
        widths.setdefault(width, name)
        if len(widths) > 1:
            sizes = " and ".join(f"{quoted(key)} has {1 << n:,}" for n, key in widths.items())
            raise InputError(f"the bitmaps need the same number of rows, but {sizes}; correct one")
        check_size(1 << width, len(table), limits, "the table")
        ones.append(tables.ones[0])
        free.append(tables.free[0] if tables.free else 0)
    return next(iter(widths)), Tables(ones, free)


@contextmanager
def minding_a_list_of_bitmaps(table: Any, width: int | None, count: int | None) -> Iterator[None]:
    """Name the dict form if the rows of a list, as read in this block, may be meant as bitmaps.

    They may if each is as long as a whole table, and no shorter than the list, and neither the
    `width` nor the `count` of outputs that the user gave says otherwise.
    """
    size = _common_length(table)
    fits = size > 1 and size.bit_count() == 1
    if not (fits and width in (None, size.bit_length() - 1) and count in (None, len(table))):
        yield
        return
    try:
        yield
    except InputError as error:
        raise InputError(f"{error}. A list holds rows; for whole outputs, {_DICT_FORM}") from None
    # A square of numbers, such as an identity matrix, is too common as rows to be doubted.
    if size > len(table) or (size == len(table) and isinstance(table[0], str)):
        warn(
            f"the list is read as {counted(len(table), 'row')} of {size:,} outputs each. If each "
            f"item is the whole table of one output, {_DICT_FORM}; if they are rows, pass "
            "dict(enumerate(table)) to say so"
        )


def _common_length(table: Any) -> int:
    """The number of bits that every item of a list has, or 0 if there is no such number."""
    if not isinstance(table, list | tuple) or not table:
        return 0
    size = _length(table[0])
    return size if size and all(_length(item) == size for item in table) else 0


def _length(item: Any) -> int:
    item = plain(item)
    if not isinstance(item, str):
        return len(item) if isinstance(item, list | tuple) else 0
    digits = "".join(item.replace("_", "").split()).lower()
    is_hexadecimal = digits.startswith("0x") and bool(digits.strip("01x-"))
    return 4 * (len(digits) - 2) if is_hexadecimal else len(digits)


def _is_digits(key: str) -> bool:
    return not key.strip("0123456789 ,_-")
