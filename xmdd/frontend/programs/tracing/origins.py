"""Whose code a function is: the user's, an installed library's, or the tracer's own."""

import sysconfig
from enum import Enum, auto
from functools import lru_cache
from os.path import dirname, join
from types import CodeType, FunctionType

_PROGRAMS = dirname(dirname(__file__))
_LIBRARIES = (
    *{sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")},
    join(dirname(dirname(_PROGRAMS)), ""),
    "<frozen ",
)


class Origin(Enum):
    """How the machine treats a Python function."""

    USER = auto()
    """It is interpreted, and messages name its lines."""
    LIBRARY = auto()
    """It runs natively where no symbol can reach it, and is otherwise interpreted."""
    INTERPRETED = auto()
    """It spells out a part of Python, and is only ever interpreted."""
    MODEL = auto()
    """It works on the symbols themselves, and is only ever run."""


def origin_of(code: CodeType) -> Origin:
    """Whose a function's code is, by its file."""
    return _origin(code.co_filename)


@lru_cache(maxsize=1024)
def _origin(file: str) -> Origin:
    if file.startswith((join(_PROGRAMS, "interpreted"), join(_PROGRAMS, "lookups"))):
        return Origin.INTERPRETED
    if file.startswith(tuple(join(_PROGRAMS, each) for each in ("tracing", "modelled", "results"))):
        return Origin.MODEL
    return Origin.LIBRARY if file.startswith(_LIBRARIES) else Origin.USER


def is_users(function: object) -> bool:
    """Whether a value is a Python function of the user's."""
    return type(function) is FunctionType and origin_of(function.__code__) is Origin.USER
