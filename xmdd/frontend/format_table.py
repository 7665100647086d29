"""The table of formats, and how a name, a suffix or a file's content picks one."""

import re
from typing import NamedTuple

from xmdd.errors import InputError
from xmdd.formats import foreign
from xmdd.formats.source import Source
from xmdd.model.names import quoted


class Format(NamedTuple):
    """A file format. Its module in `xmdd` has `read(source)`."""

    module: str
    suffixes: tuple[str, ...]
    signature: str
    """A pattern that matches the start of a line of such a file, and of no earlier format's."""
    options: tuple[str, ...] = ()
    """Which of the options in `_FLAGS` mean something for it."""


_CELL = r'"?([0-9]++|true|false|-)"?'
FORMATS = {
    "dddmp": Format("formats.dddmp", (".dddmp", ".bdd", ".add"), r"\.(ver|nnodes|mode)\s"),
    "json": Format("formats.dd_json", (".json",), r"\{"),
    "pla": Format("formats.pla", (".pla", ".esop"), r"\.(i|o|p|ilb|type|mv)\s", ("allow_short",)),
    "blif": Format("formats.blif", (".blif", ".eblif"), r"\.(inputs|outputs|names)\s", ("top",)),
    "real": Format("formats.real", (".real",), r"\.(version|numvars|variables|define)\s"),
    "slp": Format(
        "formats.slp", (".slp",), r"begin(\s+(circuit|slp)\b|$)|%ncff|[0-9]+\s+gates$", ("top",)
    ),
    "bench": Format("formats.bench", (".bench",), r"(input|output)\s*\("),
    "aiger": Format("formats.aiger", (".aag", ".aig"), r"a[ai]g\s+[0-9]"),
    "dimacs": Format(
        "formats.dimacs",
        (".cnf", ".dimacs", ".xcnf"),
        r"p\s+(p?c|x)nf\s",
        ("project", "allow_short"),
    ),
    "verilog": Format(
        "frontend.verilog",
        (".v", ".sv"),
        r"module\s+[\w$\\]+\s*([(#;]|$)|`(timescale|include|define|default_nettype)\b",
        ("top", "parameters"),
    ),
    "eqn": Format("formats.eqn", (".eqn",), r"(in|out)order\s*="),
    "bristol": Format("formats.bristol", (".bristol",), r"[1-9][0-9]*\s+[1-9][0-9]*$"),
    "truth": Format("formats.truth", (".truth",), r"([01]{2,}|0x[0-9a-f]+)$"),
    "csv": Format(
        "formats.sheets", (".csv", ".tsv"), rf"[\s,;|]*+({_CELL}([\s,;|]++|$))++$", ("allow_short",)
    ),
}

_FLAGS = {
    "top": "--top",
    "parameters": "--parameter",
    "project": "--project",
    "allow_short": "--allow-short",
}
_MOST_TITLE_LINES = 4


def format_of_suffix(suffix: str) -> str | None:
    """The format whose files end in this, if any."""
    return next((name for name, format in FORMATS.items() if suffix in format.suffixes), None)


def format_named(given: str) -> str:
    """The format that the user calls this, by its name or by one of its suffixes."""
    word = str(given).lower().removeprefix(".")
    chosen = word if word in FORMATS else format_of_suffix(f".{word}")
    if chosen is None:
        fault = f"{quoted(given)} is no format; use one of {', '.join(FORMATS)}"
        raise InputError(foreign.BY_SUFFIX.get(f".{word}", fault))
    return chosen


def format_of_content(source: Source) -> str:
    """The format whose signature the first telling line has."""
    signatures = {each.signature: name for name, each in FORMATS.items()} | foreign.BY_SIGNATURE
    found = _first_match(source, signatures)
    # The lines of such a file can look like a table's.
    if source.suffix in foreign.BY_SUFFIX and found in (None, "bristol", "truth", "csv"):
        raise source.error(None, foreign.BY_SUFFIX[source.suffix])
    if found in FORMATS:
        return found
    raise source.error(
        None,
        found
        or "neither the suffix nor the content shows the format; "
        f"name it with --format, or format=, as one of {', '.join(FORMATS)}",
    )


def check_options(source: Source, format: str) -> None:
    """Refuse an option that this format would pass over."""
    for option, flag in _FLAGS.items():
        if getattr(source, option) and option not in FORMATS[format].options:
            *others, last = (name for name, each in FORMATS.items() if option in each.options)
            takers = f"{', '.join(others)} and {last}" if others else last
            fault = f"{flag}, or {option}=, is for {takers} files, and this one is {format}"
            raise source.error(None, f"{fault}; leave it out")


def _first_match(source: Source, signatures: dict[str, str]) -> str | None:
    either = "|".join(f"(?P<s{place}>{pattern})" for place, pattern in enumerate(signatures))
    match, titles = re.compile(either, re.IGNORECASE).match, 0
    for _, line in source.lines(comment="#"):
        if found := match(line):
            return next(name for at, name in enumerate(signatures.values()) if found[f"s{at}"])
        titles += (
            not line.startswith((".", "c", "C", "/", "*", "%"))
            and "=" not in line
            and bool(line.strip(",;"))
        )
        if titles > _MOST_TITLE_LINES:
            break
    return None
