"""The `xmdd` command. Each subcommand is a module with `add_arguments` and `run`."""

import gc
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from importlib import import_module

from xmdd.cli import interrupts
from xmdd.cli.failures import report_failure
from xmdd.cli.parser import COMMANDS, Parser, choose_command
from xmdd.cli.progress_line import showing_progress
from xmdd.errors import XmddError

_BROKEN_PIPE, _INTERRUPTED = 141, 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status.

    With no `argv` this is the whole process: it reads `sys.argv`, and Ctrl-C ends it by SIGINT.

    >>> main(["synth", "-e", "~a", "--quiet"])  # doctest: +ELLIPSIS
    OPENQASM 2.0;
    ...
    0
    """
    if argv is not None:
        return _status(list(argv))
    interrupts.take_charge()
    status = _status(sys.argv[1:])
    # Nothing that is left needs collecting, and the search would delay the exit.
    gc.freeze()
    if status == _INTERRUPTED:
        interrupts.leave()
    return status


def _status(argv: list[str]) -> int:
    try:
        try:
            return _run(argv)
        except (XmddError, MemoryError) as error:
            return report_failure(error)
    except SystemExit:  # How argparse ends after --help.
        return 0
    except BrokenPipeError:
        return _BROKEN_PIPE
    except KeyboardInterrupt:
        return _INTERRUPTED


def _run(argv: list[str]) -> int:
    name = choose_command(argv)
    command = import_module(f"xmdd.cli.{name}")
    parser = Parser(f"xmdd {name}", COMMANDS[name])
    command.add_arguments(parser)
    arguments = parser.parse_with_files(argv[1:])
    with showing_progress(not arguments.quiet), ExitStack() as stack:
        if arguments.verbose:
            # Only then is `logging` worth the time that it takes to import.
            from xmdd.cli.verbosity import showing_log

            stack.enter_context(showing_log(arguments.verbose))
        status: int = command.run(arguments)
    return status
