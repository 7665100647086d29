"""The part of a diagram that a picture shows, and the refusal of a picture too large to read."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from xmdd.diagram.labels import COMPLEMENT, Label
from xmdd.diagram.store import NodeStore
from xmdd.errors import LimitError
from xmdd.model import Model
from xmdd.pictures.sketch import TERMINAL, Arrow, Node, Sketch

if TYPE_CHECKING:
    from xmdd.diagram.diagram import Diagram


def xmdd_sketch(diagram: "Diagram", outputs: Sequence[int]) -> Sketch:
    """The diagram of these outputs."""
    inputs = diagram.model.inputs

    def arrow(label: Label, node: int) -> Arrow:
        flips = tuple(inputs[flip] for flip in diagram.flips(label))
        return Arrow(node, bool(label & COMPLEMENT), flips)

    def describe(node: int) -> Node:
        name, level = inputs[diagram.variable(node)], len(inputs) - diagram.heights[node]
        high = arrow(diagram.labels[node], diagram.highs[node])
        return Node(name, level, arrow(0, diagram.lows[node]), high, merged=node)

    roots = [arrow(*diagram.roots[output]) for output in outputs]
    return Sketch([diagram.model.outputs[j] for j in outputs], roots, _reached(roots, describe))


def bdd_sketch(model: Model, outputs: Sequence[int]) -> Sketch:
    """Their plain BDD, in which a function and its complement are two nodes."""
    bdd = model.bdd
    # Reducing again gives the nodes the same numbers, and tells where each of the BDD's went.
    merged = NodeStore().add_bdd(replace(bdd, roots=tuple(range(0, 2 * len(bdd.levels), 2))))

    def arrow(edge: int) -> Arrow:
        return Arrow(edge, complement=False) if edge >> 1 else Arrow(TERMINAL, bool(edge))

    def describe(edge: int) -> Node:
        node, complement = divmod(edge, 2)
        low, high = arrow(bdd.lows[node] ^ complement), arrow(bdd.highs[node] ^ complement)
        level = bdd.levels[node]
        return Node(model.inputs[bdd.order[level]], level, low, high, merged[node][1])

    roots = [arrow(bdd.roots[output]) for output in outputs]
    return Sketch([model.outputs[j] for j in outputs], roots, _reached(roots, describe))


def _reached(roots: list[Arrow], describe: Callable[[int], Node]) -> dict[int, Node]:
    nodes: dict[int, Node] = {}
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
