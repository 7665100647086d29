"""Dicts, whose keys are always plain. A key that depends on the inputs is compared with each."""

import operator
from collections import OrderedDict, defaultdict
from collections.abc import Callable
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import pick
from xmdd.frontend.arithmetic.values import Number, bounds
from xmdd.frontend.programs.interpreted import builtins, protocols
from xmdd.frontend.programs.modelled import natives
from xmdd.frontend.programs.modelled.equality import are_equal
from xmdd.frontend.programs.modelled.iteration import interpreting
from xmdd.frontend.programs.modelled.plain import plain, plain_contents
from xmdd.frontend.programs.tracing.intrinsics import MISSING, class_attribute, type_of
from xmdd.frontend.programs.tracing.reach import ATOMS
from xmdd.frontend.programs.tracing.signals import (
    Invoke,
    Unmergeable,
    Unmodelled,
    natively,
)
from xmdd.frontend.programs.tracing.symbols import NULL, Proxy, Symbol, boolean
from xmdd.frontend.programs.tracing.trace import current

Model = Callable[..., Any]

_DENSE = 8
"""A dict becomes a table if its index has at most so many values for each of its keys."""
_NEED = "a new key of a dict must be plain"


def is_symbolic(key: Any) -> bool:
    """Whether a key is a proxy, or a tuple that holds one."""
    if issubclass(type(key), tuple):
        return any(map(is_symbolic, tuple.__iter__(key)))
    return isinstance(key, Proxy)


def hashable(key: Any) -> Any:
    """A key that native code can hash and compare."""
    if type(key) in ATOMS:
        return key
    trace, key = current(), plain(key, _NEED)
    for part in tuple.__iter__(key) if issubclass(type(key), tuple) else [key]:
        if issubclass(type(part), tuple):
            hashable(part)
        elif class_attribute(type(part), "__hash__") is object.__hash__:
            trace.require_own_identity(part)
        else:
            holders = list(trace.memory.reachable([part]).values())
            for holder, contents in [(each, plain_contents(each, _NEED)) for each in holders]:
                if contents:
                    trace.memory.write(holder, contents)
    return key


def _matches(mapping: Any, key: Any) -> dict[Any, Number] | None:
    """The keys that a symbolic one may equal, each with the condition; or None if it must fork."""
    if not is_symbolic(key):
        return None
    current().charge(dict.__len__(mapping))
    try:
        found = {each: current().known(are_equal(key, each)) for each in dict.keys(mapping)}
    except Unmodelled:
        return None
    return {each: truth for each, truth in found.items() if truth != 0}


def _found(mapping: Any, key: Any) -> tuple[Number, Callable[[], Any]]:
    """Whether a key is in a dict, and what gives its value where it is."""
    trace = current()
    if type(key) is Symbol and all(type(each) is int for each in dict.keys(mapping)):
        low, high = bounds(key.number)
        keys = [each for each in dict.keys(mapping) if low <= each <= high]
        if keys and high - low < _DENSE * len(keys):
            span, index = range(low, high + 1), op.subtract(key.number, low)
            filler = dict.__getitem__(mapping, keys[0])

            def in_table() -> Any:
                try:
                    return trace.picked([dict.get(mapping, each, filler) for each in span], index)
                except Unmergeable:
                    return dict.get(mapping, trace.plain(key.number), filler)

            return pick([int(dict.__contains__(mapping, each)) for each in span], index), in_table
    matches = _matches(mapping, key)
    if matches is None:
        value = natively(dict.get, mapping, hashable(key), MISSING)
        return int(value is not MISSING), lambda: value

    def in_turn() -> Any:
        *others, (_, value) = pairs = [(t, dict.get(mapping, k)) for k, t in matches.items()]
        try:
            for truth, other in others:
                value = trace.chosen(truth, other, value)
        except Unmergeable:
            return next((other for truth, other in others if trace.decide(truth)), pairs[-1][1])
        return value

    return op.any_of(matches.values()), in_turn


def get_item(mapping: Any, key: Any) -> Any:
    """`dict.__getitem__`."""
    trace, (is_there, value) = current(), _found(mapping, key)
    if class_attribute(type(mapping), "__missing__") is not NULL and not trace.decide(is_there):
        return Invoke(protocols.called, (mapping, "__missing__", key))
    trace.fail_if(op.is_false(is_there), KeyError, key)
    return value()


def _get(mapping: Any, key: Any, default: Any = None, /) -> Any:
    trace, (is_there, value) = current(), _found(mapping, key)
    is_there = trace.known(is_there)
    try:
        return trace.chosen(is_there, value(), default) if is_there != 0 else default
    except Unmergeable:
        return value() if trace.decide(is_there) else default


def _setter(kind: Any) -> Model:
    def set_item(mapping: Any, key: Any, value: Any) -> None:
        trace, matches = current(), _matches(mapping, key)
        changes = None
        if matches and trace.decide(op.any_of(matches.values())):
            try:
                changes = {
                    k: trace.chosen(t, value, dict.get(mapping, k)) for k, t in matches.items()
                }
            except Unmergeable:
                changes = None
        changes = changes or natively(dict.fromkeys, [hashable(key)], value)
        trace.before_write(mapping)
        for each, item in changes.items():
            kind.__setitem__(mapping, each, item)

    return set_item


set_item = _setter(dict)


def _keyed(method: Any) -> Model:
    """A method that looks at one key, and only moves the values."""

    def model(mapping: Any, *arguments: Any, **keywords: Any) -> Any:
        arguments = (*map(hashable, arguments[:1]), *arguments[1:])
        current().before_write(mapping)
        return natively(method, mapping, *arguments, **keywords)

    return model


def _compare_dicts(is_negated: bool) -> Model:
    def compare(a: Any, b: Any) -> Any:
        if not issubclass(type_of(b), dict):
            return NotImplemented
        if dict.keys(a) != dict.keys(b):
            return is_negated
        rows = [tuple(dict.get(each, key) for key in dict.keys(a)) for each in (a, b)]
        return Invoke(operator.ne if is_negated else operator.eq, tuple(rows))

    return compare


def _new(kind: Any, base: Any) -> Model:
    def make(*arguments: Any, **keywords: Any) -> Invoke:
        empty = natives.made(kind())
        return Invoke(builtins.filled, (empty, base.__init__, *arguments), keywords)

    return make


def _initialise_defaults(mapping: Any, factory: Any = None, /, *rest: Any, **keywords: Any) -> Any:
    if not current().memory.is_private(mapping):
        raise Unmodelled
    mapping.default_factory = factory
    return Invoke(dict.update, (mapping, *rest), keywords)


def _union(a: Any, b: Any) -> Any:
    if not issubclass(type_of(b), dict):
        return NotImplemented
    return natives.made(dict(dict.items(a)) | dict(dict.items(b)))


def _of_dict(kind: Any, prefix: str) -> dict[str, Model]:
    return {
        prefix: _new(kind, kind),
        f"{prefix}.__init__": lambda mapping, *arguments, **keywords: Invoke(
            builtins.updated, (mapping, kind.__setitem__, *arguments), keywords
        ),
        f"{prefix}.update": lambda mapping, *arguments, **keywords: Invoke(
            builtins.updated, (mapping, kind.__setitem__, *arguments), keywords
        ),
        f"{prefix}.__setitem__": _setter(kind),
        f"{prefix}.copy": lambda mapping: natives.made(kind(kind.items(mapping))),
        **{f"{prefix}.{name}": getattr(kind, name) for name in ("keys", "values", "items")},
        **{
            f"{prefix}.{name}": _keyed(getattr(kind, name))
            for name in ("__delitem__", "clear", "pop", "popitem", "setdefault")
        },
    }


ALWAYS: dict[str, Model] = {
    **_of_dict(dict, "dict"),
    "dict.__getitem__": get_item,
    "dict.__contains__": lambda mapping, key: boolean(_found(mapping, key)[0]),
    "dict.__len__": dict.__len__,
    "dict.__eq__": _compare_dicts(False),
    "dict.__ne__": _compare_dicts(True),
    "dict.__or__": _union,
    "dict.__ior__": lambda mapping, other: Invoke(builtins.filled, (mapping, dict.update, other)),
    "dict.get": _get,
    "dict.fromkeys": interpreting(builtins.from_keys),
    "dict_keys.__contains__": lambda view, key: Invoke(protocols.holds, (view, key)),
    **{f"dict_{name}.__len__": len for name in ("keys", "values", "items")},
    **_of_dict(OrderedDict, "collections.OrderedDict"),
    "collections.OrderedDict.move_to_end": _keyed(OrderedDict.move_to_end),
    "collections.defaultdict": _new(defaultdict, defaultdict),
    "collections.defaultdict.__init__": _initialise_defaults,
    "collections.defaultdict.__missing__": interpreting(builtins.default_of),
    "collections.count_elements": interpreting(builtins.count_into),
}
