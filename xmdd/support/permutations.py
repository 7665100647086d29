"""Every order of some items, by swaps of neighbours (the Steinhaus-Johnson-Trotter algorithm)."""

from collections.abc import Iterator


def plain_changes(width: int) -> Iterator[int]:
    """Yield positions such that swapping each with the next visits every order of `width` items.

    >>> list(plain_changes(3))
    [1, 0, 1, 0, 1]
    """
    if width < 2:
        return
    sweep = range(width - 1)[::-1]
    yield from sweep
    for position in plain_changes(width - 1):
        yield position + (sweep.step < 0)
        sweep = sweep[::-1]
        yield from sweep
