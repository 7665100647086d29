"""Data goes to standard output, and everything else to standard error."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from xmdd.cli.progress_line import erase_progress
from xmdd.cli.text import encodable, harmless
from xmdd.errors import InputError, InputWarning


def note(message: str) -> None:
    """Tell the user something on standard error. If that is closed, the work goes on."""
    erase_progress()
    if sys.stderr is not None:
        try:
            print(encodable(_harmless_lines(message), sys.stderr), file=sys.stderr, flush=True)
        except OSError:
            _abandon(sys.stderr)


@contextmanager
def noting_warnings() -> Iterator[None]:
    """Give each warning of the block one line, whatever Python's own filters say."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda doubt, *_, **__: note(
            f"xmdd: warning: {harmless(str(doubt))}"
        )
        yield


def show(text: str) -> None:
    """Write text that is meant to be read, in the encoding of standard output."""
    _write(encodable(text, sys.stdout))


def show_json(value: object) -> None:
    """Write one line of JSON, in ASCII."""
    import json

    _write(json.dumps(value) + "\n")


def send(content: str | bytes) -> None:
    """Write a file's content: exactly and as UTF-8, unless a person is looking at it."""
    if hasattr(sys.stdout, "buffer") and not sys.stdout.isatty():
        _write(content if isinstance(content, bytes) else content.encode(errors="backslashreplace"))
    elif isinstance(content, str):
        show(_harmless_lines(content))
    else:
        raise InputError("binary data cannot be shown on a terminal; name a file with -o")


def _harmless_lines(text: str) -> str:
    return "\n".join(map(harmless, text.split("\n")))


def _write(content: str | bytes) -> None:
    erase_progress()
    if sys.stdout is None:
        raise InputError("standard output is closed; open it, or name a file with -o")
    try:
        if isinstance(content, str):
            sys.stdout.write(content)
        else:
            sys.stdout.flush()
            unwritten = memoryview(content)
            while unwritten:
                unwritten = unwritten[sys.stdout.buffer.write(unwritten) :]
        sys.stdout.flush()
    except OSError as error:
        _abandon(sys.stdout)
        if isinstance(error, BrokenPipeError):
            raise
        raise InputError(f"<stdout>: cannot be written: {error.strerror or error}") from None


def _abandon(stream: TextIO) -> None:
    """Keep Python from failing again when it flushes the stream at exit."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
