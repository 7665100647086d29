"""Lists of signals, in which a range stands for many: `x0:x7`, or `state[2][0:3 8:11]`."""

import re
from itertools import product
from math import prod
from typing import NamedTuple

from xmdd.formats.source import Source
from xmdd.model.names import quoted

_NUMBER = "[0-9]{1,9}"
_ITEM = re.compile(r"(?:[^\s,\[]++|\[[^\[\]]*+\]|\[)++")
_RANGE = re.compile(rf"([^:\[\]]*[^:\[\]0-9])({_NUMBER}):(?:\1)?({_NUMBER})")
_INDEXED = re.compile(r"([^:\[\]]++)((?:\[[^\[\]]++\])++)")
_SPAN = re.compile(rf"({_NUMBER})(?::({_NUMBER}))?")


class Item(NamedTuple):
    """The signals that one item of a list stands for."""

    names: list[str]
    word: str | None = None
    """What the names have in common, if the item is a range."""


def items(source: Source, line: int, text: str, limit: str, noun: str) -> list[Item]:
    """The items of a list. Together they may name as many of `noun` as the named `limit` allows."""
    if ":" not in text and "[" not in text:
        return [Item([name]) for name in text.replace(",", " ").split()]
    found, total = [], 0
    for item in _ITEM.findall(":".join(part.strip() for part in text.split(":"))):
        stem, form, axes = _parsed(source, line, item)
        total += prod(sum(map(len, axis)) for axis in axes)
        source.check(line, limit, total, noun)
        indices = product(*([index for span in axis for index in span] for axis in axes))
        names = [stem + "".join(map(form.format, each)) for each in indices]
        found.append(Item(names, stem if axes else None))
    return found


def _parsed(source: Source, line: int, item: str) -> tuple[str, str, list[list[range]]]:
    """An item's stem, the form of an index after it, and the spans of each index."""
    if not re.search(r"[:\[\]]", item):
        return item, "", []
    if found := _RANGE.fullmatch(item):
        stem, first, last = found.groups()
        digits = min(len(first), len(last))  # x00:x15 keeps its zeros.
        return stem, f"{{:0{digits}}}", [[_span(first, last)]]
    if found := _INDEXED.fullmatch(item):
        brackets = [each.replace(",", " ").split() for each in found[2][1:-1].split("][")]
        spans = [[_SPAN.fullmatch(part) for part in bracket] for bracket in brackets]
        if all(axis and all(axis) for axis in spans):
            axes = [[_span(span[1], span[2] or span[1]) for span in axis if span] for axis in spans]
            return found[1], "[{}]", axes
    fault = f"{quoted(item)} is no signal and no range of them; write x0:x7 or x[0:7]"
    raise source.error(line, fault)


def _span(first: str, last: str) -> range:
    """The numbers from one to the other, both included, upwards or downwards."""
    step = 1 if int(first) <= int(last) else -1
    return range(int(first), int(last) + step, step)
