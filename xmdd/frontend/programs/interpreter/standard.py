"""The standard functions that would ask a symbol for a plain answer, and those that are pure."""

import ast
import functools
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number, bounds
from xmdd.frontend.programs.interpreter.operators import are_equal, compared
from xmdd.frontend.programs.interpreter.paths import Paths, Scope
from xmdd.frontend.programs.lookups import lookup
from xmdd.frontend.programs.merging import merged, truth_of
from xmdd.frontend.programs.symbols import Symbol, number_of, power_modulo, symbol
from xmdd.frontend.programs.trace import CURRENT, MOST_PATHS

COPYING = (list, dict, sorted)
"""They return a new list or dict."""
_PURE = (
    *(abs, all, any, bin, bool, bytes, divmod, enumerate, filter, frozenset, int, isinstance, len),
    *(lookup, map, max, min, pow, print, range, reversed, round, set, str, sum, tuple, zip),
    *(functools.reduce, functools.partial, *COPYING),
)
_PURE_MODULES = ("math", "itertools")
_PURE_OPERATORS = ("add", "sub", "mul", "and_", "or_", "xor", "eq", "ne", "lt", "le", "gt", "ge")
_READING_METHODS = ("count", "index", "get", "items", "keys", "values", "copy")


class Filtered:
    """An iterator whose items are each there only where a condition holds."""

    def __init__(self, pairs: Iterable[tuple[Number, Any]]) -> None:
        self.pairs = iter(pairs)

    def __iter__(self) -> "Filtered":
        return self

    def __next__(self) -> Any:
        return next(item for guard, item in self.pairs if CURRENT.get().decide(guard))


def guarded(items: Iterable[Any]) -> Iterator[tuple[Number, Any]]:
    """Each item, with the condition on which it is there."""
    return items.pairs if isinstance(items, Filtered) else ((1, item) for item in items)


def is_pure(function: Any) -> bool:
    """Whether a function that is not interpreted is known to change nothing."""
    owner, name = getattr(function, "__self__", None), getattr(function, "__name__", "")
    module = getattr(function, "__module__", None)
    return (
        any(function is each for each in _PURE)
        or module in _PURE_MODULES
        or (module == "_operator" and name in _PURE_OPERATORS)
        or type(owner) in (Symbol, int, bool, str, bytes, tuple, frozenset, range)
        or (type(owner) in (list, dict) and name in _READING_METHODS)
        or (isinstance(function, type) and issubclass(function, tuple | Exception))
    )


def counting_up(*ends: Any) -> Iterable[Any]:
    """`range`, for a loop to run over. Its end may be a symbol of a small range."""
    start, stop = (0, ends[0]) if len(ends) == 1 else ends[:2]
    if len(ends) < 3 and isinstance(stop, Symbol) and isinstance(start, int):
        turns = range(start, bounds(stop.number)[1])
        if turns.stop - start < MOST_PATHS:
            return Filtered((op.is_less(turn, stop.number), turn) for turn in turns)
    return range(*ends)


def count_distinct(items: Iterable[Any]) -> Any:
    """`len(set(items))`."""
    pairs = list(guarded(items))
    if all(guard == 1 and type(item) is int for guard, item in pairs):
        return len({item for _, item in pairs})
    firsts = []
    for place, (guard, item) in enumerate(pairs):
        repeats = (op.all_of([there, are_equal(item, other)]) for there, other in pairs[:place])
        firsts.append(op.all_of([guard, *map(op.is_false, repeats)]))
    return symbol(op.linear((1, first) for first in firsts))


def replacement(function: Any, paths: Paths, site: ast.AST) -> Callable[..., Any] | None:
    """What does the same on symbols."""
    owner = getattr(function, "__self__", None)
    if type(owner) in (list, tuple) and function.__name__ == "count":
        return lambda item: symbol(op.linear((1, are_equal(item, each)) for each in owner or ()))
    name = getattr(function, "__name__", None)
    if not any(function is each for each in _PURE) or not hasattr(_Builtins, f"{name}_"):
        return None
    method: Callable[..., Any] = getattr(_Builtins(paths, site), f"{name}_")
    return method


class _Builtins:
    def __init__(self, paths: Paths, site: ast.AST) -> None:
        self._paths, self._site = paths, site

    def all_(self, items: Iterable[Any]) -> Any:
        return self._search(items, False)

    def any_(self, items: Iterable[Any]) -> Any:
        return self._search(items, True)

    def sum_(self, items: Iterable[Any], start: Any = 0) -> Any:
        for guard, item in guarded(items):
            if number_of(item) is not None:
                start = start + merged(guard, item, 0)
            elif CURRENT.get().decide(guard):
                start = start + item
        return start

    def len_(self, items: Any) -> Any:
        if isinstance(items, Filtered):
            return symbol(op.linear((1, guard) for guard, _ in items.pairs))
        return len(items)

    def min_(self, *items: Any, **options: Any) -> Any:
        return self._extreme(min, ast.Lt(), items, **options)

    def max_(self, *items: Any, **options: Any) -> Any:
        return self._extreme(max, ast.Gt(), items, **options)

    def sorted_(self, items: Iterable[Any], **options: Any) -> Any:
        row = list(items)
        if options or Symbol not in map(type, row) or None in map(number_of, row):
            return sorted(row, **options)
        for end in range(1, len(row)):
            for at in range(end, 0, -1):
                a, b = row[at - 1 : at + 1]
                row[at - 1 : at + 1] = merged(truth_of(b < a), (b, a), (a, b))
        return row

    def bool_(self, value: Any = False) -> Any:
        return symbol(truth_of(value), True)

    def int_(self, *values: Any, **options: Any) -> Any:
        return +values[0] if [*map(type, values)] == [Symbol] else int(*values, **options)

    def pow_(self, base: Any, exp: Any, mod: Any = None) -> Any:
        if mod is None or Symbol not in map(type, (base, exp, mod)):
            return pow(base, exp, mod)
        return power_modulo(base, exp, mod)

    def isinstance_(self, value: Any, kinds: Any) -> bool:
        if isinstance(value, Symbol):
            value = False if value.is_bool else 0
        return isinstance(value, kinds)

    def _search(self, items: Iterable[Any], wanted: bool) -> Any:
        def body(scope: Scope) -> bool:
            for guard, item in guarded(items):
                truth = truth_of(item) if wanted else op.is_false(truth_of(item))
                self._paths.leave_if(op.all_of([guard, truth]), self._site, scope, wanted)
            return not wanted

        return self._paths.block(body)

    def _extreme(
        self, plain: Any, beats: ast.cmpop, given: tuple[Any, ...], key: Any = None, **options: Any
    ) -> Any:
        items = list(given[0] if len(given) == 1 else given)
        if not items:
            return plain(items, **options)
        best, *others = [(item if key is None else key(item), item) for item in items]
        for other in others:
            is_better = truth_of(compared(beats, other[0], best[0]))
            sides = (functools.partial(tuple, side) for side in (other, best))
            best = self._paths.branch(is_better, self._site, *sides)
        return best[1]
