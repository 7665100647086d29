"""Yosys's single wires, gathered into numbers again."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number

Bit: TypeAlias = int | str
"""A wire's number, or one of "0", "1", "x" and "z"."""


class TernaryWord(NamedTuple):
    """A number, and the mask of its bits that are `x`. The number is 0 in those."""

    value: Number
    unknown: Number = 0


_CONSTANTS = {
    "0": TernaryWord(0),
    "1": TernaryWord(-1),
    "x": TernaryWord(0, -1),
    "z": TernaryWord(0, -1),
}


class Nets:
    """Which bit of which signal each wire carries."""

    def __init__(self) -> None:
        self._drivers: dict[Bit, tuple[TernaryWord, int]] = {}

    def drive(self, bits: Sequence[Bit], signal: TernaryWord) -> None:
        """Put a signal's lowest bits on these wires."""
        self._drivers.update((bit, (signal, place)) for place, bit in enumerate(bits))

    def read(self, bits: Sequence[Bit], is_signed: bool = False) -> TernaryWord:
        """The word on these wires, least significant first."""
        size = len(bits)
        while size > 1 and bits[size - 1] == bits[size - 2] and isinstance(bits[size - 1], int):
            size -= 1
        if size < len(bits):
            # Yosys has extended a sign, and the arithmetic does better to know it.
            return _wrapped(self.read(bits[:size], True), len(bits), is_signed)
        runs: list[tuple[TernaryWord, int, int]] = []
        for bit in bits:
            last, start, length = runs[-1] if runs else (None, 0, 0)
            signal, place = self._drivers.get(bit) or (_CONSTANTS[str(bit)], start + length)
            if signal is last and place == start + length:
                runs[-1] = (signal, start, length + 1)
            else:
                runs.append((signal, place, 1))
        value, unknown = (
            _joined(
                [(op.shift_right(signal[part], start), length) for signal, start, length in runs]
            )
            for part in range(2)
        )
        return (
            _wrapped(TernaryWord(value, unknown), len(bits), is_signed) if bits else TernaryWord(0)
        )


def _joined(parts: list[tuple[Number, int]]) -> Number:
    return parts[0][0] if len(parts) == 1 else op.join(parts) if parts else 0


def _wrapped(signal: TernaryWord, size: int, is_signed: bool) -> TernaryWord:
    return TernaryWord(*(op.wrap(part, size, is_signed) for part in signal))
