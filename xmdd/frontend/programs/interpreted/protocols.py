"""How Python's syntax finds and calls the special methods of a class."""

import sys
from collections.abc import Callable, Iterator
from types import prepare_class, resolve_bases
from typing import Any

from xmdd.frontend.programs.tracing.intrinsics import (
    MISSING,
    class_attribute,
    is_same_object,
    special,
    type_of,
)

_SELF_MATCHING = (bool, bytearray, bytes, dict, float, frozenset, int, list, set, str, tuple)
"""In a pattern such as `int(x)`, these classes hand over the subject itself."""


def operated(attempts: tuple[tuple[Any, str, Any], ...], sign: str) -> Any:
    """The first answer of some special methods, each given as its owner, name and argument."""
    for owner, name, argument in attempts:
        method = special(owner, name)
        if method is not None:
            result = method(argument)
            if result is not NotImplemented:
                return result
    a, _, b = attempts[0]
    if sign == "==" or sign == "!=":
        is_same = is_same_object(a, b)
        return is_same if sign == "==" else not is_same
    kinds = f"{type_of(a).__name__!r} and {type_of(b).__name__!r}"
    raise TypeError(f"unsupported operand type(s) for {sign}: {kinds}")


def differs(value: Any, other: Any) -> Any:
    """`object.__ne__`."""
    result = special(value, "__eq__")(other)
    return result if result is NotImplemented else not result


def required(value: Any, name: str) -> Any:
    """A special method that the value must have."""
    method = special(value, name)
    if method is None:
        raise TypeError(f"{type_of(value).__name__!r} object has no {name}")
    return method


def called(value: Any, name: str, /, *arguments: Any, **keywords: Any) -> Any:
    """The result of such a method."""
    return required(value, name)(*arguments, **keywords)


def truth(value: Any) -> bool:
    """`bool(value)`, for an object that has `__bool__` or `__len__`."""
    method = special(value, "__bool__")
    if method is None:
        return length(value) != 0
    result = method()
    if not isinstance(result, bool):
        raise TypeError("__bool__ should return bool")
    return result


def falsity(value: Any) -> bool:
    """`not value`."""
    return not bool(value)


def length(value: Any) -> int:
    """`len(value)`."""
    result = index(called(value, "__len__"))
    if result < 0:
        raise ValueError("__len__() should return >= 0")
    return result


def index(value: Any, name: str = "__index__") -> int:
    """The integer that an object gives for itself."""
    result = called(value, name)
    if not isinstance(result, int):
        raise TypeError(f"{name} returned non-int")
    return int.__index__(result)


def contains(container: Any, item: Any) -> bool:
    """`item in container`."""
    method = special(container, "__contains__")
    return holds(container, item) if method is None else bool(method(item))


def holds(items: Any, item: Any) -> bool:
    """Whether an iterable yields an item."""
    for each in items:  # noqa: SIM110 - `any` would add a generator to each test.
        if is_same_object(each, item) or each == item:
            return True
    return False


def next_or(iterator: Any, finished: Callable[[Any], Any]) -> Any:
    """The next item of an iterator that is no generator, or else `finished` of its last word."""
    try:
        return called(iterator, "__next__")
    except StopIteration as stop:
        return finished(stop.value)


def by_index(sequence: Any) -> Iterator[Any]:
    """The items of an object that has `__getitem__` but no `__iter__`."""
    place = 0
    while True:
        try:
            item = sequence[place]
        except (IndexError, StopIteration):
            return
        yield item
        place += 1


def unpacked(value: Any, before: int, after: int | None) -> tuple[Any, ...]:
    """The values for so many targets, and with `after`, for a starred one and those past it."""
    items = []
    for item in value:
        items.append(item)
        if after is None and len(items) > before:
            raise ValueError(f"too many values to unpack (expected {before})")
    if len(items) < before + (after or 0):
        raise ValueError(f"not enough values to unpack (expected {before}, got {len(items)})")
    if after is None:
        return tuple(items)
    end = len(items) - after
    return (*items[:before], items[before:end], *items[end:])


def constructed(kind: Any, /, *arguments: Any, **keywords: Any) -> Any:
    """`kind(...)`, for a class that is written in Python."""
    instance = kind.__new__(kind, *arguments, **keywords)
    is_own = kind in type_of(instance).__mro__
    if is_own and special(instance, "__init__")(*arguments, **keywords) is not None:
        raise TypeError("__init__() should return None")
    return instance


def attribute_or_hook(value: Any, name: str) -> Any:
    """`value.name`, for a class that has `__getattr__`."""
    try:
        return called(value, "__getattribute__", name)
    except AttributeError:
        return called(value, "__getattr__", name)


def attribute_or(value: Any, name: str, default: Any) -> Any:
    """`getattr` with a default."""
    try:
        return getattr(value, name)
    except AttributeError:
        return default


def has_attribute(value: Any, name: str) -> bool:
    """`hasattr`."""
    return attribute_or(value, name, MISSING) is not MISSING


def entered(manager: Any) -> tuple[Any, Any]:
    """The `__exit__` of a `with` statement, and what its `__enter__` returns."""
    return required(manager, "__exit__"), called(manager, "__enter__")


def class_matched(subject: Any, kind: Any, names: tuple[str, ...], count: int) -> Any:
    """The attributes that a class pattern with `count` positions and these names tests, or None."""
    if not isinstance(kind, type):
        raise TypeError("called match pattern must be a class")
    if not isinstance(subject, kind):
        return None
    values, by_position = [], getattr(kind, "__match_args__", None)
    if count and by_position is None and issubclass(kind, _SELF_MATCHING):
        values, count = [subject], count - 1
    names = (*(by_position or ())[:count], *names)
    if count > len(by_position or ()) or len(set(names)) < len(names):
        raise TypeError(f"{kind.__name__}() does not accept these sub-patterns")
    for name in names:
        values.append(attribute_or(subject, name, MISSING))
        if values[-1] is MISSING:
            return None
    return tuple(values)


def keys_matched(subject: Any, keys: tuple[Any, ...]) -> Any:
    """The values that a mapping pattern tests, or None."""
    values = []
    for key in keys:
        values.append(subject.get(key, MISSING))
        if values[-1] is MISSING:
            return None
    return tuple(values)


def built_class(run_body: Any, body: Any, name: str, /, *given: Any, **keywords: Any) -> Any:
    """The class that a `class` statement makes."""
    bases = resolve_bases(given) if given else given
    meta, names, keywords = (
        prepare_class(name, bases, keywords) if given or keywords else (type, {}, {})
    )
    run_body(body, names)
    if bases is not given:
        names["__orig_bases__"] = given
    return meta(name, bases, names, **keywords)


def imported_from(module: Any, name: str) -> Any:
    """`from module import name`."""
    value = attribute_or(module, name, MISSING)
    if value is MISSING:
        value = sys.modules.get(f"{module.__name__}.{name}", MISSING)
    if value is MISSING:
        raise ImportError(f"cannot import name {name!r} from {module.__name__!r}")
    return value


def is_instance_by_hook(value: Any, kinds: tuple[Any, ...]) -> bool:
    """`isinstance`, where a metaclass of the user's has a say."""
    for kind in kinds:
        if type_of(value) is kind or class_attribute(type(kind), "__instancecheck__")(kind, value):
            return True
    return False


def with_list(function: Any, place: int, /, *arguments: Any, **keywords: Any) -> Any:
    """A call in which the iterable at one place has been run to its end first."""
    items = [item for item in arguments[place]]  # noqa: C416 - `list` itself comes here.
    return function(*arguments[:place], items, *arguments[place + 1 :], **keywords)


def then(first: Any, second: Any, /, *arguments: Any) -> Any:
    """`second(first(*arguments))`."""
    return second(first(*arguments))


def closed(generator: Any) -> None:
    """`generator.close()`."""
    try:
        generator.throw(GeneratorExit())
    except (GeneratorExit, StopIteration):
        return
    raise RuntimeError("generator ignored GeneratorExit")


def finished_with(finish: Any, function: Any, arguments: Any, keywords: Any) -> Any:
    """The start of every trace: `finish` of what the program returns."""
    return finish(function(*arguments, **keywords))
