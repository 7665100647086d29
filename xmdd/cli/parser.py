"""The list of commands, and an argument parser whose errors are xmdd's."""

import argparse
import sys
from collections.abc import Callable
from functools import partial
from typing import NoReturn

from xmdd import __version__
from xmdd.cli.streams import show
from xmdd.cli.text import columns, table
from xmdd.errors import InputError

COMMANDS = {
    "synth": "Write a verified Clifford+T oracle for a model.",
    "info": "Show a model's inputs, outputs, gates, diagram sizes and solution counts.",
    "tradeoffs": "List the oracles from the fewest qubits to the lowest cost.",
    "draw": "Draw a model's X-map decision diagram.",
    "convert": "Write a model as DDDMP, dd JSON, Bristol Fashion or AIGER.",
}
_HELP = """\
usage: xmdd COMMAND [FILE | -e EXPRESSION] [options]

Exact, cheap quantum oracles from programs, netlists, formulas, tables and BDDs.

{commands}
xmdd COMMAND --help lists a command's options; xmdd --version gives the version.
"""


class Parser(argparse.ArgumentParser):
    """Raises `InputError` where argparse would print its usage and exit."""

    def __init__(self, prog: str, description: str) -> None:
        # Left to find the width itself, argparse imports shutil and every compression module.
        formatter = partial(argparse.HelpFormatter, width=min(columns(sys.stdout), 100) - 2)
        super().__init__(
            prog, description=description, formatter_class=formatter, allow_abbrev=False
        )
        self.add_argument("-q", "--quiet", action="store_true", help="show no progress or summary")
        self.add_argument(
            "-v",
            "--verbose",
            action="count",
            default=0,
            help="say what the planner tried; twice, for each plan",
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")

    def print_help(self, file: object = None) -> None:
        show(self.format_help())

    def parse_with_files(self, argv: list[str]) -> argparse.Namespace:
        """Parse a command line on which files and options may be mixed."""
        end = argv.index("--") if "--" in argv else len(argv)
        arguments, rest = self.parse_known_args(argv[:end])
        for word in rest:
            if word.startswith("-") and word != "-":
                self.error(f"there is no option {word}{self._suggestion(word)}")
        arguments.files = [*arguments.files, *rest, *argv[end + 1 :]]
        return arguments

    def _suggestion(self, word: str) -> str:
        from difflib import get_close_matches

        close = get_close_matches(word.partition("=")[0], self._option_string_actions, 1, 0.75)
        return f" (did you mean {close[0]}?)" if close else ""


def choose_command(argv: list[str]) -> str:
    """The command that `argv` names. `--help` and `--version` are answered here."""
    word = argv[0] if argv else None
    if word in COMMANDS:
        return word
    if word in ("-h", "--help"):
        show(_HELP.format(commands=table([("", *entry) for entry in COMMANDS.items()], "<<<")))
        raise SystemExit
    if word == "--version":
        show(f"xmdd {__version__}\n")
        raise SystemExit
    fault = "a command is needed" if word is None else f"{word!r} is no command"
    raise InputError(f"{fault}; start with one of {', '.join(COMMANDS)}, or see xmdd --help")


def whole_number(least: int, *words: str) -> Callable[[str], int | str]:
    """An argument type: a whole number from `least` up, or one of the `words`.

    >>> whole_number(0, "any")("5_000"), whole_number(0, "any")("any")
    (5000, 'any')
    """

    def parse(text: str) -> int | str:
        if text in words:
            return text
        digits = text.replace("_", "").replace(",", "")
        if digits.isdecimal() and len(digits) < 100 and int(digits) >= least:
            return int(digits)
        wanted = " or ".join([f"a whole number from {least} up", *words])
        raise argparse.ArgumentTypeError(f"must be {wanted}, not {text!r}")

    return parse
