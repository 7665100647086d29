"""The integers of `ctypes`, with which ciphers that come from C make their sums wrap around.

Each is a buffer of one cell.
"""

from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.programs.modelled import integers
from xmdd.frontend.programs.tracing.contents import Contents, c_word, is_buffer
from xmdd.frontend.programs.tracing.signals import Unmodelled
from xmdd.frontend.programs.tracing.symbols import is_integer, symbol
from xmdd.frontend.programs.tracing.trace import current


def is_word(value: Any) -> bool:
    """Whether a value is one of these integers, with memory of its own."""
    return c_word(type(value)) is not None and is_buffer(value)


def new_word(kind: type, value: Any = 0, /) -> Any:
    """`c_uint32(value)`, or its like."""
    word = current().memory.made(kind())
    set_value(word, value)
    return word


def get_value(word: Any) -> Any:
    """`word.value`."""
    return current().memory.read(word).items[0]


def set_value(word: Any, value: Any) -> None:
    """`word.value = value`."""
    size = c_word(type(word))
    if size is None or not is_integer(value):
        raise Unmodelled
    cell = symbol(op.wrap(integers.index(value), *size))
    current().memory.write(word, Contents((), (cell,)))
