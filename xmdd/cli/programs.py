"""The command's programs: a function in a Python file, or expressions over integers."""

import ast
import re
import runpy
import sys
from argparse import ArgumentTypeError
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout, suppress
from inspect import isfunction
from pathlib import Path
from traceback import extract_tb
from typing import Any

from xmdd.errors import InputError
from xmdd.frontend.programs.formula import from_formulas
from xmdd.frontend.programs.program import Examples, from_program
from xmdd.frontend.programs.signature import Bytes, Signed, Widths
from xmdd.limits import Limits
from xmdd.model import Model
from xmdd.model.model import check_distinct
from xmdd.model.names import listed, quoted

_KINDS: dict[str, Callable[[int], Widths]] = {"": int, "s": Signed, "b": Bytes}
_MODULE = "__xmdd_program__"
"""Not `__main__`, so that the file's own script does not start."""


def program_model(
    file: str | None,
    texts: Sequence[str],
    widths: Sequence[tuple[str, Widths]],
    outputs: Sequence[str] | None,
    limits: Limits,
    examples: Examples,
) -> Model:
    """The model of `program.py:function`, or else of the texts."""
    check_distinct((name for name, _ in widths), "input")
    if file is None:
        return from_formulas(texts, dict(widths), outputs, limits, examples)
    path, _, name = (file, "", "") if file.lower().endswith(".py") else file.rpartition(":")
    # What the program prints is no part of the circuit on stdout.
    with redirect_stdout(sys.stderr):
        function = _function(Path(path), name)
        if not widths:
            raise InputError(f"{file}: give each argument its bits, as in --width x=8")
        return from_program(function, dict(widths), examples=examples, limits=limits)


def parsed_width(text: str) -> tuple[str, Widths]:
    """The name and the width in a `--width`."""
    found = re.fullmatch(r"\s*(\w+)\s*=\s*((?:[0-9]{1,6}x)*)([sb]?)([0-9]{1,9})\s*", text)
    if not found:
        raise ArgumentTypeError(f"{text!r} is not NAME=BITS, such as x=8, x=s8, key=b16 or xs=20x4")
    width: Widths = _KINDS[found[3]](int(found[4]))
    for length in reversed(found[2].split("x")[:-1]):
        width = [width] * int(length)
    return found[1], width


def parsed_example(text: str) -> dict[str, Any]:
    """The arguments in an `--example`, which are Python's literals. Nothing is run."""
    with suppress(SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        match ast.parse(f"f({text})", mode="eval").body:
            case ast.Call(ast.Name(), [], keywords):
                values = {each.arg: ast.literal_eval(each.value) for each in keywords if each.arg}
                if len(values) == len(keywords):
                    return values
    raise ArgumentTypeError(f"{text!r} is not NAME=VALUE,... such as x=5,xs=[1,2],key=b'ab'")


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
