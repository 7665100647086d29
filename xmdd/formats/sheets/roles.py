"""Which columns of a table are its inputs, and which its outputs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xmdd.formats.sheets.cells import Column, Sheet
from xmdd.formats.source import ALLOW_SHORT
from xmdd.model.names import listed, quoted

_NAME_INPUTS = "name the input columns with --inputs, or inputs="


def inputs_and_outputs(sheet: Sheet) -> tuple[list[Column], list[Column]]:
    """With no input columns, row k is f(k)."""
    source, columns = sheet.source, _without_row_numbers(sheet)
    inputs, outputs = named(sheet, source.inputs), named(sheet, source.outputs)
    if inputs is None and source.inputs and len(source.inputs) < len(columns):
        if any(column.name for column in columns):
            _check_names(sheet, source.inputs)
        else:
            pairs = zip(columns, source.inputs, strict=False)
            inputs = [replace(column, name=name) for column, name in pairs]
            columns = columns[len(inputs) :]
    rest = [column for column in columns if column not in (*(inputs or ()), *(outputs or ()))]
    if inputs is None and outputs:
        inputs = numbering(rest, sheet) or rest
    elif inputs is None:
        inputs = _found_inputs(columns, sheet) if len(columns) > 1 else []
    return inputs, outputs or [column for column in rest if column not in inputs]


def named(sheet: Sheet, names: Sequence[str | int] | None) -> list[Column] | None:
    """The columns of these names, or None unless each is a column's."""
    by_name: dict[str | int, Column] = {each.name: each for each in sheet.columns if each.name}
    if names is None or not all(isinstance(name, str) and name in by_name for name in names):
        return None
    return [by_name[name] for name in names]


def numbering(columns: list[Column], sheet: Sheet) -> list[Column]:
    """The first columns, if some hold every assignment exactly once; otherwise none."""
    rows, most = _first_places(sheet), sheet.source.limits.rows
    covered, size = [1] * len(rows), 1
    for count, column in enumerate(columns, 1):
        if not column.is_numeric or size << column.width > most:
            break
        values, size = column.values, size << column.width
        pairs = zip(covered, rows, strict=True)
        covered = [n << column.width if values[row] is None else n for n, row in pairs]
        if sum(covered) <= size:
            seen = {k for row in rows for k in assignments(columns[:count], row)}
            return columns[:count] if len(seen) == size else []
    return []


def assignments(inputs: list[Column], row: int) -> Iterator[int]:
    """Those that a row stands for: one, or more where an input is a don't-care."""
    fixed = free = shift = 0
    for column in inputs:
        value = column.values[row]
        if value is None:
            free |= (1 << column.width) - 1 << shift
        else:
            fixed |= value << shift
        shift += column.width
    subset = free
    while subset:
        yield fixed | subset
        subset = subset - 1 & free
    yield fixed


def _first_places(sheet: Sheet) -> list[int]:
    """The rows that repeat no earlier one."""
    first: dict[tuple[str, ...], int] = {}
    for place, row in enumerate(zip(*(column.cells for column in sheet.columns), strict=True)):
        first.setdefault(row, place)
    return list(first.values())


def _found_inputs(columns: list[Column], sheet: Sheet) -> list[Column]:
    inputs = numbering(columns, sheet)
    if 0 < len(inputs) < len(columns):
        following = columns[len(inputs)]
        is_blank = following.is_numeric and set(following.values) == {None}
        if not is_blank or following is columns[-1]:
            return inputs
        cause = "a column holds only don't-cares"
    elif inputs:
        cause = "it takes every column to number the rows"
    else:
        for column in columns:
            _ = column.values  # A faulty cell is the likelier cause.
        cause = "no leading columns hold each assignment exactly once"
    raise sheet.source.error(
        None,
        f"the inputs cannot be told from the outputs, as {cause}; {_NAME_INPUTS}, and pass "
        f"{ALLOW_SHORT}, if rows are left out. If every column is an output and row k is f(k), "
        'pass --inputs "", or inputs=[]',
    )


def _check_names(sheet: Sheet, names: Sequence[str]) -> None:
    """Names that are no column's may still be bits of one, or spare inputs; but not all."""
    header = [column.name for column in sheet.columns if column.name]
    if not {name.partition("[")[0] for name in names}.intersection(header):
        fault = f"there is no column {quoted(names[0])}; pick from {listed(header)}"
        raise sheet.source.error(None, fault)


def _without_row_numbers(sheet: Sheet) -> list[Column]:
    """A first column may count the rows, as pandas's index or a minterm's number does."""
    first, *others = sheet.columns
    if (
        not others
        or not first.is_numeric
        or (first.width == 1 and (first.name or not others[0].name))
    ):
        return sheet.columns
    bits = numbering(others, sheet)
    if not 0 < len(bits) < len(others):
        return sheet.columns
    is_unnamed = not first.name and others[0].name
    if is_unnamed or first.values == list(range(1, len(first.cells) + 1)):
        return others
    for order in (bits, bits[::-1]):
        if all(next(assignments(order, row)) == k for row, k in enumerate(first.values)):
            return others
    is_counting = first.values == list(range(len(first.cells)))
    if is_counting and len(bits) > 1 and sheet.source.inputs is None:
        sheet.source.warn(
            None,
            "the first column is read as the input, but the next ones number the rows too; "
            f"to say which it is, {_NAME_INPUTS}",
        )
    return sheet.columns
