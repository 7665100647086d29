"""Which passes run over the graph, in what order, and for how long."""

from collections.abc import Callable, Sequence

from xmdd.netlist.optimize.graph import Graph
from xmdd.netlist.optimize.resubstitution import Resubstituter
from xmdd.netlist.optimize.rewriting import Rewriter
from xmdd.support import progress

_ROUNDS = 6
_NODES_PER_REPORT = 2_000


def improve(graph: Graph, effort: int) -> None:
    """Run the passes."""
    _visit(graph, Rewriter(graph, 1).improve, graph.order())
    _visit(graph, Resubstituter(graph, 8).improve, graph.order())
    for _ in range(_ROUNDS * effort):
        before = graph.ands
        _visit(graph, Resubstituter(graph, 10, or_equal=True).improve, graph.order())
        if 100 * (before - graph.ands) <= before:
            break


def _visit(graph: Graph, visitor: Callable[[int], None], signals: Sequence[int]) -> None:
    for done, signal in enumerate(signals, 1):
        if done % _NODES_PER_REPORT == 0:
            progress.report("optimising the netlist", done, len(signals))
        if graph.references[signal]:
            graph.refresh(signal)
            visitor(signal)
