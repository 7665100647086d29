"""The table of formats, and the functions that pick from it."""

import gc
import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from typing import NamedTuple

from xmdd.errors import InputError
from xmdd.formats.source import Source
from xmdd.limits import Limits, limits_or_default
from xmdd.model import Model
from xmdd.model.names import given_names, quoted
from xmdd.model.transforms import with_inputs
from xmdd.support.files import (
    COMPRESSIONS,
    FilePath,
    compressed,
    display_name,
    read_utf8,
    write_whole,
)


class Format(NamedTuple):
    """A file format. Its module has `read(source)`, and `write(model)` if it can be written."""

    module: str
    suffixes: tuple[str, ...]
    signature: str
    """A pattern that matches the start of a line of such a file, and of no other format's."""
    is_writable: bool = False
    options: tuple[str, ...] = ()
    """Which of `top`, `parameters` and `project` mean something for it."""


FORMATS = {
    "dddmp": Format("dddmp", (".dddmp", ".bdd", ".add"), r"\.(ver|nnodes|mode)\s", True),
    "json": Format("dd_json", (".json",), r"\{", True),
    "pla": Format("pla", (".pla", ".esop"), r"\.(i|o|p|ilb|type|mv)\s"),
    "blif": Format("blif", (".blif", ".eblif"), r"\.(inputs|outputs|names)\s", options=("top",)),
    "bench": Format("bench", (".bench",), r"(input|output)\s*\("),
    "aiger": Format("aiger", (".aag", ".aig"), r"a[ai]g\s+[0-9]"),
    "dimacs": Format("dimacs", (".cnf", ".dimacs", ".xcnf"), r"p\s+[cx]nf\s", options=("project",)),
    "bristol": Format("bristol", (".bristol",), r"[0-9]+\s+[0-9]+$"),
    "truth": Format("truth", (".truth",), r"[01]+$"),
}

_FLAGS = {"top": "--top", "parameters": "--parameter", "project": "--project"}
_LAST_TITLE_LINE = 3


def load(
    path: FilePath,
    *,
    format: str | None = None,
    inputs: Sequence[str] | None = None,
    outputs: Iterable[str | int] | str | int | None = None,
    cut_latches: bool = False,
    top: str | None = None,
    parameters: Mapping[str, int | str] | None = None,
    project: bool = False,
    limits: Limits | None = None,
) -> Model:
    r"""The model in a file, or on standard input for `-`. It may be compressed.

    The suffix picks the format, or else the content does, unless `format` names it: dddmp, json,
    pla, blif, bench, aiger, dimacs or truth. `inputs` orders the inputs by name, or names them
    where the file does not. `outputs` picks outputs by name or index, and only those are built.
    `cut_latches` makes each latch an input, and its next state an output.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "either.cnf")
    ...     _ = path.write_text("p cnf 2 1\n1 2 0\n")
    ...     model = load(path)
    >>> model.inputs, model.solutions()
    (('x1', 'x2'), (3,))
    """
    limits = limits_or_default(limits)
    names = None if inputs is None else given_names(inputs, "input")
    if isinstance(outputs, Iterable) and not isinstance(outputs, str):
        outputs = list(outputs)
    elif outputs is not None:
        outputs = [outputs]
    name = display_name(path)
    chosen = _by_suffix(path) if format is None else _by_name(format)
    if top is not None and not isinstance(top, str):
        raise InputError(f"top must be the name of a module, not {quoted(top)}")
    if parameters is not None and not isinstance(parameters, Mapping):
        raise InputError(f"parameters must be a dict of values by name, not {quoted(parameters)}")
    data = read_utf8(path, limits)
    source = Source(name, data, limits, outputs, cut_latches, top, parameters, project)
    model = read(source, chosen)
    return model if names is None else _over(model, names, source)


def read(source: Source, format: str | None) -> Model:
    """The model in `source`, whose content picks the format if none is given."""
    if not source.data.strip():
        raise source.error(None, "the file is empty; give one that holds a model")
    format = format or _by_content(source)
    _check_options(source, format)
    module = FORMATS[format].module
    reader: Callable[[Source], Model] = import_module(f"xmdd.formats.{module}").read
    # A reader makes millions of tuples and no cycle, so the collector would only slow it down.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        return reader(source)
    finally:
        if was_collecting:
            gc.enable()


def save(model: Model, path: FilePath, format: str | None = None) -> None:
    """Write a model as "dddmp" or as the "json" of `dd`, by the suffix unless `format` says.

    `load` gives back an equal model. A further suffix .gz, .bz2 or .xz compresses the file, and `-`
    is standard output. An existing file is replaced only once the new one is whole.

    >>> import pathlib, tempfile, xmdd
    >>> model = xmdd.from_expression("b & ~a")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "model.dddmp")
    ...     save(model, path)
    ...     load(path) == model
    True
    """
    text = to_text(model, output_format(path, format))
    if path == "-":
        sys.stdout.write(text)
    else:
        write_whole(path, compressed(text.encode(), _suffixes(path)[-1]))


def to_text(model: Model, format: str = "dddmp") -> str:
    """What `save` would write.

    >>> import xmdd
    >>> print(to_text(xmdd.from_expression("~a"), "json"), end="")
    {
    "level_of_var": {"a": 0},
    "roots": {"f": -2},
    "2": [0, "F", "T"]
    }
    """
    if not isinstance(model, Model):
        raise InputError(f"only a Model can be saved, not {quoted(model)}; make one with from_bdd")
    module = FORMATS[output_format("-", format)].module
    writer: Callable[[Model], str] = import_module(f"xmdd.formats.{module}").write
    return writer(model)


def output_format(path: FilePath, format: str | None = None) -> str:
    """The format that `save` would write, so that a wrong one is refused before any long work.

    >>> output_format("model.JSON.gz")
    'json'
    """
    name = "standard output" if path == "-" else display_name(path)
    chosen = _by_suffix(path) if format is None else _by_name(format)
    if chosen is None:
        raise InputError(f"{name}: the suffix names no format; use .dddmp or .json, or give one")
    if not FORMATS[chosen].is_writable:
        raise InputError(f"a model cannot be written as {chosen}; use dddmp or json")
    return chosen


def _check_options(source: Source, format: str) -> None:
    for option, flag in _FLAGS.items():
        if getattr(source, option) and option not in FORMATS[format].options:
            takers = " and ".join(name for name, each in FORMATS.items() if option in each.options)
            fault = f"{flag}, or {option}=, is for {takers} files, and this one is {format}"
            raise source.error(None, f"{fault}; leave it out")


def _suffixes(path: FilePath) -> list[str]:
    """The last two suffixes, in lower case; "" for one that is missing."""
    stem, last = os.path.splitext(os.fsdecode(path).lower())
    return [os.path.splitext(stem)[1], last]


def _by_suffix(path: FilePath) -> str | None:
    inner, last = _suffixes(path)
    suffix = inner if last in COMPRESSIONS else last
    return next((name for name, format in FORMATS.items() if suffix in format.suffixes), None)


def _by_name(given: str) -> str:
    word = str(given).lower().removeprefix(".")
    for name, format in FORMATS.items():
        if word == name or f".{word}" in format.suffixes:
            return name
    raise InputError(f"{quoted(given)} is no format; use one of {', '.join(FORMATS)}")


def _by_content(source: Source) -> str:
    """The format whose signature the first telling line has."""
    signatures = "|".join(f"(?P<{name}>{each.signature})" for name, each in FORMATS.items())
    match = re.compile(signatures, re.IGNORECASE).match
    for number, line in source.lines(comment="#"):
        if found := match(line):
            return next(name for name in FORMATS if found[name])
        if number > _LAST_TITLE_LINE and not line.startswith((".", "c", "C")) and "=" not in line:
            break
    raise source.error(
        None,
        "neither the suffix nor the content shows the format; "
        f"name it with --format, or format=, as one of {', '.join(FORMATS)}",
    )


def _over(model: Model, names: tuple[str, ...], source: Source) -> Model:
    """Apply the user's `inputs`: an order of the file's names, or new names for nameless inputs."""
    source.check(None, "variables", len(names), "input")
    is_nameless = all(re.fullmatch("x[0-9]+", name) for name in model.inputs)
    if is_nameless and len(names) == len(model.inputs) and set(names).isdisjoint(model.inputs):
        return replace(model, inputs=names)
    try:
        return with_inputs(model, names)
    except InputError as error:
        raise source.error(None, str(error)) from None
