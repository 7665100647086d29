"""`xmdd convert`: a model as a BDD dump, or as a netlist for other tools."""

from argparse import ArgumentParser, Namespace

from xmdd.api import optimize
from xmdd.cli.destinations import check_destinations
from xmdd.cli.interrupts import abruptly
from xmdd.cli.parser import whole_number
from xmdd.cli.sources import add_model_arguments, only_file, read_model
from xmdd.cli.streams import note, send
from xmdd.errors import InputError
from xmdd.frontend.saving import WRITERS, content, output_format, save
from xmdd.model import Model
from xmdd.model.names import counted
from xmdd.support import progress
from xmdd.support.files import display_name


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser)
    add = parser.add_argument_group("output").add_argument
    add(
        "-o",
        "--output",
        default="-",
        metavar="PATH",
        help="a .dddmp, .json, .bristol, .aag or .aig file, compressed if .gz, .bz2 or .xz "
        "follows; by default, standard output",
    )
    add("--to", choices=[*WRITERS, "aiger"], help="the format, where no suffix gives it")
    add("--optimize", action="store_true", help="rewrite the netlist to fewer ANDs, with a proof")
    add("--effort", type=whole_number(1), metavar="N", help="optimise, and N times as hard")


def run(arguments: Namespace) -> int:
    file, path = only_file(arguments), arguments.output
    is_optimized = arguments.optimize or arguments.effort is not None
    if path != "-":
        check_destinations([path], arguments.files)
    default = ("bristol" if is_optimized else "dddmp") if path == "-" else None
    format = output_format(path, arguments.to or default)
    if is_optimized and WRITERS[format].needs_bdd:
        raise InputError(f"{format} holds no netlist to optimise; write bristol, aag or aig")
    model = given = read_model(arguments, file)
    with abruptly():
        model = optimize(given, arguments.effort or 1) if is_optimized else given
    progress.report("writing", 0)
    if path == "-":
        send(content(model, format))
        return 0
    save(model, path, format)
    if not arguments.quiet:
        before = f", from {given.netlist.ands:,}" if is_optimized else ""
        note(f"{display_name(path)}: {_sizes(model, format)}{before}")
    return 0


def _sizes(model: Model, format: str) -> str:
    if WRITERS[format].needs_bdd:
        size = counted(len(model.bdd), "BDD node")
    else:
        size = f"{counted(model.netlist.xors, 'XOR')} with {counted(model.netlist.ands, 'AND')}"
    ports = f"{counted(len(model.inputs), 'input')}, {counted(len(model.outputs), 'output')}"
    return f"{ports} and {size}"
