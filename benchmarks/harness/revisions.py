"""Runs the same jobs with another git revision of xmdd."""

import compileall
import gc
import io
import subprocess
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import xmdd
from benchmarks.cases.case import Case, function
from benchmarks.harness.runs import Figures, Settings, ours
from benchmarks.harness.worker import CHECKOUT, ProcessError, in_fresh_process

_WARM_UP = function(3, 0x1E)


@contextmanager
def checked_out(revision: str) -> Iterator[Path]:
    """A temporary folder that holds the package as it was at `revision`."""
    command = ["git", "archive", "--format=zip", "--end-of-options", revision, "xmdd", "backends"]
    done = subprocess.run(command, cwd=CHECKOUT, capture_output=True)
    if done.returncode:
        fault = done.stderr.decode(errors="replace").strip()
        raise SystemExit(f"cannot check out {revision} ({fault}); --revision names another")
    with TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(done.stdout)).extractall(folder)
        # Otherwise a module that is imported late would be compiled on the clock.
        for root in (Path(folder), CHECKOUT):
            compileall.compile_dir(root / "xmdd", quiet=1)
        yield Path(folder)


def figures_in(folder: Path, case: Case, settings: Sequence[Settings]) -> list[Figures]:
    """The unverified figures of `case` for each of the `settings`, by the xmdd in `folder`.

    They share one fresh process. An error is a result: it has no circuit, and `check` names it.
    """
    try:
        found = in_fresh_process(_figures, str(folder), case, settings, folder=folder)
    except ProcessError as error:
        raise SystemExit(f"{case.name}, with the xmdd in {folder}: {error}") from None
    return [Figures(*values) for values in found]


def _figures(folder: str, case: Sequence[Any], settings: Sequence[Settings]) -> list[Figures]:
    if not Path(folder, "xmdd").samefile(xmdd.__path__[0]):
        raise ImportError(f"xmdd was imported from {xmdd.__path__[0]}")
    ours(_WARM_UP, {}, verify=False)
    found = []
    for each in settings:
        gc.collect()
        try:
            found.append(ours(case, each, verify=False))
        except Exception as error:
            found.append(Figures(f"{type(error).__name__}: {error}"))
    return found
