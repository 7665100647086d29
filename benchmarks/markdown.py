"""Markdown tables, as the benchmarks print them."""

from collections.abc import Iterable, Sequence

ABSENT = "-"
_LEAST_ROUNDED = 100


def cell(value: object) -> str:
    """A value as text: three figures or more for a number, and nothing that Markdown would read."""
    if value is None:
        return ABSENT
    if isinstance(value, float) and abs(value) < _LEAST_ROUNDED:
        return f"{round(value, 1):g}"
    if isinstance(value, int | float):
        return f"{value:,.0f}"
    return " ".join(str(value).split()).replace("|", "\\|").replace("<", "&lt;")


def cells(*values: object) -> str:
    """Several values for one cell."""
    return " / ".join(map(cell, values))


def row(values: Iterable[object]) -> str:
    return f"| {' | '.join(map(cell, values))} |"


def header(titles: Sequence[object], words: int = 1) -> str:
    """The first two lines of a table. Its first `words` columns are text, and the rest figures."""
    return f"{row(titles)}\n|{'---|' * words}{'--:|' * (len(titles) - words)}"


def table(titles: Sequence[object], rows: Iterable[Iterable[object]], words: int = 1) -> str:
    return "\n".join([header(titles, words), *map(row, rows)])
