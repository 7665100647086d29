"""The built-in functions and methods that iterate, compare or call back."""

import operator
from collections.abc import Iterable, Iterator
from typing import Any

from xmdd.frontend.programs.tracing.intrinsics import MISSING, is_plain, is_same_object


def all_(items: Iterable[Any], /) -> bool:
    for item in items:  # noqa: SIM110 - this is `all`.
        if not item:
            return False
    return True


def any_(items: Iterable[Any], /) -> bool:
    for item in items:  # noqa: SIM110 - this is `any`.
        if item:
            return True
    return False


def sum_(items: Iterable[Any], /, start: Any = 0) -> Any:
    if isinstance(start, (str, bytes, bytearray)):
        raise TypeError("sum() can't sum strings or bytes")
    for item in items:
        start = start + item
    return start


def product(items: Iterable[Any], /, *, start: Any = 1) -> Any:
    for item in items:
        start = start * item
    return start


def reduce(function: Any, items: Iterable[Any], /, initial: Any = MISSING) -> Any:
    for item in items:
        initial = item if initial is MISSING else function(initial, item)
    if initial is MISSING:
        raise TypeError("reduce() of empty iterable with no initial value")
    return initial


def extreme(beats: Any, /, *given: Any, key: Any = None, default: Any = MISSING) -> Any:
    """`min` or `max`. Of equal items the first is taken."""
    if not given or (len(given) > 1 and default is not MISSING):
        raise TypeError("expected one iterable, or several arguments and no default")
    best = rank = MISSING
    for item in given[0] if len(given) == 1 else given:
        own = item if key is None else key(item)
        if best is MISSING or beats(own, rank):
            best, rank = item, own
    if best is MISSING and default is MISSING:
        raise ValueError("iterable argument is empty")
    return default if best is MISSING else best


def sorted_(items: Iterable[Any], /, *, key: Any = None, reverse: Any = False) -> list[Any]:
    """A network that swaps neighbours, and so keeps equal items in their order."""
    row = list(items)
    ranks = row if key is None else [key(item) for item in row]
    for end in range(1, len(row)):
        for at in range(end, 0, -1):
            low, high = ranks[at - 1], ranks[at]
            is_out_of_order = bool(low < high if reverse else high < low)
            if is_plain(is_out_of_order) and not is_out_of_order:
                break
            if is_out_of_order:
                row[at - 1], row[at] = row[at], row[at - 1]
                ranks[at - 1], ranks[at] = high, low
    return row


def sort(row: list[Any], /, *, key: Any = None, reverse: Any = False) -> None:
    list.__setitem__(row, slice(None), sorted(list.copy(row), key=key, reverse=reverse))


def next_(iterator: Any, default: Any = MISSING, /) -> Any:
    """`next`, for any iterator but a generator whose return value may be asked for."""
    for item in iterator:
        return item
    if default is MISSING:
        raise StopIteration
    return default


def each(items: Iterable[Any]) -> Iterator[Any]:
    for item in items:  # noqa: UP028 - `yield from` would ask for this very iterator.
        yield item


def until(function: Any, sentinel: Any) -> Iterator[Any]:
    """`iter` of two arguments."""
    while not (is_same_object(item := function(), sentinel) or sentinel == item):
        yield item


def counted(start: Any, stop: Any, step: int) -> Iterator[Any]:
    """The items of a `range`."""
    while start < stop if step > 0 else start > stop:
        yield start
        start += step


def counted_back(start: Any, step: int, items: Any) -> Iterator[Any]:
    """The items of a `range`, from its last."""
    return counted(start + (len(items) - 1) * step, start - step, -step)


def backwards(sequence: Any, length: int) -> Iterator[Any]:
    for place in range(length - 1, -1, -1):
        if place >= len(sequence):
            return
        yield sequence[place]


def reversed_(sequence: Any, /) -> Iterator[Any]:
    return backwards(sequence, len(sequence))


def enumerate_(iterable: Iterable[Any], start: Any = 0) -> Iterator[Any]:
    place = operator.index(start) - 1
    return ((place := place + 1, item) for item in iterable)


def filter_(test: Any, items: Iterable[Any], /) -> Iterator[Any]:
    return (item for item in items if (item if test is None else test(item)))


def map_(function: Any, items: Any, /, *others: Any, strict: bool = False) -> Iterator[Any]:
    if others:
        return (function(*row) for row in zip(items, *others, strict=strict))
    return (function(item) for item in items)


def zip_(*iterables: Any, strict: bool = False) -> Iterator[Any]:
    iterators = [iter(iterable) for iterable in iterables]
    return _zipped(iterators[0], iterators[1:], strict) if iterators else iter(())


def _zipped(first: Iterator[Any], others: list[Iterator[Any]], strict: bool) -> Iterator[Any]:
    for item in first:
        row = (item,)
        for other in others:
            for part in other:
                row += (part,)  # type: ignore[assignment]
                break
            else:
                if strict:
                    raise ValueError("zip() argument is shorter than the first")
                return
        yield row
    for other in others if strict else ():
        for _ in other:
            raise ValueError("zip() argument is longer than the first")


def are_equal(a: Any, b: Any) -> bool:
    """`a == b`, for two rows of any objects."""
    if len(a) != len(b):
        return False
    for place in range(len(a)):
        if not (is_same_object(a[place], b[place]) or a[place] == b[place]):
            return False
    return True


def ordered(test: Any, a: Any, b: Any) -> Any:
    """`a < b` or its like, for two rows: the first items that differ decide."""
    for place in range(min(len(a), len(b))):
        if not (is_same_object(a[place], b[place]) or a[place] == b[place]):
            return test(a[place], b[place])
    return test(len(a), len(b))


def count(items: Iterable[Any], item: Any) -> int:
    total = 0
    for other in items:
        total += bool(is_same_object(other, item) or other == item)
    return total


def index(items: Any, item: Any, start: int = 0, stop: Any = None, /) -> int:
    for place in range(len(items))[start:stop]:
        if is_same_object(items[place], item) or items[place] == item:
            return place
    raise ValueError("the item is not in the sequence")


def remove(items: Any, item: Any, /) -> None:
    del items[index(items, item)]


def updated(mapping: Any, store: Any, source: Any = (), /, **keywords: Any) -> None:
    """`dict.update`, in which `store` sets an item."""
    if hasattr(source, "keys"):
        for key in source.keys():  # noqa: SIM118 - a mapping need not be iterable.
            store(mapping, key, source[key])
    else:
        for key, value in source:
            store(mapping, key, value)
    for key, value in keywords.items():
        store(mapping, key, value)


def filled(container: Any, fill: Any, /, *arguments: Any, **keywords: Any) -> Any:
    """A new container, after `fill` has put its items in."""
    fill(container, *arguments, **keywords)
    return container


def from_keys(keys: Iterable[Any], value: Any = None, /) -> dict[Any, Any]:
    return {key: value for key in keys}  # noqa: C420 - this is `dict.fromkeys`.


def default_of(mapping: Any, key: Any) -> Any:
    """`defaultdict.__missing__`."""
    if mapping.default_factory is None:
        raise KeyError(key)
    mapping[key] = value = mapping.default_factory()
    return value


def got_items(keys: tuple[Any, ...], value: Any, /) -> Any:
    """What an `operator.itemgetter` returns."""
    return value[keys[0]] if len(keys) == 1 else tuple([value[key] for key in keys])


def got_attributes(paths: tuple[str, ...], value: Any, /) -> Any:
    """What an `operator.attrgetter` returns."""
    found = [reduce(getattr, path.split("."), value) for path in paths]
    return found[0] if len(paths) == 1 else tuple(found)


def count_into(counts: Any, items: Iterable[Any]) -> None:
    """What fills a `collections.Counter`."""
    for item in items:
        counts[item] = counts.get(item, 0) + 1


def fields_joined(join: Any, fields: tuple[tuple[Any, Any, str], ...]) -> Any:
    """A template's text. Each field is a value, its conversion if any, and its specification."""
    texts = []
    for value, convert, specification in fields:
        texts.append(format(value if convert is None else convert(value), specification))
    return join(*texts)


def fed(add: Any, container: Any, items: Iterable[Any], /) -> None:
    """`extend` and its like. The items may be made from those that were added before them."""
    for item in list(items) if items is container else items:
        add(container, item)


def fed_in_place(add: Any, container: Any, items: Iterable[Any], /) -> Any:
    """The same, as `+=`."""
    fed(add, container, items)
    return container


def has_each(answer: bool, members: Any, items: Iterable[Any], /) -> bool:
    """Whether a set gives this answer to `in` for each item. It stops at the first that differs."""
    return all(set.__contains__(members, item) == answer for item in items)


def chained(result: Any, *links: Any) -> Any:
    """The value of a chain from left to right, whose links are an operator and an operand each."""
    for place in range(0, len(links), 2):
        result = links[place](result, links[place + 1])
    return result
