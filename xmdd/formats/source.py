"""What every reader is given: the file, the user's options, and errors that name the place."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from xmdd.errors import InputError, InputWarning, LimitError
from xmdd.limits import DEFAULT_LIMITS, Limits
from xmdd.model.names import counted, listed, pick_outputs, quoted
from xmdd.support import progress
from xmdd.support.files import decode

_BLOCK = 1 << 18
_MOST_DIGITS = 30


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

    def lines(self, comment: str | None = None) -> Iterator[tuple[int, str]]:
        """Each line's number and text, trimmed, without blank lines and without comments."""
        # Files that passed through DOS may end in Ctrl-Z.
        text = decode(self.data).rstrip().removesuffix("\x1a")
        start = number = 0
        while start < len(text):
            if start:
                progress.report(f"reading {self.name}", start, len(text))
            end = text.find("\n", start + _BLOCK)
            end = len(text) if end < 0 else end
            for line in text[start:end].split("\n"):
                number += 1
                if comment and comment in line:
                    line = line[: line.index(comment)]
                if line := line.strip():
                    yield number, line
            start = end + 1

    def place(self, line: int | None) -> str:
        """The file, and the line where there is one."""
        return f"{self.name}:{line}" if line else self.name

    def error(self, line: int | None, fault: str) -> InputError:
        """The error to raise for a fault on this line."""
        return InputError(f"{self.place(line)}: {fault}")

    def warn(self, line: int | None, doubt: str) -> None:
        """Say that this line may not be read as its writer meant."""
        warnings.warn(f"{self.place(line)}: {doubt}", InputWarning, stacklevel=1)

    def cut_short(self, line: int | None, found: int, declared: int, noun: str) -> InputError:
        """The error for a file that holds less than its header declares."""
        return self.error(
            line,
            f"the file ends after {counted(found, noun)}, but its header declares {declared:,}; "
            "it is cut short, or the header needs correcting",
        )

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

    def words(self, line: int, text: str) -> list[str]:
        """The words of a line. They take far more memory than its text, so they are limited."""
        words = text.split(maxsplit=self.limits.signals)
        if len(words) > self.limits.signals:
            what = f"{self.place(line)}: this line has too many words"
            raise LimitError(self.limits.refusal("signals", what))
        return words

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
