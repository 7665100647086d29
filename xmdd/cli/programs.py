"""The command's programs: a function in a Python file, or expressions over integers."""

import runpy
import sys
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from inspect import isfunction
from pathlib import Path
from traceback import extract_tb
from typing import Any

from xmdd.errors import InputError
from xmdd.frontend.programs.formula import from_formulas
from xmdd.frontend.programs.program import from_program
from xmdd.frontend.programs.signature import Widths
from xmdd.limits import Limits
from xmdd.model import Model
from xmdd.model.model import check_distinct
from xmdd.model.names import listed, quoted

_MODULE = "__xmdd_program__"
"""Not `__main__`, so that the file's own script does not start."""


def program_model(
    file: str | None,
    texts: Sequence[str],
    widths: Sequence[tuple[str, Widths]],
    outputs: Sequence[str] | None,
    limits: Limits,
) -> Model:
    """The model of `program.py:function`, or else of the texts."""
    check_distinct((name for name, _ in widths), "input")
    if file is None:
        return from_formulas(texts, dict(widths), outputs, limits)
    path, _, name = (file, "", "") if file.endswith(".py") else file.rpartition(":")
    # What the program prints is no part of the circuit on stdout.
    with redirect_stdout(sys.stderr):
        function = _function(Path(path), name)
        if not widths:
            raise InputError(f"{file}: give each argument its bits, as in --width x=8")
        return from_program(function, dict(widths), limits=limits)


def _function(path: Path, name: str) -> Callable[..., Any]:
    if not path.is_file():
        raise InputError(f"{path}: there is no such file; check its name")
    sys.path.insert(0, str(path.parent))  # As Python does for a script.
    try:
        names = runpy.run_path(str(path), run_name=_MODULE)
    except (Exception, SystemExit) as error:
        lines = [
            each.lineno for each in extract_tb(error.__traceback__) if each.filename == str(path)
        ]
        place = f"{path}:{lines[-1]}" if lines else path
        raise InputError(
            f"{place}: running the file raised {type(error).__name__}: {error}"
        ) from None
    function: Callable[..., Any] | None = names.get(name)
    if not callable(function):
        own = [
            key for key, each in names.items() if isfunction(each) and each.__module__ == _MODULE
        ]
        fault = f"it has no function {quoted(name)}" if name else "name one of its functions"
        example = f", as in {path}:{own[-1]}; it defines {listed(own)}" if own else ""
        raise InputError(f"{path}: {fault}{example}")
    return function
