"""`str.format` and `%`. A template is cut into its fields, which then work as an f-string's do."""

import re
from collections.abc import Callable, Iterator
from itertools import count
from string import Formatter
from typing import Any

from xmdd.frontend.programs.interpreted import builtins
from xmdd.frontend.programs.modelled.text import concatenated, put_off
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.signals import Invoke, Unmodelled
from xmdd.frontend.programs.tracing.symbols import kinds_of, numpy_word

_CONVERSIONS = {None: None, "s": str, "r": repr, "a": ascii}
_PERCENT_FIELD = re.compile(r"%([srd]|(?:0\d+)?[oxX])")


def _filled(template: Any, /, *values: Any, **keywords: Any) -> Any:
    """`template.format(...)`."""
    if type(template) is not str:
        raise Unmodelled
    places, are_numbered = count(), set()

    def fields(text: str) -> Iterator[tuple[Any, Any, str]]:
        for literal, name, specification, conversion in Formatter().parse(text):
            yield literal, None, ""
            if name is not None:
                if name.isidentifier():
                    value = keywords[name]
                else:
                    are_numbered.add(bool(name))
                    value = values[int(name) if name.isdecimal() else next(places)]
                inner = list(fields(specification or ""))
                if any(type(part) not in (int, str) or rest != [None, ""] for part, *rest in inner):
                    raise Unmodelled
                yield value, _CONVERSIONS[conversion], "".join(str(part[0]) for part in inner)

    if not _has_simple_fields(template):
        return _whole(template, values, keywords)
    parts = tuple(fields(template))
    if len(are_numbered) > 1:
        raise Unmodelled
    return Invoke(builtins.fields_joined, (concatenated, parts))


def _has_simple_fields(template: str) -> bool:
    """Whether each field names an argument itself, and no item or attribute of one."""
    return all(
        not name or name.isdecimal() or name.isidentifier()
        for _, outer, specification, _ in Formatter().parse(template)
        for name in (outer, *(each[1] for each in Formatter().parse(specification or "")))
    )


def _whole(template: str, values: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    if "c}" in template:
        raise Unmodelled  # Whether it raises depends on the value.
    return put_off(lambda given, named: template.format(*given, **named), values, keywords)


def _interpolated(template: Any, values: Any) -> Any:
    """`template % values`."""
    if type(template) is not str or "%c" in template:
        raise Unmodelled
    given = tuple(tuple.__iter__(values)) if issubclass(type_of(values), tuple) else (values,)
    pieces = _PERCENT_FIELD.split(template)
    literals, fields = pieces[::2], pieces[1::2]
    if len(fields) != len(given) or "%" in "".join(literals):
        return put_off(str.__mod__, template, values)
    parts: list[tuple[Any, Any, str]] = [(literals[0], None, "")]
    for field, value, literal in zip(fields, given, literals[1:], strict=True):
        if field in "sr":
            parts.append((value, _CONVERSIONS[field], ""))
        elif all(_has_index(kind) for kind in kinds_of(value)):
            parts.append((value, int, field.removesuffix("d")))
        else:
            return put_off(str.__mod__, template, values)
        parts.append((literal, None, ""))
    return Invoke(builtins.fields_joined, (concatenated, tuple(parts)))


def _has_index(kind: type) -> bool:
    return kind in (int, bool) or numpy_word(kind) not in (None, (1, False))


ON_SYMBOLS: dict[str, Callable[..., Any]] = {"str.__mod__": _interpolated, "str.format": _filled}
