"""From a table's columns to its model."""

from collections.abc import Sequence
from itertools import accumulate

from xmdd.formats.rows import Tables, check_size, transposed
from xmdd.formats.sheets.cells import Column, Sheet
from xmdd.formats.sheets.roles import assignments, inputs_and_outputs, named
from xmdd.formats.source import ALLOW_SHORT
from xmdd.formats.wiring import picked_words
from xmdd.model import Model
from xmdd.model.names import completed, counted, default_inputs, default_outputs
from xmdd.model.words import Shape, Word, Words, bit_names


def model_of_sheet(sheet: Sheet) -> Model:
    """A column of numbers is a word. Rows that the user allows to be missing are don't-cares."""
    source = sheet.source
    inputs, outputs = inputs_and_outputs(sheet)
    if not outputs:
        raise source.error(None, "every column is an input; leave at least one as an output")
    count = sum(column.width for column in outputs)
    width = sum(column.width for column in inputs) if inputs else _positional_width(sheet)
    source.check(None, "variables", width, "input")
    check_size(1 << min(width, 64), count, source.limits, f"{source.name}: the table")
    values, free = _rows(sheet, inputs, outputs, width)
    defaults = default_inputs(len(inputs) or width)
    input_words = _words(inputs, defaults) or {n: Word((at,)) for at, n in enumerate(defaults)}
    output_words = _words(outputs, default_outputs(len(outputs), input_words))
    input_names, names = _bits(input_words), _bits(output_words)
    source.check_distinct(None, [column.name for column in (*inputs, *outputs) if column.name])
    picked = range(count) if named(sheet, source.outputs) else source.picked(names)
    tables = Tables(transposed(values, count), transposed(free, count) if any(free) else ())
    bdd, dont_cares = tables.picked(picked).bdds(width, source.limits, f"{source.name}: the table")
    words = None
    if width + count > len(input_words) + len(output_words):
        returned: dict[str, Shape] = {**output_words}
        words = picked_words(Words({**input_words}, returned), names, picked)
    return Model(
        input_names, tuple(names[at] for at in picked), bdd, words=words, dont_cares=dont_cares
    )


def _positional_width(sheet: Sheet) -> int:
    source, rows = sheet.source, len(sheet.lines)
    if rows.bit_count() != 1 and not source.allow_short:
        header = "if the first is a header, give it a name, not a number; "
        raise source.error(
            None,
            f"the table has {counted(rows, 'row')}, which is not a power of two; "
            f"{header * ((rows - 1).bit_count() == 1)}add rows up to {1 << rows.bit_length():,}, "
            f"or pass {ALLOW_SHORT}, to leave them as don't-cares",
        )
    return max((rows - 1).bit_length(), len(source.inputs or ()) * source.allow_short)


def _rows(
    sheet: Sheet, inputs: list[Column], outputs: list[Column], width: int
) -> tuple[list[int], list[int]]:
    """For each assignment, the outputs' value and the mask of those that are free."""
    source, size, written = sheet.source, 1 << width, 0
    values, free, lines = [0] * size, [0] * size, [0] * size
    shifts = list(accumulate((column.width for column in outputs), initial=0))
    for row, line in enumerate(sheet.lines):
        value = mask = 0
        for column, shift in zip(outputs, shifts, strict=False):
            if (cell := column.values[row]) is None:
                mask |= (1 << column.width) - 1 << shift
            else:
                value |= cell << shift
        for k in assignments(inputs, row) if inputs else [row]:
            if not lines[k]:
                values[k], free[k], lines[k] = value, mask, line
            elif (values[k] ^ value) & ~(free[k] | mask):
                fault = f"this row and that of line {lines[k]} give the same inputs other outputs"
                raise source.error(line, f"{fault}; correct one, or name every input column")
            else:
                values[k], free[k] = values[k] | value, free[k] & mask
            written += 1
        source.check(line, "rows", written, "row")
    missing = [k for k, line in enumerate(lines) if not line]
    if missing and not source.allow_short:
        raise source.error(
            None,
            f"the table lacks {len(missing):,} of its {size:,} rows; add them, "
            f"or pass {ALLOW_SHORT}, to leave them as don't-cares",
        )
    for k in missing:
        free[k] = (1 << shifts[-1]) - 1
    return values, free


def _words(columns: list[Column], defaults: Sequence[str]) -> dict[str, Word]:
    names = completed([column.name or None for column in columns], defaults[: len(columns)])
    ends = accumulate(column.width for column in columns)
    return {
        name: Word(tuple(range(end - column.width, end)))
        for name, column, end in zip(names, columns, ends, strict=True)
    }


def _bits(words: dict[str, Word]) -> tuple[str, ...]:
    return tuple(bit for name, word in words.items() for bit in bit_names(name, len(word.bits)))
