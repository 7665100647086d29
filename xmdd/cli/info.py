"""`xmdd info`: what a model holds."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from xmdd.api import reduce
from xmdd.cli.interrupts import abruptly
from xmdd.cli.sources import add_model_arguments, only_file, read_model
from xmdd.cli.streams import show, show_json
from xmdd.cli.text import encodable, table
from xmdd.model import Model
from xmdd.support import progress

_DIAGRAM_FACTS = ("bdd_nodes", "xmdd_nodes", "paths", "solutions")
_NAMES_SHOWN = 6
_DIGITS_SHOWN = 80
_DIGITS_IN_A_JSON_NUMBER = 4300
"""Python's `json` refuses to read a longer number."""


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser)
    add = parser.add_argument_group("output").add_argument
    add("--bdd", action="store_true", help="wait for a BDD that is slow to build")
    add("--full", action="store_true", help="show every name, and every digit of a long count")
    add("--json", action="store_true", help="print one JSON object, with nothing shortened")


def run(arguments: Namespace) -> int:
    model = read_model(arguments, only_file(arguments))
    facts: dict[str, Any] = {"inputs": model.inputs, "outputs": model.outputs}
    if model.has_netlist:
        facts |= {"ands": model.netlist.ands, "xors": model.netlist.xors}
    with abruptly():
        has_bdd = arguments.bdd or model.quick_bdd is not None
        facts |= _diagram_facts(model) if has_bdd else dict.fromkeys(_DIAGRAM_FACTS)
    if not arguments.json:
        show(table(_rows(facts, arguments.full), "<<"))
        return 0
    if has_bdd:
        facts["paths"] = _for_json(facts["paths"])
        facts["solutions"] = list(map(_for_json, facts["solutions"]))
    show_json(facts)
    return 0


def _diagram_facts(model: Model) -> dict[str, Any]:
    diagram = reduce(model)
    progress.report("counting", 0)
    values = len(model.bdd), len(diagram), diagram.paths, model.solutions()
    return dict(zip(_DIAGRAM_FACTS, values, strict=True))


def _rows(facts: dict[str, Any], full: bool) -> list[tuple[str, str]]:
    rows = [(role, _names(facts[role], full)) for role in ("inputs", "outputs")]
    if "ands" in facts:
        rows.append(("gates", f"{facts['ands']} AND, {facts['xors']} XOR"))
    if facts["bdd_nodes"] is None:
        return [*rows, ("BDD nodes", "not built, being slow; --bdd waits for it")]
    rows += [
        ("BDD nodes", str(facts["bdd_nodes"])),
        ("XMDD nodes", str(facts["xmdd_nodes"])),
        ("reduced paths", _count(facts["paths"], full)),
    ]
    for output, count in zip(facts["outputs"], facts["solutions"], strict=True):
        rows.append((f"solutions of {encodable(output, sys.stdout)}", _count(count, full)))
    return rows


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
