"""What the benchmarks' command lines share."""

import argparse
import sys
from pathlib import Path

_RESULTS = Path(__file__).parent / "results"


def parser_for(description: str | None) -> argparse.ArgumentParser:
    return argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )


def add_sweep_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of a run that resumes, and spreads over an executor."""
    add = parser.add_argument
    add("--seed", type=int, default=0)
    add("--output", type=Path, default=_RESULTS, help="the folder to write, or to resume from")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=positive, help="local processes; by default one a core")
    where.add_argument("--scheduler", help="the address of a Dask scheduler")


def show_progress(tool: str, done: int, total: int) -> None:
    if sys.stderr.isatty():
        line = f"{tool}: {done:,} of {total:,}" if done < total else ""
        print(f"\r\x1b[K{line}", end="", file=sys.stderr, flush=True)


def positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)
