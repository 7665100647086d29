"""Finds the table in a CSV file: its separator, its header, and the titles and notes around it."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice, zip_longest
from sys import intern
from typing import NamedTuple

from xmdd.formats.sheets.cells import Column, Sheet, is_value
from xmdd.formats.source import Source
from xmdd.model.names import counted

_SEPARATORS = "\t;,| "
_SAMPLE = 60
"""Lines enough to reach past any titles, and show the separator."""
_is_rule = re.compile(r"(?=.*(---|===))[-=+:|\s]*").fullmatch
"""A line under a header, as Markdown and plain text have."""


class _SheetRow(NamedTuple):
    line: int
    cells: list[str]


def read_sheet(source: Source) -> Sheet:
    """The columns that hold anything, named by the header if there is one."""
    source.count_first("signals", "line", b"\n")
    sample = list(islice(source.lines(padding=" "), _SAMPLE))
    separator = max(_SEPARATORS, key=lambda each: _fit(_rows(source, sample, each)))
    above, body = _titles_and_body(source, _rows(source, source.lines(padding=" "), separator))
    if len(body) == 1 and not above:
        body = [_SheetRow(body[0].line, [cell]) for cell in body[0].cells if cell]
        if len(body) == 1:
            raise source.error(
                None,
                "the file holds one number; if it is a truth table in "
                'hexadecimal, pass --format truth, or format="truth"',
            )
    longest = max(body, key=lambda row: len(row.cells))
    source.check(longest.line, "tokens", len(body) * len(longest.cells), "cell")
    source.check(longest.line, "outputs", len(longest.cells) - source.limits.variables, "output")
    grid = list(zip_longest(*(row.cells for row in body), fillvalue=""))
    names = _header(source, above, [any(cells) for cells in grid])
    lines = [row.line for row in body]
    pairs = zip_longest(names, grid, fillvalue="")
    columns = [
        Column(source, name, cells or [""] * len(body), lines)
        for name, cells in pairs
        if name or any(cells)
    ]
    return Sheet(source, columns)


def _rows(source: Source, lines: Iterable[tuple[int, str]], separator: str) -> Iterator[_SheetRow]:
    """The rows that hold anything, without the empty cells at their ends."""
    number = 0

    def texts() -> Iterator[str]:
        nonlocal number
        for number, text in lines:  # noqa: B007
            if not _is_rule(text):
                yield " ".join(text.replace("|", " ").split()) if separator == " " else text

    try:
        for cells in csv.reader(texts(), delimiter=separator, skipinitialspace=True):
            # A spreadsheet marks a cell as text with an apostrophe.
            cells = [intern(cell.strip().removeprefix("'")) for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield _SheetRow(number, cells)
    except csv.Error:
        raise source.error(number, "a cell is too long; see that each quote is closed") from None


def _fit(rows: Iterable[_SheetRow]) -> tuple[int, int]:
    """How many rows, and then how many cells, are data under one separator."""
    data = [row for row in rows if _is_data(row)]
    return len(data), sum(is_value(cell) for row in data for cell in row.cells)


def _is_data(row: _SheetRow) -> bool:
    """Most cells of a row of data are values. The others are faults, or remarks."""
    verdicts = [is_value(cell) for cell in row.cells if cell]
    return 2 * sum(verdicts) + verdicts[0] > len(verdicts)


def _titles_and_body(
    source: Source, rows: Iterator[_SheetRow]
) -> tuple[list[_SheetRow], list[_SheetRow]]:
    above: list[_SheetRow] = []
    body: list[_SheetRow] = []
    for row in rows:
        if body or _is_data(row):
            if not row.cells[0].startswith("# "):
                body.append(row)
        else:
            above = [*above[-_SAMPLE:], row]
    if len(body) > 1 and _is_header(body):
        above.append(body.pop(0))
    headers = {tuple(row.cells) for row in above}
    body = [row for row in body if tuple(row.cells) not in headers or _is_data(row)]
    last = len(body)
    while last and not any(map(is_value, body[last - 1].cells)):
        last -= 1
    if not last:
        raise source.error(None, "the file holds no row of numbers; give a row for each assignment")
    if last < len(body):
        source.warn(body[last].line, "the text from here on is read as a note; remove it")
    return above, body[:last]


def _is_header(body: list[_SheetRow]) -> bool:
    """Whether a first row of values is names after all, as x, t and f can be."""
    first = body[0].cells
    if len(first) > 1 and first == ["", *map(str, range(len(first) - 1))]:
        first[:] = [""] * len(first)  # The labels that pandas gives to nameless columns.
        return True
    names = [cell for cell in first if cell]
    if len(set(names)) < len(names) or any(is_value(n) and not _is_letter(n) for n in names):
        return False
    if not all(map(is_value, names)):
        return True
    if len(names) == 1 and len(body).bit_count() == 1:
        return False
    has_letters = any(cell.lower() in ("t", "f") for row in body[1:] for cell in row.cells)
    return not has_letters or ((len(body) - 1).bit_count() == 1 and len(body) > 2)


def _is_letter(cell: str) -> bool:
    return cell.lower() in ("x", "t", "f", "no")


def _header(source: Source, above: list[_SheetRow], is_used: list[bool]) -> list[str]:
    """The last row above the data that names its columns. A first column may go unnamed."""
    used = [place for place, verdict in enumerate(is_used) if verdict]
    for row in sorted(above, key=lambda row: not row.cells[0].startswith("# "))[::-1]:
        cells = [row.cells[0].removeprefix("# "), *row.cells[1:]]
        cells = cells[1:] if cells[0] == "#" and len(cells) > len(is_used) else cells
        named = [place for place, cell in enumerate(cells) if cell]
        if named in (used, used[1:]) and len(cells) == len(is_used):
            return cells
    if above and (count := sum(map(bool, above[-1].cells))) > 1:
        source.warn(
            above[-1].line,
            f"this line is read as a title, as it has {counted(count, 'name')} for "
            f"{counted(len(used), 'column')}; if it is the header, give each column one name",
        )
    return []
