"""The options that `synth` and `tradeoffs` share."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from typing import Any, get_args

from xmdd.circuit.gates import Objective
from xmdd.cli.parser import whole_number
from xmdd.cli.sources import limits
from xmdd.synthesis.strategies import CHOICES

_PASSED_ON = (
    "ancillas",
    "measure",
    "objective",
    "strategy",
    "effort",
    "reorder",
    "controls",
    "dont_cares",
)


def add_synthesis_arguments(parser: ArgumentParser, ancillas: str, ancillas_help: str) -> None:
    """Add the options of `xmdd.synthesize`, with this default for `--ancillas`."""
    add = parser.add_argument_group("synthesis").add_argument
    budget = whole_number(0, "auto", "any")
    add("--ancillas", type=budget, default=ancillas, metavar="N", help=ancillas_help)
    add("--measure", action="store_true", help="allow uncomputation by measurement")
    add("--phase", action="store_true", help="make a phase oracle, with no output qubits")
    add(
        "--controls",
        type=whole_number(0),
        default=0,
        metavar="N",
        help="put N more inputs in front; the oracle acts only where all are 1",
    )
    add("--dont-cares", action="store_true", help="take any value where the model does not care")
    add("--objective", choices=get_args(Objective), default="t", help="the count to minimise")
    add(
        "--strategy",
        choices=CHOICES,
        default="auto",
        help="auto takes the best; netlist builds no BDD, so use it to cost a search",
    )
    add("--effort", type=whole_number(1), default=1, metavar="N", help="search N times as hard")
    add(
        "--reorder",
        action=BooleanOptionalAction,
        help="search for a cheaper variable order; by default all strategies but paper do",
    )


def synthesis_options(arguments: Namespace) -> dict[str, Any]:
    """The keyword arguments for `xmdd.synthesize` or `xmdd.tradeoffs`."""
    return {name: getattr(arguments, name) for name in _PASSED_ON} | {
        "kind": "phase" if arguments.phase else "bit",
        "limits": limits(arguments),
    }
