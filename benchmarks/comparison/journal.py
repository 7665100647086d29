"""Results on disk, so that an interrupted sweep resumes.

A journal's file is named for all that its results depend on: the tool, its options, the seed, and
the versions of the code. After any change the old file is no longer opened, so nothing is mixed.
"""

import json
import re
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from typing import Any


class Journal:
    """One line of JSON for the settings, and then one for each result."""

    def __init__(self, folder: Path, tool: str, settings: dict[str, Any]) -> None:
        self._heading = json.dumps({"tool": tool, **settings}, sort_keys=True)
        words = "-".join(re.findall(r"\w+", tool.lower()))
        self.path = folder / f"{words}-{sha256(self._heading.encode()).hexdigest()[:12]}.jsonl"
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
