"""Functions of the standard library that are native, and simple to say in Python."""

from typing import Any

_CRC32_POLYNOMIAL = 0xEDB88320
"""That of IEEE 802.3, with its lowest power in the highest bit."""


def crc32(data: Any, value: Any = 0, /) -> Any:
    value = ~value & 0xFFFFFFFF
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = value >> 1 ^ -(value & 1) & _CRC32_POLYNOMIAL
    return value ^ 0xFFFFFFFF


def bisect_left(a: Any, x: Any) -> int:
    return _place(a, x, 0, len(a), False)


def bisect_right(a: Any, x: Any) -> int:
    return _place(a, x, 0, len(a), True)


def _place(items: Any, item: Any, low: int, high: int, is_after_equals: bool) -> int:
    """A binary search. It recurs, so that its ends stay plain on each path."""
    if low >= high:
        return low
    middle = (low + high) // 2
    if not item < items[middle] if is_after_equals else items[middle] < item:
        return _place(items, item, middle + 1, high, is_after_equals)
    return _place(items, item, low, middle, is_after_equals)
