"""Runs one peer on one problem, in a process of its own. JSON comes in and goes out."""

import json
import os
import sys
from contextlib import redirect_stdout
from importlib import import_module

from benchmarks.timing import peak_megabytes


def cpu_seconds() -> float:
    """Of this process and of the programs that it has run."""
    return sum(os.times()[:4])


def main() -> None:
    module, kind, data = json.load(sys.stdin)
    with redirect_stdout(sys.stderr):
        build = getattr(import_module(module), kind, None)
        attempts, started = [], cpu_seconds()
        for attempt in build(**data) if build else ():
            attempts.append([*attempt, cpu_seconds() - started, peak_megabytes()])
            started = cpu_seconds()
    json.dump(attempts, sys.stdout)


if __name__ == "__main__":
    main()
