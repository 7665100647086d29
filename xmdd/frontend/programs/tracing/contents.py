"""Reads and replaces what a mutable object holds, in one form for every kind of object.

A traced program works on real lists, dicts and instances. What a real object cannot hold, such as a
symbol in a `bytearray`, is *hidden*: it is kept in a table beside the object, under its id.
"""

import array
import sys
from collections import OrderedDict, deque
from functools import lru_cache
from types import CellType, MemberDescriptorType
from typing import Any, NamedTuple, TypeAlias

from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.tracing.symbols import (
    NULL,
    Generator,
    Proxy,
    Symbol,
    is_integer,
    is_numpy,
)

Extras: TypeAlias = tuple[tuple[Number, Any], ...]
"""The last items of a list or a set, each of which is there only where its condition holds."""
Hidden: TypeAlias = dict[int, Any]
"""The `Extras` of a list or a set, or the list of all the cells of a buffer."""

_HEAP_TYPE, _IMMUTABLE_TYPE = 1 << 9, 1 << 8


class Contents(NamedTuple):
    """What an object holds at one time."""

    layout: tuple[Any, ...]
    """What must be the same for two contents to be merged, such as a dict's keys."""
    items: tuple[Any, ...]
    extras: Extras = ()


def read(holder: Any, hidden: Hidden) -> Contents | None:
    """What an object holds, or None if it is of no kind whose changes can be taken back.

    An instance holds its slots. Its `__dict__` is an object of its own.
    """
    kind: Any = type(holder)
    if issubclass(kind, list):
        return Contents((), tuple(list.__iter__(holder)), hidden.get(id(holder), ()))
    if issubclass(kind, dict):
        base = OrderedDict if issubclass(kind, OrderedDict) else dict
        return Contents(tuple(base.keys(holder)), tuple(base.values(holder)))
    if kind is Generator:
        return Contents((holder.step, len(holder.slots)), holder.slots + holder.stack)
    if kind is CellType:
        return Contents((), (cell_value(holder),))
    if kind is set:
        return Contents(tuple(holder), (), hidden.get(id(holder), ()))
    if kind is deque:
        return Contents((), tuple(holder))
    if is_buffer(holder):
        return Contents((), tuple(cells_of(holder, hidden)))
    if issubclass(kind, type):
        names = vars(holder)
        return Contents(tuple(names), tuple(names.values())) if is_python_class(holder) else None
    if is_plain_class(kind):
        return Contents((), tuple(_slot_value(slot, holder) for slot in _slots(kind)))
    return None


def write(holder: Any, contents: Contents, hidden: Hidden) -> None:
    """Give an object contents that were read from one of its kind."""
    kind: Any = type(holder)
    layout, items, extras = contents
    hidden.pop(id(holder), None)
    if extras:
        hidden[id(holder)] = extras
    if issubclass(kind, list):
        list.__setitem__(holder, slice(None), items)
    elif issubclass(kind, dict):
        _write_dict(holder, layout, items)
    elif kind is Generator:
        holder.step, count = layout
        holder.slots, holder.stack = items[:count], items[count:]
    elif kind is CellType:
        set_cell(holder, items[0])
    elif kind is set or kind is deque:
        members = layout or items
        if not are_identical(tuple(holder), members):
            holder.clear()
            (holder.update if kind is set else holder.extend)(members)
    elif is_buffer(holder):
        _write_buffer(holder, items, hidden)
    elif issubclass(kind, type):
        _write_class(holder, dict(zip(layout, items, strict=True)))
    else:
        for slot, item in zip(_slots(kind), items, strict=True):
            if item is not NULL:
                slot.__set__(holder, item)
            elif _slot_value(slot, holder) is not NULL:
                slot.__delete__(holder)


def are_identical(a: tuple[Any, ...], b: tuple[Any, ...]) -> bool:
    """Whether two rows hold the same objects, or else plain values that nothing tells apart."""
    return len(a) == len(b) and all(x is y or _are_twins(x, y) for x, y in zip(a, b, strict=True))


def _are_twins(x: Any, y: Any) -> bool:
    kind = type(x)
    if kind is not type(y):
        return False
    if kind is tuple:
        return are_identical(x, y)
    if kind is float or kind is complex:
        return repr(x) == repr(y)
    return (kind in (int, str, bytes) or is_integer(x)) and kind is not Symbol and bool(x == y)


def cell_value(cell: CellType) -> Any:
    """What a closure's variable holds, or `NULL`."""
    try:
        return cell.cell_contents
    except ValueError:
        return NULL


def set_cell(cell: CellType, value: Any) -> None:
    """Assign a closure's variable, or unbind it with `NULL`."""
    cell.cell_contents = value
    if value is NULL:
        del cell.cell_contents


def instance_dict(value: Any) -> dict[str, Any] | None:
    """The dict that holds an instance's attributes, if it has one."""
    kind = type(value)
    if not kind.__dictoffset__ or issubclass(kind, type):
        return None
    try:
        fields = object.__getattribute__(value, "__dict__")
    except (AttributeError, TypeError):
        return None
    return fields if isinstance(fields, dict) else None


def is_python_class(kind: type) -> bool:
    """Whether a class was made by a `class` statement, or its like."""
    return kind.__flags__ & (_HEAP_TYPE | _IMMUTABLE_TYPE) == _HEAP_TYPE


def is_plain_class(kind: type) -> bool:
    """Whether a class's instances hold nothing but their attributes."""
    return kind is not object and all(map(_adds_only_attributes, kind.__mro__[:-1]))


def _adds_only_attributes(kind: type) -> bool:
    # A class that is written in C and yet mutable has a native `__new__` of its own.
    maker = vars(kind).get("__new__")
    return is_python_class(kind) and (maker is None or isinstance(maker, staticmethod))


def is_array(value: Any) -> bool:
    """Whether a value is a NumPy array, and of no subclass."""
    kind = type(value)
    return kind.__name__ == "ndarray" and is_numpy(kind)


def is_buffer(value: Any) -> bool:
    """Whether a value keeps numbers in a block of memory that is its own."""
    if type(value) is bytearray or type(value) is array.array:
        return True
    if c_word(type(value)):
        return bool(value._b_needsfree_)
    return is_array(value) and value.base is None and value.flags.forc and not value.dtype.names


def c_word(kind: Any) -> tuple[int, bool] | None:
    """The bits of one of the integer types of `ctypes`, and whether it is signed."""
    if type(kind).__name__ != "PyCSimpleType" or kind.__module__ != "ctypes":
        return None
    if not kind.__name__.startswith("c_") or kind._type_.lower() not in "bhilq":
        return None
    return 8 * sys.modules["ctypes"].sizeof(kind), kind._type_.islower()


def owner_of(view: Any) -> Any:
    """The object whose memory a NumPy array shows."""
    numpy = sys.modules["numpy"]
    while isinstance(view, numpy.ndarray) and view.base is not None:
        view = view.base
    return view


def cells_of(buffer: Any, hidden: Hidden) -> list[Any]:
    """A buffer's items in the order of its memory. NumPy's integers and bools are given as ints."""
    cells: list[Any] | None = hidden.get(id(buffer))
    if cells is not None:
        return cells
    if not is_array(buffer):
        return [buffer.value] if c_word(type(buffer)) else list(buffer)
    flat = buffer.ravel("K")
    return list((flat.astype(int) if flat.dtype.kind == "b" else flat).tolist())


def _write_buffer(buffer: Any, cells: tuple[Any, ...], hidden: Hidden) -> None:
    if any(isinstance(cell, Proxy) for cell in cells):
        hidden[id(buffer)] = list(cells)
        cells = (0,) * len(cells)
    if type(buffer) is bytearray:
        buffer[:] = cells
    elif type(buffer) is array.array:
        buffer[:] = array.array(buffer.typecode, cells)
    elif c_word(type(buffer)):
        (buffer.value,) = cells
    else:
        # An array that the program may only read can still hold symbols, and so need values.
        is_writeable, buffer.flags.writeable = buffer.flags.writeable, True
        buffer.ravel("K")[:] = sys.modules["numpy"].fromiter(cells, buffer.dtype, len(cells))
        buffer.flags.writeable = is_writeable


def _write_dict(holder: Any, keys: tuple[Any, ...], values: tuple[Any, ...]) -> None:
    base = OrderedDict if isinstance(holder, OrderedDict) else dict
    if not are_identical(tuple(base.keys(holder)), keys):
        base.clear(holder)
    for key, value in zip(keys, values, strict=True):
        base.__setitem__(holder, key, value)


def _write_class(kind: type, names: dict[str, Any]) -> None:
    for name in vars(kind).keys() - names.keys():
        type.__delattr__(kind, name)
    for name, value in names.items():
        if vars(kind).get(name, NULL) is not value:
            type.__setattr__(kind, name, value)


@lru_cache(maxsize=256)
def _slots(kind: Any) -> tuple[MemberDescriptorType, ...]:
    members = (each for base in kind.__mro__[:-1] for each in vars(base).values())
    return tuple(each for each in members if type(each) is MemberDescriptorType)


def _slot_value(slot: MemberDescriptorType, holder: Any) -> Any:
    try:
        return slot.__get__(holder)
    except AttributeError:
        return NULL
