"""The arguments that name a model, which every command shares."""

import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeAlias

from xmdd.cli.interrupts import abruptly
from xmdd.cli.parser import whole_number
from xmdd.cli.programs import parsed_example, parsed_width, program_model
from xmdd.cli.streams import noting_warnings
from xmdd.errors import InputError, XmddError
from xmdd.formats.source import Source
from xmdd.frontend.constructors import from_expression
from xmdd.frontend.format_table import FORMATS, format_named, format_of_suffix
from xmdd.frontend.loading import load
from xmdd.limits import Limits
from xmdd.model import Model
from xmdd.support import progress
from xmdd.support.files import display_name, read_utf8, suffixes

_LIMITS = [field.name for field in fields(Limits)]
_FILE_OPTIONS = ("format", "cut_latches", "top", "parameter", "project", "allow_short")
_HEADERS = (".vh", ".svh")

Given: TypeAlias = str | tuple[str, ...]
"""What holds one model: a file, or the files of a Verilog design."""


def add_model_arguments(parser: ArgumentParser) -> None:
    """Add the file or expression, and the options for reading it."""
    add = parser.add_argument_group("model").add_argument
    add(
        "files",
        nargs="*",
        metavar="FILE",
        help="a model file, the files of a Verilog design, - for standard input, "
        "or program.py:function, which runs that file",
    )
    add(
        "-e",
        "--expression",
        action="append",
        help="an expression in place of a file, over bits or, with --width, over integers; "
        "repeat it for more outputs",
    )
    add("--format", help=f"{', '.join(FORMATS)}; by default the suffix or the content decides")
    names: dict[str, Any] = {"action": "extend", "type": _names, "metavar": "A,B"}
    add("--inputs", **names, help="the order of the input qubits; for a CSV file, their columns")
    add("--outputs", **names, help="the outputs to keep, by name or index; with -e, their names")
    add("--cut-latches", action="store_true", help="make each latch an input and an output")
    add("--top", metavar="NAME", help="the module of a Verilog, BLIF or SLP file to read")
    add(
        "--parameter",
        action="append",
        type=_parameter,
        metavar="NAME=VALUE",
        help="set a parameter of a Verilog module",
    )
    add(
        "--width",
        action="append",
        type=parsed_width,
        metavar="NAME=BITS",
        help="an input of a program, or of -e over integers: x=8, x=s8 if signed, key=b16 for "
        "16 bytes, or xs=20x4 for a list of twenty words",
    )
    add(
        "--example",
        action="append",
        type=parsed_example,
        default=[],
        metavar="NAME=VALUE,...",
        help="arguments of a program on which it must agree with its model, such as a known "
        "solution: x=5,xs=[1,2],key=b'ab'",
    )
    add("--project", action="store_true", help="keep the variables of a CNF's c ind or c p show")
    add("--allow-short", action="store_true", help="take a file that lacks clauses, cubes or rows")
    add(
        "--limit",
        action="append",
        type=_limit,
        default=[],
        metavar="NAME=N",
        help=f"change one of the limits: {', '.join(_LIMITS)}",
    )


def given_files(arguments: Namespace) -> list[str]:
    """The files, of which there are none exactly if there is an expression."""
    files: list[str] = arguments.files
    if not arguments.expression and not files:
        raise InputError("a model is needed; give a FILE, - for standard input, or -e EXPRESSION")
    if arguments.expression and files:
        raise InputError(
            f"both -e and the file {display_name(files[0])} are given; "
            "give one, and put an expression in quotes"
        )
    for option in _FILE_OPTIONS:
        if arguments.expression and getattr(arguments, option):
            raise InputError(f"--{option.replace('_', '-')} is for files; leave it out with -e")
    return files


def only_file(arguments: Namespace) -> Given | None:
    """What holds the model of a command that takes one, or None for an expression."""
    files = given_files(arguments)
    if len(files) <= 1:
        return files[0] if files else None
    if not are_verilog(arguments):
        raise InputError(
            "this command takes one FILE, or those of one Verilog design; "
            "give each its own, and name outputs with -o"
        )
    return tuple(files)


def are_verilog(arguments: Namespace) -> bool:
    """Whether `--format` or their suffixes show that all the files are Verilog."""
    if arguments.format is not None:
        return format_named(arguments.format) == "verilog"
    endings = (suffixes(file)[0] for file in arguments.files)
    return all(each in _HEADERS or format_of_suffix(each) == "verilog" for each in endings)


def need_each_other(arguments: Namespace) -> bool:
    """Whether the files are Verilog, and some of them holds no model when it is read alone."""
    from xmdd.formats.verilog.staging import Stage
    from xmdd.formats.verilog.text import are_one_design

    if not are_verilog(arguments) or not all(map(os.path.isfile, arguments.files)):
        return False
    bounds = limits(arguments)
    try:
        files = [
            Source(file, read_utf8(file, bounds), bounds, folder=os.path.dirname(file))
            for file in arguments.files
        ]
        outlines = Stage(files[0], files, Path()).outlines()
    except XmddError:
        return False  # The file is reported in its turn.
    return are_one_design(outlines, arguments.top)


def files_of(given: Given) -> tuple[str, ...]:
    """The files that hold a model."""
    return (given,) if isinstance(given, str) else given


def read_model(arguments: Namespace, file: Given | None) -> Model:
    """The model in `file`, or that of the expressions."""
    shared: dict[str, Any] = {
        "inputs": arguments.inputs,
        "outputs": arguments.outputs,
        "limits": limits(arguments),
    }
    with noting_warnings(), abruptly():
        first_file = None if file is None else files_of(file)[0]
        if arguments.width or (first_file is not None and names_program(first_file)):
            return _program(arguments, first_file)
        if arguments.example:
            raise InputError("--example is for programs, which take --width; leave it out")
        if file is None:
            first, *others = arguments.expression
            return from_expression(arguments.expression if others else first, **shared)
        if file != "-":
            progress.report(f"reading {', '.join(map(display_name, files_of(file)))}", 0)
        return load(
            file,
            format=arguments.format,
            cut_latches=arguments.cut_latches,
            top=arguments.top,
            parameters=dict(arguments.parameter or ()),
            project=arguments.project,
            allow_short=arguments.allow_short,
            **shared,
        )


def _program(arguments: Namespace, file: str | None) -> Model:
    given = [option for option in (*_FILE_OPTIONS, "inputs") if getattr(arguments, option)]
    given += ["outputs"] * bool(file and arguments.outputs)
    if file is not None and not names_program(file):
        raise InputError("--width is for -e and for program.py:function; leave it out for a file")
    if given:
        raise InputError(f"--{given[0].replace('_', '-')} is not for programs; leave it out")
    widths, bounds = arguments.width or [], limits(arguments)
    return program_model(
        file, arguments.expression, widths, arguments.outputs, bounds, arguments.example
    )


def names_program(file: str) -> bool:
    """Whether an argument is `program.py` or `program.py:function`."""
    return re.search(r"\.py(:[^/\\]*)?$", file, re.IGNORECASE) is not None


def limits(arguments: Namespace) -> Limits:
    """The limits, as `--limit` changed them."""
    return Limits(**dict(arguments.limit))


def _names(text: str) -> list[str]:
    """Names between commas. One that holds a comma stands in double quotes."""
    import csv

    try:
        return next(csv.reader([text], skipinitialspace=True, strict=True))
    except csv.Error:
        raise ArgumentTypeError(f'{text!r} is not a list of names such as a,b,"c,d"') from None


def _parameter(text: str) -> tuple[str, int | str]:
    """A name and its value: an integer as Python writes one, or else text."""
    name, equals, value = text.partition("=")
    if not name or not equals:
        raise ArgumentTypeError(f"{text!r} is not NAME=VALUE, such as WIDTH=16")
    try:
        return name, int(value, 10 if value.isdigit() else 0)
    except ValueError:
        return name, value


def _limit(text: str) -> tuple[str, int | str]:
    name, equals, amount = text.partition("=")
    name = name.replace("-", "_")
    if name not in _LIMITS or not equals:
        raise ArgumentTypeError(f"{text!r} is not NAME=N with a name from {', '.join(_LIMITS)}")
    return name, whole_number(1)(amount)
