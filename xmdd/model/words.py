"""Integers over a model's bits, so that nobody shifts bits to read a measurement."""

from collections.abc import Mapping
from dataclasses import dataclass
from operator import index
from typing import Any, Literal, TypeAlias

from xmdd.errors import InputError


@dataclass(frozen=True)
class Word:
    """An integer, or a bool, held in some inputs or outputs."""

    bits: tuple[int, ...]
    """Their positions, least significant first."""
    kind: Literal["unsigned", "signed", "bool"] = "unsigned"

    @property
    def values(self) -> range:
        size = 1 << len(self.bits)
        return range(-size // 2, size // 2) if self.kind == "signed" else range(size)


class ByteString(tuple[Any, ...]):
    """A row of words of 8 bits that stands for a `bytes`."""


Shape: TypeAlias = "Word | list[Shape] | tuple[Shape, ...] | dict[str, Shape]"
"""Words, arranged as the values that they stand for."""


@dataclass(frozen=True)
class Words:
    """How a model's bits group into values."""

    inputs: dict[str, Shape]
    outputs: Shape


def bit_names(name: str, width: int) -> list[str]:
    """The names of a word's bits, least significant first.

    >>> bit_names("x", 2), bit_names("carry", 1)
    (['x[0]', 'x[1]'], ['carry'])
    """
    return [name] if width == 1 else [f"{name}[{bit}]" for bit in range(width)]


def decode(shape: Shape, bits: int) -> Any:
    """The values that the bits of an integer hold.

    >>> decode({"x": Word((0, 1)), "y": [Word((2, 3), "signed")]}, 0b1101)
    {'x': 1, 'y': [-1]}
    """
    if isinstance(shape, dict):
        return {name: decode(part, bits) for name, part in shape.items()}
    if not isinstance(shape, Word):
        parts = (decode(part, bits) for part in shape)
        return bytes(parts) if isinstance(shape, ByteString) else type(shape)(parts)
    value = sum((bits >> position & 1) << place for place, position in enumerate(shape.bits))
    if shape.kind == "bool":
        return bool(value)
    return value if value in shape.values else value - (1 << len(shape.bits))


def encode(shape: Shape, value: Any, name: str = "") -> int:
    """The bits that hold these values. Messages call them `name`."""
    if isinstance(shape, dict):
        if not isinstance(value, Mapping) or value.keys() != shape.keys():
            raise InputError(f"{name or 'encode'} needs a value for each of {', '.join(shape)}")
        return sum(
            encode(part, value[key], f"{name}[{key!r}]" if name else key)
            for key, part in shape.items()
        )
    if not isinstance(shape, Word):
        if not hasattr(value, "__len__") or len(value) != len(shape):
            what = "bytes of length {}" if isinstance(shape, ByteString) else "a list of {} values"
            raise InputError(f"{name} must be {what.format(len(shape))}")
        return sum(encode(part, value[at], f"{name}[{at}]") for at, part in enumerate(shape))
    values = shape.values
    if not hasattr(value, "__index__") or index(value) not in values:
        raise InputError(f"{name} must be an integer from {values[0]} to {values[-1]}")
    return sum((index(value) >> place & 1) << at for place, at in enumerate(shape.bits))


def moved(shape: Shape, positions: Mapping[int, int]) -> "Shape | None":
    """The shape with its bits at new positions, or None if one of them has none."""
    if isinstance(shape, Word):
        bits = [positions.get(position) for position in shape.bits]
        kept = tuple(position for position in bits if position is not None)
        return Word(kept, shape.kind) if len(kept) == len(bits) else None
    parts = [
        moved(part, positions) for part in (shape.values() if isinstance(shape, dict) else shape)
    ]
    whole = [part for part in parts if part is not None]
    if len(whole) < len(parts):
        return None
    return dict(zip(shape, whole, strict=True)) if isinstance(shape, dict) else type(shape)(whole)
