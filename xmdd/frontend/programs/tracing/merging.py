"""One value that stands for several alternatives: the two sides of a branch, or a table's rows."""

import array
import sys
from collections import deque
from collections.abc import Callable, Collection, Hashable, Sequence
from enum import Enum
from types import CellType, MethodType, SimpleNamespace
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import choose
from xmdd.frontend.arithmetic.values import Number, Value
from xmdd.frontend.programs.tracing.aliases import Aliases, Select
from xmdd.frontend.programs.tracing.cells import located
from xmdd.frontend.programs.tracing.contents import (
    Contents,
    Extras,
    are_identical,
    instance_dict,
    is_array,
    is_plain_class,
    write,
)
from xmdd.frontend.programs.tracing.memory import Memory
from xmdd.frontend.programs.tracing.signals import Finished, Unmergeable
from xmdd.frontend.programs.tracing.symbols import (
    NULL,
    Cursor,
    Generator,
    Partial,
    Proxy,
    Row,
    is_integer,
    kinds_of,
    number_of,
    row,
    symbol,
)

RAGGED = "lists of different lengths"
"""A kind for `KeepApart`. The other kinds are types."""

_MAKERS: dict[type, Callable[[Any], Any]] = {
    list: lambda like: [],
    dict: lambda like: {},
    set: lambda like: set(),
    bytearray: lambda like: bytearray(),
    deque: lambda like: deque(maxlen=like.maxlen),
    array.array: lambda like: array.array(like.typecode),
    SimpleNamespace: lambda like: SimpleNamespace(),
}
MERGED_TYPES = ("int", "bool", "bytes", "str", "tuple", *(kind.__name__ for kind in _MAKERS))
"""The built-in types whose values are merged. So are NumPy's integers, and plain instances."""


class ValueMerger:
    """Merges values for one choice among alternatives.

    Args:
        select: Picks among numbers.
        truth: For the two sides of a branch, the condition of the first.
        views: For each alternative, the contents of the objects that it sees differently.
        fresh: The ids of the objects that only one alternative has.
    """

    def __init__(
        self,
        memory: Memory,
        aliases: Aliases,
        apart: Collection[Hashable],
        select: Select,
        truth: Number | None = None,
        views: Sequence[dict[int, Contents]] = (),
        fresh: Callable[[Any], bool] = lambda value: False,
    ) -> None:
        self._memory, self._aliases, self._apart = memory, aliases, apart
        self._select, self._truth, self._views, self._is_fresh = select, truth, views, fresh
        self._stand_ins: dict[tuple[int, ...], Any] = {}
        self.made: list[Any] = []
        """The objects that the merged values hold and the alternatives did not."""

    def value(self, options: Sequence[Any]) -> Any:
        """The one value for these. It raises `Unmergeable` if there is none."""
        first = options[0]
        if all(each is first for each in options):
            return first
        if all(map(is_integer, options)):
            return self._integer(options)
        kinds = {each.kind if type(each) is Row else type(each) for each in options}
        kind = kinds.pop()
        if kinds or kind in self._apart:
            raise Unmergeable
        if kind is bytes or kind is str:
            return self._row(kind, options)
        if kind in (float, range) and len(set(map(repr, options))) == 1:
            return first
        if kind is MethodType and all(each.__func__ is first.__func__ for each in options):
            return MethodType(first.__func__, self.value([each.__self__ for each in options]))
        if kind is Cursor:
            if len({(each.advance, id(each.items), each.position) for each in options}) > 1:
                raise Unmergeable
            return first
        if issubclass(kind, tuple):
            return self._tuple(kind, options)
        key = tuple(map(id, options))
        return self._stand_ins[key] if key in self._stand_ins else self._stand_in(options, key)

    def variable(self, a: Any, b: Any) -> Any:
        """As `value`, for a variable that a side of a branch may have left unbound."""
        if a is b:
            return a
        if not any(each is NULL or type(each) is Partial for each in (a, b)):
            return self.value((a, b))
        bound = [
            each.is_bound if type(each) is Partial else int(each is not NULL) for each in (a, b)
        ]
        values = [
            each.value if type(each) is Partial else each for each in (a, b) if each is not NULL
        ]
        value = self.value(values) if len(values) == 2 else self._carried(values[0])
        return Partial(self._select(bound), value)

    def contents(self, holder: Any, options: Sequence[Contents]) -> Contents:
        """The merged contents of objects of the kind of `holder`."""
        layout, kind = options[0].layout, type(holder)
        if not all(are_identical(each.layout, layout) for each in options[1:]):
            raise Unmergeable
        length = min(len(each.items) for each in options)
        is_even = all(len(each.items) == length and not each.extras for each in options)
        if not is_even and (
            kind not in (list, set) or self._truth is None or RAGGED in self._apart
        ):
            raise Unmergeable
        columns = zip(*(each.items for each in options), strict=False)
        if kind is CellType or kind is Generator:
            return Contents(layout, tuple(self.variable(*column) for column in columns))
        items = tuple(map(self.value, columns))
        if is_even:
            return Contents(layout, items)
        first, second = (
            (*((1, item) for item in each.items[length:]), *each.extras) for each in options
        )
        return Contents(layout, items, self._extras(first, second))

    def forget_failures(self) -> None:
        """Drop the stand-ins that an `Unmergeable` left half made, and any that may hold them."""
        self._stand_ins.clear()

    def _integer(self, options: Sequence[Any]) -> Any:
        numbers: list[Any] = [number_of(each) for each in options]
        cases = [kinds_of(each) for each in options]
        kinds = dict.fromkeys(kind for case in cases for kind in case)
        if len(kinds) == 1:
            return symbol(self._select(numbers), next(iter(kinds)))
        conditions = {kind: self._select([case.get(kind, 0) for case in cases]) for kind in kinds}
        return symbol(self._select(numbers), conditions)

    def _row(self, kind: type, options: Sequence[Any]) -> Any:
        rows: list[Sequence[Number]] = [
            each.codes if type(each) is Row else each if kind is bytes else tuple(map(ord, each))
            for each in options
        ]
        if len(set(map(len, rows))) > 1:
            raise Unmergeable
        return self._copy(row(kind, map(self._select, zip(*rows, strict=True))), options)

    def _tuple(self, kind: type, options: Sequence[Any]) -> Any:
        rows = [tuple(tuple.__iter__(each)) for each in options]
        is_bare = kind in (tuple, Finished) or (hasattr(kind, "_make") and not kind.__dictoffset__)
        if not is_bare or len(set(map(len, rows))) > 1:
            raise Unmergeable
        items = map(self.value, zip(*rows, strict=True))
        return self._copy(tuple.__new__(kind, items), options)

    def _copy(self, value: Any, options: Sequence[Any]) -> Any:
        """A merged value that cannot change. Only `is` could tell it from its sources."""
        if type(value) is Row or (isinstance(value, tuple) and len(options[0]) > 0):
            self._aliases.tie(value, options, self._select)
        return value

    def _stand_in(self, options: Sequence[Any], key: tuple[int, ...]) -> Any:
        first, kind = options[0], type(options[0])
        if is_array(first):
            return self._array(options, key)
        if kind in _MAKERS:
            if len({getattr(each, "maxlen", getattr(each, "typecode", 0)) for each in options}) > 1:
                raise Unmergeable
            stand_in = _MAKERS[kind](first)
        elif is_plain_class(kind) and not issubclass(kind, Enum | Proxy):
            stand_in = object.__new__(kind)
        else:
            raise Unmergeable
        if object in self._apart and instance_dict(stand_in) is not None:
            raise Unmergeable
        self._stand_ins[key] = stand_in
        if kind is not SimpleNamespace:
            seen = [self._seen(side, each) for side, each in enumerate(options)]
            write(stand_in, self.contents(first, seen), self._memory.hidden)
        if (fields := instance_dict(stand_in)) is not None:
            self._fill(fields, [instance_dict(each) for each in options])
        return self._adopted(stand_in, options)

    def _fill(self, fields: dict[str, Any], options: Sequence[Any]) -> None:
        """Make an instance's own `__dict__` the stand-in for those of the alternatives."""
        self._stand_ins[tuple(map(id, options))] = fields
        seen = [self._seen(side, each) for side, each in enumerate(options)]
        write(fields, self.contents(fields, seen), self._memory.hidden)
        self._adopted(fields, options)

    def _array(self, options: Sequence[Any], key: tuple[int, ...]) -> Any:
        owners, rows = [], []
        seen: dict[tuple[int, int], Contents] = {}
        for side, each in enumerate(options):
            place = located(each)
            if place is None or (each.shape, each.dtype) != (options[0].shape, options[0].dtype):
                raise Unmergeable
            owner, places = place
            # The rows of a table share their owner, which is read once.
            view = (side if self._views else 0, id(owner))
            cells = seen[view] = seen.get(view) or self._seen(side, owner)
            owners.append(owner)
            rows.append([cells.items[at] for at in places.ravel().tolist()])
        stand_in = sys.modules["numpy"].zeros(options[0].shape, options[0].dtype)
        items = tuple(map(self.value, zip(*rows, strict=True)))
        write(stand_in, Contents((), items), self._memory.hidden)
        self._stand_ins[key] = stand_in
        return self._adopted(stand_in, owners)

    def _adopted(self, stand_in: Any, sources: Sequence[Any]) -> Any:
        self._aliases.tie(stand_in, sources, self._select)
        self.made.append(stand_in)
        return stand_in

    def _seen(self, side: int, holder: Any) -> Contents:
        view = self._views[side].get(id(holder)) if self._views else None
        return view or self._memory.read(holder)

    def _extras(self, a: Extras, b: Extras) -> Extras:
        """The last items of two lists. Those that both took over from before stay as they are."""
        shared = 0
        for (x, item), (y, other) in zip(a, b, strict=False):
            if x != y or item is not other:
                break
            shared += 1
        truth = self._truth
        assert truth is not None
        if len(a) == len(b):
            pairs = zip(a[shared:], b[shared:], strict=True)
            rest = [(choose(truth, x[0], y[0]), self.value((x[1], y[1]))) for x, y in pairs]
        else:
            sides = ((truth, a), (op.is_false(truth), b))
            rest = [
                (op.all_of([side, there]), self._carried(item))
                for side, extras in sides
                for there, item in extras[shared:]
            ]
        return (*a[:shared], *(each for each in rest if isinstance(each[0], Value) or each[0]))

    def _carried(self, value: Any) -> Any:
        """A value that one side hands on as it is. It must hold nothing that only that side has."""
        if any(map(self._is_fresh, self._memory.reachable([value]).values())):
            raise Unmergeable
        return value
