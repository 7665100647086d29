"""Lists, dicts and strings that are written out, calls' arguments, and unpacking."""

from collections.abc import Callable
from typing import Any

from xmdd.frontend.programs.interpreted import builtins, protocols
from xmdd.frontend.programs.modelled import mappings
from xmdd.frontend.programs.modelled.cursors import items_of
from xmdd.frontend.programs.modelled.plain import plain
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.signals import Invoke, Raised
from xmdd.frontend.programs.tracing.symbols import NULL
from xmdd.frontend.programs.tracing.trace import current

SEQUENCE, MAPPING = 1 << 5, 1 << 6
"""The flags by which a class admits to a pattern of each kind."""


def new_list(*items: Any) -> Any:
    return current().memory.made(list(items))


def new_dict(*parts: Any) -> Any:
    """A dict of keys and values, which come in turn."""
    mapping = current().memory.made({})
    for key, value in zip(parts[::2], parts[1::2], strict=True):
        mappings.set_item(mapping, key, value)
    return mapping


def new_dict_of_keys(*parts: Any) -> Any:
    """A dict of values, which are followed by the tuple of their keys."""
    return current().memory.made(dict(zip(parts[-1], parts[:-1], strict=True)))


def new_tuple(*items: Any) -> tuple[Any, ...]:
    return items


def new_set(*items: Any) -> Invoke:
    return Invoke(set, (items,))


def calling(function: Any) -> Callable[..., Invoke]:
    """The model that calls a function as the program would."""
    return lambda *arguments: Invoke(function, arguments)


def merge_keywords(keywords: dict[str, Any], more: Any) -> Invoke:
    """The `**more` of a call."""
    return Invoke(builtins.updated, (keywords, _add_keyword, more))


def _add_keyword(keywords: dict[str, Any], name: Any, value: Any) -> None:
    name = plain(name)
    if type(name) is not str or name in keywords:
        raise Raised(TypeError("keywords must be strings, and each must be given once"))
    mappings.set_item(keywords, name, value)


def call(names: tuple[str, ...], first: Any, second: Any, *rest: Any) -> Invoke:
    """A call whose last arguments have these names. One of the first two values may be a gap."""
    function, *given = (each for each in (first, second) if each is not NULL)
    arguments = (*given, *rest)
    if not names:
        return Invoke(function, arguments)
    count = len(arguments) - len(names)
    return Invoke(function, arguments[:count], dict(zip(names, arguments[count:], strict=True)))


def call_spread(first: Any, second: Any, arguments: Any, keywords: Any = NULL) -> Invoke:
    """A call with `*arguments` and `**keywords`."""
    function = first if second is NULL else second
    if type(arguments) is not tuple:
        return Invoke(
            protocols.then,
            (tuple, lambda row: call_spread(function, NULL, row, keywords), arguments),
        )
    return Invoke(function, arguments, {} if keywords is NULL else dict(keywords))


def unpacked(before: int, after: int | None, value: Any) -> Any:
    """The values for so many targets, and with `after`, for a starred one and those past it."""
    if after is None and type(value) in (tuple, list) and len(items := items_of(value)) == before:
        return tuple(items)
    return Invoke(protocols.unpacked, (value, before, after))


def matches_kind(flag: int, subject: Any) -> bool:
    """Whether a subject is a sequence, or a mapping, in the sense of `match`."""
    return bool(type_of(subject).__flags__ & flag)
