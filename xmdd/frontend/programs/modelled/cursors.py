"""Where a loop over a built-in container stands, and how it gets each item."""

import array
import gc
from collections import OrderedDict, deque
from collections.abc import Iterator
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.division import divide
from xmdd.frontend.arithmetic.selection import choose
from xmdd.frontend.arithmetic.values import Number, bounds
from xmdd.frontend.programs.modelled.integers import number
from xmdd.frontend.programs.modelled.plain import codes_of, depends, plain_contents, settled
from xmdd.frontend.programs.tracing.cells import located, reinterpreted
from xmdd.frontend.programs.tracing.contents import cells_of, is_array, write
from xmdd.frontend.programs.tracing.intrinsics import MISSING, type_of
from xmdd.frontend.programs.tracing.merging import RAGGED
from xmdd.frontend.programs.tracing.signals import (
    SKIPPED,
    Finished,
    KeepApart,
    Raised,
    Refusal,
    Unmodelled,
)
from xmdd.frontend.programs.tracing.symbols import (
    Cursor,
    Digits,
    Range,
    Row,
    Text,
    row,
    symbol,
)
from xmdd.frontend.programs.tracing.trace import current

END = Finished()
_FEW_TURNS = 4096
"""A loop over a longer range is treated as one whose end only the solver can find."""
VIEWS = {
    type(getattr(kind(), name)()): (kind, name)
    for kind in (dict, OrderedDict)
    for name in ("keys", "values", "items")
}


def cursor_of(value: Any, kind: type | None = None) -> Cursor | None:
    """The start of a loop over a built-in container, or over a subclass as its base `kind`."""
    kind = kind or type(value)
    if kind is Cursor:
        start: Cursor = value
        return start
    if kind is list:
        return Cursor(_in_list, value)
    if kind is range:
        return Cursor(_in_range, value)
    if kind is tuple or (kind is bytes and type(value) is bytes):
        return Cursor(_in_row, value if type(value) is kind else tuple(tuple.__iter__(value)))
    if kind in (bytes, str, Row, Text, Digits):
        is_text = issubclass(type_of(value), str)
        return Cursor(_in_row, [row(str, [c]) if is_text else symbol(c) for c in codes_of(value)])
    if kind is bytearray or kind is array.array:
        return Cursor(_in_buffer, value)
    if kind is set or kind is frozenset:
        return Cursor(_in_row, _members(value, kind))
    if kind is dict or kind is OrderedDict:
        return Cursor(_in_dict, (value, kind, "keys", tuple(kind.keys(value))))
    if kind in VIEWS:
        base, name = VIEWS[kind]
        (mapping,) = (each for each in gc.get_referents(value) if isinstance(each, dict))
        return Cursor(_in_dict, (mapping, base, name, tuple(base.keys(mapping))))
    if kind is deque:
        return Cursor(_in_deque, (value, len(value)))
    if is_array(value) and value.ndim and _is_readable(value):
        return Cursor(_in_array, value)
    return None


def _is_readable(items: Any) -> bool:
    if located(items) or not depends([items]):
        return True
    return reinterpreted(items[:0], current().memory.hidden) is not None


def items_of(value: Any) -> list[Any]:
    """All the items of a built-in container."""
    if type(value) is list or type(value) is tuple:
        return list(settled(value) if type(value) is list else value)
    cursor = cursor_of(value)
    if cursor is None:
        raise Unmodelled
    if type(value) is range:
        current().charge(max((value.stop - value.start) // value.step, 0))
        return list(value)
    items: list[Any] = []
    while True:
        item, cursor = cursor.advance(cursor)
        if item is END:
            return items
        items.append(item)


def range_length(items: Any) -> Number:
    """The length of a `range` or a `Range`."""
    span = op.subtract(number(items.stop), number(items.start))
    length = op.negate(divide(op.negate(span), items.step)[0])
    return op.narrowed(choose(op.is_negative(length), 0, length), 0, max(bounds(length)[1], 0))


def short_range(value: Any) -> Cursor | None:
    """The start of a loop over a `Range` that has few items at most."""
    if type(value) is Range and (most := bounds(range_length(value))[1]) <= _FEW_TURNS:
        return Cursor(_in_short_range, (value, most))
    return None


def replay(iterator: Iterator[Any]) -> Cursor:
    """The start of a loop over a native iterator that nothing else reads."""
    return Cursor(_in_replay, ([], iterator))


def _after(cursor: Cursor, item: Any) -> tuple[Any, Cursor]:
    return item, Cursor(cursor.advance, cursor.items, cursor.position + 1)


def _in_row(cursor: Cursor) -> tuple[Any, Cursor]:
    items, place = cursor.items, cursor.position
    return _after(cursor, items[place] if place < len(items) else END)


def _in_range(cursor: Cursor) -> tuple[Any, Cursor]:
    item = cursor.items.start + cursor.position * cursor.items.step
    return _after(cursor, item if item in cursor.items else END)


def _in_short_range(cursor: Cursor) -> tuple[Any, Cursor]:
    """Every input takes every turn, and skips those past its end, so that a sum stays one sum."""
    items, most = cursor.items
    if cursor.position == most:
        return END, cursor
    item = op.add(number(items.start), cursor.position * items.step)
    ends = (item, number(items.stop))
    is_there = op.is_less(*(ends if items.step > 0 else ends[::-1]))
    return _after(cursor, symbol(item) if current().decide(is_there) else SKIPPED)


def _in_list(cursor: Cursor) -> tuple[Any, Cursor]:
    items, place, length = cursor.items, cursor.position, list.__len__(cursor.items)
    if place >= length and (extras := current().memory.hidden.get(id(items))):
        if place == length:
            return _in_extras(Cursor(_in_extras, _kept((items, length, extras))))
        length = len(settled(items))
    return _after(cursor, list.__getitem__(items, place) if place < length else END)


def _kept(state: tuple[Any, int, Any]) -> Any:
    """One object for equal states, so that the two paths of a split can be merged again."""
    items, length, extras = state
    return current().remembered.setdefault((_in_extras, id(items), length, id(extras)), state)


def _in_extras(cursor: Cursor) -> tuple[Any, Cursor]:
    trace, (items, length, extras) = current(), cursor.items
    if len(items) != length or trace.memory.hidden.get(id(items), ()) is not extras:
        # The list has changed under the loop, whose place in it is not a plain number.
        raise KeepApart(RAGGED)
    if cursor.position == len(extras):
        return END, cursor
    truth, item = extras[cursor.position]
    return _after(cursor, item if trace.decide(truth) else SKIPPED)


def _in_buffer(cursor: Cursor) -> tuple[Any, Cursor]:
    cells = current().memory.hidden.get(id(cursor.items), cursor.items)
    return _after(cursor, cells[cursor.position] if cursor.position < len(cells) else END)


def _in_dict(cursor: Cursor) -> tuple[Any, Cursor]:
    mapping, base, name, keys = cursor.items
    if base.__len__(mapping) != len(keys):
        raise Raised(RuntimeError("dictionary changed size during iteration"))
    if cursor.position == len(keys):
        return END, cursor
    key = keys[cursor.position]
    value = dict.get(mapping, key, MISSING)
    if value is MISSING:
        raise Refusal("the keys of this dict change while a loop runs over it; loop over a copy")
    return _after(cursor, key if name == "keys" else value if name == "values" else (key, value))


def _in_deque(cursor: Cursor) -> tuple[Any, Cursor]:
    items, length = cursor.items
    if len(items) != length:
        raise Raised(RuntimeError("deque mutated during iteration"))
    return _after(cursor, items[cursor.position] if cursor.position < length else END)


def _in_array(cursor: Cursor) -> tuple[Any, Cursor]:
    items, place = cursor.items, cursor.position
    if place >= len(items):
        return END, cursor
    if items.ndim > 1 or not depends([items]):
        return _after(cursor, items[place])
    item, hidden = items[place : place + 1], current().memory.hidden
    if found := located(item):
        cell = cells_of(found[0], hidden)[found[1][0]]
    else:
        cell = (reinterpreted(item, hidden) or [])[0]
    kind = int if items.dtype == object else items.dtype.type
    return _after(cursor, symbol(getattr(cell, "number", cell), kind))


def _members(members: Any, kind: Any) -> tuple[Any, ...]:
    """A set's order depends on its members' values, so they are forked."""
    contents = plain_contents(members, "the order of a set needs plain members")
    if contents is None:
        return tuple(kind.__iter__(members))
    ordered: set[Any] = set()
    write(ordered, contents, {})
    return tuple(ordered)


def _in_replay(cursor: Cursor) -> tuple[Any, Cursor]:
    """A native iterator cannot go back, so its items are kept for the paths that lag."""
    seen, iterator = cursor.items
    if cursor.position == len(seen):
        seen.append(next(iterator, END))
    item = seen[cursor.position]
    return (END, cursor) if item is END else _after(cursor, item)


def is_finite(iterator: Any) -> bool:
    """Whether a loop over this surely ends soon, whatever its body tests."""
    if type(iterator) is not Cursor:
        return False
    if iterator.advance is _in_range:
        return not iterator.items[_FEW_TURNS:]
    return True
