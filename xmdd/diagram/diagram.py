"""The diagram that users hold."""

from xmdd.diagram.reduction import Xmdd


class Diagram(Xmdd):
    """The canonical X-map decision diagram of a model. `xmdd.reduce` makes one.

    `len(diagram)` counts its inner nodes, and `diagram.paths` its reduced paths.
    """

    def __repr__(self) -> str:
        return f"<Diagram of {len(self)} nodes>"
