"""Reading files as they are really saved, and writing them whole or not at all."""

import io
import os
import re
import stat
import sys
from contextlib import suppress
from importlib import import_module
from typing import TypeAlias

from xmdd.errors import InputError, LimitError
from xmdd.limits import DEFAULT_LIMITS, Limits
from xmdd.support.text import as_utf8, count_tokens, decode

FilePath: TypeAlias = str | os.PathLike[str]

COMPRESSIONS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
"""The standard module for each suffix."""

_BLOCK = 1 << 20
_MAGIC = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
_MOST_LINKS = 40
"""As many symbolic links as Linux follows in one path."""


def display_name(path: FilePath) -> str:
    """What messages call the file at `path`.

    >>> display_name("-")
    '<stdin>'
    """
    name = _as_text(path)
    if name == "-":
        return "<stdin>"
    return name if name.isprintable() and name else repr(name)


def suffixes(path: FilePath) -> tuple[str, str]:
    """The suffix that tells what a file holds, and that of its compression, in lower case.

    >>> suffixes("oracle.QASM.gz"), suffixes("oracle.qasm")
    (('.qasm', '.gz'), ('.qasm', ''))
    """
    stem, last = os.path.splitext(_as_text(path).lower())
    return (os.path.splitext(stem)[1], last) if last in COMPRESSIONS else (last, "")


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


def read_utf8(path: FilePath, limits: Limits = DEFAULT_LIMITS) -> bytes:
    """As `read_whole`, with any text as UTF-8, and refused if it holds too much to parse."""
    data = as_utf8(read_whole(path, limits))
    what = f"{display_name(path)}: the file holds too many words and numbers"
    if len(data) > limits.tokens:
        limits.check("tokens", count_tokens(data, limits.tokens), what)
    return data


def read_text(path: FilePath, limits: Limits = DEFAULT_LIMITS) -> str:
    """The text of a file, whatever its compression, encoding and line ends."""
    return decode(read_utf8(path, limits))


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
        if (descriptor := _descriptor(target)) is not None:
            _write_to_descriptor(descriptor, content)
        elif _is_stream(target):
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


def _descriptor(target: str) -> int | None:
    """The open file of this process that the path leads to, as /dev/stdout leads to 1."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(target)
        folder = os.path.realpath(folder)
        is_listing = re.fullmatch(rf"/dev/fd|/proc/{os.getpid()}(/task/[0-9]+)?/fd", folder)
        if is_listing and re.fullmatch("[0-9]{1,9}", name):
            return int(name)
        if not os.path.islink(target):
            break
        target = os.path.join(folder, os.readlink(target))
    return None


def _write_to_descriptor(descriptor: int, content: bytes) -> None:
    """Write to a file that is already open. Opening it again by name would overwrite its start."""
    for earlier in (sys.stdout, sys.stderr):
        if earlier is not None:
            earlier.flush()
    with open(descriptor, "wb", closefd=False) as stream:
        stream.write(content)


def _is_stream(target: str) -> bool:
    """Whether `target` is no file of its own, and so cannot be replaced."""
    if os.path.abspath(target).startswith("/proc/"):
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
