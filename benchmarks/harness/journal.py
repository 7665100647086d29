"""Results on disk, so that an interrupted run resumes.

A journal's file is named for its tool and the versions of the code, and an entry for its case and
settings. After any change the old results are no longer found, so nothing is mixed.
"""

import json
import re
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from typing import Any

from benchmarks.harness.worker import CHECKOUT
from benchmarks.peers import SOFTWARE


class Journal:
    """One line of JSON for the settings, and then one for each result."""

    def __init__(self, folder: Path, tool: str, settings: dict[str, Any]) -> None:
        self._heading = json.dumps({"tool": tool, **settings}, sort_keys=True)
        words = "-".join(re.findall(r"\w+", tool.lower()))
        self.path = folder / f"{words}-{key_of(self._heading)}.jsonl"
        self.entries: dict[str, list[Any]] = {}
        folder.mkdir(parents=True, exist_ok=True)
        with self.path.open("a+b") as file:
            file.seek(0)
            # An interruption may have cut the last line short.
            whole = file.read().rpartition(b"\n")[0]
            file.truncate(len(whole) + bool(whole))
            if not whole:
                file.write(f"{self._heading}\n".encode())
        self.entries.update(map(json.loads, whole.splitlines()[1:]))

    def add(self, key: str, values: Iterable[Any]) -> None:
        self.entries[key] = list(values)
        with self.path.open("a", encoding="utf-8") as file:
            file.write(json.dumps([key, self.entries[key]]) + "\n")


def key_of(*parts: Any) -> str:
    """A digest of `parts`, which must be JSON."""
    return sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:24]


def versions() -> dict[str, str | None]:
    """Digests of the source of xmdd and of the benchmarks, and the version of each peer or None."""
    found = {software.name: software.version() for software in SOFTWARE}
    return {"xmdd": _digest("xmdd", "backends"), "benchmarks": _digest("benchmarks"), **found}


def _digest(*folders: str) -> str:
    paths = (path for folder in folders for path in (CHECKOUT / folder).rglob("*.py"))
    return key_of(sorted(sha256(path.read_bytes()).hexdigest() for path in paths))[:12]
