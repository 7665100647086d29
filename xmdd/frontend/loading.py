"""Reads a model from a file."""

import gc
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from typing import cast

from xmdd.errors import InputError, LimitError
from xmdd.formats.source import Source
from xmdd.frontend.format_table import (
    FORMATS,
    check_options,
    format_named,
    format_of_content,
    format_of_suffix,
)
from xmdd.limits import Limits, limits_or_default
from xmdd.model import Model
from xmdd.model.names import given_names, quoted
from xmdd.model.transforms import with_inputs
from xmdd.model.words import Word, Words
from xmdd.support.files import FilePath, display_name, read_utf8, suffixes


def load(
    path: FilePath | Sequence[FilePath],
    *,
    format: str | None = None,
    inputs: Sequence[str] | None = None,
    outputs: Iterable[str | int] | str | int | None = None,
    cut_latches: bool = False,
    top: str | None = None,
    parameters: Mapping[str, int | str] | None = None,
    project: bool = False,
    allow_short: bool = False,
    limits: Limits | None = None,
) -> Model:
    r"""The model in a file, or in the files of one Verilog design.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "either.cnf")
    ...     _ = path.write_text("p cnf 2 1\n1 2 0\n")
    ...     model = load(path)
    >>> model.inputs, model.solutions()
    (('x1', 'x2'), (3,))

    Args:
        path: The file, or `-` for standard input. It may be compressed. A list of files is
            one Verilog design, in any order.
        format: A format's name or suffix. By default the suffix picks it, or else the content.
        inputs: Orders the inputs by name, or names them where the file does not. For a CSV
            file, these are the columns that hold the inputs.
        outputs: Picks outputs by name or index. Only those are built.
        cut_latches: Whether to make each latch an input, and its next state an output.
        top: The module of a Verilog or BLIF file to read.
        parameters: Values for the parameters of a Verilog module: integers, Verilog's literals
            such as `"8'hFF"`, or text.
        project: Whether to keep only the variables that a CNF marks. This needs its BDD.
        allow_short: Whether to take a CNF or a PLA that holds less than its header declares, or
            a CSV file that lacks rows, which are then don't-cares.
        limits: Bounds past which the file is refused.
    """
    limits = limits_or_default(limits)
    names = None if inputs is None else given_names(inputs, "input")
    if isinstance(outputs, Iterable) and not isinstance(outputs, str):
        outputs = list(outputs)
    elif outputs is not None:
        outputs = [outputs]
    paths = _distinct(path) if isinstance(path, list | tuple) else [cast(FilePath, path)]
    name = ", ".join(map(display_name, paths))
    chosen = _format_of(paths, format)
    if top is not None and not isinstance(top, str):
        raise InputError(f"top must be the name of a module, not {quoted(top)}")
    if parameters is not None and not isinstance(parameters, Mapping):
        raise InputError(f"parameters must be a dict of values by name, not {quoted(parameters)}")
    options = (outputs, cut_latches, top, parameters, project, allow_short, names)

    def opened(file: FilePath) -> Source:
        suffix = suffixes(file)[0] if format is None else f".{str(format).lower().lstrip('.')}"
        folder = os.path.dirname(os.fspath(file))
        return Source(display_name(file), read_utf8(file, limits), limits, *options, suffix, folder)

    try:
        if len(paths) == 1:
            return read(opened(paths[0]), chosen)
        return _read_design(name, [opened(file) for file in paths])
    except MemoryError:
        pass  # Leaving the handler frees what was read.
    raise LimitError(
        f"{name}: reading the file takes more memory than there is, though it is within the "
        f"limits 'signals' of {limits.signals:,} and 'tokens' of {limits.tokens:,}; free some"
    )


def _distinct(paths: Sequence[FilePath]) -> list[FilePath]:
    """The paths, without those that name an earlier file again."""
    if not paths:
        raise InputError("the list of files is empty; give at least one")
    by_file: dict[str, FilePath] = {}
    for path in paths:
        by_file.setdefault(os.path.abspath(display_name(path)), path)
    return list(by_file.values())


def _format_of(paths: Sequence[FilePath], format: str | None) -> str | None:
    """The format that the user or the suffix names, if any. Several files must be Verilog."""
    for path in paths:
        chosen = format_of_suffix(suffixes(path)[0]) if format is None else format_named(format)
        if len(paths) > 1 and chosen not in (None, "verilog"):
            raise InputError(
                f"{display_name(path)}: only a Verilog design can have several files, and this "
                f"one is {chosen}; load each file alone"
            )
    return chosen


def _read_design(name: str, files: Sequence[Source]) -> Model:
    """The model of a Verilog design of several files, which messages call `name`."""
    from xmdd.frontend import verilog

    design = replace(files[0], name=name)
    check_options(design, "verilog")
    model = verilog.read(design, files)
    return model if design.inputs is None else _over(model, _as_bits(design.inputs, model), design)


def read(source: Source, format: str | None) -> Model:
    """The model in `source`, whose content picks the format if none is given."""
    if not source.data or source.data.isspace():
        raise source.error(None, "the file is empty; give one that holds a model")
    format = format or format_of_content(source)
    check_options(source, format)
    module = FORMATS[format].module
    reader: Callable[[Source], Model] = import_module(f"xmdd.{module}").read
    # A reader makes millions of tuples and no cycle, so the collector would only slow it down.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        model = reader(source)
    finally:
        if was_collecting:
            gc.enable()
    # For a table, no inputs means that no column holds one.
    if source.inputs is None or (format == "csv" and not source.inputs):
        return model
    return _over(model, _as_bits(source.inputs, model), source)


def _as_bits(names: Sequence[str], model: Model) -> tuple[str, ...]:
    """The names, with that of an input word standing for its bits."""
    words = model.words.inputs if model.words else {}
    bits: list[str] = []
    for name in names:
        word = words.get(name)
        bits += [model.inputs[bit] for bit in word.bits] if isinstance(word, Word) else [name]
    return tuple(bits)


def _over(model: Model, names: tuple[str, ...], source: Source) -> Model:
    """Apply the user's `inputs`: an order of the file's names, or new names for nameless inputs."""
    source.check(None, "variables", len(names), "input")
    is_nameless = all(re.fullmatch(r"x[0-9]+(\[[0-9]+\])?", name) for name in model.inputs)
    if is_nameless and len(names) == len(model.inputs) and set(names).isdisjoint(model.inputs):
        bits = {name: Word((position,)) for position, name in enumerate(names)}
        return replace(
            model, inputs=names, words=model.words and Words({**bits}, model.words.outputs)
        )
    try:
        return with_inputs(model, names)
    except InputError as error:
        raise source.error(None, str(error)) from None
