"""Picks the reader of a file."""

from xmdd.files import FilePath, as_utf8, display_name, read_whole
from xmdd.formats import dddmp
from xmdd.formats.source import Source
from xmdd.limits import Limits, limits_or_default
from xmdd.model import Model


def load(path: FilePath, *, format: str | None = None, limits: Limits | None = None) -> Model:
    """The model in a DDDMP file."""
    limits = limits_or_default(limits)
    return dddmp.read(Source(display_name(path), as_utf8(read_whole(path, limits)), limits))
