"""Where the items of a NumPy array lie among the cells of the array that owns its memory."""

import sys
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.tracing.contents import Hidden, cells_of, is_array, is_buffer, owner_of
from xmdd.frontend.programs.tracing.symbols import numpy_word


def located(array: Any) -> tuple[Any, Any] | None:
    """The owner of an array of integers, and an array of its items' places among the owner's cells.

    It is None for any other value, and for an array that reads memory as another type.
    """
    if not is_array(array) or not (numpy_word(array.dtype.type) or array.dtype == object):
        return None
    owner = owner_of(array)
    if not is_array(owner) or not is_buffer(owner) or owner.dtype != array.dtype:
        return None
    offsets = _offsets(array, owner)
    if (offsets % array.itemsize).any():
        return None
    return owner, sys.modules["numpy"].asarray(offsets // array.itemsize)


def reinterpreted(view: Any, hidden: Hidden) -> list[Number] | None:
    """The items, in order, of an array that reads integers as another type of integer.

    It is None for any other array.
    """
    owner = owner_of(view)
    if not is_array(owner) or not is_buffer(owner):
        return None
    if not all(each.dtype.kind in "iu" for each in (view, owner)):
        return None
    cells = [getattr(cell, "number", cell) for cell in cells_of(owner, hidden)]
    shifts, order = _significance(owner), _significance(view)

    def byte(offset: int) -> tuple[Number, int]:
        place, part = divmod(offset, owner.itemsize)
        return op.shift_right(cells[place], 8 * shifts[part]), 8

    words = (
        op.join([byte(at + i) for i in order]) for at in _offsets(view, owner).ravel().tolist()
    )
    return [op.wrap(word, 8 * view.itemsize, view.dtype.kind == "i") for word in words]


def _significance(array: Any) -> range:
    """For each byte of an item in memory, its place in the number; and so also the reverse."""
    is_little = array.dtype.isnative == (sys.byteorder == "little")
    return range(array.itemsize)[:: 1 if is_little else -1]


def _offsets(array: Any, owner: Any) -> Any:
    """For each item, the bytes that lie before it in the owner's memory."""
    numpy = sys.modules["numpy"]
    start = array.__array_interface__["data"][0] - owner.__array_interface__["data"][0]
    offsets = numpy.full(array.shape, start)
    for axis, stride in zip(numpy.indices(array.shape, sparse=True), array.strides, strict=True):
        offsets += axis * stride
    return offsets
