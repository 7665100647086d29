"""Readers and writers, one per format."""

from xmdd.formats.table import load

__all__ = ["load"]
