"""Runs tools on functions, on an executor, and never twice."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any, TypeVar

import xmdd
from benchmarks.comparison.journal import Journal
from benchmarks.comparison.peers import Peer
from benchmarks.comparison.results import Result, counted
from benchmarks.comparison.versions import versions
from benchmarks.functions import Function
from xmdd.support.executors import map_unordered

Item = TypeVar("Item")

_BATCH = 500
"""The most of our circuits that an interruption loses, and that are in memory at once."""
NO_CIRCUIT = "no exact Clifford+T circuit was found within the ancillas"


class Sweep:
    """Results for the functions of one seed. `progress` is told the tool and how far it is."""

    def __init__(
        self,
        folder: Path,
        seed: int,
        executor: Executor | None = None,
        progress: Callable[[str, int, int], object] = lambda tool, done, total: None,
    ) -> None:
        self.seed, self.versions = seed, versions()
        self.computed = 0
        """The results that no earlier run had left."""
        self._folder, self._executor, self._progress = folder, executor, progress
        self._journals: dict[str, Journal] = {}

    def ours(self, functions: Sequence[Function], **options: Any) -> list[Result]:
        """Synthesise and verify. A wrong circuit ends the sweep."""
        tool = f"xmdd {', '.join(f'{name}={options[name]}' for name in sorted(options))}"
        journal = self._journal(tool, "xmdd")
        missing = [function for function in functions if _key(function) not in journal.entries]
        for start in range(0, len(missing), _BATCH):
            batch = missing[start : start + _BATCH]

            def report(done: int, _: int, start: int = start) -> None:
                self._progress(tool, start + done, len(missing))

            models = [function.model() for function in batch]
            outcomes = xmdd.synthesize_many(
                models, self._executor, verify=True, progress=report, **options
            )
            for function, outcome in zip(batch, outcomes, strict=True):
                if isinstance(outcome, xmdd.BudgetError):
                    journal.add(_key(function), Result(fault=NO_CIRCUIT))
                elif isinstance(outcome, xmdd.XmddError):
                    raise SystemExit(f"{tool} failed on {function}: {outcome}")
                else:
                    journal.add(_key(function), counted(outcome))
        self.computed += len(missing)
        return [Result(*journal.entries[_key(function)]) for function in functions]

    def peer(self, functions: Sequence[Function], peer: Peer) -> list[Result]:
        software = [peer.software.name, *["xmdd"] * peer.lowered_by_us]
        items = {_key(function): function for function in functions}
        return [Result(*values) for values in self.each(peer.name, software, peer.run, items)]

    def matched(self, functions: Sequence[Function], peer: Peer) -> list[Result]:
        """Ours, with the ancillas that the peer used on each function, and its leave to measure."""
        budgets = defaultdict(list)
        for function, theirs in zip(functions, self.peer(functions, peer), strict=True):
            if not theirs.fault:
                budgets[theirs.ancillas].append(function)
        options = {"measure": peer.measure, "objective": peer.objective}
        results: dict[Function, Result] = {}
        for ancillas, group in budgets.items():
            results.update(zip(group, self.ours(group, ancillas=ancillas, **options), strict=True))
        return [results.get(function, Result(fault="not run")) for function in functions]

    def each(
        self,
        tool: str,
        software: list[str],
        work: Callable[[Item], Sequence[Any]],
        items: dict[str, Item],
    ) -> list[list[Any]]:
        """The values that `work` gives for each item, which rest on the versions of `software`."""
        journal = self._journal(tool, *software)
        missing = [key for key in items if key not in journal.entries]
        outcomes = map_unordered(work, [items[key] for key in missing], self._executor)
        for done, (place, outcome) in enumerate(outcomes, 1):
            if isinstance(outcome, xmdd.XmddError):
                raise SystemExit(f"{tool} failed on {items[missing[place]]}: {outcome}")
            journal.add(missing[place], outcome)
            self.computed += 1
            self._progress(tool, done, len(missing))
        return [journal.entries[key] for key in items]

    def _journal(self, tool: str, *software: str) -> Journal:
        if tool not in self._journals:
            settings = {name: self.versions[name] for name in ("benchmarks", *software)}
            self._journals[tool] = Journal(self._folder, tool, {"seed": self.seed, **settings})
        return self._journals[tool]


def _key(function: Function) -> str:
    return f"{function.n}/{function.place}"
