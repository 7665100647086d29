"""The names of inputs and outputs: defaults, natural order, and the user's choices among them."""

import re
from collections.abc import Iterable, Sequence
from operator import index

from xmdd.errors import InputError
from xmdd.model.model import check_distinct

_LONGEST_QUOTE = 40
_LONGEST_LIST = 8


def quoted(text: object) -> str:
    """The user's text as a message shows it: escaped, and cut if it is long."""
    if not isinstance(text, str):
        return f"a value of type {type(text).__name__}"
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def listed(names: Sequence[str]) -> str:
    """The first few names, for a message."""
    shown = ", ".join(map(quoted, names[:_LONGEST_LIST]))
    more = len(names) - _LONGEST_LIST
    return f"{shown} and {more:,} more" if more > 0 else shown


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "cube"), counted(1200, "cube")
    ('1 cube', '1,200 cubes')
    """
    return f"{count:,} {noun}{'s' * (count != 1)}"


def natural_order(names: Iterable[str]) -> list[str]:
    """Sort names, comparing runs of digits as numbers.

    >>> natural_order(["x10", "x2", "a"])
    ['a', 'x2', 'x10']
    """

    def key(name: str) -> tuple[list[tuple[int, str]], str]:
        parts = re.split(r"0*([0-9]+)", name)
        return [(len(part) * (place % 2), part) for place, part in enumerate(parts)], name

    return sorted(names, key=key)


def default_inputs(count: int) -> tuple[str, ...]:
    """The names of inputs that have none."""
    return tuple(f"x{position}" for position in range(count))


def default_outputs(count: int, inputs: Iterable[str]) -> tuple[str, ...]:
    """The names of outputs that have none, apart from those of the inputs."""
    names = ["f"] if count == 1 else [f"f{position}" for position in range(count)]
    return completed([None] * count, names, taken=inputs)


def output_names(names: Iterable[str] | None, count: int, inputs: Iterable[str]) -> tuple[str, ...]:
    """The user's names for `count` outputs, or else the default ones."""
    if names is None:
        return default_outputs(count, inputs)
    names = given_names(names, "output")
    if len(names) != count:
        raise InputError(
            f"outputs has {counted(len(names), 'name')} for {counted(count, 'output')}; "
            "give one name to each"
        )
    return names


def completed(
    names: Sequence[str | None], defaults: Iterable[str], taken: Iterable[str] = ()
) -> tuple[str, ...]:
    """Give each nameless place its default, with underscores added where that is in use.

    >>> completed([None, "x0", None], ["x0", "x1", "x2"])
    ('x0_', 'x0', 'x2')
    """
    used = {*names, *taken}
    result = []
    for name, default in zip(names, defaults, strict=True):
        if name is None:
            name = default
            while name in used:
                name += "_"
            used.add(name)
        result.append(name)
    return tuple(result)


def spelled(names: Iterable[str], *, spaces: bool = False) -> dict[str, str]:
    """How a text file can write each name: as it is, or else with underscores, and distinct.

    >>> spelled(["a b", "a_b"]), spelled(["a b", "a\\nb"], spaces=True)
    ({'a b': 'a_b_', 'a_b': 'a_b'}, {'a b': 'a b', 'a\\nb': 'a_b'})
    """
    distinct = list(dict.fromkeys(names))
    unfit = "^ | $|(?<= ) " if spaces else " "
    printable = ("".join(c if c.isprintable() else "_" for c in name) for name in distinct)
    plain = [re.sub(unfit, "_", name) or "_" for name in printable]
    kept = [name if name == word else None for name, word in zip(distinct, plain, strict=True)]
    return dict(zip(distinct, completed(kept, plain), strict=True))


def given_names(names: Iterable[str], role: str) -> tuple[str, ...]:
    """Check the user's `inputs=` or `outputs=` list; `role` is "input" or "output"."""
    if isinstance(names, str | bytes | set | frozenset) or not isinstance(names, Iterable):
        raise InputError(f"{role}s must be a list of names, not a {type(names).__name__}")
    names = tuple(names)
    for name in names:
        if not isinstance(name, str) or not name:
            raise InputError(f"each {role}'s name must be a non-empty str, not {quoted(name)}")
    check_distinct(names, role)
    return tuple(map(str, names))


def pick_outputs(names: Sequence[str], choices: Iterable[str | int]) -> list[int]:
    """The positions of the chosen outputs. Digits that are no output's name are a position.

    >>> pick_outputs(["sum", "carry", "0"], ["carry", 0, "0", "1"])
    [1, 0, 2, 1]
    """
    position = {name: place for place, name in reversed(list(enumerate(names)))}
    picked = []
    for choice in choices:
        if isinstance(choice, str):
            is_number = re.fullmatch("[0-9]{1,9}", choice)
            place = position.get(choice, int(choice) if is_number else -1)
        elif hasattr(choice, "__index__") and not isinstance(choice, bool):
            place = index(choice)
            choice = str(place)
        else:
            raise InputError(f"an output is picked by name or by index, not by {quoted(choice)}")
        if not 0 <= place < len(names):
            raise InputError(
                f"there is no output {quoted(choice)}; pick from {listed(names)}, "
                f"or by index from 0 to {len(names) - 1}"
            )
        picked.append(place)
    if not picked:
        raise InputError("no output is picked; name at least one, or leave outputs out")
    return picked
