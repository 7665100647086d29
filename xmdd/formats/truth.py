"""IWLS truth tables: one line for each output, binary or hexadecimal, with f(0) on the right."""

import re

from xmdd.formats.rows import Tables
from xmdd.formats.source import Source
from xmdd.model import Model
from xmdd.model.names import counted, default_inputs, default_outputs, quoted

_BITS_PER_DIGIT = 4
_IS_FREE = str.maketrans("01-", "001")


def read(source: Source) -> Model:
    """The model in a `.truth` file."""
    lines = []
    for number, line in source.lines(comment="#"):
        lines.append((number, "".join(line.replace("_", "").split())))
        source.check(number, "outputs", len(lines), "output")
    if not lines:
        raise source.error(None, "the file holds only comments; add a table for each output")
    # A line of 0s and 1s is hexadecimal only beside another of its length that must be.
    hexadecimal = {len(_unprefixed(text)) for _, text in lines if text.strip("01-")}
    if (
        hexadecimal
        and source.suffix != ".truth"
        and (len(lines) > 1 or "x" not in lines[0][1].lower())
    ):
        raise source.error(
            None,
            "each line may be a hexadecimal table of one output, or the number f(k) of one row; "
            "say which with --format, or format=, as truth or as csv",
        )
    ones, free, rows = [], [], 0
    for number, text in lines:
        digits = _unprefixed(text)
        is_hexadecimal = len(digits) in hexadecimal
        if stray := re.search("[^0-9a-fA-F]" if is_hexadecimal else "[^01-]", digits or "x"):
            raise source.error(
                number,
                f"a table holds only 0 and 1, with - for a don't-care, or else hexadecimal "
                f"digits; not {quoted(stray[0])}",
            )
        size = len(digits) * (_BITS_PER_DIGIT if is_hexadecimal else 1)
        rows = rows or size
        _check_size(source, number, size, rows, "bit" if is_hexadecimal else "digit")
        ones.append(int(digits.replace("-", "0"), 16 if is_hexadecimal else 2))
        free.append(int(digits.translate(_IS_FREE), 2) if "-" in digits else 0)
    if len(lines) > 1 and all(len(text) == 1 for _, text in lines):
        source.warn(
            None,
            "each line is read as the table of one output; "
            'if the lines are the rows f(0), f(1), ..., pass --format csv, or format="csv"',
        )
    inputs = default_inputs(rows.bit_length() - 1)
    source.check(None, "variables", len(inputs), "input")
    outputs = default_outputs(len(ones), inputs)
    picked = source.picked(outputs)
    tables = Tables(ones, free).picked(picked)
    bdd, dont_cares = tables.bdds(len(inputs), source.limits, f"{source.name}: the file")
    return Model(inputs, tuple(outputs[at] for at in picked), bdd, dont_cares=dont_cares)


def _unprefixed(text: str) -> str:
    return text[2:] if text[:2] in ("0x", "0X") else text


def _check_size(source: Source, line: int, size: int, rows: int, noun: str) -> None:
    source.check(line, "rows", size, "row")
    if size != rows or rows.bit_count() != 1:
        wanted = "a power of two" if size == rows else f"the {rows:,} of the first line"
        raise source.error(
            line,
            f"this table has {counted(size, noun)}, not {wanted}; "
            "the file is cut short, or the line needs correcting",
        )
