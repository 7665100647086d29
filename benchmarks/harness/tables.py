"""What a benchmark reports: Markdown tables, and lines of text between them."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness.timing import machine

ABSENT = "-"
_LEAST_ROUNDED = 100
_MISSED = " **MISSED**"


class Table(NamedTuple):
    """Its first `words` columns are text, and the rest figures. The rows may still be computing."""

    title: str
    columns: Sequence[object]
    rows: Iterable[Iterable[object]]
    words: int = 1

    def lines(self) -> Iterator[str]:
        yield f"## {self.title}\n"
        yield row(self.columns)
        yield f"|{'---|' * self.words}{'--:|' * (len(self.columns) - self.words)}"
        yield from map(row, self.rows)


Report = Iterator[Table | str]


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


def change(before: object, after: object) -> str:
    """Two values for one cell, with an arrow between them."""
    return f"{cell(before)} → {cell(after)}"


def judged(value: object, is_met: bool) -> str:
    """The cell of a value that has a floor. Unless `is_met`, it is marked and the run fails."""
    return cell(value) + _MISSED * (not is_met)


def write_report(report: Report, path: Path) -> int:
    """Print each line of `report` as it comes, and return the number of floors missed.

    A report with a table is a measurement: it ends with the machine, and is kept in `path` too.
    """
    lines: list[str] = []
    has_table = False
    for part in report:
        has_table |= isinstance(part, Table)
        for line in part.lines() if isinstance(part, Table) else [part]:
            lines.append("\n" * (bool(lines) and _starts_block(lines[-1], line)) + line)
            print(lines[-1], flush=True)
    if has_table:
        lines.append(f"\n{machine()}")
        print(lines[-1])
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return sum(line.count(_MISSED) for line in lines)


def _starts_block(previous: str, line: str) -> bool:
    return line.startswith("## ") or (previous.startswith("|") and not line.startswith("|"))
