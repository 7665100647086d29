"""The part of a diagram that a picture shows, and the refusal of a picture too large to read."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from xmdd.diagram.store import NodeStore
from xmdd.errors import LimitError
from xmdd.model import Model
from xmdd.pictures.sketch import TERMINAL, Arrow, Sketch, SketchNode


def bdd_sketch(model: Model, outputs: Sequence[int]) -> Sketch:
    """The plain BDD of some outputs, in which a function and its complement are two nodes."""
    bdd = model.bdd
    # Reducing again gives the nodes the same numbers, and tells where each of the BDD's went.
    merged = NodeStore().add_bdd(replace(bdd, roots=tuple(range(0, 2 * len(bdd.levels), 2))))

    def arrow(edge: int) -> Arrow:
        return Arrow(edge, complement=False) if edge >> 1 else Arrow(TERMINAL, bool(edge))

    def describe(edge: int) -> SketchNode:
        node, complement = divmod(edge, 2)
        low, high = arrow(bdd.lows[node] ^ complement), arrow(bdd.highs[node] ^ complement)
        level = bdd.levels[node]
        return SketchNode(model.inputs[bdd.order[level]], level, low, high, merged[node][1])

    roots = [arrow(bdd.roots[output]) for output in outputs]
    return Sketch([model.outputs[j] for j in outputs], roots, reached(roots, describe))


def reached(roots: list[Arrow], describe: Callable[[int], SketchNode]) -> dict[int, SketchNode]:
    """The nodes below `roots`, depth first, each as `describe` makes it from its number."""
    nodes: dict[int, SketchNode] = {}
    stack = [root.node for root in reversed(roots)]
    while stack:
        number = stack.pop()
        if number != TERMINAL and number not in nodes:
            node = nodes[number] = describe(number)
            stack += (node.high.node, node.low.node)
    return nodes


def check_size(sketches: list[Sketch], max_nodes: int) -> None:
    """Refuse a picture too large to read, and name the greatest depth that fits."""
    growth = sum((sketch.growth() for sketch in sketches), Counter[int]())
    if growth.total() <= max_nodes:
        return
    size, depth = growth[-1], 0
    for level in sketches[0].levels:
        size += growth[level]
        depth += size <= max_nodes
    parts = [f"its top levels with depth={depth}"] * (depth > 0)
    parts += ["some outputs with outputs=NAMES"] * (len(sketches[0].roots) > 1)
    part = f"draw {', or '.join(parts)}, or " if parts else ""
    raise LimitError(
        f"the picture would have {growth.total():,} nodes, and more than {max_nodes:,} are hard "
        f"to read; {part}allow it with max_nodes={growth.total()}"
    )
