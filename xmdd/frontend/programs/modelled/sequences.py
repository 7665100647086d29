"""Lists, tuples, deques and ranges."""

import operator
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.division import remainder
from xmdd.frontend.arithmetic.selection import choose, pick
from xmdd.frontend.arithmetic.values import Number, Value, bounds, width
from xmdd.frontend.programs.interpreted import builtins, library, protocols
from xmdd.frontend.programs.modelled import integers
from xmdd.frontend.programs.modelled.cursors import items_of, range_length
from xmdd.frontend.programs.modelled.equality import are_equal
from xmdd.frontend.programs.modelled.iteration import interpreting, is_lazy
from xmdd.frontend.programs.modelled.natives import Survey, made
from xmdd.frontend.programs.modelled.plain import depends, plain_index, settled
from xmdd.frontend.programs.tracing.contents import Contents
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.signals import Invoke, Unmergeable, Unmodelled, natively
from xmdd.frontend.programs.tracing.symbols import Range, Symbol, boolean, number_of, symbol
from xmdd.frontend.programs.tracing.trace import current

Model = Callable[..., Any]


def item_at(items: Sequence[Any], index: Any) -> Any:
    """`items[index]`, for an integer that may depend on the inputs."""
    trace, length = current(), len(items)
    at = integers.within(integers.index(index), (-length, length - 1), IndexError)
    if isinstance(at, int):
        return items[at]
    if at.low >= 0:
        options = items[: at.high + 1]
    else:
        size = 1 << width(at)
        options = [items[(p if 2 * p < size else p - size) % length] for p in range(size)]
        at = op.wrap(at, width(at))
    if all(type(each) is int for each in options):
        trace.charge(len(options) // 2)
        return symbol(pick(options, at))
    try:
        return trace.picked(options, at)
    except Unmergeable:
        return options[trace.plain(op.narrowed(at, 0, len(options) - 1)) % len(options)]


def with_item(items: Sequence[Any], index: Any, value: Any) -> dict[int, Any]:
    """By place, the items that `items[index] = value` changes."""
    trace, length = current(), len(items)
    at = integers.within(integers.index(index), (-length, length - 1), IndexError)
    low, high = bounds(at)
    places = dict.fromkeys(place % length for place in range(low, high + 1))
    try:
        return {p: trace.chosen(is_at(at, p, length), value, items[p]) for p in places}
    except Unmergeable:
        return {trace.plain(at) % length: value}


def is_at(index: Number, place: int, length: int) -> Number:
    """Whether an index, which may count from the end, names a place."""
    return op.bitwise_xor(op.is_equal(index, place), op.is_equal(index, place - length))


def _own(kind: Any, value: Any) -> Sequence[Any]:
    """A sequence's items as its base type has them, whatever a subclass overrides."""
    if kind is list:
        settled(value)
    return value if type(value) is kind and kind is not deque else list(kind.__iter__(value))


def _get(kind: Any) -> Model:
    def get(items: Any, index: Any) -> Any:
        if type(index) is Symbol:
            return item_at(_own(kind, items), index)
        index = plain_index(index)
        if kind is list and not (type(index) is int and 0 <= index < list.__len__(items)):
            settled(items)
        item = natively(kind.__getitem__, items, index)
        return made(item) if type(index) is slice else item

    return get


def _set(kind: Any) -> Model:
    def store(items: Any, index: Any, value: Any) -> Any:
        if type(index) is slice and is_lazy(value):
            return Invoke(protocols.with_list, (kind.__setitem__, 2, items, index, value))
        if type(index) is Symbol:
            changes = with_item(_own(kind, items), index, value)
        else:
            _own(kind, items)
            changes = {0: items_of(value) if type(index) is slice else value}
            index = plain_index(index)
        current().before_write(items)
        for place, item in changes.items():
            natively(kind.__setitem__, items, place if type(index) is Symbol else index, item)
        return None

    return store


def _moving(method: Any, indices: int = 0, *, writes: bool = True, spreads: bool = False) -> Model:
    """A method that only moves its items and arguments about, and never looks at them.

    Its first so many arguments are `indices`. If it `spreads`, its argument is an iterable.
    """

    def model(items: Any, *arguments: Any) -> Any:
        if isinstance(items, list):
            settled(items)
        given = [*map(plain_index, arguments[:indices]), *arguments[indices:]]
        if spreads:
            given = [items_of(each) for each in given]
        if "mul__" in method.__name__:
            current().charge(len(items) * max(given[0], 0) // 8)
        if not writes:
            return made(natively(method, items, *given))
        current().before_write(items)
        return natively(method, items, *given)

    return model


def entries_of(value: Any) -> list[tuple[Number, Any]]:
    """An iterable's items, each with the condition on which it is there."""
    if type(value) is list:
        return [*((1, item) for item in value), *current().memory.hidden.get(id(value), ())]
    return [(1, item) for item in items_of(value)]


def _add_entries(items: list[Any], entries: list[tuple[Number, Any]]) -> None:
    trace = current()
    hidden = trace.memory.hidden
    trace.charge(len(entries) // 8)
    trace.before_write(items)
    for place, (truth, item) in enumerate(entries):
        if truth != 1 or id(items) in hidden:
            hidden[id(items)] = (*hidden.get(id(items), ()), *entries[place:])
            return
        list.append(items, item)


def append(items: list[Any], item: Any) -> None:
    """`list.append`, which leaves a length that depends on the inputs as it is."""
    _add_entries(items, [(1, item)])


def _extend(items: list[Any], more: Any) -> None:
    _add_entries(items, entries_of(more))


def _extend_in_place(items: list[Any], more: Any) -> list[Any]:
    _extend(items, more)
    return items


def _list(*iterables: Any) -> list[Any]:
    entries = [entry for each in iterables for entry in entries_of(each)]
    items: list[Any] = current().memory.made([])
    _add_entries(items, entries)
    return items


def _copy(items: list[Any]) -> list[Any]:
    memory = current().memory
    copy: list[Any] = memory.made([])
    memory.write(copy, memory.read(items))
    return copy


def _initialise(items: list[Any], more: Any = (), /) -> None:
    new = items_of(more)
    current().before_write(items)
    current().memory.write(items, Contents((), tuple(new)))


def _length(items: list[Any]) -> Any:
    extras = current().memory.hidden.get(id(items), ())
    return symbol(op.linear(((1, truth) for truth, _ in extras), list.__len__(items)))


def _concatenate(kind: Any) -> Model:
    def add(a: Any, b: Any) -> Any:
        if not issubclass(type_of(b), kind):
            return NotImplemented
        if kind is list:
            return _list(_copy(a), _copy(b))
        return made(natively(kind.__add__, a, b))

    return add


def _comparison(kind: Any, name: str) -> Model:
    def compare(a: Any, b: Any) -> Any:
        if not issubclass(type_of(b), kind):
            return NotImplemented
        x, y = tuple(_own(kind, a)), tuple(_own(kind, b))
        if name not in ("eq", "ne"):
            return Invoke(builtins.ordered, (getattr(operator, name), x, y))
        try:
            truth = are_equal(x, y)
        except Unmodelled:
            return Invoke(protocols.then, (builtins.are_equal, _SIGNS[name], x, y))
        return boolean(truth if name == "eq" else op.is_false(truth))

    return compare


_SIGNS = {"eq": bool, "ne": operator.not_}


def _searching(kind: Any, total: Callable[[list[Number]], Any], otherwise: Any) -> Model:
    def search(items: Any, item: Any) -> Any:
        entries = entries_of(items if type(items) is kind else _own(kind, items))
        current().charge(4 * len(entries))
        try:
            return total([op.all_of([truth, are_equal(each, item)]) for truth, each in entries])
        except Unmodelled:
            return Invoke(otherwise, (_own(kind, items), item))

    return search


def _is_simple(values: Sequence[Any]) -> bool:
    """Whether a built-in can work on these by itself, with no symbol and no code of the user's."""
    survey = Survey(list(values))
    return survey.is_plain and not survey.calls_back


def _unless_simple(function: Any, *leading: Any) -> Model:
    """The interpreted form of a built-in that is slow to interpret, for where it is needed."""

    def model(*arguments: Any, **keywords: Any) -> Any:
        has_iterator = any(isinstance(each, Iterator) for each in arguments)
        if not has_iterator and _is_simple([*arguments, *keywords.values()]):
            raise Unmodelled
        return Invoke(function, (*leading, *arguments), keywords)

    return model


def _range(*ends: Any) -> Any:
    start, stop, step = (0, *ends, 1) if len(ends) == 1 else (*ends, 1)[:3]
    numbers = [integers.index(each) for each in (start, stop)]
    if len(ends) > 3 or plain_index(step) == 0:
        raise Unmodelled
    if not any(isinstance(each, Value) for each in numbers):
        return range(*map(plain_index, (start, stop, step)))
    return Range(symbol(numbers[0]), symbol(numbers[1]), plain_index(step))


def _in_range(items: Any, item: Any) -> Any:
    if number_of(item) is None or (type_of(item) not in (int, bool) and not depends([item])):
        raise Unmodelled
    value, start, stop = map(integers.number, (item, items.start, items.stop))
    if items.step > 0:
        is_between = [op.is_false(op.is_less(value, start)), op.is_less(value, stop)]
    else:
        is_between = [op.is_false(op.is_less(start, value)), op.is_less(stop, value)]
    is_in_step = op.is_zero(remainder(op.subtract(value, start), abs(items.step)))
    return boolean(current().tested(op.all_of([*is_between, is_in_step])))


def _range_item(items: Any, index: Any) -> Any:
    at, length = integers.index(index), range_length(items)
    at = op.add(at, choose(op.is_negative(at), length, 0))
    current().fail_if(
        op.any_of([op.is_negative(at), op.is_false(op.is_less(at, length))]), IndexError
    )
    return symbol(op.linear([(1, integers.number(items.start)), (items.step, at)]))


def _of(kind: Any, prefix: str) -> dict[str, Model]:
    """The methods that every sequence has."""
    return {
        f"{prefix}.__getitem__": _get(kind),
        f"{prefix}.__add__": _concatenate(kind),
        f"{prefix}.__mul__": _moving(kind.__mul__, 1, writes=False),
        f"{prefix}.__rmul__": _moving(kind.__rmul__, 1, writes=False),
        f"{prefix}.__len__": _length if kind is list else kind.__len__,
        **{f"{prefix}.__{name}__": _comparison(kind, name) for name in integers.COMPARISONS},
        f"{prefix}.__contains__": _searching(
            kind, lambda t: boolean(op.any_of(t)), protocols.holds
        ),
        f"{prefix}.count": _searching(
            kind, lambda t: symbol(op.linear((1, each) for each in t)), builtins.count
        ),
        f"{prefix}.index": _unless_simple(builtins.index),
    }


def _of_mutable(kind: Any, prefix: str) -> dict[str, Model]:
    return _of(kind, prefix) | {
        f"{prefix}.__setitem__": _set(kind),
        f"{prefix}.remove": _unless_simple(builtins.remove),
        **{f"{prefix}.{n}": _moving(getattr(kind, n)) for n in ("clear", "reverse")},
        **{
            f"{prefix}.{name}": _moving(getattr(kind, name), 1)
            for name in ("__delitem__", "__imul__", "insert", "pop")
        },
    }


ALWAYS: dict[str, Model] = {
    "list": lambda items=(), /: _list(items),
    **_of_mutable(list, "list"),
    "list.__init__": _initialise,
    "list.__iadd__": _extend_in_place,
    "list.append": append,
    "list.copy": _copy,
    "list.extend": _extend,
    "list.sort": _unless_simple(builtins.sort),
    "tuple": lambda items=(), /: items if type(items) is tuple else tuple(items_of(items)),
    **_of(tuple, "tuple"),
    "tuple.__new__": lambda kind, items=(), /: tuple.__new__(kind, items_of(items)),
    "collections.deque": lambda iterable=(), maxlen=None: made(
        natively(deque, items_of(iterable), maxlen if maxlen is None else plain_index(maxlen))
    ),
    **_of_mutable(deque, "collections.deque"),
    **{
        f"collections.deque.{name}": _moving(getattr(deque, name), int(name == "rotate"))
        for name in ("append", "appendleft", "popleft", "rotate")
    },
    "collections.deque.copy": _moving(deque.copy, writes=False),
    "collections.deque.extend": _moving(deque.extend, spreads=True),
    "collections.deque.extendleft": _moving(deque.extendleft, spreads=True),
    "slice": lambda *ends: natively(slice, *ends),
    "sorted": _unless_simple(builtins.sorted_),
    "min": _unless_simple(builtins.extreme, operator.lt),
    "max": _unless_simple(builtins.extreme, operator.gt),
    "sum": _unless_simple(builtins.sum_),
    "math.prod": interpreting(builtins.product),
    "range": _range,
    "range.__len__": lambda items: symbol(range_length(items)),
    "range.__bool__": lambda items: boolean(op.is_nonzero(range_length(items))),
    "range.__contains__": _in_range,
    "range.__getitem__": lambda items, index: (
        natively(items.__getitem__, index)
        if not depends([items, index]) and type(index) in (int, slice)
        else _range_item(items, index)
    ),
}
ON_SYMBOLS: dict[str, Model] = {
    "bisect.bisect_left": lambda a, x: Invoke(library.bisect_left, (a, x)),
    "bisect.bisect_right": lambda a, x: Invoke(library.bisect_right, (a, x)),
}
