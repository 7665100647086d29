"""IWLS truth tables: one line for each output, with f(0) at its right end."""

from xmdd.bdd.tables import bdd_of_tables
from xmdd.formats.source import Source
from xmdd.model import Model
from xmdd.model.names import counted, default_inputs, default_outputs, quoted


def read(source: Source) -> Model:
    """The model in a `.truth` file."""
    tables, rows = [], 0
    for number, line in source.lines(comment="#"):
        digits = "".join(line.split())
        if stray := digits.strip("01"):
            raise source.error(number, f"a table holds only 0 and 1, not {quoted(stray[0])}")
        rows = rows or len(digits)
        source.check(number, "rows", rows, "row")
        if len(digits) != rows or rows.bit_count() != 1:
            wanted = "a power of two" if len(digits) == rows else f"the {rows:,} of the first line"
            raise source.error(
                number,
                f"this table has {counted(len(digits), 'digit')}, not {wanted}; "
                "the file is cut short, or the line needs correcting",
            )
        tables.append(int(digits, 2))
        source.check(number, "outputs", len(tables), "output")
    inputs = default_inputs(rows.bit_length() - 1)
    source.check(None, "variables", len(inputs), "input")
    outputs = default_outputs(len(tables), inputs)
    picked = source.picked(outputs)
    bdd = bdd_of_tables([tables[position] for position in picked], len(inputs))
    source.check(None, "nodes", len(bdd), "BDD node")
    return Model(inputs, tuple(outputs[position] for position in picked), bdd)
