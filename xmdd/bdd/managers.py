"""The bridge between `Bdd` and the managers of `dd`, which is imported only when it is needed."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from xmdd.bdd.nodes import FALSE, TRUE, Bdd, BddBuilder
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
    builder = BddBuilder(order)
    make = builder.node
    edges = {int(manager.false): FALSE, int(manager.true): TRUE}
    known = edges.get
    for root in functions:
        if int(root) in edges:
            continue
        stack = [(root, root.low, root.high)]
        while stack:
            function, low, high = stack[-1]
            low_edge = known(int(low))
            if low_edge is None:
                stack.append((low, low.low, low.high))
                continue
            high_edge = known(int(high))
            if high_edge is None:
                stack.append((high, high.low, high.high))
                continue
            stack.pop()
            # `low` and `high` are those of the regular node, whatever `negated` says.
            edge = make(level_of[function.level], low_edge, high_edge)
            edges[int(function)] = edge ^ function.negated
    return builder.snapshot(edges[int(root)] for root in functions)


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
