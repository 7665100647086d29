"""Calls a function in a fresh process, where no cache is warm. JSON goes in and comes out.

This imports no xmdd, so the process may be a peer's environment, or hold another revision of xmdd.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from importlib import import_module
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parents[2]


class ProcessError(RuntimeError):
    """The process gave no value. The message is the last line of its errors."""


def in_fresh_process(
    work: Callable[..., Any],
    *arguments: Any,
    python: str = sys.executable,
    folder: Path = CHECKOUT,
    seconds: float | None = None,
) -> Any:
    """The value of `work(*arguments)`. Tuples turn into lists on the way there, and back.

    `work` must be a module's own function. The interpreter `python` finds packages in `folder`
    first, and in the checkout next. After `seconds` by the clock, it is stopped.
    """
    try:
        done = subprocess.run(
            [python, "-m", "benchmarks.harness.worker"],
            input=json.dumps([work.__module__, work.__name__, arguments]),
            cwd=folder,
            env={**os.environ, "PYTHONPATH": os.pathsep.join([str(folder), str(CHECKOUT)])},
            capture_output=True,
            text=True,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        raise ProcessError(f"no answer in {seconds} s") from None
    if done.returncode:
        last_line = done.stderr.strip().rpartition("\n")[2]
        raise ProcessError(f"it stopped: {last_line or done.returncode}")
    return json.loads(done.stdout)


if __name__ == "__main__":
    module, function, given = json.load(sys.stdin)
    with redirect_stdout(sys.stderr):
        value = getattr(import_module(module), function)(*given)
    json.dump(value, sys.stdout)
