"""A window too wide for truth tables. Simulation proposes, and a SAT solver decides."""

from collections.abc import Container, Iterable, Sequence
from random import Random
from typing import Any

from xmdd.netlist.optimize.graph import Graph
from xmdd.support.solving import solve_limited

RANDOM_PATTERNS = 256
"""The lowest bits of a signal's values. They never change."""
_LEARNT_PATTERNS = 768
"""The other bits, which counterexamples overwrite in turn."""
_COPIES = 3
"""Patterns for one counterexample. All but the first have a few leaves flipped."""
_CONFLICTS = 150
_WORK_PER_CONFLICT = 20
"""Work is counted in nodes visited, and a conflict takes about as long as so many."""
_MOST_ANSWERS = 40
"""Counterexamples before the solver is started afresh, as each must assign all that it holds."""


class Region:
    """Nodes above some leaves, which count as free. Its `work` is the nodes that it has visited."""

    def __init__(self, graph: Graph, leaves: Sequence[int]) -> None:
        self.graph = graph
        self.leaves = leaves
        self.work = 0
        self.ones = (1 << RANDOM_PATTERNS + _LEARNT_PATTERNS) - 1
        self._random = Random(0)
        self._patterns = {leaf: self._random.getrandbits(self.ones.bit_length()) for leaf in leaves}
        self._patterns[0] = 0
        self._values = dict(self._patterns)
        self._learnt = 0
        self._solver: Any = None
        self._variables: dict[int, int] = {}
        self._loaded: set[int] = set()
        self._count = self._answers = 0

    def values(self, signals: Sequence[int]) -> dict[int, int]:
        """The values on all patterns of these signals, and of others. None may be on trial."""
        nodes = self._cone(signals, self._values)
        self.graph.simulate(nodes, self._values, self.ones)
        return self._values

    def depends_on(self, signal: int, other: int) -> bool:
        """Whether a signal is computed from another."""
        return other in self._cone([signal], self._patterns)

    def are_equal(self, old: Sequence[int], new: Sequence[int]) -> bool | None:
        """Whether each pair of literals is equal, or None if that is hard to tell.

        If they are not, the patterns learn why.
        """
        if self._solver is None or self._answers >= _MOST_ANSWERS:
            self._restart()
        signals = [literal >> 1 for literal in (*old, *new)]
        trial = self._load(signals)
        pairs = [(self._literal(a), self._literal(b)) for a, b in zip(old, new, strict=True)]
        for signal in trial:
            del self._variables[signal]
            self._loaded.remove(signal)
        for a, b in pairs:
            for difference in ([a, -b], [-a, b]):
                answer = self._solve(difference)
                if answer is None:
                    return None
                if answer:
                    self._learn(signals)
                    return False
                self._solver.add_clause([-each for each in difference])
        return True

    def _cone(self, signals: Sequence[int], known: Container[int]) -> list[int]:
        nodes = self.graph.cone(signals, known)
        self.work += len(nodes)
        return nodes

    def _restart(self) -> None:
        from pysat.solvers import Glucose4

        self._solver = Glucose4(bootstrap_with=[[-1]])
        self._variables = {0: 1}
        self._loaded = set(self._patterns)
        self._count = 1
        self._answers = 0

    def _literal(self, literal: int) -> int:
        if literal >> 1 not in self._variables:
            self._count += 1
            self._variables[literal >> 1] = self._count
        return -self._variables[literal >> 1] if literal & 1 else self._variables[literal >> 1]

    def _load(self, signals: Sequence[int]) -> list[int]:
        """Tell the solver of the cones of these signals. Return the nodes that are on trial."""
        graph = self.graph
        nodes = self._cone(signals, self._loaded)
        self._loaded.update(nodes)
        for signal in nodes:
            a, b, c = map(self._literal, (graph.left[signal], graph.right[signal], 2 * signal))
            if graph.is_xor[signal]:
                self._solver.append_formula([[-a, -b, -c], [a, b, -c], [a, -b, c], [-a, b, c]])
            else:
                self._solver.append_formula([[a, -c], [b, -c], [-a, -b, c]])
        self.work += 5 * len(nodes)
        return [signal for signal in graph.trial() if signal in self._variables]

    def _solve(self, assumptions: list[int]) -> bool | None:
        before = self._solver.accum_stats()["conflicts"]
        answer = solve_limited(self._solver, assumptions, conflicts=_CONFLICTS)
        self.work += _WORK_PER_CONFLICT * (self._solver.accum_stats()["conflicts"] - before + 1)
        return answer

    def _learn(self, signals: Sequence[int]) -> None:
        model = self._solver.get_model()
        self._answers += 1
        self.work += len(model) // 4
        place = RANDOM_PATTERNS + self._learnt % _LEARNT_PATTERNS
        self._learnt += _COPIES
        copies = (1 << _COPIES) - 1
        support = [leaf for leaf in self._support(signals) if self._variables[leaf] <= len(model)]
        for leaf in support:
            value = copies if model[self._variables[leaf] - 1] > 0 else 0
            self._patterns[leaf] = self._patterns[leaf] & ~(copies << place) | value << place
        for copy in range(1, _COPIES if support else 0):
            self._patterns[self._random.choice(support)] ^= 1 << place + copy
        self._values = dict(self._patterns)

    def _support(self, signals: Sequence[int]) -> Iterable[int]:
        graph, nodes = self.graph, self._cone(signals, self._patterns)
        read = {
            *signals,
            *(graph.left[s] >> 1 for s in nodes),
            *(graph.right[s] >> 1 for s in nodes),
        }
        return sorted((read & self._patterns.keys() & self._variables.keys()) - {0})
