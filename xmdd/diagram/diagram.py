"""The diagram that users hold: an XMDD that can draw itself."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from xmdd.diagram.dot import to_dot
from xmdd.diagram.labels import TERMINAL
from xmdd.diagram.reduction import Xmdd
from xmdd.diagram.sketch import Sketch, above, bdd_sketch, xmdd_sketch
from xmdd.errors import InputError, LimitError, XmddError
from xmdd.model.names import pick_outputs
from xmdd.pictures.picture import Picture, check_format, picture_format
from xmdd.support.files import FilePath, write_whole

MAX_NODES = 150


class Diagram(Xmdd):
    """The canonical X-map decision diagram of a model. `xmdd.reduce` makes one.

    `len(diagram)` counts its inner nodes, and `diagram.paths` its reduced paths.
    """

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

        bdd        Whether the BDD stands beside it, with the nodes that merged in one colour.
        outputs    Draws only these outputs, by name or index.
        depth      Draws only this many levels from the top. A triangle stands for what is cut.
        max_nodes  A picture of more nodes and outputs than this is refused.

        >>> import xmdd
        >>> "X(b)" in xmdd.reduce(xmdd.from_expression("(a ^ b) & c")).draw().dot
        True
        """
        format = None if path is None else picture_format(path)
        _check_count("max_nodes", max_nodes)
        chosen = self._chosen(outputs)
        sketches = [xmdd_sketch(self, chosen), *([bdd_sketch(self, chosen)] if bdd else [])]
        if depth is not None:
            _check_count("depth", depth)
            levels = sorted({node.level for node in sketches[0].nodes.values()})
            if depth < len(levels):
                sketches = [above(sketch, levels[depth]) for sketch in sketches]
        _check_size(sketches, max_nodes)
        picture = Picture(to_dot(self, chosen, sketches[0], sketches[1] if bdd else None))
        if path is not None and format is not None:
            write_whole(path, picture.render(format))
        return picture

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


def _check_size(sketches: list[Sketch], max_nodes: int) -> None:
    """Refuse a picture too large to read, and name the greatest depth that fits."""
    # A node is in the picture, whole or as a triangle, from the level of its highest parent on.
    arrivals = Counter({-1: sum(len(sketch.roots) for sketch in sketches)})
    for sketch in sketches:
        highest = {root.node: -1 for root in sketch.roots}
        for node in sketch.nodes.values():
            for child in (node.low.node, node.high.node):
                highest[child] = min(highest.get(child, node.level), node.level)
        highest.pop(TERMINAL, None)
        arrivals.update(highest.values())
    if arrivals.total() <= max_nodes:
        return
    size, depth = arrivals[-1], 0
    for level in sorted({node.level for node in sketches[0].nodes.values()}):
        size += arrivals[level]
        depth += size <= max_nodes
    parts = [f"its top levels with depth={depth}"] * (depth > 0)
    parts += ["some outputs with outputs=NAMES"] * (len(sketches[0].roots) > 1)
    part = f"draw {', or '.join(parts)}, or " if parts else ""
    raise LimitError(
        f"the picture would have {arrivals.total():,} nodes, and more than {max_nodes:,} are hard "
        f"to read; {part}allow it with max_nodes={arrivals.total()}"
    )
