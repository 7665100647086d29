"""Fronts: the ways to do some work that no other way beats in both qubits and cost."""

from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter
from typing import Any, TypeVar

Priced = TypeVar("Priced", bound=tuple[int, int, *tuple[Any, ...]])
"""A tuple that starts with a number of qubits and a cost."""

_EVERY_BUDGET_UP_TO, _BUDGET_STEP = 16, 1.1
"""Past that many qubits a front keeps one point for each tenth more, so that it stays short."""


def undominated(points: Iterable[Priced]) -> list[Priced]:
    """Return the front of `points`: qubits rise along it, and the cost falls.

    It is thinned where points lie close, but keeps the one on the fewest qubits and the cheapest.
    Of equal points the first stays.
    """
    front: list[Priced] = []
    for point in sorted(points, key=itemgetter(0, 1)):
        if not front or point[1] < front[-1][1]:
            if len(front) > 1 and _EVERY_BUDGET_UP_TO < point[0] < front[-2][0] * _BUDGET_STEP:
                front.pop()
            front.append(point)
    return front


def matched(
    first: Sequence[Priced], second: Sequence[Priced]
) -> Iterator[tuple[int, Priced, Priced]]:
    """Yield each budget at which one of two fronts improves, with the cheapest point of either.

    The budgets fall, down to the least that fits a point of both fronts.
    """
    i, j = len(first) - 1, len(second) - 1
    while i >= 0 and j >= 0:
        one, other = first[i], second[j]
        if one[0] > other[0]:
            i -= 1
            yield one[0], one, other
        else:
            i -= one[0] == other[0]
            j -= 1
            yield other[0], one, other
