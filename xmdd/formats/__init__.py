"""Readers and writers, one per format. A new format is one module, and one line in `FORMATS`."""

from xmdd.formats.table import FORMATS, load, output_format, save, to_text

__all__ = ["FORMATS", "load", "output_format", "save", "to_text"]
