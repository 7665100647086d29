"""Merges the paths that wait at one step."""

import heapq
from collections.abc import Callable, Hashable
from enum import Enum
from functools import cache
from itertools import count
from types import FunctionType, NoneType
from typing import Any, TypeAlias

from xmdd.frontend.programs.machine.frames import ExecutionPath
from xmdd.frontend.programs.tracing.contents import Contents
from xmdd.frontend.programs.tracing.memory import Version, routes
from xmdd.frontend.programs.tracing.signals import Unmergeable
from xmdd.frontend.programs.tracing.symbols import NULL, Cursor, Partial, Row, Text, is_integer
from xmdd.frontend.programs.tracing.trace import Trace

Join: TypeAlias = Callable[[ExecutionPath, ExecutionPath], ExecutionPath | None]
"""One path for two, or None if they cannot be merged."""

_FEW_PATHS, _TRIES_AMONG_MANY = 64, 2
"""Among few paths every pair is tried. Many will mostly stay apart, so only neighbours are."""
_STEPS_PER_JOIN = 150


def merged_paths(
    paths: list[ExecutionPath], trace: Trace, outer: Callable[[], list[Any]]
) -> list[ExecutionPath]:
    """Fewer paths for the same inputs. `outer` gives the values in the callers' frames."""
    for path in paths:
        path.forget_dead()
    joiner = _Joiner(trace, outer)
    # Paths in the same state need no choice between their values, so they are joined first.
    twins: dict[Hashable, list[ExecutionPath]] = {}
    for path in reversed(paths):
        group = twins.setdefault((*map(id, path.slots), *map(id, path.stack)), [])
        if group and (both := joiner.united(group[-1], path)):
            group[-1] = both
        else:
            group.append(path)
    paths = [path for group in twins.values() for path in group]
    if len(paths) <= 2:
        return merged_in_order(paths, joiner.merged)
    rows = [[*path.slots, *path.stack] for path in paths]
    is_open = [
        any(each is NULL or type(each) is Partial for each in column)
        for column in zip(*rows, strict=False)
    ]
    families: dict[Hashable, list[ExecutionPath]] = {}
    for path, row in zip(paths, rows, strict=True):
        key = tuple(
            _family(each) for each, skipped in zip(row, is_open, strict=False) if not skipped
        )
        families.setdefault(key, []).append(path)
    trace.charge(len(paths) * len(is_open))
    return [each for family in families.values() for each in merged_in_order(family, joiner.merged)]


def merged_in_order(paths: list[ExecutionPath], join: Join) -> list[ExecutionPath]:
    """Merge the paths that parted last first, so that the choices nest as the branches did."""
    if len(paths) <= 2:
        both = join(*paths) if paths[1:] else None
        return [both] if both else paths
    tries = len(paths) if len(paths) <= _FEW_PATHS else _TRIES_AMONG_MANY
    serials = count()
    groups = {path.version: [path] for path in paths}
    queue = [(-version.depth, next(serials), version) for version in groups]
    heapq.heapify(queue)
    while len(groups) > 1:
        version = heapq.heappop(queue)[-1]
        arrivals, parent = groups.pop(version), version.parent
        if parent not in groups:
            groups[parent] = arrivals
            heapq.heappush(queue, (-parent.depth, next(serials), parent))
            continue
        group, known = groups[parent], len(groups[parent])
        for rank, path in enumerate(arrivals):
            for place in range(known)[::-1][:tries] if rank < tries else ():
                if both := join(group[place], path):
                    group[place] = both
                    break
            else:
                group.append(path)
    return next(iter(groups.values()))


def _family(value: Any) -> object:
    """Something that two values share if they can be merged at all."""
    kind = type(value)
    if is_integer(value):
        return int
    if kind is Cursor:
        return id(value.items), value.position
    if kind is Row or kind is str or kind is bytes:
        return len(value.codes if kind is Row else value)
    if kind is float:
        return repr(value)
    return (
        id(value)
        if issubclass(kind, (Enum, type, FunctionType, NoneType, Text, BaseException))
        else kind
    )


class _Joiner:
    def __init__(self, trace: Trace, outer: Callable[[], list[Any]]) -> None:
        self._trace, self._memory, self._outer = trace, trace.memory, outer

    def united(self, a: ExecutionPath, b: ExecutionPath) -> ExecutionPath | None:
        """One path for two whose variables are the same, if their memories are too."""
        base, changed, is_fresh = self._changes(a, b)
        if not all(map(is_fresh, changed.values())):
            return None
        return a.copy(self._trace.conditions.either(a.guard, b.guard), Version(base))

    def merged(self, a: ExecutionPath, b: ExecutionPath) -> ExecutionPath | None:
        """One path for two, in which each value is chosen by the splits that parted them."""
        trace, memory = self._trace, self._memory
        base, changed, is_fresh = self._changes(a, b)
        trace.charge(_STEPS_PER_JOIN + len(a.slots))
        views: list[dict[int, Contents]] = [{}, {}]
        for view, path in zip(views, (a, b), strict=True):
            memory.move_to(path.version)
            view |= {key: memory.read(holder) for key, holder in changed.items()}
        truth = trace.conditions.selector(a.guard, b.guard)
        merger = trace.merger(truth, views=views, fresh=is_fresh)

        @cache
        def visible(path: ExecutionPath) -> dict[int, Any]:
            memory.move_to(path.version)
            return memory.visible([*path.slots, *path.stack, *self._outer()])

        writes = []
        try:
            stack = [merger.variable(*pair) for pair in zip(a.stack, b.stack, strict=True)]
            slots = [merger.variable(*pair) for pair in zip(a.slots, b.slots, strict=True)]
            for key, holder in changed.items():
                try:
                    if not is_fresh(holder):
                        writes.append(
                            (holder, merger.contents(holder, [each[key] for each in views]))
                        )
                except Unmergeable:
                    # An object that neither path can reach does not matter any more.
                    if key not in memory.births or key in visible(a) or key in visible(b):
                        raise
                    merger.forget_failures()
        except Unmergeable:
            return None
        version = Version(base)
        memory.move_to(version)
        for each in merger.made:
            memory.made(each)
        for holder, contents in writes:
            memory.write(holder, contents)
        return ExecutionPath(
            a.step, slots, stack, trace.conditions.either(a.guard, b.guard), version
        )

    def _changes(
        self, a: ExecutionPath, b: ExecutionPath
    ) -> tuple[Version, dict[int, Any], Callable[[Any], bool]]:
        """Where two paths parted, what they have written since, and a test for what they made."""
        first, base, second = routes(a.version, b.version)
        since, births = {*first, *second}, self._memory.births
        self._trace.charge(len(since))
        changed = {key: kept[0] for each in (*first, *second) for key, kept in each.saved.items()}
        return base, changed, lambda value: id(value) in births and births[id(value)][1] in since
