"""Runs tools on cases, on an executor, and never twice."""

import sys
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from typing import Any

import xmdd
from benchmarks.cases.case import Case
from benchmarks.harness.journal import Journal, key_of, versions
from benchmarks.harness.runs import Figures, Settings, ours, theirs
from benchmarks.peers import Peer
from xmdd.support.executors import map_unordered

Job = tuple[Case, Settings]


class Runner:
    """Keeps its journals in `folder`. With `fresh`, a method starts a process for each case."""

    def __init__(self, folder: Path, executor: Executor | None = None) -> None:
        self.folder, self.versions = folder, versions()
        self.computed = 0
        """The results that no earlier run had left."""
        self._executor = executor
        self._journals: dict[str, Journal] = {}

    def ours(self, jobs: Sequence[Job], fresh: bool = False) -> list[Figures]:
        """xmdd's verified figures for each of the `jobs`. A wrong circuit ends the run."""
        found = self.each("xmdd" + ", fresh" * fresh, partial(ours, fresh=fresh), jobs)
        return [Figures(*values) for values in found]

    def theirs(self, peer: Peer, cases: Sequence[Case], fresh: bool = False) -> list[Figures]:
        """The figures of `peer`, which must be installed, for each of the `cases`."""
        work, jobs = partial(theirs, fresh=fresh), [(case, peer) for case in cases]
        return [Figures(*values) for values in self.each(peer.name, work, jobs, peer.software.name)]

    def matched(self, peer: Peer, jobs: Sequence[Job], fresh: bool = False) -> list[Figures]:
        """xmdd's figures on the terms of `peer`: its ancillas on each case, and its measuring.

        A job's own settings come on top. Where the peer has no circuit, xmdd is not run.
        """
        rivals = self.theirs(peer, [case for case, _ in jobs], fresh)
        terms = {"measure": peer.measure, "objective": peer.objective}
        fair = [
            (case, {"ancillas": rival.ancillas, **terms, **settings})
            for (case, settings), rival in zip(jobs, rivals, strict=True)
            if rival.has_circuit
        ]
        found = iter(self.ours(fair, fresh))
        return [next(found) if rival.has_circuit else Figures("not run") for rival in rivals]

    def each(
        self,
        tool: str,
        work: Callable[..., Sequence[Any]],
        jobs: Sequence[tuple[Case, Any]],
        *software: str,
    ) -> list[list[Any]]:
        """`work(*job)` for each job. It may rest on xmdd, on the harness and on this `software`."""
        if tool not in self._journals:
            rests_on = {name: self.versions[name] for name in ("xmdd", "benchmarks", *software)}
            self._journals[tool] = Journal(self.folder / "journal", tool, rests_on)
        journal, keys = self._journals[tool], [key_of(case.identity(), how) for case, how in jobs]
        missing = [(k, job) for k, job in zip(keys, jobs, strict=True) if k not in journal.entries]
        outcomes = map_unordered(partial(_call, work), [job for _, job in missing], self._executor)
        for done, (place, outcome) in enumerate(outcomes, 1):
            key, (case, _) = missing[place]
            if isinstance(outcome, xmdd.XmddError):
                raise SystemExit(f"{tool} failed on {case.name}: {outcome}")
            journal.add(key, outcome)
            self.computed += 1
            if sys.stderr.isatty():
                line = f"{tool}: {done:,} of {len(missing):,}" if done < len(missing) else ""
                print(f"\r\x1b[K{line}", end="", file=sys.stderr, flush=True)
        return [journal.entries[key] for key in keys]


def _call(work: Callable[..., Sequence[Any]], job: tuple[Case, Any]) -> Sequence[Any]:
    return work(*job)
