"""The arguments that name a model, which every command shares."""

import warnings
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import fields
from typing import Any

from xmdd.cli.interrupts import abruptly
from xmdd.cli.parser import whole_number
from xmdd.cli.streams import note
from xmdd.errors import InputError
from xmdd.frontend.constructors import from_expression
from xmdd.frontend.loading import FORMATS, load
from xmdd.limits import Limits
from xmdd.model import Model
from xmdd.support import progress
from xmdd.support.files import display_name

_LIMITS = [field.name for field in fields(Limits)]
_FILE_OPTIONS = ("format", "cut_latches", "top", "parameter", "project")


def add_model_arguments(parser: ArgumentParser) -> None:
    """Add the file or expression, and the options for reading it."""
    add = parser.add_argument_group("model").add_argument
    add("files", nargs="*", metavar="FILE", help="a model file, or - for standard input")
    add(
        "-e",
        "--expression",
        action="append",
        help="a Boolean expression in place of a file; repeat it for more outputs",
    )
    add("--format", help=f"{', '.join(FORMATS)}; by default the suffix or the content decides")
    names: dict[str, Any] = {"action": "extend", "type": _names, "metavar": "A,B"}
    add("--inputs", **names, help="the order of the input qubits")
    add("--outputs", **names, help="the outputs to keep, by name or index; with -e, their names")
    add("--cut-latches", action="store_true", help="make each latch an input and an output")
    add("--top", metavar="NAME", help="the module of a Verilog or BLIF file to read")
    add(
        "--parameter",
        action="append",
        type=_parameter,
        metavar="NAME=VALUE",
        help="set a parameter of a Verilog module",
    )
    add("--project", action="store_true", help="keep the variables of a CNF's c ind or c p show")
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


def only_file(arguments: Namespace) -> str | None:
    """The file of a command that takes one model, or None for an expression."""
    files = given_files(arguments)
    if len(files) > 1:
        raise InputError("this command takes one FILE; give each its own, and name outputs with -o")
    return files[0] if files else None


def read_model(arguments: Namespace, file: str | None) -> Model:
    """The model in `file`, or that of the expressions."""
    shared: dict[str, Any] = {
        "inputs": arguments.inputs,
        "outputs": arguments.outputs,
        "limits": limits(arguments),
    }
    with abruptly():
        if file is None:
            first, *others = arguments.expression
            return from_expression(arguments.expression if others else first, **shared)
        if file != "-":
            progress.report(f"reading {display_name(file)}", 0)
        with warnings.catch_warnings(record=True) as doubts:
            model = load(
                file,
                format=arguments.format,
                cut_latches=arguments.cut_latches,
                top=arguments.top,
                parameters=dict(arguments.parameter or ()),
                project=arguments.project,
                **shared,
            )
    for doubt in doubts:
        note(f"xmdd: warning: {doubt.message}")
    return model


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
