"""The one entry point: `python -m benchmarks NAME ...`.

A benchmark is a module in `suites`, and a line in `BENCHMARKS`. Its function `report` yields tables
and lines of text. Each parameter of `report` is one of the `FLAGS`, with that benchmark's default,
or is `runner`, which brings the flags of a run that resumes.
"""

import argparse
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from importlib import import_module
from inspect import signature
from pathlib import Path
from types import ModuleType
from typing import Any

from benchmarks.harness.executors import executor_for
from benchmarks.harness.runner import Runner
from benchmarks.harness.tables import write_report
from benchmarks.peers import REAL_PEERS

BENCHMARKS = {
    "real": "arithmetic, ciphers, constraints and tables, beside the peers",
    "compare": "random tables beside the peers, and the paper's experiments",
    "budgets": "netlists, clauses and arithmetic within budgets",
    "files": "the public model files",
    "earnings": "what X-maps and the optimiser's windows save",
    "paper_gap": "why our counts differ from the paper's",
    "speed": "CPU time beside Qiskit, a bare walk and an import",
    "growth": "time and memory for ten times the input",
    "large": "two large models, to verified OpenQASM",
    "optimizer": "what optimize() gains",
    "plugin": "what the Qiskit plugin gains",
    "regression": "costs and CPU time beside those of a git revision",
    "seeds": "search for the seeds of the dense tables' schedules",
    "fetch": "get the public model files",
}


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


FLAGS: dict[str, dict[str, Any]] = {
    "only": {"nargs": "+", "metavar": "WORD", "help": "the cases with one of these in their name"},
    "inputs": {"nargs": "+", "type": _positive, "metavar": "N", "help": "the functions' sizes"},
    "samples": {"type": _positive, "help": "at most this many functions of each size from 4 up"},
    "repeats": {"type": _positive, "help": "the most times that one thing is timed"},
    "seed": {"type": int, "help": "chooses the random cases"},
    "size": {"choices": ["quick", "full"], "help": "full is 20,000 functions of each size"},
    "peers": {"nargs": "*", "choices": [peer.name for peer in REAL_PEERS]},
    "revision": {"help": "the git revision to compare with"},
    "record": {"type": Path, "metavar": "FILE", "help": "update a file of the revision's costs"},
    "base": {"metavar": "URL", "help": "a mirror of the origins"},
}


def _choose(argv: Sequence[str]) -> str:
    """The name of the benchmark, which is the first of the arguments `argv`."""
    parser = argparse.ArgumentParser(
        "python -m benchmarks",
        description="Measure xmdd. NAME --help describes one benchmark and its flags.",
    )
    names = parser.add_subparsers(title="benchmarks", dest="name", metavar="NAME", required=True)
    for name, summary in BENCHMARKS.items():
        names.add_parser(name, help=summary)
    return str(parser.parse_args(argv[:1]).name)


def _parser_of(name: str, suite: ModuleType) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        f"python -m benchmarks {name}",
        description=suite.__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    results = Path(__file__).with_name("results")
    parser.add_argument("--output", type=Path, default=results, help="the folder to write to")
    for flag, parameter in signature(suite.report).parameters.items():
        if flag == "runner":
            where = parser.add_mutually_exclusive_group()
            where.add_argument("--jobs", type=_positive, help="processes; by default one a core")
            where.add_argument("--scheduler", help="the address of a Dask scheduler")
        else:
            parser.add_argument(f"--{flag}", default=parameter.default, **FLAGS[flag])
    return parser


def main(argv: Sequence[str]) -> int:
    """Run the benchmark that `argv` names, and return 1 if it missed a floor, or else 0."""
    name = _choose(argv)
    suite = import_module(f"benchmarks.suites.{name}")
    flags = vars(_parser_of(name, suite).parse_args(argv[1:]))
    folder = flags.pop("output")
    with ExitStack() as stack:
        if "jobs" in flags:
            executor = stack.enter_context(executor_for(flags.pop("jobs"), flags.pop("scheduler")))
            flags["runner"] = Runner(folder, executor)
        return int(write_report(suite.report(**flags), folder / f"{name}.md") > 0)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("interrupted; a benchmark that takes --jobs resumes where it stopped")
