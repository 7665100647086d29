"""Plain values for symbolic ones, by forking the trace."""

from collections.abc import Iterable, Sequence
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic import selection
from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.tracing.contents import Contents, read
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.reach import ATOMS
from xmdd.frontend.programs.tracing.signals import KeepApart, Unmergeable, Unmodelled, natively
from xmdd.frontend.programs.tracing.symbols import (
    NULL,
    Digits,
    Partial,
    Proxy,
    Range,
    Row,
    Symbol,
    Text,
    number_of,
    row,
)
from xmdd.frontend.programs.tracing.trace import current

NEEDS_INTEGER = "this needs a plain integer"
SET_ORDER = "sets whose order is read"
"""A kind for `KeepApart`. It is also remembered once a set's extras no longer tell its history."""
_LEAST_SLOTS = 8
"""Every set has so many slots, and a smaller int goes into the slot of its own number."""
TEXT = "text cannot be made from a value without a fork"


def depends(values: Iterable[Any]) -> bool:
    """Whether these values, or anything that they hold, depend on the inputs."""
    roots = [each for each in values if type(each) not in ATOMS]
    if not roots or any(isinstance(each, Proxy) for each in roots):
        return bool(roots)
    memory = current().memory
    found = memory.reachable(roots)
    return any(isinstance(each, Proxy) or key in memory.hidden for key, each in found.items())


def plain(value: Any, need: str = NEEDS_INTEGER) -> Any:
    """A value with no proxy in it, nor in its tuples and slices. Other objects stay as they are."""
    kind = type(value)
    if kind is Symbol:
        return type_of(value)(current().plain(value.number, need))
    if kind is Row or kind is Digits:
        current().require_few(codes_of(value), need)
        return row(type_of(value), [current().plain(code, need) for code in codes_of(value)])
    if kind is Text:
        return natively(value.make, *map(_plain_copy, value.parts))
    if kind is Range or kind is slice:
        ends = [plain(each, need) for each in (value.start, value.stop, value.step)]
        return range(*ends) if kind is Range else slice(*ends)
    if kind is Partial:
        return plain(value.value, need) if current().decide(value.is_bound) else NULL
    if kind is tuple or (issubclass(kind, tuple) and hasattr(kind, "_make")):
        items = [plain(each, need) for each in tuple.__iter__(value)]
        if any(new is not old for new, old in zip(items, tuple.__iter__(value), strict=True)):
            return tuple.__new__(kind, items)
    return value


def _plain_copy(part: Any) -> Any:
    if type(part) is dict:
        return {key: _plain_copy(each) for key, each in part.items()}
    return type(part)(map(_plain_copy, part)) if type(part) in (list, tuple) else plain(part, TEXT)


def plain_index(value: Any) -> Any:
    """An integer, or a slice of integers, as a plain one. Anything else is not modelled."""
    if type(value) is slice:
        ends = (value.start, value.stop, value.step)
        return slice(*(each if each is None else plain_index(each) for each in ends))
    number = number_of(value)
    if number is None or (type_of(value).__name__ == "bool" and type_of(value) is not bool):
        raise Unmodelled
    return current().plain(number)


def plain_contents(holder: Any, need: str) -> Contents | None:
    """What an object holds, with plain values for its own proxies; or None if it has none."""
    trace = current()
    contents = read(holder, trace.memory.hidden)
    if contents is None:
        return None
    present = [item for truth, item in contents.extras if trace.decide(truth)]
    items = tuple(plain(each, need) for each in (*contents.items, *present))
    is_changed = any(new is not old for new, old in zip(items, contents.items, strict=False))
    if not is_changed and id(holder) not in trace.memory.hidden:
        return None
    if type(holder) is set:
        if SET_ORDER in trace.remembered and not _has_one_order(contents.layout, items):
            raise KeepApart(SET_ORDER)
        return Contents((*contents.layout, *items), ())
    return Contents(contents.layout, items)


def _has_one_order(own: tuple[Any, ...], added: tuple[Any, ...]) -> bool:
    """Whether a set of these members has the same order, however they came into it."""
    members = (*own, *added)
    are_small = all(type(each) is int and 0 <= each < _LEAST_SLOTS for each in members)
    return len(members) < 2 or (are_small and list(own) == sorted(own))


def settled(items: list[Any]) -> list[Any]:
    """A list whose length depends on the inputs, after a fork for each length that it can have."""
    trace = current()
    extras = trace.memory.hidden.get(id(items))
    if extras:
        extras = [(truth, item) for there, item in extras if (truth := trace.known(there)) != 0]
        count = trace.plain(op.linear((1, truth) for truth, _ in extras))
        try:
            rest = _compacted(extras, count)
        except Unmergeable:
            rest = [item for truth, item in extras if trace.decide(truth)]
        trace.memory.write(items, Contents((), (*list.__iter__(items), *rest)))
    return items


def _compacted(extras: Sequence[tuple[Number, Any]], count: int) -> list[Any]:
    """The items that are there, given that `count` of them are."""
    trace = current()
    rest = [item for _, item in extras[len(extras) - count :]]
    for place in reversed(range(len(extras) - 1) if 0 < count < len(extras) else ()):
        truth, item = extras[place]
        rank = op.linear((1, there) for there, _ in extras[:place])
        for at in range(max(0, count - len(extras) + place + 1), min(place + 1, count)):
            rest[at] = trace.chosen(op.all_of([truth, op.is_equal(rank, at)]), item, rest[at])
    return rest


def codes_of(value: Any) -> Sequence[Number]:
    """The bytes of a `bytes` or a `bytearray`, or the code points of a `str`."""
    kind = type(value)
    if kind is Row:
        codes: Sequence[Number] = value.codes
        return codes
    if kind is Digits:
        return _digit_codes(value)
    if kind is Text or issubclass(kind, str):
        return list(map(ord, str.__iter__(plain(value))))
    if issubclass(kind, bytes):
        return list(bytes.__iter__(value))
    if kind is not bytearray:
        raise Unmodelled
    cells = current().memory.hidden.get(id(value), value)
    return [cell.number if type(cell) is Symbol else cell for cell in cells]


def _digit_codes(text: Digits) -> list[Number]:
    trace, size = current(), len(text.alphabet).bit_length() - 1
    beyond_least = op.shift_right(text.number, size * text.least)
    more = -(-trace.plain(selection.bit_length(beyond_least)) // size)
    alphabet = list(map(ord, text.alphabet))
    places = reversed(range(0, size * (text.least + more), size))
    digits = (op.wrap(op.shift_right(text.number, place), size) for place in places)
    return [*map(ord, text.prefix), *(selection.pick(alphabet, digit) for digit in digits)]
