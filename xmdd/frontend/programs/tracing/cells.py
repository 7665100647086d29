"""Where the items of a NumPy array lie among the cells of the array that owns its memory."""

import sys
from typing import Any

from xmdd.frontend.programs.tracing.contents import is_array, is_buffer, owner_of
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
    numpy, size = sys.modules["numpy"], array.itemsize
    start = array.__array_interface__["data"][0] - owner.__array_interface__["data"][0]
    if any(step % size for step in (start, *array.strides)):
        return None
    places = numpy.full(array.shape, start // size)
    for axis, stride in zip(numpy.indices(array.shape, sparse=True), array.strides, strict=True):
        places += axis * (stride // size)
    return owner, places
