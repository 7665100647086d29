"""What the cells of a spreadsheet mean, column by column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from xmdd.formats.source import Source
from xmdd.model.names import quoted

# A spreadsheet writes TRUE and FALSE in its user's language.
_TRUE = "true t yes wahr vrai verdadero vero verdadeiro waar prawda sant истина"
_FALSE = "false f no falsch faux falso onwaar fałsz falskt ложь"
_FREE = "- x * ? \N{EN DASH} \N{EM DASH} \N{MINUS SIGN} \N{MULTIPLICATION SIGN}"
_WORDS: dict[str, int | None] = {
    **dict.fromkeys(_TRUE.split(), 1),
    **dict.fromkeys(_FALSE.split(), 0),
    **dict.fromkeys(_FREE.split()),
}
# Three zeros after a point or a comma could be thousands.
_NUMBER = re.compile(r"\+?([0-9]{1,4000})(?:[.,](?!000$)0+)?|(0x[0-9a-f]+|0b[01]+)")


def is_value(cell: str) -> bool:
    """Whether a cell holds a number, a truth value or a don't-care."""
    return cell.lower() in _WORDS or bool(_NUMBER.fullmatch(cell.lower()))


@dataclass(frozen=True, eq=False)
class Column:
    """A column's name, which is "" if it has none, and its cells with the line of each."""

    source: Source
    name: str
    cells: Sequence[str]
    lines: Sequence[int]

    @cached_property
    def is_numeric(self) -> bool:
        return all(map(is_value, set(self.cells)))

    @cached_property
    def values(self) -> list[int | None]:
        """Each cell's number, or None for a don't-care."""
        meaning = {cell: self._value(cell) for cell in dict.fromkeys(self.cells)}
        long = [cell for cell in meaning if len(cell) > 1 and cell.isdigit()]
        if long and not "".join(meaning).strip("01-xX"):
            self._doubt_the_base(long)
        return [meaning[cell] for cell in self.cells]

    @cached_property
    def width(self) -> int:
        """The bits that its largest number needs."""
        return max(filter(None, self.values), default=1).bit_length()

    def _value(self, cell: str) -> int | None:
        if cell.lower() in _WORDS:
            return _WORDS[cell.lower()]
        if number := _NUMBER.fullmatch(cell.lower()):
            return int(number[1]) if number[1] else int(number[2], 0)
        where = f" of column {quoted(self.name)}" if self.name else ""
        raise self.source.error(
            self.lines[self.cells.index(cell)],
            f"a cell{where} {f'holds {quoted(cell)}' if cell else 'is empty'}; write 0, 1, TRUE, "
            "FALSE, a whole number from 0 up (0x in front if hexadecimal), or - for a don't-care. "
            "To leave a column out, name the others with --outputs, or outputs=",
        )

    def _doubt_the_base(self, long: list[str]) -> None:
        padded = [cell for cell in long if cell.startswith("0")]
        cell = (padded or long)[0]
        line = self.lines[self.cells.index(cell)]
        advice = "put 0b in front of a binary number, or give each bit its own column"
        if padded:
            raise self.source.error(line, f"{quoted(cell)} may be a number or bits; {advice}")
        self.source.warn(line, f"{quoted(cell)} is read as a decimal number; {advice}")


@dataclass(frozen=True)
class Sheet:
    """The columns of a table, all of one length."""

    source: Source
    columns: list[Column]

    @property
    def lines(self) -> Sequence[int]:
        return self.columns[0].lines
