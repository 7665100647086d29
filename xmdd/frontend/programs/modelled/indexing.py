"""Reads and writes the items of a NumPy array, at indices that may depend on the inputs."""

import math
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import choose
from xmdd.frontend.arithmetic.values import Number, bounds
from xmdd.frontend.programs.modelled import integers
from xmdd.frontend.programs.modelled.natives import made
from xmdd.frontend.programs.modelled.operands import (
    Operand,
    converted,
    filled,
    kind_of,
    numbers_in,
    numpy,
    object_array,
    operand,
    store,
    tolist,
)
from xmdd.frontend.programs.modelled.plain import depends
from xmdd.frontend.programs.modelled.sequences import is_at, item_at
from xmdd.frontend.programs.tracing.cells import located
from xmdd.frontend.programs.tracing.contents import cells_of, is_array, owner_of
from xmdd.frontend.programs.tracing.signals import Unmodelled, natively
from xmdd.frontend.programs.tracing.symbols import (
    Symbol,
    is_integer,
    kinds_of,
    numpy_word,
    symbol,
)
from xmdd.frontend.programs.tracing.trace import current


def get_item(array: Any, index: Any) -> Any:
    """`array[index]`."""
    parts = index if type(index) is tuple else (index,)
    if not depends(parts):
        result = natively(array.__getitem__, index)
        is_view = is_array(result) and owner_of(result) is owner_of(array)
        if is_view or (id(owner_of(array)) not in current().memory.hidden and not depends([array])):
            return result if is_view or array.dtype == object else made(result)
        return filled(result, numbers_in(array)[index])
    at = _first_symbolic(array, parts)
    if type(parts[at]) is Symbol:
        if array.ndim == 1 == len(parts):
            return item_at(tolist(array, kind_of(array)), parts[at])
        options = [(*parts[:at], each, *parts[at + 1 :]) for each in range(array.shape[at])]
        return item_at([get_item(array, each) for each in options], parts[at])
    return gathered(array, [operand(part) for part in parts])


def gathered(array: Any, indices: list[Operand]) -> Any:
    """What arrays of indices pick, one for each of the first axes."""
    if any(numpy_word(each.kind) == (1, False) for each in indices) or not array.size:
        raise Unmodelled
    blank = array[tuple(numpy().zeros(each.numbers.shape, int) for each in indices)]
    # A table is one row of the axes that are indexed, for one place on the others.
    lengths = array.shape[: len(indices)]
    tables = numbers_in(array).reshape(math.prod(lengths), -1).T
    tables = [list(map(symbol, table)) for table in tables]
    picked = []
    for numbers in numpy().broadcast(*(each.numbers for each in indices)):
        at: Number = 0
        for number, length in zip(numbers, lengths, strict=True):
            number = integers.within(number, (-length, length - 1), IndexError)
            number = op.narrowed(
                op.add(number, choose(op.is_negative(number), length, 0)), 0, length - 1
            )
            at = op.linear([(length, at), (1, number)])
        picked += [integers.number(item_at(table, symbol(at))) for table in tables]
    return filled(blank, object_array(picked, numpy().shape(blank)))


def _first_symbolic(array: Any, parts: tuple[Any, ...]) -> int:
    """The axis of an index's first part that depends on the inputs."""
    at = next(place for place, part in enumerate(parts) if depends([part]))
    is_basic = all(type(part) is slice or is_integer(part) for part in parts[:at])
    is_mask = any(is_integer(part) and bool in kinds_of(part) for part in parts)
    if not is_basic or is_mask or at >= array.ndim or type(parts[at]) is slice:
        raise Unmodelled
    return at


def assign(array: Any, index: Any, value: Any) -> None:
    """`array[index] = value`."""
    place = located(array)
    if place is None or not array.flags.writeable:
        raise Unmodelled
    numbers = converted(value, array.dtype)
    targets = _targets(place[1], index if type(index) is tuple else (index,))
    cells = cells_of(place[0], current().memory.hidden) if len(targets) > 1 else []
    changes = []
    for truth, places in targets:
        spread = numpy().empty(places.shape, object)
        natively(spread.__setitem__, ..., numbers)
        new = spread.ravel().tolist()
        if len(targets) > 1:
            olds = (integers.number(cells[at]) for at in places.flat)
            new = [choose(truth, number, old) for number, old in zip(new, olds, strict=True)]
        changes.append((places, new))
    for places, new in changes:
        store(place[0], places, new)


def _targets(places: Any, parts: tuple[Any, ...]) -> list[tuple[Number, Any]]:
    """The cells that an index may name, each set of them with its condition."""
    if not depends(parts):
        return [(1, numpy().asarray(natively(places.__getitem__, parts)))]
    at = _first_symbolic(places, parts)
    length = places.shape[at]
    index = integers.within(integers.index(parts[at]), (-length, length - 1), IndexError)
    low, high = bounds(index)
    return [
        (op.all_of([is_at(index, each, length), truth]), cells)
        for each in dict.fromkeys(value % length for value in range(low, high + 1))
        for truth, cells in _targets(places, (*parts[:at], each, *parts[at + 1 :]))
    ]
