"""`xmdd tradeoffs`: the front of qubits against cost."""

import os
from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from xmdd.api import tradeoffs
from xmdd.cli.destinations import check_destinations
from xmdd.cli.interrupts import abruptly
from xmdd.cli.sources import add_model_arguments, only_file, read_model
from xmdd.cli.streams import show, show_json
from xmdd.cli.synthesis_options import add_synthesis_arguments, synthesis_options
from xmdd.cli.text import table
from xmdd.oracle import Oracle
from xmdd.pictures.plot import plot_format, plot_tradeoffs

_COLUMNS = {
    "qubits": "qubits",
    "ancillas": "ancillas",
    "t": "T",
    "cx": "CX",
    "depth": "depth",
    "t_depth": "T-depth",
    "measurements": "measurements",
}


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser)
    add_synthesis_arguments(parser, ancillas="any", ancillas_help="end the list at N ancillas")
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object in place of the table")
    add(
        "--plot",
        nargs="?",
        const="tradeoffs.svg",
        metavar="PATH",
        help="also plot to a .png, .svg or .pdf file, by default tradeoffs.svg; "
        "needs the plot extra",
    )


def run(arguments: Namespace) -> int:
    file, plot = only_file(arguments), arguments.plot
    if plot is not None:
        check_destinations([plot], arguments.files)
        plot_format(plot)
    model = read_model(arguments, file)
    with abruptly():
        front = tradeoffs(model, **synthesis_options(arguments))
    if plot is not None:
        title = ", ".join(arguments.expression or map(os.path.basename, arguments.files))
        plot_tradeoffs(front, plot, title="" if file == "-" else title)
    if arguments.json:
        oracles = [{"strategy": each.strategy, "cost": asdict(each.cost)} for each in front]
        show_json({"inputs": model.inputs, "outputs": model.outputs, "oracles": oracles})
    else:
        rows = [[*_COLUMNS.values(), "strategy"], *map(_row, front)]
        show(table(rows, ">" * len(_COLUMNS) + "<"))
    return 0


def _row(oracle: Oracle) -> list[str]:
    return [*(str(getattr(oracle.cost, name)) for name in _COLUMNS), oracle.strategy]
