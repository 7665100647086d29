"""Copies a design and the files that it names into one folder, as UTF-8 under plain names."""

import re
from pathlib import Path

from xmdd.errors import InputError
from xmdd.formats.source import Source
from xmdd.support.files import read_utf8

DESIGN = "xmdd_file_0.v"
_STAGED = re.compile(r"xmdd_file_([0-9]+)\.v")
_REFERENCE = re.compile(rb'(`include\s*|\$readmem[bh]\s*\(\s*)"([^"\n]+)"')
_MOST_FILES = 1_000


class Stage:
    """The folder in which Yosys runs. The WebAssembly build sees no other for certain."""

    def __init__(self, source: Source, folder: Path) -> None:
        self.folder, self._source = folder, source
        self._names = [source.name]
        self._numbers: dict[Path, int] = {}
        self._pending = [(0, source.data, Path(source.folder))]
        while self._pending:
            self._copy(*self._pending.pop())

    def restored(self, text: str) -> str:
        """A message of Yosys's, with the user's names for the files."""
        return _STAGED.sub(self._name, text)

    def place(self, attribute: str | None) -> str:
        """The file and line in a `src` attribute."""
        found = re.match(rf"{_STAGED.pattern}:[0-9]+", attribute or "")
        return self.restored(found[0]) if found else self._source.name

    def error(self, message: str) -> InputError:
        """The error for a message with which Yosys stopped."""
        place = "" if _STAGED.match(message) else f"{self._source.name}: "
        return InputError(f"{place}{self.restored(message)} (from Yosys)")

    def _name(self, found: re.Match[str]) -> str:
        return self._names[int(found[1])] if int(found[1]) < len(self._names) else found[0]

    def _copy(self, number: int, data: bytes, home: Path) -> None:
        def staged(found: re.Match[bytes]) -> bytes:
            name = found[2].decode(errors="replace")
            paths = (each / name for each in (home, Path(self._source.folder), Path()))
            path = next((each for each in paths if _is_file(each)), None)
            if path is None:
                return found[0]  # It may stand in a comment. If not, Yosys says so.
            if path.resolve() not in self._numbers:
                if len(self._names) > _MOST_FILES:
                    raise self._source.error(None, f"it includes more than {_MOST_FILES:,} files")
                self._numbers[path.resolve()] = len(self._names)
                text = read_utf8(path, self._source.limits)
                self._pending.append((len(self._names), text, path.parent))
                self._names.append(str(path))
            return b'%s"xmdd_file_%d.v"' % (found[1], self._numbers[path.resolve()])

        text = _REFERENCE.sub(staged, re.sub(rb"\r\n?", b"\n", data).rstrip(b"\x1a"))
        (self.folder / f"xmdd_file_{number}.v").write_bytes(text + b"\n")


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False
