"""Which passes run over the graph, in what order, and for how long."""

from collections.abc import Callable, Container
from functools import partial

from xmdd.netlist.optimize.graph import EditableGraph
from xmdd.netlist.optimize.refactoring import Refactorer, Resynthesiser
from xmdd.netlist.optimize.resubstitution import Resubstituter
from xmdd.netlist.optimize.rewriting import Rewriter
from xmdd.netlist.optimize.searches import search_signals
from xmdd.netlist.optimize.sweeping import sweep
from xmdd.support import progress

_ROUNDS = 4
_WORTH_A_ROUND = 200
"""A pass runs again only if it saved one AND in so many, at the default effort."""
_FIRST_LEAVES, _LATER_LEAVES = 8, 10
"""Small windows first, while the graph is large."""
_MOST_REWRITTEN_ANDS = 3
"""No function of four inputs needs more."""
_SWEEP_WORK_PER_NODE = 300
_REFACTORING_PER_NODE, _MOST_REFACTORING = 1_000, 1_000_000
"""BDD steps for a pass. The most take a few seconds."""
_MOST_NODES = 100_000
"""A pass over a larger graph takes a minute, so at the default effort it gets only the first."""
_FEWEST_FOR_REGIONS = 12
"""One window holds a graph of fewer ANDs whole."""
_FEWEST_FOR_ROUNDS = 100
"""A smaller graph gets no neutral moves at the default effort, so that small models stay quick."""
_NODES_PER_REPORT = 2_000


def improve(graph: EditableGraph, effort: int, resynthesise: Resynthesiser | None) -> None:
    """Run the passes until none pays. With no resynthesiser, no window is refactored."""
    _visit(graph, Rewriter(graph, 1).improve)
    if len(order := graph.order()) > _MOST_NODES * effort:
        return
    spared, given = search_signals(graph, order), graph.ands
    _visit(graph, Resubstituter(graph, _FIRST_LEAVES).improve, spared)
    is_small = effort == 1 and graph.ands < _FEWEST_FOR_ROUNDS
    passes: list[Callable[[], None]] = [
        partial(_visit, graph, Resubstituter(graph, _LATER_LEAVES, or_equal=True).improve, spared)
    ]
    if graph.ands >= _FEWEST_FOR_REGIONS:
        passes.append(partial(sweep, graph, _SWEEP_WORK_PER_NODE * effort, spared))
        if resynthesise:
            refactorer = Refactorer(graph, resynthesise, effort)
            work = min(_REFACTORING_PER_NODE * len(order), _MOST_REFACTORING) * effort
            passes.append(partial(refactorer.improve_cones, spared, work))
            passes.append(partial(refactorer.improve_outputs, spared, work))
    if is_small:
        for each in passes[1:]:
            each()
        return
    if graph.ands < given:
        # Moves that save nothing only help a netlist that has shown some slack.
        passes.append(lambda: _visit(graph, Rewriter(graph, _MOST_REWRITTEN_ANDS, True).improve))
    for _ in range(_ROUNDS * effort):
        paid = [each for each in passes if _pays(graph, each, effort)]
        if not paid:
            break
        # Resubstitution's neutral moves open up the other passes' next round.
        passes = paid if passes[0] in paid else [passes[0], *paid]


def _pays(graph: EditableGraph, run: Callable[[], None], effort: int) -> bool:
    before = graph.ands
    run()
    return (before - graph.ands) * _WORTH_A_ROUND * effort > before


def _visit(
    graph: EditableGraph, visitor: Callable[[int], None], spared: Container[int] = ()
) -> None:
    signals = graph.order()
    for done, signal in enumerate(signals, 1):
        if done % _NODES_PER_REPORT == 0:
            progress.report("optimising the netlist", done, len(signals))
        if graph.references[signal] and signal not in spared:
            graph.refresh(signal)
            visitor(signal)
