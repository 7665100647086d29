"""JSON that is written one row to a line, and read with the place of every fault."""

import json
import reprlib
from collections.abc import Collection, Iterable
from typing import Any

from xmdd.errors import InputError

_INDENT = "  "


class Rows(list[str]):
    """A long list whose items are JSON already. Each gets a line."""

    @classmethod
    def of(cls, values: Iterable[object]) -> "Rows":
        return cls(map(json.dumps, values))


def formatted(value: object, indent: str = "") -> str:
    """The JSON of a value, with a line for each key and each of `Rows`."""
    inner = indent + _INDENT
    if isinstance(value, dict):
        brackets = "{}"
        lines = [f"{json.dumps(key)}: {formatted(part, inner)}" for key, part in value.items()]
    elif isinstance(value, Rows) and value:
        brackets, lines = "[]", value
    else:
        return json.dumps(value)
    body = f",\n{inner}".join(lines)
    return f"{brackets[0]}\n{inner}{body}\n{indent}{brackets[1]}"


def parsed(text: str) -> object:
    """The value of a JSON text, or None if it nests too deeply or has too long a number."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except (json.JSONDecodeError, InputError):
        raise
    except (ValueError, RecursionError):
        return None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {reprlib.repr(key)} stands twice; remove one")
        members[key] = value
    return members


class Members:
    """A JSON object with exactly these keys. Messages call it `place`."""

    def __init__(self, value: object, keys: Collection[str], place: str = "") -> None:
        if not isinstance(value, dict):
            raise wrong(place, "an object", value)
        self._members, self._prefix = value, place and f"{place}."
        for key in keys:
            if key not in value:
                raise InputError(f'"{self.place(key)}" is missing; save the oracle again')
        for key in value:
            if key not in keys:
                raise InputError(
                    f"{place or 'this version'} has no key {reprlib.repr(key)}; remove it"
                )

    def __getitem__(self, key: str) -> Any:
        return self._members[key]

    def place(self, key: str) -> str:
        """What messages call the value of a key."""
        return self._prefix + key

    def wrong(self, key: str, expected: str) -> InputError:
        return wrong(self.place(key), expected, self[key])

    def rows(self, key: str) -> list[Any]:
        value = self[key]
        if not isinstance(value, list):
            raise self.wrong(key, "a list")
        return value

    def names(self, key: str) -> tuple[str, ...]:
        for index, name in enumerate(self.rows(key)):
            if not isinstance(name, str):
                raise wrong(f"{self.place(key)}[{index}]", "a string", name)
        return tuple(self[key])

    def count(self, key: str) -> int:
        value = self[key]
        if type(value) is not int or value < 0:
            raise self.wrong(key, "a count")
        return value

    def choice(self, key: str, choices: tuple[str, ...]) -> Any:
        if self[key] not in choices:
            raise self.wrong(key, " or ".join(map(json.dumps, choices)))
        return self[key]


def are_indices(values: object, bound: int, count: int | None = None) -> bool:
    """Whether this is a list of integers below `bound`, and `count` of them if that is given."""
    if not isinstance(values, list) or count not in (None, len(values)):
        return False
    return all(type(value) is int and 0 <= value < bound for value in values)


def wrong(place: str, expected: str, found: object) -> InputError:
    """The error for a value that is not as expected."""
    return InputError(
        f"{place} must be {expected}, not {reprlib.repr(found)}; mend it, or save the oracle again"
    )
