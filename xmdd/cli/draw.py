"""`xmdd draw`: a picture of a model's diagram."""

from argparse import ArgumentParser, Namespace

from xmdd.api import reduce
from xmdd.cli.destinations import check_destinations
from xmdd.cli.interrupts import abruptly
from xmdd.cli.parser import whole_number
from xmdd.cli.sources import add_model_arguments, only_file, read_model
from xmdd.cli.streams import send
from xmdd.diagram.diagram import MAX_NODES
from xmdd.pictures.picture import PICTURE_FORMATS, check_format, picture_format
from xmdd.support import progress
from xmdd.support.files import write_whole


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser)
    add = parser.add_argument_group("output").add_argument
    add(
        "-o",
        "--output",
        default="-",
        metavar="PATH",
        help="a .dot, .svg, .png or .pdf file; by default, DOT on standard output",
    )
    add("--to", choices=PICTURE_FORMATS, help="the format, where no suffix gives it")
    add("--bdd", action="store_true", help="draw the BDD beside it, and colour what merged")
    add("--depth", type=whole_number(1), metavar="N", help="draw only the top N levels")
    add(
        "--max-nodes",
        type=whole_number(1),
        default=MAX_NODES,
        metavar="N",
        help=f"refuse a picture of more than N nodes, not {MAX_NODES}",
    )


def run(arguments: Namespace) -> int:
    file, path = only_file(arguments), arguments.output
    if path != "-":
        check_destinations([path], arguments.files)
    format = arguments.to or ("dot" if path == "-" else picture_format(path))
    check_format(format)
    model = read_model(arguments, file)
    with abruptly():
        diagram = reduce(model)
    picture = diagram.draw(bdd=arguments.bdd, depth=arguments.depth, max_nodes=arguments.max_nodes)
    progress.report("drawing", 0)
    content = picture.render(format)
    if path != "-":
        write_whole(path, content)
    else:
        send(content.decode() if format in ("dot", "svg") else content)
    return 0
