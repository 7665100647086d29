"""`functools.lru_cache`, whose own store must not get a symbol.

Two symbolic arguments may be equal on some inputs, where Python would skip the second call. That
shows only if the call changes something, or returns what can be changed. Then arguments are forked.
"""

from collections.abc import Hashable
from functools import partial
from typing import Any

from xmdd.frontend.programs.interpreted import protocols
from xmdd.frontend.programs.modelled.plain import depends, plain
from xmdd.frontend.programs.tracing.signals import Invoke, KeepApart, natively
from xmdd.frontend.programs.tracing.symbols import Row, Symbol, kinds_of
from xmdd.frontend.programs.tracing.trace import current

_SYMBOLIC_KEYS = "symbolic keys of a cache"
_NEED = "a cached function that has effects, or returns a list, needs plain arguments"


def cached(wrapper: Any, /, *arguments: Any, **keywords: Any) -> Any:
    """The result of a call through a cache."""
    trace = current()
    if _SYMBOLIC_KEYS in trace.apart:
        arguments = plain(arguments, _NEED)
        keywords = {name: plain(each, _NEED) for name, each in keywords.items()}
    given = (arguments, tuple(keywords.items()))
    key = (wrapper, natively(_identified, given))
    trace.remembered[id(given)] = given  # The ids in the key must stay in use.
    if _SYMBOLIC_KEYS in trace.apart:
        # Each path then has its own store, which is a dict like any of the program's.
        store = trace.remembered.setdefault(_SYMBOLIC_KEYS, {})
        if key in store:
            return store[key]
        keep = partial(_store, store, key)
    else:
        guard, result = trace.remembered.get(key, (None, None))
        if guard is not None and trace.conditions.implies(trace.guard, guard):
            return result
        # If another path has made the call, Python would repeat it on some inputs only.
        must_be_pure = depends([given]) or guard is not None
        keep = partial(_remember, key, must_be_pure, trace.memory.mark())
    return Invoke(protocols.then, (partial(wrapper.__wrapped__, *arguments, **keywords), keep))


def _store(store: dict[Hashable, Any], key: Hashable, result: Any) -> Any:
    current().before_write(store)
    store[key] = result
    return result


def _remember(key: Hashable, must_be_pure: bool, mark: tuple[int, int], result: Any) -> Any:
    trace, memory = current(), current().memory
    is_mutable = any(each in memory.births for each in memory.reachable([result]))
    if must_be_pure and (is_mutable or memory.has_changed_since(mark)):
        raise KeepApart(_SYMBOLIC_KEYS)
    trace.remembered[key] = (trace.guard, result)
    return result


def _identified(value: Any) -> Hashable:
    kind: Any = type(value)
    if kind is tuple:
        return tuple(map(_identified, value))
    if kind is Symbol:
        return (value.number, *kinds_of(value).items())
    if kind is Row:
        return value.kind, value.codes
    if depends([value]):
        return object, id(value)
    hash(value)
    return kind, value
