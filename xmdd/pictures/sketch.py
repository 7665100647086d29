"""A decision diagram as a picture shows it: a plain graph with names on it."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

TERMINAL = 0
"""The number that stands for the terminal in an arrow."""


class Arrow(NamedTuple):
    """An edge. If it ends at the terminal, `complement` is the constant that it stands for."""

    node: int
    complement: bool
    flips: tuple[str, ...] = ()
    """The inputs that its X-map flips."""


class SketchNode(NamedTuple):
    """A test of the input `name` at `level`, which is part of the XMDD's node `merged`."""

    name: str
    level: int
    low: Arrow
    high: Arrow
    merged: int


@dataclass(frozen=True)
class Sketch:
    """What some outputs reach. An arrow to a node that is not here is cut off."""

    outputs: list[str]
    roots: list[Arrow]
    nodes: dict[int, SketchNode]

    @property
    def levels(self) -> list[int]:
        """The levels that hold a node, from the top."""
        return sorted({node.level for node in self.nodes.values()})

    def above(self, level: int) -> "Sketch":
        """The sketch without `level` and what lies below it."""
        return replace(self, nodes={k: n for k, n in self.nodes.items() if n.level < level})

    def growth(self) -> Counter[int]:
        """How many shapes each level adds to the picture, the outputs being level -1.

        A node is in the picture, whole or as a triangle, from the level of its highest parent on.
        """
        highest = {root.node: -1 for root in self.roots}
        for node in self.nodes.values():
            for child in (node.low.node, node.high.node):
                highest[child] = min(highest.get(child, node.level), node.level)
        highest.pop(TERMINAL, None)
        return Counter({-1: len(self.roots)}) + Counter(highest.values())
