"""A heuristic search for a better order of a finished BDD, within an allowance of work."""

from collections.abc import Callable

from xmdd.bdd.workspace import Workspace
from xmdd.support import progress

_PATIENCE = 10
"""Disturbances in a row that may fail before the search ends."""
_WORTHWHILE = 0.005
"""The share of the nodes that a step must save to count as progress."""
_LIFTS, _WINDOW = 3, 8
"""The variables that a disturbance moves: more than one sifting undoes, too few to blow up."""


class OrderSearch:
    """Reorders workspaces within one `allowance` of work. Progress is reported as `task`."""

    def __init__(self, allowance: int, task: str) -> None:
        self._allowance = self._left = allowance
        self._task = task

    def sift(self, space: Workspace) -> None:
        """Sift `space` again and again, until a pass saves next to nothing or the work is spent."""
        size = space.count()
        while self._left > 0 and size > len(space.order()) + 1:
            before, size = size, self._sift_once(space)
            if size >= before * (1 - _WORTHWHILE):
                break

    def shake(self, space: Workspace) -> None:
        """Leave sifting's local minimum: disturb the order, sift, and keep what is smaller."""
        from random import Random

        best, size = space.order(), space.count()
        # `random()` is the one method whose sequence Python promises to keep.
        draw = Random(0).random
        failures = trials = 0
        while failures < min(_PATIENCE, len(best) - 2) and size > len(best) + 1:
            if space.sifting_work() > self._left // 4 + self._allowance // 16 or self._left <= 0:
                break
            disturb = _with_window_reversed if trials % 2 else _with_lifts
            space.reorder(disturb(best, draw))
            found = self._sift_once(space)
            trials += 1
            failures = 0 if found < size * (1 - _WORTHWHILE) else failures + 1
            if found < size:
                best, size = space.order(), found
            else:
                space.reorder(best)

    def _sift_once(self, space: Workspace) -> int:
        progress.report(self._task, self._allowance - self._left, self._allowance)
        work = space.work
        size = space.sift(self._left)
        self._left -= space.work - work
        return size


def _with_lifts(order: list[int], draw: Callable[[], float]) -> list[int]:
    """Move a few variables up. Unlike a move down, each can at most about double the nodes."""
    order = order.copy()
    for _ in range(_LIFTS):
        level = int(draw() * len(order))
        order.insert(int(draw() * (level + 1)), order.pop(level))
    return order


def _with_window_reversed(order: list[int], draw: Callable[[], float]) -> list[int]:
    size = min(_WINDOW, len(order) - 1)
    start = int(draw() * (len(order) - size + 1))
    return [*order[:start], *reversed(order[start : start + size]), *order[start + size :]]
