"""What every reader is given: the file, the user's options, and errors that name the place."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from xmdd.errors import InputError, LimitError, warn
from xmdd.limits import DEFAULT_LIMITS, Limits
from xmdd.model.names import counted, listed, pick_outputs, quoted
from xmdd.support import progress
from xmdd.support.text import count_tokens, decode

_BLOCK = 1 << 18
_MOST_DIGITS = 30
_LINE_END = re.compile(rb"\r\n?|\n")
_BYTES_PER_ROW = 2
"""No line need be longer than the widest truth table, with a space after each digit."""
ALLOW_SHORT = "--allow-short, or allow_short=True"

Lines: TypeAlias = Iterator[tuple[int, str]]


@dataclass(frozen=True, repr=False)
class Source:
    """A file's name and bytes, and how the user wants it read."""

    name: str
    data: bytes
    limits: Limits = DEFAULT_LIMITS
    outputs: Sequence[str | int] | None = None
    cut_latches: bool = False
    top: str | None = None
    parameters: Mapping[str, int | str] | None = None
    project: bool = False
    allow_short: bool = False
    inputs: Sequence[str] | None = None
    suffix: str = ""
    """What the user called the format, by the file's suffix or by name: ".esop", say."""
    folder: str = ""
    """Where the files that this one names are looked for."""

    def lines(self, comment: str | None = None, padding: str | None = None) -> Lines:
        """Each line's number and text, without blank lines, comments and `padding` at its ends."""
        number = 0
        for text in self._blocks():
            if text.isspace():
                number += text.count("\n")
                continue
            for line in text.removesuffix("\n").split("\n"):
                number += 1
                if comment and comment in line:
                    line = line[: line.index(comment)]
                if line := line.strip(padding):
                    yield number, line

    def _blocks(self) -> Iterator[str]:
        """The text in pieces of whole lines, so that it is never all in memory."""
        data, start = self.data, 0
        while start < len(data):
            if start:
                progress.report(f"reading {self.name}", start, len(data))
            found = _LINE_END.search(data, start + _BLOCK)
            end = found.end() if found else len(data)
            if end - start > 2 * _BLOCK:
                self._check_long_line(start, end)
            text = decode(data[start:end])
            # Files that passed through DOS may end in Ctrl-Z.
            yield text if end < len(data) else text.rstrip("\x1a\n ")
            start = end

    def _check_long_line(self, start: int, end: int) -> None:
        """Once split, a line takes many times the memory of its text."""
        limits, what = self.limits, f"{self.name}: a line is too long"
        limits.check("rows", (end - start - 2 * _BLOCK) // _BYTES_PER_ROW, what)
        line = self.data[start + _BLOCK : end]
        limits.check("signals", count_tokens(line, limits.signals), what)

    def count_first(self, limit: str, noun: str, *marks: bytes) -> None:
        """Refuse a large file by counting the `marks` of each `noun`, before it fills memory."""
        if len(self.data) > max(_BLOCK, getattr(self.limits, limit)):
            self.check(None, limit, sum(map(self.data.count, marks)), noun)

    def place(self, line: int | None) -> str:
        """The file, and the line where there is one."""
        return f"{self.name}:{line}" if line else self.name

    def error(self, line: int | None, fault: str) -> InputError:
        """The error to raise for a fault on this line."""
        return InputError(f"{self.place(line)}: {fault}")

    def warn(self, line: int | None, doubt: str) -> None:
        """Say that this line may not be read as its writer meant."""
        warn(f"{self.place(line)}: {doubt}")

    def cut_short(self, line: int | None, found: int, declared: int, noun: str) -> InputError:
        """The error for a file that holds less than its header declares."""
        return self.error(
            line,
            f"the file ends after {counted(found, noun)}, but its header declares {declared:,}; "
            "it is cut short, or the header needs correcting",
        )

    def check_count(self, line: int | None, found: int, declared: int, noun: str) -> None:
        """As `cut_short`, for a count that writers get wrong, and that the user may waive."""
        if found < declared and not self.allow_short:
            fault = self.cut_short(line, found, declared, noun)
            raise InputError(f"{fault}. If the file is whole, pass {ALLOW_SHORT}")

    def integer(self, line: int | None, word: str, what: str, *, signed: bool = False) -> int:
        """The number that `word` spells, where the format wants `what`."""
        digits = word[1:] if signed and word[:1] in "+-" else word
        if not (digits.isascii() and digits.isdigit() and len(digits) <= _MOST_DIGITS):
            kind = "an integer" if signed else "a whole number"
            raise self.error(line, f"{what} must be {kind}, not {quoted(word)}")
        return int(word)

    def integers(self, line: int, words: Sequence[str], what: str) -> list[int]:
        """As `integer` on each word, but quicker."""
        digits = "".join(words)
        if digits.isascii() and digits.isdigit() and len(digits) <= _MOST_DIGITS:
            return list(map(int, words))
        return [self.integer(line, word, what) for word in words]

    def check(self, line: int | None, limit: str, amount: int, noun: str) -> None:
        """Refuse a file that has more of `noun` than the named limit allows."""
        if amount > getattr(self.limits, limit):
            what = f"{self.place(line)}: the file has {counted(amount, noun)}"
            raise LimitError(self.limits.refusal(limit, what))

    def check_distinct(self, line: int | None, inputs: Sequence[str]) -> None:
        """Refuse two inputs of one name."""
        seen = set()
        for name in inputs:
            if name in seen:
                raise self.error(line, f"two inputs are named {quoted(name)}; rename one")
            seen.add(name)

    def check_latches(self, line: int, names: Sequence[str]) -> None:
        """Refuse a circuit with these latches, unless the user asked to cut them."""
        if names and not self.cut_latches:
            raise self.error(
                line,
                f"the circuit is sequential: it has the latch{'es' * (len(names) > 1)} "
                f"{listed(names)}; to make each an input and its next state an output, "
                "pass --cut-latches, or cut_latches=True",
            )

    def picked(self, outputs: Sequence[str]) -> Sequence[int]:
        """The positions of the outputs to keep."""
        if not outputs:
            raise self.error(None, "the file has no outputs; an oracle needs at least one")
        self.check(None, "outputs", len(outputs), "output")
        if self.outputs is None:
            return range(len(outputs))
        try:
            return pick_outputs(outputs, self.outputs)
        except InputError as error:
            raise self.error(None, str(error)) from None
