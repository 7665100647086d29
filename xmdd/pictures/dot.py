"""Sketches in Graphviz's DOT language, in the notation of the XMDD paper.

Low edges are dashed and red, high edges solid and blue. A dot complements an edge, and X(a, b)
flips those inputs below it. The terminal is 1, and an edge of weight 0 ends at once in a 0.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from math import inf

from xmdd.pictures.sketch import TERMINAL, Arrow, Sketch

_FONT = 'fontname="Helvetica,Arial,sans-serif"'
_SETTINGS = (
    f'graph [{_FONT}, nodesep=0.3, ranksep=0.4, newrank=true, pad=0.15, bgcolor="white"]',
    f'node [{_FONT}, fontsize=13, style=filled, fillcolor="white", width=0.5, height=0.5]',
    f"edge [{_FONT}, fontsize=11, arrowsize=0.7, penwidth=1.2]",
)
_LOW = 'style=dashed, color="#c0392b"'
_HIGH = 'color="#1f5fa8", fontcolor="#1f5fa8"'
_ROOT = 'color="#333333"'
_BARE = 'shape=plaintext, style="", width=0.2, height=0.2, margin=0.02'
_FILLS = (
    *("#ffe08a", "#b5dcf5", "#bfe6b4", "#f7c1d9", "#d5c6f0", "#ffc9a3"),
    *("#a8e6dd", "#e3d5b8", "#e4ef9b", "#d4d4d4"),
)
_FRAME = 'color="#bbbbbb"; style=rounded; margin=14'
_TITLES = {"bdd": "Plain BDD", "xmdd": "XMDD"}
_LONGEST_NAME, _FLIPS_PER_LINE, _MOST_FLIPS = 48, 3, 24
"""Longer labels would crowd out the diagram."""


def to_dot(xmdd: Sketch, bdd: Sketch | None) -> str:
    """The XMDD, and beside it the BDD if there is one. Nodes that merge share a colour."""
    sketches = {"xmdd": xmdd} if bdd is None else {"bdd": bdd, "xmdd": xmdd}
    fills = {} if bdd is None else _fills(bdd)
    lines = list(_SETTINGS)
    ranks: defaultdict[float, list[str]] = defaultdict(list)
    for prefix, sketch in sketches.items():
        panel = _Panel(prefix, sketch, ranks)
        statements = list(panel.statements(fills))
        if bdd is not None:
            nodes = f"{len(sketch.nodes)} node{'s' * (len(sketch.nodes) != 1)}"
            title = f'label="{_TITLES[prefix]}: {nodes}"; {_FRAME}'
            statements = [f"subgraph cluster_{prefix} {{", title, *statements, "}"]
        lines += statements
    lines += (f"{{rank=same; {'; '.join(names)}}}" for _, names in sorted(ranks.items()))
    return "digraph xmdd {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


class _Panel:
    """One sketch. Its nodes join `ranks`, so that a level is one row across all panels."""

    def __init__(self, prefix: str, sketch: Sketch, ranks: defaultdict[float, list[str]]) -> None:
        self._prefix, self._sketch, self._ranks = prefix, sketch, ranks
        levels = [-1, *sketch.levels]
        self._rows = {level: row for row, level in enumerate(levels)}
        self._ends: set[str] = set()

    def statements(self, fills: dict[int, str]) -> Iterator[str]:
        """The outputs, the nodes and their edges."""
        named_roots = zip(self._sketch.outputs, self._sketch.roots, strict=True)
        for place, (output, root) in enumerate(named_roots):
            name = f"{self._prefix}_output{place}"
            self._ranks[-1].append(name)
            yield f'{name} [label="{_text(output)}", {_BARE}]'
            yield from self._edge(name, -1, root, _ROOT, "root")
        for number, node in self._sketch.nodes.items():
            name = f"{self._prefix}{number}"
            self._ranks[node.level].append(name)
            label = _text(node.name)
            fill = f', fillcolor="{fills[node.merged]}"' if node.merged in fills else ""
            yield f'{name} [label="{label}", margin=0.03{fill}]'
            low, high = _LOW, _HIGH
            if node.low.node == node.high.node != TERMINAL:
                # Graphviz would draw the two edges almost on top of each other.
                low += ", tailport=sw"
                high += ", tailport=se"
            yield from self._edge(name, node.level, node.low, low, "low")
            yield from self._edge(name, node.level, node.high, high, "high")

    def _edge(self, tail: str, level: int, arrow: Arrow, style: str, side: str) -> Iterator[str]:
        row = len(self._rows)
        if arrow.node in self._sketch.nodes:
            head = f"{self._prefix}{arrow.node}"
            row = self._rows[self._sketch.nodes[arrow.node].level]
        elif arrow.node != TERMINAL:
            head = f"{self._prefix}{arrow.node}"
            yield from self._end(head, 'label="", shape=triangle, fillcolor="#dddddd", height=0.35')
        elif arrow.complement:
            head = f"{self._prefix}_one"
            yield from self._end(head, 'label="1", shape=box, width=0.35, height=0.35')
        else:
            head, row = f"{tail}_{side}", self._rows[level] + 1
            yield f'{head} [label="0", {_BARE}]'
        if arrow.complement and arrow.node != TERMINAL:
            style += ", dir=both, arrowtail=nonedot"
        if arrow.flips:
            style += f', label=" {_x_map(arrow.flips)} "'
        yield f"{tail} -> {head} [{style}, minlen={row - self._rows[level]}]"

    def _end(self, name: str, attributes: str) -> Iterator[str]:
        if name not in self._ends:
            self._ends.add(name)
            self._ranks[inf].append(name)
            yield f"{name} [{attributes}]"


def _x_map(flips: tuple[str, ...]) -> str:
    names = [_text(flip) for flip in flips[:_MOST_FLIPS]]
    if len(flips) > _MOST_FLIPS:
        names.append(f"and {len(flips) - _MOST_FLIPS} more")
    starts = range(0, len(names), _FLIPS_PER_LINE)
    lines = (", ".join(names[start : start + _FLIPS_PER_LINE]) for start in starts)
    return "X(" + ",\\n".join(lines) + ")"


def _fills(bdd: Sketch) -> dict[int, str]:
    """A colour for each XMDD node that stands for several of the BDD's. Neighbours' differ."""
    sizes = Counter((node.level, node.merged) for node in bdd.nodes.values())
    merged = sorted(key for key, size in sizes.items() if size > 1)
    return {node: _FILLS[turn % len(_FILLS)] for turn, (_, node) in enumerate(merged)}


def _text(name: str) -> str:
    r"""A name for a quoted label, in which Graphviz reads both escapes and HTML entities.

    >>> print(_text('a"b\\N&lt;'))
    a\"b\\N&amp;lt;
    """
    if len(name) > _LONGEST_NAME:
        name = f"{name[: _LONGEST_NAME // 2 - 1]}…{name[-_LONGEST_NAME // 2 :]}"
    visible = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in name)
    return visible.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
