"""Text that is safe on a terminal, and lines up there."""

import os
from collections.abc import Sequence
from typing import TextIO


def harmless(text: str) -> str:
    r"""The text with each control character spelled out.

    >>> print(harmless("größe\x1b[2J\n"))
    größe\x1b[2J\n
    """
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def encodable(text: str, stream: TextIO | None) -> str:
    """The text with each letter that the stream cannot encode spelled out."""
    encoding = getattr(stream, "encoding", None) or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def width(text: str) -> int:
    """The columns that printable text takes.

    >>> width("入力1")
    5
    """
    if text.isascii():
        return len(text)
    from unicodedata import combining, east_asian_width

    return sum(1 + (east_asian_width(each) in "WF") for each in text if not combining(each))


def columns(stream: TextIO | None) -> int:
    """The width of the stream's terminal, or 80."""
    try:
        return (stream and os.get_terminal_size(stream.fileno()).columns) or 80
    except (AttributeError, OSError, ValueError):
        return 80


def table(rows: Sequence[Sequence[object]], alignments: str) -> str:
    """Rows of harmless cells, each column aligned as its "<" or ">" says.

    >>> print(table([("qubits", "T"), (5, 120)], "<>"), end="")
    qubits    T
    5       120
    """
    cells = [[harmless(str(cell)) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]

    def padded(cell: str, room: int, alignment: str) -> str:
        padding = " " * (room - width(cell))
        return cell + padding if alignment == "<" else padding + cell

    return "".join("  ".join(map(padded, row, widths, alignments)).rstrip() + "\n" for row in cells)
