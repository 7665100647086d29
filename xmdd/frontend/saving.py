"""Writes a model to a file, as a BDD or as a netlist."""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from xmdd.errors import InputError, LimitError
from xmdd.frontend.format_table import format_named, format_of_suffix
from xmdd.model import Model
from xmdd.model.names import quoted
from xmdd.support.files import FilePath, compressed, display_name, suffixes, write_whole


class FormatWriter(NamedTuple):
    """A function of a module in `xmdd.formats`, from a model to a file's content."""

    module: str
    function: str = "write"
    needs_bdd: bool = False


WRITERS = {
    "dddmp": FormatWriter("dddmp", needs_bdd=True),
    "json": FormatWriter("dd_json", needs_bdd=True),
    "bristol": FormatWriter("bristol_writer"),
    "aag": FormatWriter("aiger_writer", "write_ascii"),
    "aig": FormatWriter("aiger_writer", "write_binary"),
}
_CHOICES = "dddmp, json, bristol, aag or aig"


def save(model: Model, path: FilePath, format: str | None = None) -> None:
    """Write a model, for other tools or for `load`. Don't-cares are not written.

    >>> import pathlib, tempfile, xmdd
    >>> model = xmdd.from_expression("b & ~a")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "model.aig")
    ...     save(model, path)
    ...     xmdd.load(path) == model
    True

    Args:
        model: The model. `load` gives back an equal one, but Bristol has no names, and AIGER
            spells a control character in a name as `_`.
        path: The file, or `-` for standard output. A further suffix .gz, .bz2 or .xz compresses
            it. An existing file is replaced only once the new one is whole.
        format: "dddmp" or the "json" of `dd`, for the BDD; "bristol", or "aiger" as ASCII "aag"
            or binary "aig", for the netlist. By default the suffix says.
    """
    written = content(model, output_format(path, format))
    if path != "-":
        data = written.encode() if isinstance(written, str) else written
        write_whole(path, compressed(data, suffixes(path)[1]))
    elif isinstance(written, str):
        sys.stdout.write(written)
    elif hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        sys.stdout.buffer.write(written)
    else:
        raise InputError('standard output takes only text here; use format="aag", or name a file')


def content(model: Model, format: str) -> str | bytes:
    """What `save` would write in one of the `WRITERS`' formats.

    >>> import xmdd
    >>> print(content(xmdd.from_expression("~a"), "json"), end="")
    {
    "level_of_var": {"a": 0},
    "roots": {"f": -2},
    "2": [0, "F", "T"]
    }
    """
    if not isinstance(model, Model):
        raise InputError(f"only a Model can be saved, not {quoted(model)}; make one with from_bdd")
    module, function, needs_bdd = WRITERS[format]
    write: Callable[[Model], str | bytes] = getattr(
        import_module(f"xmdd.formats.{module}"), function
    )
    try:
        return write(model)
    except LimitError as error:
        advice = ". Or write the netlist, as .aig or .bristol, which needs no BDD" * needs_bdd
        raise LimitError(f"{error}{advice}") from None


def output_format(path: FilePath, format: str | None = None) -> str:
    """The format that `save` would write, so that a wrong one is refused before any long work.

    >>> output_format("model.JSON.gz"), output_format("model.aig", "aiger")
    ('json', 'aig')
    """
    name = "standard output" if path == "-" else display_name(path)
    suffix = suffixes(path)[0]
    chosen = format_of_suffix(suffix) if format is None else format_named(format)
    if chosen is None:
        raise InputError(
            f"{name}: the suffix names no format; give one with --to, or format=, as {_CHOICES}"
        )
    if chosen == "aiger":
        word = str(format).lower().removeprefix(".")
        return word if word in WRITERS else "aig" if suffix == ".aig" else "aag"
    if chosen not in WRITERS:
        raise InputError(f"a model cannot be written as {chosen}; use {_CHOICES}")
    return chosen
