"""Sets. A member that depends on the inputs, or was added under a condition, is an extra."""

from collections.abc import Callable
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.modelled import natives
from xmdd.frontend.programs.modelled.equality import are_equal
from xmdd.frontend.programs.modelled.mappings import hashable, is_symbolic
from xmdd.frontend.programs.modelled.plain import SET_ORDER
from xmdd.frontend.programs.modelled.sequences import entries_of
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.signals import Raised, Unmodelled, natively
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
    if type(item) in (list, dict, bytearray):
        raise Raised(TypeError(f"unhashable type: {type(item).__name__!r}"))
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
    if SET_ORDER in trace.apart:
        raise Unmodelled
    trace.before_write(members)
    if len(members) > 1:
        _forget_order()
    if entries:
        trace.memory.hidden[id(members)] = (*trace.memory.hidden.get(id(members), ()), *entries)


def _forget_order() -> None:
    """Note that some set may have another order than if its members were added one by one."""
    trace = current()
    if SET_ORDER in trace.apart:
        raise Unmodelled
    trace.remembered[SET_ORDER] = True


def _is_key(item: Any) -> bool:
    if type(item) is tuple:
        return all(map(_is_key, item))
    return type_of(item) in (int, bool, str, bytes) or type(item) is Symbol


def _entries(items: Any) -> list[tuple[Number, Any]]:
    return _members(items) if isinstance(items, set | frozenset) else entries_of(items)


def _set(items: Any = (), /) -> Any:
    if type(items) in (set, frozenset, dict) and not _is_ragged(items):
        return natives.made(set(items))
    if _is_ragged(items) and type(items) is set:
        _forget_order()
    entries, members = _entries(items), natives.made(set())
    _add_all(members, entries)
    return members


def _update(members: Any, *iterables: Any) -> None:
    is_free = current().memory.is_private(members) or current().position.is_alone()
    are_sets = all(type(each) in (set, frozenset, dict) for each in iterables)
    if is_free and are_sets and not any(map(_is_ragged, (members, *iterables))):
        current().before_write(members)
        return set.update(members, *iterables)
    if any(isinstance(each, set | frozenset | dict) for each in iterables):
        _forget_order()
    return _add_all(members, [entry for each in iterables for entry in _entries(each)])


def _update_in_place(members: Any, other: Any) -> Any:
    if not isinstance(other, set | frozenset):
        return NotImplemented
    _update(members, other)
    return members


def _includes(a: Any, b: Any) -> Number:
    return op.all_of(
        [op.any_of([op.is_false(t), _has(_entries(a), item)]) for t, item in _entries(b)]
    )


def _compare_sets(test: Callable[[Any, Any], Number]) -> Model:
    return lambda a, b: boolean(test(a, b)) if isinstance(b, set | frozenset) else NotImplemented


def _are_same_sets(a: Any, b: Any) -> Number:
    return op.all_of([_includes(a, b), _includes(b, a)])


def _is_proper_subset(a: Any, b: Any) -> Number:
    return op.all_of([_includes(b, a), op.is_false(_includes(a, b))])


def _are_disjoint(a: Any, b: Any) -> Number:
    return op.is_false(op.any_of([op.all_of([t, _has(_entries(a), i)]) for t, i in _entries(b)]))


def _tested(test: Callable[[Any, Any], Number]) -> Model:
    """A method that takes any iterable. Items that cannot be hashed are left to Python."""

    def model(a: Any, b: Any) -> Any:
        if not all(_is_key(item) for _, item in _entries(b)):
            raise Unmodelled
        return boolean(test(a, b))

    return model


def _operator(keeps: Callable[[Number, Number], Number], takes_any: bool) -> Model:
    """A set of the items that `keeps` passes, given whether each is in `a` and in `b`.

    A method `takes_any` iterable, and an operator only another set.
    """

    def model(a: Any, b: Any) -> Any:
        if not takes_any and not isinstance(b, set | frozenset):
            return NotImplemented
        first, second = _entries(a), _entries(b)
        if not all(map(_is_alone_of_its_value, (item for _, item in first + second))):
            raise Unmodelled
        _forget_order()
        entries = [(op.all_of([t, keeps(1, _has(second, item))]), item) for t, item in first]
        if keeps(0, 1):
            entries += [(op.all_of([t, keeps(_has(first, item), 1)]), item) for t, item in second]
        members = natives.made(set())
        if extras := tuple(entry for entry in entries if entry[0] != 0):
            current().memory.hidden[id(members)] = extras
        return members

    return model


def _is_alone_of_its_value(item: Any) -> bool:
    """Whether it does not matter which of two equal items is kept, as it does for 1 and True."""
    if type(item) is tuple:
        return all(map(_is_alone_of_its_value, item))
    return type_of(item) in (int, str, bytes)


_OPERATORS: dict[tuple[str, str], Callable[[Number, Number], Number]] = {
    ("__and__", "intersection"): lambda a, b: op.all_of([a, b]),
    ("__or__", "union"): lambda a, b: op.any_of([a, b]),
    ("__sub__", "difference"): lambda a, b: op.all_of([a, op.is_false(b)]),
    ("__xor__", "symmetric_difference"): op.bitwise_xor,
}

ALWAYS: dict[str, Model] = {
    "set": _set,
    "set.add": lambda members, item: _add_all(members, [(1, item)]),
    "set.update": _update,
    "set.__ior__": _update_in_place,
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
        "gt": lambda a, b: _is_proper_subset(b, a),
        "lt": _is_proper_subset,
    }.items()
} | {
    **{
        f"set.{name}": _operator(keeps, takes_any=not name.startswith("__"))
        for names, keeps in _OPERATORS.items()
        for name in names
    },
    "set.isdisjoint": _tested(_are_disjoint),
    "set.issubset": _tested(lambda a, b: _includes(b, a)),
    "set.issuperset": _tested(_includes),
}
