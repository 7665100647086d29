"""The X-map decision diagram of a model, and the way back to a BDD."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from xmdd.bdd import Bdd, BddBuilder
from xmdd.bdd.managers import Function, Manager, copy_to_manager, is_manager
from xmdd.diagram.labels import COMPLEMENT, TERMINAL, Edge, Label, flipped_heights
from xmdd.diagram.store import NodeStore
from xmdd.errors import InputError
from xmdd.model import Model
from xmdd.support.recursion import Recursive, run


@dataclass(frozen=True, repr=False)
class Xmdd:
    """A reduced diagram as plain data. Node 0 is the terminal, the constant 0.

    Node v is `lows[v]` where its variable is 0, and `labels[v]` applied to `highs[v]` where it
    is 1. Children come before their parents.
    """

    model: Model
    heights: tuple[int, ...]
    lows: tuple[int, ...]
    highs: tuple[int, ...]
    labels: tuple[Label, ...]
    roots: tuple[Edge, ...]

    @classmethod
    def of(cls, model: Model) -> Self:
        """Reduce a model, in its own variable order."""
        store = NodeStore()
        roots = store.add_bdd(model.bdd)
        columns = store.heights, store.lows, store.highs, store.labels
        heights, lows, highs, labels = map(tuple, columns)
        return cls(model, heights, lows, highs, labels, tuple(roots))

    def __len__(self) -> int:
        """The number of inner nodes."""
        return len(self.heights) - 1

    def variable(self, node: int) -> int:
        """The input that an inner node tests."""
        return self.model.bdd.order[-self.heights[node]]

    def flips(self, label: Label) -> list[int]:
        """The inputs that a label flips, from the top."""
        return [self.model.bdd.order[-height] for height in reversed(flipped_heights(label))]

    @cached_property
    def paths(self) -> int:
        """The reduced paths of all outputs."""
        return reduced_paths(self.lows, self.highs, self.roots)

    def expand(self) -> Bdd:
        """The BDD of the same functions, with every label pushed down to the terminal."""
        builder = BddBuilder(self.model.bdd.order)
        # Making the nodes again gives them the same numbers, and finds their stabilisers.
        store = NodeStore()
        for node in range(1, len(self.heights)):
            store.make(self.heights[node], 0, self.lows[node], self.labels[node], self.highs[node])
        edges = {(0, TERMINAL): 0}

        def edge_of(label: Label, node: int) -> Recursive[int]:
            label = store.edge(label, node)[0]
            key = (label & ~COMPLEMENT, node)
            if key not in edges:
                height = self.heights[node]
                low, high = store.cofactors(*key, height)
                level = len(builder.order) - height
                edges[key] = builder.node(level, (yield edge_of(*low)), (yield edge_of(*high)))
            return edges[key] ^ label & COMPLEMENT

        return builder.finish([run(edge_of(*root)) for root in self.roots])

    def to_bdd(self, manager: Manager) -> list[Function]:
        """One `dd` function per output. Inputs that the manager lacks are declared in it."""
        if not is_manager(manager):
            raise InputError(
                f"to_bdd needs a dd.cudd.BDD or a dd.autoref.BDD, not {type(manager).__name__}"
            )
        names = self.model.inputs
        manager.declare(*(names[variable] for variable in self.model.bdd.order))
        reordering = manager.configure(reordering=False)["reordering"]
        try:
            return copy_to_manager(self.expand(), manager, names)
        finally:
            manager.configure(reordering=reordering)


def reduced_paths(lows: Sequence[int], highs: Sequence[int], roots: Sequence[Edge]) -> int:
    """Count the paths, which part only where a node has two different inner nodes as children."""
    counts = [1]
    for low, high in zip(lows[1:], highs[1:], strict=True):
        counts.append(counts[high] + (0 if low in (high, TERMINAL) else counts[low]))
    return sum(counts[node] for _, node in roots)
