"""Tables at an index that depends on the inputs."""

from collections.abc import Mapping, Sequence
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import pick
from xmdd.frontend.arithmetic.values import Number, bounds, width
from xmdd.frontend.programs.merging import Unmergeable, merged
from xmdd.frontend.programs.symbols import Symbol, is_bool, number_of, symbol
from xmdd.frontend.programs.trace import CURRENT

_DENSE = 8
"""A dict becomes a table if its index has at most so many values for each of its keys."""


def lookup(table: Any, index: Any) -> Any:
    """`table[index]`, for a plain index and for one within `from_program` alike.

    The table is a list, a tuple, bytes, a NumPy array or a dict. A table of constants becomes a
    small circuit, by way of its XMDD.

    >>> import xmdd
    >>> model = xmdd.from_program(lambda x: xmdd.lookup([5, 0, 7, 2], x), {"x": 2})
    >>> model.decode_outputs(model.evaluate(2)), xmdd.lookup([5, 0, 7, 2], 2)
    (7, 7)
    """
    if isinstance(index, Symbol):
        try:
            if type(table) is dict:
                return _at_key(table, index.number)
            if isinstance(table, Sequence) or hasattr(table, "tolist"):
                rows = table.tolist() if hasattr(table, "tolist") else table
                return _at_index(rows, index.number)
        except Unmergeable:
            pass  # The plain index below forks the trace.
    return table[index]


def is_outside(index: Number, length: int) -> Number:
    """Whether Python refuses this index into a list."""
    return op.any_of([op.is_less(index, -length), op.is_less(length - 1, index)])


def _at_index(table: Sequence[Any], index: Number) -> Any:
    length = len(table)
    CURRENT.get().fail_if(is_outside(index, length), IndexError("index out of range"))
    index = op.narrowed(index, -length, length - 1)
    if bounds(index)[0] >= 0:
        return _picked(table[: bounds(index)[1] + 1], index)
    size = 1 << width(index)
    places = (place if 2 * place < size else place - size for place in range(size))
    return _picked([table[place % length] for place in places], op.wrap(index, width(index)))


def _at_key(table: Mapping[Any, Any], key: Number) -> Any:
    low, high = bounds(key)
    if not all(isinstance(each, int) for each in table):
        raise Unmergeable
    keys = [each for each in table if low <= each <= high]
    if keys and high - low < _DENSE * len(keys):
        span, index = range(low, high + 1), op.subtract(key, low)
        is_missing = pick([int(each not in table) for each in span], index)
        entry = _picked([table.get(each, table[keys[0]]) for each in span], index)
    else:
        is_missing = op.is_false(op.any_of(op.is_equal(key, each) for each in keys))
        entry = table[keys[-1]] if keys else None
        for each in keys[:-1]:
            entry = merged(op.is_equal(key, each), table[each], entry)
    CURRENT.get().fail_if(is_missing, KeyError("the key is not in the dict"))
    return entry


def _picked(entries: Sequence[Any], index: Number) -> Any:
    """The entry at an index that is in range. Rows are picked column by column."""
    numbers = [number for entry in entries if (number := number_of(entry)) is not None]
    if len(numbers) == len(entries):
        return symbol(pick(numbers, index), all(map(is_bool, entries)))
    first = entries[0]
    if not isinstance(first, list | tuple) or any(
        type(entry) is not type(first) or len(entry) != len(first) for entry in entries
    ):
        raise Unmergeable
    row = [_picked(column, index) for column in zip(*entries, strict=True)]
    return row if isinstance(first, list) else getattr(first, "_make", tuple)(row)
