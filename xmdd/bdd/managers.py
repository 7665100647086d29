"""The bridge between `Bdd` and the managers of `dd`, which is imported only when it is needed."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from xmdd.bdd.nodes import FALSE, TRUE, Bdd
from xmdd.errors import LimitError

Manager: TypeAlias = Any
"""A `dd.cudd.BDD` or a `dd.autoref.BDD`."""
Function: TypeAlias = Any
"""A node of such a manager."""

_FRAMES_PER_LEVEL = 4
_STACK_PER_LEVEL, _LEVELS_ON_ANY_STACK = 400, 40_000
# CUDD grows past both as it needs to. With its defaults, a new manager takes ten times as long.
_CUDD_MEMORY, _CUDD_FIRST_CACHE = 1 << 28, 1 << 12


def new_manager() -> Manager:
    """An empty manager with dynamic reordering off: CUDD's wherever it imports."""
    try:
        from dd import cudd
    except ImportError:
        from dd import autoref

        manager = autoref.BDD()
    else:
        manager = cudd.BDD(_CUDD_MEMORY, _CUDD_FIRST_CACHE)
    manager.configure(reordering=False)
    return manager


def is_function(value: object) -> bool:
    """Whether `value` is a BDD function of `dd`."""
    return type(value).__name__ == "Function" and type(value).__module__ in (
        "dd.cudd",
        "dd.autoref",
    )


def is_manager(value: object) -> bool:
    """Whether `value` is a BDD manager of `dd`."""
    return any(
        kind.__name__ == "BDD" and kind.__module__ in ("dd.cudd", "dd.autoref")
        for kind in type(value).__mro__
    )


@contextmanager
def deep_operations(levels: int) -> Iterator[None]:
    """Let `dd`, whose operations recurse once per level, work on this many levels."""
    if levels > _LEVELS_ON_ANY_STACK and sys.platform == "linux":
        _grow_stack(levels)
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + _FRAMES_PER_LEVEL * levels)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


def _grow_stack(levels: int) -> None:
    """Make room for CUDD, which recurses in C and would crash the process without it."""
    import resource
    import threading

    needed = _STACK_PER_LEVEL * levels
    soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or 0 <= hard < needed:
        raise LimitError(
            f"a BDD of {levels:,} levels needs a stack of {needed >> 20} MB; "
            "run this in the main thread, and allow that much with ulimit -s"
        )
    if 0 <= soft < needed:
        resource.setrlimit(resource.RLIMIT_STACK, (needed, hard))


def copy_from_manager(
    functions: Sequence[Function], order: Sequence[int], level_of: Mapping[int, int]
) -> Bdd:
    """Copy functions out of their manager by a pure walk, which cannot set off a reordering.

    `level_of` maps the manager's levels to positions in `order`, keeping their sequence.
    A `KeyError` gives the manager's level that it lacks.
    """
    manager = functions[0].bdd
    levels, lows, highs = [len(order)], [FALSE], [FALSE]
    edges = {int(manager.false): FALSE, int(manager.true): TRUE}
    known = edges.get
    # A complement is the lowest bit of a node's number in CUDD, and its sign in dd.autoref.
    toggle, sign = (0, -1) if int(manager.false) == -int(manager.true) else (1, 1)
    for root in functions:
        if int(root) in edges:
            continue
        # The node in hand stays in local variables, since this loop is most of `from_bdd`.
        function, number, low_edge = root, int(root), None
        above: list[tuple[Function, int, int | None]] = [(None, 0, None)]
        while above:
            child = function.low if low_edge is None else function.high
            edge = known(child_number := int(child))
            if edge is None:
                above.append((function, number, low_edge))
                function, number, low_edge = child, child_number, None
                continue
            while low_edge is not None:
                # `low` and `high` are those of the regular node, whatever `negated` says.
                complement = low_edge & 1
                lows.append(low_edge ^ complement)
                highs.append(edge ^ complement)
                edge = edges[number] = 2 * len(levels) + (complement ^ function.negated)
                edges[sign * number ^ toggle] = edge ^ 1
                levels.append(level_of[function.level])
                function, number, low_edge = above.pop()
            low_edge = edge
    roots = tuple(edges[int(root)] for root in functions)
    return Bdd(tuple(order), tuple(levels), tuple(lows), tuple(highs), roots)


def copy_to_manager(bdd: Bdd, manager: Manager, names: Sequence[str]) -> list[Function]:
    """Build the roots in `manager`, where input i is the declared variable `names[i]`."""
    variables = {level: manager.var(names[bdd.order[level]]) for level in set(bdd.levels[1:])}
    functions = [manager.false]

    def follow(edge: int) -> Function:
        return ~functions[edge >> 1] if edge & 1 else functions[edge >> 1]

    with deep_operations(len(names)):
        for level, low, high in zip(bdd.levels[1:], bdd.lows[1:], bdd.highs[1:], strict=True):
            functions.append(manager.ite(variables[level], follow(high), follow(low)))
    return [follow(root) for root in bdd.roots]
