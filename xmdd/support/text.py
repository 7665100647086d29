"""From bytes to text, whatever the encoding and the line ends, in bounded memory."""

import codecs
import io

_BLOCK = 1 << 20
# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_ZERO_PATTERNS: dict[tuple[bool, ...], str] = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte)
    for byte in range(0x80, 0x100)
}
_TOKEN_SHAPES = bytes(
    ord(" " if byte in b" \t\n\r\v\f,;|" else "[" if byte in b"[{(*+&^!~" else "w")
    for byte in range(256)
)
"""Each byte as a separator, as a sign that is a token by itself, or as part of a word."""


def as_utf8(data: bytes) -> bytes:
    r"""Drop a byte-order mark, and recode UTF-16 or UTF-32. Other bytes are left as they are.

    >>> as_utf8("p cnf".encode("utf-16"))
    b'p cnf'
    """
    marked = (encoding for mark, encoding in _MARKS.items() if data.startswith(mark))
    encoding = next(marked, None) or _ZERO_PATTERNS.get(tuple(not byte for byte in data[:4]))
    if encoding:
        blocks = (data[start : start + _BLOCK] for start in range(0, len(data), _BLOCK))
        recoded = io.BytesIO()
        recoded.writelines(text.encode() for text in codecs.iterdecode(blocks, encoding, "replace"))
        data = recoded.getvalue()
    start = 0
    for run in (codecs.BOM_UTF8 * 4096, codecs.BOM_UTF8):
        while data.startswith(run, start):
            start += len(run)
    return data[start:]


def decode(data: bytes) -> str:
    r"""UTF-8 as text with Unix line ends. A byte that is not UTF-8 is taken as Windows Latin-1.

    >>> decode(b"gr\xf6\xdfe\r\n")
    'größe\n'
    """
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode(errors="surrogateescape").translate(_STRAY_BYTES)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def count_tokens(data: bytes, enough: int) -> int:
    """About how many words, numbers and signs the bytes hold. Counting stops past `enough`.

    It is far quicker than parsing, and takes no memory, so a refusal can come before both.

    >>> count_tokens(b'"2": [0, -1, 1]', 100)
    5
    """
    count, last = 0, b" "
    for start in range(0, len(data), _BLOCK):
        shapes = last + data[start : start + _BLOCK].translate(_TOKEN_SHAPES)
        count += shapes.count(b"[", 1) + shapes.count(b" w") + shapes.count(b"[w")
        last = shapes[-1:]
        if count > enough:
            break
    return count
