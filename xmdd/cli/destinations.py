"""Where output goes. A path is checked before any long work, and is never one of the inputs."""

import os
import stat
from collections import Counter
from collections.abc import Sequence

from xmdd.errors import InputError
from xmdd.support.files import COMPRESSIONS, display_name, suffixes


def check_destinations(paths: Sequence[str], files: Sequence[str]) -> None:
    """Refuse a path that cannot be written, or that is one of the input `files`."""
    inputs = {_identity(0 if file == "-" else file) for file in files} - {None}
    for path in paths:
        folder = os.path.dirname(path) or os.curdir
        if not path or os.path.isdir(path):
            fault = "this is no file's name; give one"
        elif not os.path.isdir(folder):
            fault = f"there is no folder {display_name(folder)}; make it, or choose another path"
        elif _identity(path) in inputs:
            fault = "the output would replace an input file; choose another path"
        else:
            continue
        raise InputError(f"{display_name(path)}: {fault}")


def is_folder(path: str) -> bool:
    """Whether the user means a folder: one that exists, or a name with a closing slash."""
    return os.path.isdir(path) or path.endswith(("/", os.sep))


def make_folder(path: str) -> None:
    """Make the folder and its parents, where they are missing."""
    try:
        os.makedirs(path, exist_ok=True)
    except (OSError, ValueError) as error:
        cause = "it is a file" if os.path.isfile(path) else getattr(error, "strerror", error)
        raise InputError(
            f"{display_name(path)}: cannot be made a folder: {cause}; choose another path"
        ) from None


def distinct_names(files: Sequence[str], suffix: str) -> list[str]:
    """An output name for each file. They differ even where letter case does not count.

    >>> distinct_names(["adder.aig.gz", "a/mux.pla", "b/mux.pla", "mux.blif"], ".qasm")
    ['adder.qasm', 'mux.pla.qasm', 'mux.pla-2.qasm', 'mux.blif.qasm']
    """
    full = ["stdin" if file == "-" else os.path.basename(file) for file in files]
    stems = [os.path.splitext(_uncompressed(name))[0] for name in full]
    uses = Counter(stem.casefold() for stem in stems)
    taken: Counter[str] = Counter()
    names = []
    for stem, whole in zip(stems, full, strict=True):
        name = wanted = stem if uses[stem.casefold()] == 1 else whole
        while taken[name.casefold()]:
            taken[wanted.casefold()] += 1
            name = f"{wanted}-{taken[wanted.casefold()]}"
        taken[name.casefold()] = 1
        names.append(name + suffix)
    return names


def content_suffix(path: str) -> str:
    """The suffix that tells what a file holds, in lower case."""
    return suffixes(path)[0]


def _uncompressed(path: str) -> str:
    stem, suffix = os.path.splitext(path)
    return stem if suffix.lower() in COMPRESSIONS else path


def _identity(file: str | int) -> tuple[int, int] | None:
    """What all names of one regular file share."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
