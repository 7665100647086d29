"""One line of progress on standard error, shown only on a terminal."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from xmdd.cli.text import columns, encodable, harmless, width
from xmdd.support.progress import listening

_SECONDS_PER_FRAME = 0.1
_BAR = 20


class _ProgressLine:
    """Drawn with carriage returns alone, so a killed process leaves no terminal mode behind."""

    def __init__(self) -> None:
        self._shown = 0
        self.restart()

    def restart(self) -> None:
        self._started = self._drawn = time.monotonic()
        self._tasks: set[str] = set()

    def __call__(self, task: str, done: int, total: int | None) -> None:
        now = time.monotonic()
        # A new task is drawn at once, because it may be long and not report again.
        if task in self._tasks and now - self._drawn < _SECONDS_PER_FRAME:
            return
        self._tasks.add(task)
        self._drawn = now
        status = ""
        if total:
            share = min(done / total, 1)
            status = f"  [{'#' * int(_BAR * share):{_BAR}}] {share:4.0%}"
        if seconds := int(now - self._started):
            status += f"  {seconds} s"
        room = columns(sys.stderr) - 3
        label = encodable(harmless(task), sys.stderr)
        while label and width(label + status) > room:
            label = label[:-1]
        self._draw((label + status)[:room])

    def erase(self) -> None:
        if self._shown:
            self._draw("", end="\r")

    def _draw(self, text: str, end: str = "") -> None:
        # Two more spaces cover the ^C that the terminal echoes.
        padding = " " * (self._shown + 2 - width(text)) if width(text) < self._shown else ""
        self._shown = width(text)
        with suppress(OSError):
            print(f"\r{text}{padding}", end=end, file=sys.stderr, flush=True)


_line = _ProgressLine()


@contextmanager
def showing_progress(is_wanted: bool) -> Iterator[None]:
    """Show the progress of the work inside the block, and erase it afterwards."""
    is_shown = is_wanted and sys.stderr is not None and sys.stderr.isatty()
    _line.restart()
    try:
        with listening(_line if is_shown else None):
            yield
    finally:
        erase_progress()


def erase_progress() -> None:
    """Clear the line, so that something else can be printed."""
    _line.erase()
