"""The diagram that users hold. The reduction rules are in `store`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from xmdd.bdd import Bdd, BddBuilder
from xmdd.bdd.managers import Function, Manager, copy_to_manager, is_manager
from xmdd.diagram.labels import COMPLEMENT, TERMINAL, Edge, Label, flipped_heights
from xmdd.diagram.sketching import bdd_sketch, check_size, reached
from xmdd.diagram.store import NodeStore, reduced_paths
from xmdd.errors import InputError, LimitError, XmddError
from xmdd.model import Model
from xmdd.model.names import pick_outputs
from xmdd.pictures.dot import to_dot
from xmdd.pictures.picture import Picture, check_format, picture_format
from xmdd.pictures.sketch import Arrow, Sketch, SketchNode
from xmdd.support.files import FilePath, write_whole
from xmdd.support.recursion import Recursive, run

MAX_NODES = 150
"""About the most that can still be read on one page."""


@dataclass(frozen=True, repr=False)
class Diagram:
    """The canonical X-map decision diagram of a model, as plain data. `xmdd.reduce` makes one.

    `len(diagram)` counts its inner nodes, and `diagram.paths` its reduced paths.

    Node 0 is the terminal, the constant 0. Node v is `lows[v]` where its variable is 0, and
    `labels[v]` applied to `highs[v]` where it is 1. Children come before their parents.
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

    def __repr__(self) -> str:
        return f"<Diagram of {len(self)} nodes>"

    def draw(
        self,
        path: FilePath | None = None,
        *,
        bdd: bool = False,
        outputs: Iterable[str | int] | str | int | None = None,
        depth: int | None = None,
        max_nodes: int = MAX_NODES,
    ) -> Picture:
        """The diagram's picture, also written to `path` if that is a .dot, .svg, .png or .pdf.

        Args:
            path: The file to write, if any.
            bdd: Whether the BDD stands beside it, with the nodes that merged in one colour.
            outputs: Draws only these outputs, by name or index.
            depth: Draws only this many levels from the top. A triangle stands for what is cut.
            max_nodes: A picture of more nodes and outputs than this is refused.

        >>> import xmdd
        >>> "X(b)" in xmdd.reduce(xmdd.from_expression("(a ^ b) & c")).draw().dot
        True
        """
        format = None if path is None else picture_format(path)
        _check_count("max_nodes", max_nodes)
        chosen = self._chosen(outputs)
        sketches = [self._sketch(chosen), *([bdd_sketch(self.model, chosen)] if bdd else [])]
        if depth is not None:
            _check_count("depth", depth)
            levels = sketches[0].levels
            if depth < len(levels):
                sketches = [sketch.above(levels[depth]) for sketch in sketches]
        check_size(sketches, max_nodes)
        picture = Picture(to_dot(sketches[0], sketches[1] if bdd else None))
        if path is not None and format is not None:
            write_whole(path, picture.render(format))
        return picture

    def _sketch(self, outputs: Sequence[int]) -> Sketch:
        """The part of the diagram that these outputs reach."""
        inputs = self.model.inputs

        def arrow(label: Label, node: int) -> Arrow:
            flips = tuple(inputs[flip] for flip in self.flips(label))
            return Arrow(node, bool(label & COMPLEMENT), flips)

        def describe(node: int) -> SketchNode:
            name, level = inputs[self.variable(node)], len(inputs) - self.heights[node]
            high = arrow(self.labels[node], self.highs[node])
            return SketchNode(name, level, arrow(0, self.lows[node]), high, merged=node)

        roots = [arrow(*self.roots[output]) for output in outputs]
        return Sketch([self.model.outputs[j] for j in outputs], roots, reached(roots, describe))

    def _chosen(self, outputs: Iterable[str | int] | str | int | None) -> Sequence[int]:
        if outputs is None:
            return range(len(self.roots))
        is_one = isinstance(outputs, str) or not isinstance(outputs, Iterable)
        choices: Any = [outputs] if is_one else outputs
        return pick_outputs(self.model.outputs, choices)

    def _repr_svg_(self) -> str | None:
        try:
            return self.draw()._repr_svg_()
        except LimitError:
            return None

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """A notebook falls back on this text, so it says why there is no picture."""
        printer.text(repr(self))
        try:
            check_format("svg")
            self.draw()
        except XmddError as error:
            printer.text(f" (not drawn: {error})")


def _check_count(name: str, value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, int) or value < 1:
        raise InputError(f"{name} must be a whole number from 1 up, not {value!r}")
