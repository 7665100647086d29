"""Applies rewrites to a graph, each once its claim is proved."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from xmdd.netlist.derivation import Identity, Rewrite
from xmdd.support import progress
from xmdd.verify.rewrites.graph import Graph, Unproved, check_range
from xmdd.verify.rewrites.solving import PATIENT, Solver
from xmdd.verify.rewrites.windows import agree_on, tables_of

_MOST_IDENTITY_LEAVES = 10
"""An identity is summed row by row."""
_REWRITES_PER_REPORT = 1_000


def replay(graph: Graph, rewrites: Sequence[Rewrite]) -> None:
    """Prove and apply each rewrite in turn."""
    solver = Solver(graph)
    for done, (nodes, old, new, leaves, identities) in enumerate(rewrites, 1):
        graph.check_time()
        if done % _REWRITES_PER_REPORT == 0:
            progress.report("replaying the rewrites", done, len(rewrites))
        graph.extend(nodes)
        if len(old) != len(new):
            raise Unproved
        olds, news = _current(graph, old), _current(graph, new)
        pairs = list(zip(olds, news, strict=True))
        if not pairs:
            solver, holds = Solver(graph, _window(graph, leaves)), True
        elif identities:
            holds = _add_up(graph, identities, olds, news)
        elif leaves:
            holds = agree_on(graph, olds, news, _window(graph, leaves))
        else:
            holds = all(
                solver.are_equal(*pair, PATIENT) or Solver(graph).are_equal(*pair, PATIENT)
                for pair in pairs
            )
        if not holds:
            raise Unproved
        for pair in pairs:
            solver.note_equal(*pair)
        for pair in pairs:
            graph.merge(*pair)


def _current(graph: Graph, literals: Sequence[int]) -> list[int]:
    check_range(literals, 2 * len(graph.nodes))
    return list(map(graph.current, literals))


def _window(graph: Graph, leaves: Sequence[int]) -> list[int]:
    check_range(leaves, len(graph.nodes))
    return [graph.current(2 * leaf) >> 1 for leaf in leaves]


def _add_up(graph: Graph, identities: Sequence[Identity], old: list[int], new: list[int]) -> bool:
    """Whether the identities hold and sum to old - new. Numbers that are equal have equal bits."""
    modulus = 1 << len(old)
    total: Counter[int] = Counter()

    def add(weight: int, literal: int) -> None:
        # Signal 0 is never 1, so its place holds the constant term.
        if literal & 1:
            total[0] += weight
        if literal > 1:
            total[literal >> 1] += -weight if literal & 1 else weight

    for shift, weights, literals, window in identities:
        graph.check_time()
        check_range([shift], len(old))
        if len(weights) != len(literals) or not all(isinstance(each, int) for each in weights):
            return False
        terms = _current(graph, literals)
        leaves, inside = graph.cone(terms, set(_window(graph, window)))
        if len(leaves) > _MOST_IDENTITY_LEAVES:
            return False
        tables = tuple(tables_of(graph, terms, leaves, inside))
        if any((value << shift) % modulus for value in _sums(tuple(weights), tables, len(leaves))):
            return False
        for weight, literal in zip(weights, terms, strict=True):
            add(weight << shift, literal)
    for position, (before, after) in enumerate(zip(old, new, strict=True)):
        add(-1 << position, before)
        add(1 << position, after)
    return not any(weight % modulus for weight in total.values())


@lru_cache(maxsize=1024)
def _sums(weights: tuple[int, ...], tables: tuple[int, ...], leaves: int) -> frozenset[int]:
    """The values that a weighted sum of truth tables takes."""
    return frozenset(
        sum(weight for weight, table in zip(weights, tables, strict=True) if table >> row & 1)
        for row in range(1 << leaves)
    )
