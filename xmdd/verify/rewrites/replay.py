"""Applies rewrites to a graph, each once its claim is proved."""

from collections.abc import Sequence

from xmdd.netlist.derivation import Rewrite
from xmdd.support import progress
from xmdd.verify.kit.graph import XorAndGraph
from xmdd.verify.kit.solver import PATIENT, GraphSolver
from xmdd.verify.rewrites.claims import add_nodes, check_range
from xmdd.verify.rewrites.windows import agree_on
from xmdd.verify.specification import OutOfRoomError, check_time

_REWRITES_PER_REPORT = 1_000


def replay(graph: XorAndGraph, rewrites: Sequence[Rewrite], deadline: float) -> None:
    """Prove and apply each rewrite in turn, or raise `OutOfRoomError` at one that is not proved."""
    solver = GraphSolver(graph, deadline)
    for done, (nodes, old, new, leaves) in enumerate(rewrites):
        check_time(deadline)
        if done % _REWRITES_PER_REPORT == 0:
            progress.report("replaying the rewrites", done, len(rewrites))
        add_nodes(graph, nodes)
        if len(old) != len(new):
            raise OutOfRoomError
        olds, news = _current(graph, old), _current(graph, new)
        pairs = list(zip(olds, news, strict=True))
        if not pairs:
            solver, holds = GraphSolver(graph, deadline, _window(graph, leaves)), True
        elif leaves:
            holds = agree_on(graph, olds, news, _window(graph, leaves))
        else:
            holds = all(
                solver.are_equal(*pair, PATIENT)
                or GraphSolver(graph, deadline).are_equal(*pair, PATIENT)
                for pair in pairs
            )
        if not holds:
            raise OutOfRoomError
        for pair in pairs:
            solver.note_equal(*pair)
        for pair in pairs:
            graph.merge(*pair)


def _current(graph: XorAndGraph, literals: Sequence[int]) -> list[int]:
    check_range(literals, 2 * len(graph))
    return list(map(graph.current, literals))


def _window(graph: XorAndGraph, leaves: Sequence[int]) -> list[int]:
    check_range(leaves, len(graph))
    return [graph.current(2 * leaf) >> 1 for leaf in leaves]
