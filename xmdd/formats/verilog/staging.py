"""Copies a design and the files that it names into one folder, as UTF-8 under plain names."""

import re
from collections.abc import Callable, Sequence
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from xmdd.errors import InputError, LimitError
from xmdd.formats.source import Source
from xmdd.formats.verilog.text import Outline, code_of, outline, reading_order
from xmdd.support.files import read_utf8

_STAGED = re.compile(r"(?:\./)?xmdd_file_([0-9]+)\.v")
_REFERENCE = re.compile(r'(`include\s*|\$readmem[bh]\s*\(\s*)"([^"\n]+)"')
_MOST_FILES = 1_000
_BYTE_FOR_BYTE = "latin-1"


def staged_name(number: int) -> str:
    """What Yosys calls the file of this number."""
    return f"xmdd_file_{number}.v"


class Stage:
    """The folder in which Yosys runs. The WebAssembly build sees no other for certain.

    `design` holds the user's options, and `files` the files that the user gave.
    """

    def __init__(self, design: Source, files: Sequence[Source], folder: Path) -> None:
        self.design, self.folder = design, folder
        self.texts: dict[int, str] = {}
        """Each file by its number. Those that were given come first."""
        self._names = [file.name for file in files]
        self._homes = [Path(file.folder) for file in files]
        self._numbers: dict[Path, int] = {}
        self._includes: dict[int, list[int]] = {}
        self._tables: set[int] = set()
        self._pending = [(at, file.data, self._homes[at]) for at, file in enumerate(files)]
        while self._pending:
            self._take(*self._pending.pop())
        for number in self._tables:
            # Yosys misreads a comment that touches a word, and lines after the last address.
            self.texts[number] = " ".join(code_of(self.texts[number]).split()) + "\n"
        self._check_includes()
        order = reading_order(self.outlines()) if len(files) > 1 else [0]
        self.files = [(staged_name(at), files[at].suffix == ".v") for at in order]
        """The given files in the order to read them, and whether each may be plain Verilog."""

    def outlines(self) -> list[Outline]:
        """The outline of each given file, with all that it includes."""
        return [outline(self._with_includes(at)) for at in range(len(self._homes))]

    def write(self, *changes: Callable[[str], str]) -> None:
        """Put the files in the folder, with these changes made to each one's text."""
        for number, text in self.texts.items():
            for change in changes:
                text = change(text)
            (self.folder / staged_name(number)).write_bytes(text.encode(_BYTE_FOR_BYTE))

    def restored(self, text: str) -> str:
        """A message of Yosys's, with the user's names for the files."""
        return _STAGED.sub(self._name, text)

    def place(self, attribute: str | None) -> str:
        """The file and line at the start of a `src` attribute or of a message."""
        found = re.match(rf"{_STAGED.pattern}:[0-9]+", attribute or "")
        return self.restored(found[0]) if found else self.design.name

    def placed(self, message: str) -> str:
        """A message of Yosys's, restored, and with the design's name if it has no other place."""
        return ("" if _STAGED.match(message) else f"{self.design.name}: ") + self.restored(message)

    def error(self, message: str) -> InputError:
        """The error for a message with which Yosys stopped."""
        return InputError(f"{self.placed(message)} (from Yosys)")

    def _name(self, found: re.Match[str]) -> str:
        return self._names[int(found[1])] if int(found[1]) < len(self._names) else found[0]

    def _take(self, number: int, data: bytes, home: Path) -> None:
        text = re.sub(rb"\r\n?", b"\n", data).rstrip(b"\x1a").decode(_BYTE_FOR_BYTE) + "\n"
        code, self._includes[number] = code_of(text), []

        def staged(found: re.Match[str]) -> str:
            name = found[2].encode(_BYTE_FOR_BYTE).decode(errors="replace")
            paths = (each / name for each in (home, *self._homes, Path()))
            path = next((each for each in paths if _is_file(each)), None)
            if path is None or code[found.start()] == " ":
                return found[0]  # Yosys says so if it needs the file.
            other = self._number_of(path)
            if found[1].startswith("`"):
                self._includes[number].append(other)
            else:
                self._tables.add(other)
            return f'{found[1]}"{staged_name(other)}"'

        self.texts[number] = _REFERENCE.sub(staged, text)

    def _number_of(self, path: Path) -> int:
        if path.resolve() not in self._numbers:
            if len(self._numbers) >= _MOST_FILES:
                raise self.design.error(None, f"it includes more than {_MOST_FILES:,} files")
            self._numbers[path.resolve()] = len(self._names)
            data = read_utf8(path, self.design.limits)
            self._pending.append((len(self._names), data, path.parent))
            self._names.append(str(path))
        return self._numbers[path.resolve()]

    def _with_includes(self, number: int) -> str:
        reached = [number]
        for each in reached:
            reached += [other for other in self._includes[each] if other not in reached]
        return "".join(self.texts[each] for each in reached)

    def _check_includes(self) -> None:
        """Refuse a circle of includes that no condition can end. Yosys's limits stop the rest."""
        unguarded = {
            number: others
            for number, others in self._includes.items()
            if others and "`if" not in code_of(self.texts[number])
        }
        try:
            TopologicalSorter(unguarded).prepare()
        except CycleError as error:
            raise LimitError(
                f"{self._names[error.args[1][0]]}: the file includes itself without end, past the "
                "limit 'nesting'; take the `include out, or guard it with `ifndef"
            ) from None


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False
