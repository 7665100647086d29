"""`xmdd convert`: a model as DDDMP or as the JSON of `dd`."""

from argparse import ArgumentParser, Namespace

from xmdd.cli.destinations import check_destinations
from xmdd.cli.sources import add_model_arguments, only_file, read_model
from xmdd.cli.streams import note, send
from xmdd.frontend.loading import FORMATS, output_format, save, to_text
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
        help="a .dddmp or .json file, compressed if .gz, .bz2 or .xz follows; "
        "by default, standard output",
    )
    writable = [name for name, format in FORMATS.items() if format.is_writable]
    add("--to", choices=writable, help="the format, where no suffix gives it")


def run(arguments: Namespace) -> int:
    file, path = only_file(arguments), arguments.output
    if path == "-":
        send(to_text(read_model(arguments, file), arguments.to or "dddmp"))
        return 0
    check_destinations([path], arguments.files)
    format = output_format(path, arguments.to)
    model = read_model(arguments, file)
    progress.report("writing", 0)
    save(model, path, format)
    if not arguments.quiet:
        note(
            f"{display_name(path)}: {counted(len(model.inputs), 'input')}, "
            f"{counted(len(model.outputs), 'output')} and {counted(len(model.bdd), 'BDD node')}"
        )
    return 0
