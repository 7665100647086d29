"""`xmdd info`: what a model holds."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from decimal import Decimal

from xmdd.api import reduce
from xmdd.cli.sources import add_model_arguments, only_file, read_model
from xmdd.cli.streams import show, show_json
from xmdd.cli.text import encodable, table
from xmdd.support import progress

_NAMES_SHOWN = 6
_DIGITS_SHOWN = 80
_DIGITS_IN_A_JSON_NUMBER = 4300
"""Python's `json` refuses to read a longer number."""


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser)
    add = parser.add_argument_group("output").add_argument
    add("--full", action="store_true", help="show every name, and every digit of a long count")
    add("--json", action="store_true", help="print one JSON object, with nothing shortened")


def run(arguments: Namespace) -> int:
    model = read_model(arguments, only_file(arguments))
    diagram = reduce(model)
    progress.report("counting", 0)
    paths, solutions = diagram.paths, model.solutions()
    if arguments.json:
        show_json(
            {
                "inputs": model.inputs,
                "outputs": model.outputs,
                "bdd_nodes": len(model.bdd),
                "xmdd_nodes": len(diagram),
                "paths": _for_json(paths),
                "solutions": list(map(_for_json, solutions)),
            }
        )
        return 0
    full = arguments.full
    rows = [
        ("inputs", _names(model.inputs, full)),
        ("outputs", _names(model.outputs, full)),
        ("BDD nodes", str(len(model.bdd))),
        ("XMDD nodes", str(len(diagram))),
        ("reduced paths", _count(paths, full)),
    ]
    for output, count in zip(model.outputs, solutions, strict=True):
        rows.append((f"solutions of {encodable(output, sys.stdout)}", _count(count, full)))
    show(table(rows, "<<"))
    return 0


def _names(names: Sequence[str], full: bool) -> str:
    shown = names if full or len(names) <= _NAMES_SHOWN + 1 else [*names[:_NAMES_SHOWN], "..."]
    return f"{len(names)} ({', '.join(shown)})" if names else "0"


def _count(count: int, full: bool) -> str:
    """`Decimal` has no limit on the digits that it prints, as `int` has.

    >>> _count(2**20_000, full=False)
    'about 3.980277e+6020 (--full shows all 6021 digits)'
    """
    number = Decimal(count)
    digits = number.adjusted() + 1
    if full or digits <= _DIGITS_SHOWN:
        return str(number)
    return f"about {number:.6e} (--full shows all {digits} digits)"


def _for_json(count: int) -> int | str:
    digits = str(Decimal(count))
    most = min(sys.get_int_max_str_digits() or _DIGITS_IN_A_JSON_NUMBER, _DIGITS_IN_A_JSON_NUMBER)
    return count if len(digits) <= most else digits
