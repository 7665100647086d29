"""Means of results, and how two tools' results compare function by function."""

from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import fmean

from benchmarks.harness.runs import Figures

LOWER, SAME, HIGHER, NONE = "lower", "same", "higher", "no circuit"


def mean(results: Iterable[object], count: str) -> float | None:
    """Over the results that have this count."""
    values = [getattr(result, count) for result in results]
    present = [value for value in values if value is not None]
    return fmean(present) if present else None


def most_ancillas(results: Iterable[Figures]) -> int | None:
    return max((each.ancillas for each in results if each.ancillas is not None), default=None)


def verdict(ours: Figures, theirs: Figures, count: str) -> str | None:
    """How our count stands to theirs, or None if they have no such count."""
    mine, other = getattr(ours, count), getattr(theirs, count)
    if other is None:
        return None
    if mine is None:
        return NONE
    return LOWER if mine < other else SAME if mine == other else HIGHER


def verdicts(ours: Sequence[Figures], theirs: Sequence[Figures], count: str) -> Counter[str]:
    """Over the functions that both ran on, which are the first of the longer list."""
    found = (verdict(mine, other, count) for mine, other in zip(ours, theirs, strict=False))
    return Counter(filter(None, found))


def shares(ours: Sequence[Figures], theirs: Sequence[Figures], count: str) -> list[float]:
    """The percentages of lower, same and higher. Having no circuit counts as higher."""
    tally = verdicts(ours, theirs, count)
    parts = tally[LOWER], tally[SAME], tally[HIGHER] + tally[NONE]
    return [100 * part / tally.total() for part in parts] if tally else []


def savings(ours: Sequence[Figures], theirs: Sequence[Figures], count: str) -> list[int]:
    """Their count less ours, wherever both have one."""
    pairs = ((getattr(a, count), getattr(b, count)) for a, b in zip(ours, theirs, strict=True))
    return [other - mine for mine, other in pairs if None not in (mine, other)]
