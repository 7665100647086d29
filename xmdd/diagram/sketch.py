"""The part of a diagram that a picture shows, as a plain graph."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from xmdd.diagram.labels import COMPLEMENT, TERMINAL, Label
from xmdd.diagram.reduction import Xmdd
from xmdd.diagram.store import NodeStore


class Arrow(NamedTuple):
    """An edge. If it ends at the terminal, `complement` is the constant that it stands for."""

    node: int
    complement: bool
    label: Label = 0
    """Holds the flips of its X-map."""


class Node(NamedTuple):
    """A test of the input at `level`, which is part of the XMDD's node `merged`."""

    level: int
    low: Arrow
    high: Arrow
    merged: int


@dataclass(frozen=True)
class Sketch:
    """What some roots reach above a level. An arrow to a node that is not here is cut off."""

    roots: list[Arrow]
    nodes: dict[int, Node]


def xmdd_sketch(diagram: Xmdd, outputs: Sequence[int]) -> Sketch:
    """The diagram of these outputs."""

    def arrow(label: Label, node: int) -> Arrow:
        return Arrow(node, bool(label & COMPLEMENT), label & ~COMPLEMENT)

    def describe(node: int) -> Node:
        level = len(diagram.model.inputs) - diagram.heights[node]
        high = arrow(diagram.labels[node], diagram.highs[node])
        return Node(level, arrow(0, diagram.lows[node]), high, merged=node)

    return _explore([arrow(*diagram.roots[output]) for output in outputs], describe)


def bdd_sketch(diagram: Xmdd, outputs: Sequence[int]) -> Sketch:
    """Their plain BDD, in which a function and its complement are two nodes."""
    bdd = diagram.model.bdd
    # Reducing again gives the nodes the same numbers, and tells where each of the BDD's went.
    merged = NodeStore().add_bdd(replace(bdd, roots=tuple(range(0, 2 * len(bdd.levels), 2))))

    def arrow(edge: int) -> Arrow:
        return Arrow(edge, complement=False) if edge >> 1 else Arrow(TERMINAL, bool(edge))

    def describe(edge: int) -> Node:
        node, complement = divmod(edge, 2)
        low, high = arrow(bdd.lows[node] ^ complement), arrow(bdd.highs[node] ^ complement)
        return Node(bdd.levels[node], low, high, merged[node][1])

    return _explore([arrow(bdd.roots[output]) for output in outputs], describe)


def above(sketch: Sketch, level: int) -> Sketch:
    """The sketch without `level` and what lies below it."""
    kept = {name: node for name, node in sketch.nodes.items() if node.level < level}
    return Sketch(sketch.roots, kept)


def _explore(roots: list[Arrow], describe: Callable[[int], Node]) -> Sketch:
    nodes: dict[int, Node] = {}
    stack = [root.node for root in reversed(roots)]
    while stack:
        name = stack.pop()
        if name != TERMINAL and name not in nodes:
            node = nodes[name] = describe(name)
            stack += (node.high.node, node.low.node)
    return Sketch(roots, nodes)
