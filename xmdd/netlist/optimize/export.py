"""From the edited graph back to a netlist."""

from xmdd.netlist.graph import Netlist, NetlistBuilder
from xmdd.netlist.optimize.graph import EditableGraph


def netlist_of(graph: EditableGraph) -> Netlist:
    """The graph, with each tree of ANDs as one node, which the allocator may group as it likes."""
    left, right, is_xor = graph.left, graph.right, graph.is_xor
    order = graph.order()
    absorbed = {
        literal >> 1
        for signal in order
        if not is_xor[signal]
        for literal in (left[signal], right[signal])
        if literal >> 1 > graph.width
        and not (literal & 1 or is_xor[literal >> 1])
        and graph.references[literal >> 1] == 1
    }
    builder = NetlistBuilder(graph.width)
    literals = {signal: 2 * signal for signal in range(graph.width + 1)}
    for signal in order:
        if signal in absorbed:
            continue
        operands, pending = [], [right[signal], left[signal]]
        while pending:
            literal = pending.pop()
            if literal >> 1 in absorbed:
                pending += (right[literal >> 1], left[literal >> 1])
            else:
                operands.append(literals[literal >> 1] ^ literal & 1)
        literals[signal] = builder.xor(*operands) if is_xor[signal] else builder.all_of(operands)
    return builder.finish(literals[root >> 1] ^ root & 1 for root in graph.roots)
