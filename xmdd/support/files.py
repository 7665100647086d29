"""Reading files as they are really saved, and writing them whole or not at all."""

import codecs
import io
import os
import stat
import sys
from contextlib import suppress
from importlib import import_module
from typing import TypeAlias

from xmdd.errors import InputError, LimitError
from xmdd.limits import DEFAULT_LIMITS, Limits

FilePath: TypeAlias = str | os.PathLike[str]

COMPRESSIONS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
"""The standard module for each suffix."""

_BLOCK = 1 << 20
_MAGIC = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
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


def display_name(path: FilePath) -> str:
    """What messages call the file at `path`.

    >>> display_name("-")
    '<stdin>'
    """
    name = _as_text(path)
    if name == "-":
        return "<stdin>"
    return name if name.isprintable() and name else repr(name)


def read_whole(path: FilePath, limits: Limits = DEFAULT_LIMITS) -> bytes:
    """The bytes of a file, or of standard input for `-`, with gzip, bzip2 or xz undone."""
    name = display_name(path)
    try:
        if _as_text(path) == "-":
            data = _read_standard_input(limits)
        else:
            with open(path, "rb") as stream:
                limits.check("file_size", os.fstat(stream.fileno()).st_size, _too_long(name))
                data = _read_bounded(stream, name, limits)
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read: {_cause(error)}; check the path") from None
    return _decompressed(data, name, limits)


def as_utf8(data: bytes) -> bytes:
    r"""Drop a byte-order mark, and recode UTF-16 or UTF-32. Other bytes are left as they are.

    >>> as_utf8("p cnf".encode("utf-16"))
    b'p cnf'
    """
    marked = (encoding for mark, encoding in _MARKS.items() if data.startswith(mark))
    encoding = next(marked, None) or _ZERO_PATTERNS.get(tuple(not byte for byte in data[:4]))
    if encoding:
        data = data.decode(encoding, "replace").encode()
    while data.startswith(codecs.BOM_UTF8):
        data = data.removeprefix(codecs.BOM_UTF8 * 64).removeprefix(codecs.BOM_UTF8)
    return data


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


def read_text(path: FilePath, limits: Limits = DEFAULT_LIMITS) -> str:
    """The text of a file, whatever its compression, encoding and line ends."""
    return decode(as_utf8(read_whole(path, limits)))


def compressed(data: bytes, suffix: str) -> bytes:
    """The bytes compressed as a file's last suffix asks, or as they are if it asks for nothing."""
    if suffix not in COMPRESSIONS:
        return data
    # With no time stamp, the same data gives the same file.
    options = {"mtime": 0} if suffix == ".gz" else {}
    packed: bytes = import_module(COMPRESSIONS[suffix]).compress(data, **options)
    return packed


def write_whole(path: FilePath, data: str | bytes) -> None:
    """Write a file, replacing an existing one only once the new one is whole.

    Text is written as UTF-8. A symbolic link is written through, and an existing file keeps its
    permissions. A device or a pipe cannot be replaced, so it is written to directly.
    """
    target = _as_text(path)
    content = data.encode(errors="backslashreplace") if isinstance(data, str) else data
    try:
        if _is_stream(target):
            with open(target, "ab") as stream:
                stream.write(content)
        else:
            _replace(os.path.realpath(target), content)
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(
            f"{display_name(path)}: cannot be written: {_cause(error)}; choose another path"
        ) from None


def _as_text(path: FilePath) -> str:
    try:
        return os.fsdecode(path)
    except TypeError:
        raise InputError(f"a path must be a str or a Path, not {type(path).__name__}") from None


def _cause(error: Exception) -> str:
    cause = getattr(error, "strerror", None) or str(error)
    return cause[:1].lower() + cause[1:]


def _too_long(name: str) -> str:
    return f"{name}: the file holds too many bytes"


def _read_standard_input(limits: Limits) -> bytes:
    if sys.stdin is None:
        raise OSError("it is closed")
    stream = getattr(sys.stdin, "buffer", None) or io.BytesIO(sys.stdin.read().encode())
    return _read_bounded(stream, "<stdin>", limits)


def _read_bounded(stream: io.BufferedIOBase, name: str, limits: Limits) -> bytes:
    whole = io.BytesIO()
    while block := stream.read(_BLOCK):
        whole.write(block)
        limits.check("file_size", whole.tell(), _too_long(name))
    return whole.getvalue()


def _decompressed(data: bytes, name: str, limits: Limits) -> bytes:
    module = next((m for magic, m in _MAGIC.items() if data.startswith(magic)), None)
    if module is None:
        return data
    try:
        with import_module(module).open(io.BytesIO(data)) as stream:
            return _read_bounded(stream, f"{name}, once decompressed", limits)
    except LimitError:
        raise
    except Exception as error:  # Each of the three modules has errors of its own.
        raise InputError(
            f"{name}: cannot be decompressed: {_cause(error)}; fetch or compress it again"
        ) from None


def _is_stream(target: str) -> bool:
    """Whether `target` is no file of its own: /dev/stdout is not, even when sent to a file."""
    if os.path.abspath(target).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/")):
        return True
    try:
        return not stat.S_ISREG(os.stat(target).st_mode)
    except FileNotFoundError:
        return not os.path.basename(target)


def _replace(target: str, content: bytes) -> None:
    exists = os.path.exists(target)
    if exists and not os.access(target, os.W_OK):
        raise PermissionError("it is read-only")
    draft = os.path.join(os.path.dirname(target), f".xmdd-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            if exists:
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(draft)
        raise
