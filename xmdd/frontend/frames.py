"""Truth tables in the DataFrames of pandas or Polars, neither of which is imported."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xmdd.errors import InputError, warn
from xmdd.formats.sheets.cells import Column, Sheet
from xmdd.formats.sheets.roles import assignments, numbering
from xmdd.formats.source import Source
from xmdd.frontend.values import check_width
from xmdd.limits import Limits
from xmdd.model.names import listed, quoted
from xmdd.model.words import bit_names


class Frame(NamedTuple):
    """A DataFrame as the arguments of `from_truth_table`."""

    rows: list[int | list[int | None] | None] | dict[int, list[int | None]]
    inputs: Sequence[str] | None
    outputs: int | Sequence[str] | None


def is_frame(value: object) -> bool:
    """Whether `value` is a DataFrame."""
    return any(kind.__name__ == "DataFrame" for kind in type(value).__mro__)


def check_index(table: Any) -> None:
    """pandas labels its rows, and the labels may say something else than their order does."""
    labels = getattr(table, "index", None)
    if (
        hasattr(labels, "tolist")
        and labels is not None
        and labels.tolist() != [*range(len(labels))]
    ):
        warn(
            "the table's rows are read in their order, though its index is not 0, 1, 2, ...; "
            "to go by the index, pass table.reset_index(), and name its columns in inputs="
        )


def read_frame(
    frame: Any, inputs: Sequence[str] | None, outputs: int | Sequence[str] | None, limits: Limits
) -> Frame:
    """Row k is f(k), as in an array, unless `inputs` or `outputs` name some of the columns."""
    limits.check("rows", len(frame), "the table has too many rows")
    source, lines = Source("the DataFrame", b"", limits), range(1, len(frame) + 1)
    series = [each for _, each in frame.items()] if hasattr(frame, "items") else frame.get_columns()
    columns = [
        Column(source, each.name if isinstance(each.name, str) else "", _cells(each), lines)
        for each in series
    ]
    if not columns or not lines:
        raise InputError("the DataFrame is empty; give a row for each assignment")
    sheet, by_name = Sheet(source, columns), {each.name: each for each in columns if each.name}
    given = _columns(inputs, by_name) if inputs else []
    picked = [] if outputs is None or isinstance(outputs, int) else _columns(outputs, by_name)
    rest = [column for column in columns if column not in (*given, *picked)]
    if picked and not inputs:
        given = numbering(rest, sheet) or rest
    returned = picked or rest
    if picked or (outputs is None and all(column.name for column in returned)):
        outputs = _bit_names(returned)
    if given:
        return Frame(_keyed_rows(given, returned), _bit_names(given), outputs)
    check_index(frame)
    if by_name and not picked and 0 < len(leading := numbering(columns, sheet)) < len(columns):
        warn(
            f"every column of the DataFrame is read as an output, though "
            f"{listed([column.name for column in leading])} could be the inputs; "
            "name the columns of the inputs in inputs=, or those of the outputs in outputs="
        )
    if len(returned) == 1 and not isinstance(outputs, list):
        return Frame(list(returned[0].values), inputs, outputs)
    return Frame([_bits(returned, row) for row in range(len(lines))], inputs, outputs)


def _cells(series: Any) -> list[str]:
    """The cells as a spreadsheet would hold them. A missing one is a don't-care."""
    missing = (series.isna() if hasattr(series, "isna") else series.is_null()).to_list()
    return [
        "-" if gap else _text(cell) for cell, gap in zip(series.to_list(), missing, strict=True)
    ]


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return hex(cell) if isinstance(cell, int) and cell >= 0 else str(cell).strip()


def _columns(names: Sequence[str], by_name: dict[str, Column]) -> list[Column]:
    """The columns of these names; or none, where they are all new names."""
    strays = [name for name in names if name not in by_name]
    if 0 < len(strays) < len(names):
        raise InputError(f"there is no column {quoted(strays[0])}; pick from {listed([*by_name])}")
    return [] if strays else [by_name[name] for name in names]


def _bit_names(columns: list[Column]) -> list[str]:
    return [bit for column in columns for bit in bit_names(column.name, column.width)]


def _bits(columns: list[Column], row: int) -> list[int | None]:
    return [
        None if (value := column.values[row]) is None else value >> bit & 1
        for column in columns
        for bit in range(column.width)
    ]


def _keyed_rows(inputs: list[Column], outputs: list[Column]) -> dict[int, list[int | None]]:
    source = inputs[0].source
    check_width(sum(column.width for column in inputs), source.limits)
    rows: dict[int, list[int | None]] = {}
    for row, line in enumerate(inputs[0].lines):
        bits = _bits(outputs, row)
        if any(rows.setdefault(k, bits) != bits for k in assignments(inputs, row)):
            fault = "this row gives the inputs of an earlier one other outputs"
            raise source.error(line, f"{fault}; correct one, or name every input column")
    return rows
