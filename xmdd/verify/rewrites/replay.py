"""Applies rewrites to a graph, each once its claim is proved."""

from collections.abc import Sequence

from xmdd.netlist.derivation import Rewrite
from xmdd.support import progress
from xmdd.verify.rewrites.graph import Graph, Unproved, check_range
from xmdd.verify.rewrites.solving import PATIENT, Solver
from xmdd.verify.rewrites.windows import agree_on

_REWRITES_PER_REPORT = 1_000


def replay(graph: Graph, rewrites: Sequence[Rewrite]) -> None:
    """Prove and apply each rewrite in turn."""
    solver = Solver(graph)
    for done, (nodes, old, new, leaves) in enumerate(rewrites, 1):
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
