"""Sets. A member that depends on the inputs, or was added under a condition, is an extra."""

from collections.abc import Callable
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.modelled import natives
from xmdd.frontend.programs.modelled.equality import are_equal
from xmdd.frontend.programs.modelled.mappings import hashable, is_symbolic
from xmdd.frontend.programs.modelled.sequences import entries_of
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.signals import (
    Unmodelled,
    natively,
)
from xmdd.frontend.programs.tracing.symbols import Symbol, boolean, symbol
from xmdd.frontend.programs.tracing.trace import current

Model = Callable[..., Any]


def _members(members: Any) -> list[tuple[Number, Any]]:
    """A set's members, each with the condition on which it is there. Some may be equal."""
    base = frozenset if isinstance(members, frozenset) else set
    own = ((1, each) for each in base.__iter__(members))
    return [*own, *current().memory.hidden.get(id(members), ())]


def _has(members: list[tuple[Number, Any]], item: Any) -> Number:
    current().charge(len(members))
    return op.any_of([op.all_of([truth, are_equal(each, item)]) for truth, each in members])


def _is_ragged(members: Any) -> bool:
    return id(members) in current().memory.hidden


def _contains(members: Any, item: Any) -> Any:
    if _is_ragged(members) or is_symbolic(item):
        return boolean(_has(_members(members), item))
    base = frozenset if isinstance(members, frozenset) else set
    return natively(base.__contains__, members, hashable(item))


def _size(members: Any) -> Any:
    entries, plain_ones = _members(members), set.__len__(members)
    firsts = [
        op.all_of([truth, op.is_false(_has(entries[:place], item))])
        for place, (truth, item) in enumerate(entries)
        if place >= plain_ones
    ]
    return symbol(op.linear(((1, first) for first in firsts), plain_ones))


def _add_all(members: Any, entries: list[tuple[Number, Any]]) -> None:
    """A real set's order shows its history, so one that another path may need is left alone."""
    trace = current()
    is_free = trace.memory.is_private(members) or trace.position.is_alone()
    if (
        is_free
        and not _is_ragged(members)
        and all(t == 1 and not is_symbolic(i) for t, i in entries)
    ):
        keys = [hashable(item) for _, item in entries]
        trace.before_write(members)
        natively(set.update, members, keys)
        return
    if type(members) is not set or not all(_is_key(item) for _, item in entries):
        raise Unmodelled
    trace.before_write(members)
    if entries:
        trace.memory.hidden[id(members)] = (*trace.memory.hidden.get(id(members), ()), *entries)


def _is_key(item: Any) -> bool:
    if type(item) is tuple:
        return all(map(_is_key, item))
    return type_of(item) in (int, bool, str, bytes) or type(item) is Symbol


def _entries(items: Any) -> list[tuple[Number, Any]]:
    return _members(items) if type(items) is set and _is_ragged(items) else entries_of(items)


def _set(items: Any = (), /) -> Any:
    if type(items) in (set, frozenset) and not _is_ragged(items):
        return natives.made(set(items))
    entries, members = _entries(items), natives.made(set())
    _add_all(members, entries)
    return members


def _update(members: Any, *iterables: Any) -> None:
    is_free = current().memory.is_private(members) or current().position.is_alone()
    are_sets = all(type(each) in (set, frozenset) for each in iterables)
    if is_free and are_sets and not any(map(_is_ragged, (members, *iterables))):
        current().before_write(members)
        return set.update(members, *iterables)
    return _add_all(members, [entry for each in iterables for entry in _entries(each)])


def _includes(a: Any, b: Any) -> Number:
    return op.all_of(
        [op.any_of([op.is_false(t), _has(_members(a), item)]) for t, item in _members(b)]
    )


def _compare_sets(test: Callable[[Any, Any], Number]) -> Model:
    return lambda a, b: boolean(test(a, b)) if isinstance(b, set | frozenset) else NotImplemented


def _are_same_sets(a: Any, b: Any) -> Number:
    return op.all_of([_includes(a, b), _includes(b, a)])


ALWAYS: dict[str, Model] = {
    "set": _set,
    "set.add": lambda members, item: _add_all(members, [(1, item)]),
    "set.update": _update,
    "set.__len__": _size,
    "set.__contains__": _contains,
    "frozenset.__contains__": _contains,
}
ON_SYMBOLS: dict[str, Model] = {
    f"{prefix}.__{name}__": _compare_sets(test)
    for prefix in ("set", "frozenset")
    for name, test in {
        "eq": _are_same_sets,
        "ne": lambda a, b: op.is_false(_are_same_sets(a, b)),
        "ge": _includes,
        "le": lambda a, b: _includes(b, a),
    }.items()
}
