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
from xmdd.verify.rewrites.graph import Graph, Unproved, check_range
from xmdd.verify.rewrites.hashing import HashedGraph
from xmdd.verify.rewrites.solving import PATIENT, Solver
from xmdd.verify.rewrites.windows import agree_nearby, agree_on, evaluate

_PATTERNS = 1024
_LEMMA_CONFLICTS = 20_000
_SWEEP_CONFLICTS = 500
"""A pair that the sweep gives up on only makes later pairs harder."""
_MOST_CANDIDATES = 4
"""Signals tried for one node. A larger class is of values that random patterns seldom reach."""
_MOST_MISSES = 300
"""SAT calls of a sweep that may end without a merge, since each costs as much as the graph."""
_NODES_PER_REPORT = 4_096


def match(graph: Graph, roots: Sequence[int], after: Netlist, lemmas: Sequence[Lemma]) -> None:
    """Prove that `after` has the outputs `roots`, or raise `Unproved`."""
    matching = _Matching(graph, roots, lemmas)
    pairs = matching.include(after)
    if not all(matching.joint.have_same_factors([a], [b]) for a, b in pairs):
        matching = _Sweep(graph, roots, lemmas)
        if not all(matching.prove(a, b, PATIENT) for a, b in matching.include(after)):
            raise Unproved


class _Matching:
    def __init__(self, graph: Graph, roots: Sequence[int], lemmas: Sequence[Lemma]) -> None:
        self.joint = joint = HashedGraph(graph.width, graph.deadline)
        self.solver = Solver(joint)
        literals = {signal: 2 * signal for signal in range(graph.width + 1)}

        def joined(literal: int) -> int:
            literal = graph.current(literal)
            return literals[literal >> 1] ^ literal & 1

        named = [*roots]
        for before, _, leaves in lemmas:
            check_range([before], 2 * len(graph.nodes))
            check_range(leaves, len(graph.nodes))
            named += [before, *(2 * leaf for leaf in leaves)]
        # Taking the signals in order keeps the nodes of a window close together.
        live = graph.cone(map(graph.current, named))[1]
        for signal, operands in graph.cone(2 * signal for signal in sorted(live))[1].items():
            inputs = [literals[each >> 1] ^ each & 1 for each in operands]
            literals[signal] = joint.add(graph.nodes[signal].is_xor, inputs)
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
            joint.check_time()
            if signal % _NODES_PER_REPORT == 0:
                progress.report("matching netlists", signal - after.width, len(after.nodes))
            fresh = 2 * len(joint.nodes)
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
        self.joint.check_time()
        return self.is_evident(first, second) or bool(
            self.solver.are_equal(first, second, conflicts)
        )


class _Sweep(_Matching):
    def __init__(self, graph: Graph, roots: Sequence[int], lemmas: Sequence[Lemma]) -> None:
        super().__init__(graph, roots, lemmas)
        random = Random(0)
        self._ones = (1 << _PATTERNS) - 1
        self._values = {0: 0}
        for signal in range(1, graph.width + 1):
            self._values[signal] = _patterns(random)
        self._misses = 0
        self._classes: defaultdict[int, list[int]] = defaultdict(list)
        for signal in range(len(self.joint.nodes)):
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
        is_equal = bool(self.solver.are_equal(first, second, _SWEEP_CONFLICTS))
        self._misses += not is_equal
        return is_equal

    def _signature(self, literal: int) -> tuple[int, int]:
        """The values of whichever of a literal and its complement starts with 0, and that one."""
        joint, values = self.joint, self._values
        new = {signal: joint.operands(signal) for signal in range(len(values), len(joint.nodes))}
        evaluate(joint, new, values, self._ones)
        value = values[literal >> 1]
        return value ^ self._ones * (value & 1), literal & ~1 | value & 1


def _patterns(random: Random) -> int:
    """Half are even. The rest lean to 0 or to 1, which reaches wide ANDs and long carries."""
    quarter = _PATTERNS // 4
    a, b, c, d, e, f = (random.getrandbits(quarter) for _ in range(6))
    return (random.getrandbits(2 * quarter) << quarter | a & b & c) << quarter | d | e | f
