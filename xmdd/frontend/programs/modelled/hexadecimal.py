"""Bytes as hexadecimal digits, and back."""

from collections.abc import Callable
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import pick
from xmdd.frontend.programs.modelled.codes import family_of, row_like
from xmdd.frontend.programs.modelled.plain import codes_of
from xmdd.frontend.programs.modelled.text import digit_of
from xmdd.frontend.programs.tracing.signals import Unmodelled
from xmdd.frontend.programs.tracing.symbols import row

Model = Callable[..., Any]


def _encoder(kind: type) -> Model:
    def encode(value: Any, /) -> Any:
        if family_of(value) is not bytes:
            raise Unmodelled
        digits = (part for c in codes_of(value) for part in (op.shift_right(c, 4), op.wrap(c, 4)))
        return row(kind, [pick(b"0123456789abcdef", digit) for digit in digits])

    return encode


def _decoder(empty: Any, *families: type) -> Model:
    def decode(text: Any, /) -> Any:
        codes = codes_of(text)
        is_ascii = all(code < 128 for code in codes if isinstance(code, int))
        if family_of(text) not in families or len(codes) % 2 or not is_ascii:
            raise Unmodelled
        digits = [digit_of(code, 16) for code in codes]
        pairs = zip(digits[::2], digits[1::2], strict=True)
        return row_like(empty, [op.join([(low, 4), (high, 4)]) for high, low in pairs])

    return decode


ON_SYMBOLS: dict[str, Model] = {
    **dict.fromkeys(("bytes.hex", "bytearray.hex"), _encoder(str)),
    **dict.fromkeys(("binascii.hexlify", "binascii.b2a_hex"), _encoder(bytes)),
    **dict.fromkeys(("binascii.unhexlify", "binascii.a2b_hex"), _decoder(b"", str, bytes)),
    "bytes.fromhex": _decoder(b"", str),
    "bytearray.fromhex": _decoder(bytearray(), str),
}
