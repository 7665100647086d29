"""A window too wide for truth tables. Simulation proposes, and a SAT solver decides."""

from collections.abc import Container, Iterable, Sequence
from random import Random

from xmdd.netlist.optimize.graph import EditableGraph
from xmdd.netlist.solver import GateSolver

RANDOM_PATTERNS = 256
"""The lowest bits of a signal's values. They never change."""
_LEARNT_PATTERNS = 768
"""The other bits, which counterexamples overwrite in turn."""
_COPIES = 3
"""Patterns for one counterexample. All but the first have a few leaves flipped."""
_CONFLICTS = 150
_WORK_PER_CONFLICT, _WORK_PER_GATE = 20, 5
"""Work is counted in nodes visited. A conflict, and loading a gate, take as long as so many."""
_MOST_ANSWERS = 40
"""Counterexamples before the solver is started afresh, as each must assign all that it holds."""


class Region:
    """The nodes above some `leaves`, which are treated as free inputs.

    It simulates them on patterns, and compares them by SAT. `work` counts the nodes that it has
    visited.
    """

    def __init__(self, graph: EditableGraph, leaves: Sequence[int]) -> None:
        self.graph = graph
        self.leaves = leaves
        self.work = 0
        self.ones = (1 << RANDOM_PATTERNS + _LEARNT_PATTERNS) - 1
        self._random = Random(0)
        self._patterns = {leaf: self._random.getrandbits(self.ones.bit_length()) for leaf in leaves}
        self._patterns[0] = 0
        self._values = dict(self._patterns)
        self._learnt = 0
        self._solver: GateSolver | None = None
        self._loaded: set[int] = set()
        self._answers = 0

    def values(self, signals: Sequence[int]) -> dict[int, int]:
        """A map from signals to their simulated values, which holds at least `signals`.

        None of those may be on trial.
        """
        nodes = self._cone(signals, self._values)
        self.graph.simulate(nodes, self._values, self.ones)
        return self._values

    def depends_on(self, signal: int, other: int) -> bool:
        """Whether a signal is computed from another."""
        return other in self._cone([signal], self._patterns)

    def are_equal(self, old: Sequence[int], new: Sequence[int]) -> bool | None:
        """Whether each literal of `old` equals that of `new`, or None if that is hard to tell.

        If a pair differs, the input that shows so is added to the patterns.
        """
        if self._solver is None or self._answers >= _MOST_ANSWERS:
            self._solver, self._loaded, self._answers = GateSolver(), set(self._patterns), 0
        solver, graph = self._solver, self.graph
        signals = [literal >> 1 for literal in (*old, *new)]
        nodes = self._cone(signals, self._loaded)
        self._loaded.update(nodes)
        self.work += _WORK_PER_GATE * len(nodes)
        for signal in nodes:
            solver.add_gate(signal, graph.is_xor[signal], (graph.left[signal], graph.right[signal]))
        can_differ = self._can_differ(solver, zip(old, new, strict=True))
        if can_differ:
            self._learn(solver, signals)
        # If the trial is discarded, other nodes will take these numbers.
        for signal in graph.trial():
            solver.forget(signal)
            self._loaded.discard(signal)
        return None if can_differ is None else not can_differ

    def _cone(self, signals: Sequence[int], known: Container[int]) -> list[int]:
        nodes = self.graph.cone(signals, known)
        self.work += len(nodes)
        return nodes

    def _can_differ(self, solver: GateSolver, pairs: Iterable[tuple[int, int]]) -> bool | None:
        for a, b in pairs:
            for difference in ([a, b ^ 1], [a ^ 1, b]):
                before = solver.conflicts
                answer = solver.solve(difference, conflicts=_CONFLICTS)
                self.work += _WORK_PER_CONFLICT * (solver.conflicts - before + 1)
                if answer is not False:
                    return answer
                solver.require(literal ^ 1 for literal in difference)
        return False

    def _learn(self, solver: GateSolver, signals: Sequence[int]) -> None:
        """Write the solver's solution, on the leaves below `signals`, over the oldest patterns."""
        self._answers += 1
        self.work += solver.size // 4
        place = RANDOM_PATTERNS + self._learnt % _LEARNT_PATTERNS
        self._learnt += _COPIES
        copies = (1 << _COPIES) - 1
        solution = solver.values(self._support(signals))
        for leaf, is_set in solution.items():
            value = copies if is_set else 0
            self._patterns[leaf] = self._patterns[leaf] & ~(copies << place) | value << place
        for copy in range(1, _COPIES if solution else 0):
            self._patterns[self._random.choice(list(solution))] ^= 1 << place + copy
        self._values = dict(self._patterns)

    def _support(self, signals: Sequence[int]) -> list[int]:
        graph, nodes = self.graph, self._cone(signals, self._patterns)
        read = {
            *signals,
            *(graph.left[s] >> 1 for s in nodes),
            *(graph.right[s] >> 1 for s in nodes),
        }
        return sorted((read & self._patterns.keys()) - {0})
