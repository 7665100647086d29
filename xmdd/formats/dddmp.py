"""DDDMP, the dump format of CUDD: versions 1 to 3, text and binary."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from xmdd.bdd import FALSE, TRUE, BddBuilder
from xmdd.formats.dddmp_header import Header, Variables
from xmdd.formats.dumps import dump_nodes
from xmdd.formats.source import Source
from xmdd.model import Model
from xmdd.model.names import default_outputs, quoted, spelled
from xmdd.support import progress

_TERMINALS = {"1": TRUE, "T": TRUE, "0": FALSE, "F": FALSE}
# How a binary node gives its variable and each child: two bits for each.
_TERMINAL, _ABSOLUTE, _RELATIVE, _ADJACENT = range(4)
_ESCAPED = b"\x00\n\r\x1a"
_NODES_PER_REPORT = 1 << 16


def read(source: Source) -> Model:
    """The model in a DDDMP file."""
    marker = re.search(rb"(?im)^[ \t]*\.nodes[ \t\r]*\n", source.data)
    is_binary = marker and re.search(rb"(?im)^[ \t]*\.mode[ \t]+B", source.data[: marker.start()])
    text_end = marker.end() if marker and is_binary else len(source.data)
    lines = replace(source, data=source.data[:text_end]).lines()
    header = Header(source, lines)
    variables = header.variables()
    roots_line, roots = header.roots()
    outputs = header.outputs(variables.names)
    picked = source.picked(outputs)
    nodes = _Nodes(source, variables)
    if header.is_binary:
        _read_binary(nodes, header, source.data[text_end:])
    else:
        _read_text(nodes, header, lines)
    edges = [nodes.edge(roots_line, root) for root in roots]
    bdd = nodes.builder.finish(edges[position] for position in picked)
    return Model(variables.names, tuple(outputs[position] for position in picked), bdd)


def write(model: Model) -> str:
    """The text dump of a model, in which an input's id is its position."""
    bdd = model.bdd
    nodes, roots = dump_nodes(bdd)
    word = spelled([*model.inputs, *model.outputs])
    level_of = {each: level for level, each in enumerate(bdd.order)}
    rank_of = {level_of[each]: rank for rank, each in enumerate(bdd.support())}
    support = sorted(bdd.support())
    fields: dict[str, Sequence[object]] = {
        ".ver": ["DDDMP-2.0"],
        ".mode": ["A"],
        ".varinfo": [0],
        ".nnodes": [len(nodes) + 1],
        ".nvars": [len(model.inputs)],
        ".nsuppvars": [len(support)],
        ".suppvarnames": [word[model.inputs[each]] for each in support],
        ".orderedvarnames": [word[model.inputs[each]] for each in bdd.order],
        ".ids": support,
        ".permids": [level_of[each] for each in support],
        ".nroots": [len(roots)],
        ".rootids": roots,
        ".rootnames": [word[name] for name in model.outputs],
    }
    # `dd.dddmp` cannot read the names of roots.
    if model.outputs == default_outputs(len(roots), model.inputs):
        del fields[".rootnames"]
    # Only version 3.0 gives the ids of unused variables, and CUDD crashes on it.
    unused = [each for each in bdd.order if level_of[each] not in rank_of]
    misplaced = [] if unused == sorted(unused) else unused
    lines = [
        *(f"# id {word[model.inputs[each]]} {each}" for each in misplaced),
        *(f"# alias {word[name]} {json.dumps(name)}" for name in word if word[name] != name),
        *(" ".join([key, *map(str, items)]) for key, items in fields.items()),
        ".nodes",
        "1 T 1 0 0",
        *(
            f"{number} {bdd.order[level]} {rank_of[level]} {high} {low}"
            for number, level, low, high in nodes
        ),
        ".end",
    ]
    return "\n".join(lines) + "\n"


class _Nodes:
    """The nodes read so far, by their numbers in the file, which start at 1."""

    def __init__(self, source: Source, variables: Variables) -> None:
        self.source, self.variables = source, variables
        self.builder = BddBuilder(variables.order)
        self.edges, self.ranks = [FALSE], [-1]

    def edge(self, line: int, number: int) -> int:
        if not 0 < abs(number) < len(self.edges):
            raise self.source.error(
                line, f"node {abs(number)} is used, but not defined before; dump the BDD again"
            )
        return self.edges[abs(number)] ^ (number < 0)

    def add_terminal(self, edge: int) -> None:
        self.edges.append(edge)
        self.ranks.append(len(self.variables.level_of_rank))

    def add(self, line: int, rank: int, then: int, otherwise: int) -> None:
        high, low, ranks = self.edge(line, then), self.edge(line, otherwise), self.ranks
        if not (0 <= rank < ranks[abs(then)] and rank < ranks[abs(otherwise)]):
            raise self.source.error(
                line,
                f"node {len(ranks)} tests variable {rank}, which is not one of the support "
                "above those of its children; dump the BDD again",
            )
        self.edges.append(self.builder.node(self.variables.level_of_rank[rank], low, high))
        ranks.append(rank)


def _read_text(nodes: _Nodes, header: Header, lines: Iterator[tuple[int, str]]) -> None:
    """Read lines of `number [label] variable then else`, up to `.end`."""
    source, labels = nodes.source, nodes.variables.labels_of_rank
    every_label = set().union(*labels)
    number = header.end
    for number, line in lines:
        if line.startswith("#"):
            continue
        words = line.split()
        if words[0].lower() == ".end":
            break
        if len(nodes.edges) > header.nodes:
            raise source.error(
                number, f"expected .end, as .nnodes declares {header.nodes:,}; correct the header"
            )
        if len(words) not in (4, 5) or words[0] != str(len(nodes.edges)):
            raise source.error(
                number,
                f"expected node {len(nodes.edges)} with its variable and two children, "
                f"not {quoted(line)}; the file is cut short or damaged",
            )
        if words[-2:] == ["0", "0"]:
            nodes.add_terminal(_terminal(source, number, words[-3]))
            continue
        try:
            rank, then, otherwise = int(words[-3]), int(words[-2]), int(words[-1])
        except ValueError:
            fault = f"a node's variable and children must be integers, not {quoted(line)}"
            raise source.error(number, fault) from None
        nodes.add(number, rank, then, otherwise)
        if len(words) == 5 and words[1] not in labels[rank] and words[1] in every_label:
            raise source.error(
                number,
                f"this node is labelled {quoted(words[1])}, but the header gives its variable "
                "another name and number; dump the BDD again",
            )
    else:
        if len(nodes.edges) > header.nodes:
            raise source.error(number, "the file ends without .end; it is cut short")
    if len(nodes.edges) <= header.nodes:
        raise source.cut_short(number, len(nodes.edges) - 1, header.nodes, "node")
    for number, line in lines:
        if not line.startswith("#"):
            raise source.error(number, "the file goes on after .end; keep one dump in each file")


def _terminal(source: Source, line: int, value: str) -> int:
    if value.upper() not in _TERMINALS:
        raise source.error(
            line,
            f"the terminal {quoted(value)} is neither true nor false, so this is an ADD or a ZDD, "
            "not a BDD; convert it to a BDD and dump that",
        )
    return _TERMINALS[value.upper()]


def _read_binary(nodes: _Nodes, header: Header, body: bytes) -> None:
    """Read one code byte for each node, and then the numbers that the code calls for."""
    source, line = nodes.source, header.end + 1
    raw = iter(body)

    def byte() -> int:
        return next(raw) or _ESCAPED[next(raw)]

    def integer() -> int:
        value = 0
        for _ in range(5):
            digit = byte()
            value = value << 7 | digit >> 1
            if not digit & 1:
                return value
        raise IndexError

    def child(code: int, number: int) -> int:
        if code == _TERMINAL:
            return 1
        if code == _ABSOLUTE:
            return integer()
        return max(number - (integer() if code == _RELATIVE else 1), 0)

    for number in range(1, header.nodes + 1):
        if number % _NODES_PER_REPORT == 0:
            progress.report(f"reading {source.name}", number, header.nodes)
        try:
            code = byte()
            variable_code = code >> 5 & 3
            if variable_code == _TERMINAL:
                nodes.add_terminal(TRUE)
                continue
            rank = 1 if variable_code == _ADJACENT else integer()
            then, otherwise = child(code >> 3 & 3, number), child(code & 3, number)
            if variable_code != _ABSOLUTE:
                rank = min(nodes.ranks[then], nodes.ranks[otherwise]) - rank
        except StopIteration:
            raise source.cut_short(line, number - 1, header.nodes, "node") from None
        except IndexError:
            raise source.error(line, f"node {number} is damaged; dump the BDD again") from None
        nodes.add(line, rank, then, -otherwise if code & 4 else otherwise)
    if bytes(raw).strip().lower() != b".end":
        raise source.error(line, "expected .end after the nodes; the file is cut short or damaged")
