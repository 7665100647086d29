"""Shows that a netlist has the outputs of a graph, by merging its nodes into the graph's.

Structure and lemmas come first. If outputs are left over, a sweep also tries every pair of nodes
that simulation cannot tell apart.
"""

from collections import defaultdict
from collections.abc import Sequence
from random import Random

from xmdd.netlist.derivation import Lemma
from xmdd.netlist.graph import Netlist
from xmdd.support import progress
from xmdd.verify.kit.graph import XorAndGraph
from xmdd.verify.kit.products import Products
from xmdd.verify.kit.solver import PATIENT, GraphSolver
from xmdd.verify.rewrites.claims import check_range
from xmdd.verify.rewrites.windows import agree_nearby, agree_on
from xmdd.verify.samples import random_inputs
from xmdd.verify.specification import OutOfRoomError, check_time

_PATTERNS = 1024
_LEMMA_CONFLICTS = 20_000
_SWEEP_CONFLICTS = 500
"""A pair that the sweep gives up on only makes later pairs harder."""
_MOST_CANDIDATES = 4
"""Signals tried for one node. A larger class is of values that random patterns seldom reach."""
_MOST_MISSES = 300
"""SAT calls of a sweep that may end without a merge, since each costs as much as the graph."""
_NODES_PER_REPORT = 4_096


def match(
    graph: XorAndGraph,
    roots: Sequence[int],
    after: Netlist,
    lemmas: Sequence[Lemma],
    deadline: float,
) -> None:
    """Prove that `after` has the outputs `roots`, or raise `OutOfRoomError`."""
    matching = _Matching(graph, roots, lemmas, deadline)
    pairs = matching.include(after)
    if not all(matching.joint.have_same_factors([a], [b]) for a, b in pairs):
        matching = _SweepingMatching(graph, roots, lemmas, deadline)
        if not all(matching.prove(a, b, PATIENT) for a, b in matching.include(after)):
            raise OutOfRoomError


class _Matching:
    def __init__(
        self, graph: XorAndGraph, roots: Sequence[int], lemmas: Sequence[Lemma], deadline: float
    ) -> None:
        self.joint = joint = Products(graph.width)
        self.solver, self._deadline = GraphSolver(joint, deadline), deadline
        literals = {signal: 2 * signal for signal in range(graph.width + 1)}

        def joined(literal: int) -> int:
            literal = graph.current(literal)
            return literals[literal >> 1] ^ literal & 1

        named = [*roots]
        for before, _, leaves in lemmas:
            check_range([before], 2 * len(graph))
            check_range(leaves, len(graph))
            named += [before, *(2 * leaf for leaf in leaves)]
        # Taking the signals in order keeps the nodes of a window close together.
        live = graph.cone(map(graph.current, named))[1]
        for signal, operands in graph.cone(2 * signal for signal in sorted(live))[1].items():
            inputs = [literals[each >> 1] ^ each & 1 for each in operands]
            literals[signal] = joint.add(bool(graph.is_xor[signal]), inputs)
        self._roots = list(map(joined, roots))
        self._claims: defaultdict[int, list[tuple[int, list[int]]]] = defaultdict(list)
        for before, after, leaves in lemmas:
            window = [joined(2 * leaf) >> 1 for leaf in leaves]
            self._claims[after >> 1].append((joined(before) ^ after & 1, window))

    def include(self, after: Netlist) -> list[tuple[int, int]]:
        """Add the netlist, and return the pairs of outputs that were not merged."""
        joint = self.joint
        literals = list(range(0, 2 * after.first_node, 2))
        for signal, (is_xor, operands) in after.items():
            check_time(self._deadline)
            if (signal - after.first_node) % _NODES_PER_REPORT == 0:
                progress.report("matching netlists", signal - after.width, len(after.nodes))
            fresh = 2 * len(joint)
            literal = joint.add(is_xor, [literals[each >> 1] ^ each & 1 for each in operands])
            for claimed, window in self._claims.get(signal, ()):
                shown = bool(window) and agree_on(joint, [claimed], [literal], window)
                if shown or self.prove(claimed, literal, _LEMMA_CONFLICTS):
                    literal = self.merged(literal, claimed)
                    break
            else:
                if literal >= fresh:
                    literal = self.representative(literal)
            literals.append(literal)
        outputs = [literals[root >> 1] ^ root & 1 for root in after.roots]
        return [(a, b) for a, b in zip(self._roots, outputs, strict=True) if a != b]

    def representative(self, literal: int) -> int:
        """The literal to use for a new node that no lemma speaks of."""
        return literal

    def merged(self, literal: int, equal: int) -> int:
        """Note that `equal` takes the place of `literal`."""
        self.solver.note_equal(literal, equal)
        return equal

    def is_evident(self, first: int, second: int) -> bool:
        """Whether two literals are shown equal without the solver."""
        joint = self.joint
        return joint.have_same_factors([first], [second]) or agree_nearby(joint, first, second)

    def prove(self, first: int, second: int, conflicts: int) -> bool:
        """Whether two literals are shown equal."""
        check_time(self._deadline)
        return self.is_evident(first, second) or self.solver.are_equal(first, second, conflicts)


class _SweepingMatching(_Matching):
    def __init__(
        self, graph: XorAndGraph, roots: Sequence[int], lemmas: Sequence[Lemma], deadline: float
    ) -> None:
        super().__init__(graph, roots, lemmas, deadline)
        self._ones = (1 << _PATTERNS) - 1
        self._values = dict(enumerate(random_inputs(graph.width, _PATTERNS, Random(0)), 1))
        self._misses = 0
        self._classes: defaultdict[int, list[int]] = defaultdict(list)
        for signal in range(len(self.joint)):
            signature, literal = self._signature(2 * signal)
            self._classes[signature].append(literal)

    def representative(self, literal: int) -> int:
        signature, normal = self._signature(literal)
        members = self._classes.get(signature, [])
        for member in members[: _MOST_CANDIDATES if signature else 1]:
            candidate = member ^ normal ^ literal
            if signature:
                is_equal = self.is_evident(candidate, literal) or self._solves(candidate, literal)
            else:
                is_equal = len(members) == 1 and self._solves(candidate, literal)
            if is_equal:
                return self.merged(literal, candidate)
        return literal

    def prove(self, first: int, second: int, conflicts: int) -> bool:
        (one, a), (other, b) = self._signature(first), self._signature(second)
        return (one, a ^ first) == (other, b ^ second) and super().prove(first, second, conflicts)

    def _solves(self, first: int, second: int) -> bool:
        if self._misses >= _MOST_MISSES:
            return False
        is_equal = self.solver.are_equal(first, second, _SWEEP_CONFLICTS)
        self._misses += not is_equal
        return is_equal

    def _signature(self, literal: int) -> tuple[int, int]:
        """The values of whichever of a literal and its complement starts with 0, and that one."""
        joint, values = self.joint, self._values
        joint.evaluate(joint.cone([literal], values)[1], values, self._ones)
        value = values[literal >> 1]
        return value ^ self._ones * (value & 1), literal & ~1 | value & 1
