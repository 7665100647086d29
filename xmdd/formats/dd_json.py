"""The JSON dump of `dd`: `level_of_var`, `roots`, and `[level, low, high]` for each node."""

import json
import re
from operator import itemgetter
from typing import Any

from xmdd.bdd import FALSE, TRUE, BddBuilder
from xmdd.errors import InputError
from xmdd.formats.dumps import dump_nodes
from xmdd.formats.source import Source
from xmdd.model import Model
from xmdd.model.names import default_outputs, natural_order, quoted
from xmdd.support import progress
from xmdd.support.text import decode

_FIELDS = ("level_of_var", "roots", "inputs", "outputs")
_CONSTANTS = {"T": 1, "F": -1, "t": 1, "f": -1}
_LEAST_ADDRESS = 1 << 20
_NODES_PER_REPORT = 1 << 16
_is_node_number = re.compile("[1-9][0-9]{0,30}").fullmatch


def read(source: Source) -> Model:
    """The model in a JSON dump, however it is indented and in whatever order its nodes come."""
    dump = _Dump(source)
    inputs, order, levels = dump.variables()
    outputs, roots = dump.roots(inputs)
    picked = source.picked(outputs)
    builder = BddBuilder(order)
    edges = dump.build(builder, levels, roots)
    bdd = builder.finish(edges[position] for position in picked)
    return Model(inputs, tuple(outputs[position] for position in picked), bdd)


def write(model: Model) -> str:
    """The dump of a model, in the layout that `dd` needs: one node to a line, children first."""
    nodes, roots = dump_nodes(model.bdd)
    levels = {model.inputs[each]: level for level, each in enumerate(model.bdd.order)}
    fields: dict[str, Any] = {"roots": dict(zip(model.outputs, roots, strict=True))}
    # `dd` ignores whatever else stands on the line of the roots.
    if len(fields["roots"]) < len(roots):
        fields = {"roots": roots, "outputs": model.outputs}
    if list(model.inputs) != natural_order(model.inputs):
        fields["inputs"] = model.inputs
    spell = {1: '"T"', -1: '"F"'}.get
    lines = [
        f'"level_of_var": {json.dumps(levels)}',
        json.dumps(fields)[1:-1],
        *(
            f'"{number}": [{level}, {spell(low, low)}, {spell(high, high)}]'
            for number, level, low, high in nodes
        ),
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


class _Dump:
    def __init__(self, source: Source) -> None:
        self.source, self.text = source, decode(source.data)
        try:
            self.nodes = json.loads(self.text, object_pairs_hook=self._distinct_keys)
        except json.JSONDecodeError as error:
            fault = f"not valid JSON at column {error.colno} ({error.msg.lower()})"
            raise source.error(error.lineno, f"{fault}; it is cut short or damaged") from None
        except InputError:
            raise
        except (RecursionError, ValueError):
            raise source.error(None, "the JSON nests too deeply, or has a huge number") from None
        if not isinstance(self.nodes, dict):
            self.nodes = {}
        keys = [key for key in self.nodes if key.lower() in _FIELDS]
        self.fields = {key.lower(): self.nodes.pop(key) for key in keys}
        if not {"level_of_var", "roots"} <= self.fields.keys():
            fault = 'this is no BDD dump of dd, which has "level_of_var" and "roots"'
            raise source.error(None, f"{fault}; make one with dd's dump, or with xmdd convert")
        source.check(None, "nodes", len(self.nodes), "node")

    def variables(self) -> tuple[tuple[str, ...], list[int], dict[int, int]]:
        """The inputs, the input on each level, and our level for each of the file's."""
        level_of = self.fields["level_of_var"]
        if not isinstance(level_of, dict) or any(type(v) is not int for v in level_of.values()):
            raise self._error("level_of_var", "must give each variable's level as an integer")
        self.source.check(None, "variables", len(level_of), "variable")
        top_down = sorted(level_of, key=level_of.__getitem__)
        levels = {level_of[name]: level for level, name in enumerate(top_down)}
        if len(levels) < len(level_of):
            raise self._error("level_of_var", "puts two variables on one level; correct it")
        inputs = self._names("inputs") if "inputs" in self.fields else natural_order(level_of)
        if sorted(inputs) != sorted(level_of):
            raise self._error("inputs", 'must list each variable of "level_of_var" once')
        position = {name: place for place, name in enumerate(inputs)}
        return tuple(inputs), [position[name] for name in top_down], levels

    def roots(self, inputs: tuple[str, ...]) -> tuple[tuple[str, ...], list[int]]:
        """The names of the outputs, and their signed node numbers."""
        roots = self.fields["roots"]
        if isinstance(roots, dict):
            return tuple(roots), [self._reference("roots", root) for root in roots.values()]
        if not isinstance(roots, list):
            raise self._error("roots", "must be a list or an object of node numbers")
        is_named = "outputs" in self.fields
        outputs = self._names("outputs") if is_named else default_outputs(len(roots), inputs)
        if len(outputs) != len(roots):
            raise self._error("outputs", "must have one name for each root")
        return tuple(outputs), [self._reference("roots", root) for root in roots]

    def build(self, builder: BddBuilder, levels: dict[int, int], roots: list[int]) -> list[int]:
        """Make every node, from the bottom level up, and return the edges of the roots."""
        rows = [self._node(key, levels) for key in self.nodes]
        rows.sort(key=itemgetter(0), reverse=True)
        edges, level_of = {1: TRUE, -1: FALSE}, {1: len(levels)}
        for level, number, low, high in rows:
            if len(level_of) % _NODES_PER_REPORT == 0:
                progress.report(f"reading {self.source.name}", len(level_of), len(rows))
            if number == 1:
                raise self._error("1", "is the number of the terminal; renumber this node")
            for child in (abs(low), abs(high)):
                if level_of.get(child, level) == level:
                    fault = f"refers to node {child}, which is missing or is not on a lower level"
                    raise self._error(str(number), f"{fault}; dump the BDD again")
            edge = builder.node(level, edges[low], edges[high])
            edges[number], edges[-number], level_of[number] = edge, edge ^ 1, level
        # From CUDD, `dd` writes a constant root as the terminal's address, and leaves it undefined.
        if missing := {abs(root) for root in roots if root not in edges}:
            used = {abs(each) for _, _, *children in rows for each in children}
            orphans = level_of.keys() - used - {1, *map(abs, roots)}
            terminal = missing.pop()
            if missing or orphans or terminal < _LEAST_ADDRESS:
                raise self._error("roots", f"refers to node {terminal}, which is missing")
            edges[terminal], edges[-terminal] = TRUE, FALSE
        return [edges[root] for root in roots]

    def _node(self, key: str, levels: dict[int, int]) -> tuple[int, int, int, int]:
        match self.nodes[key]:
            case [int(level), low, high] if level in levels and _is_node_number(key):
                low, high = self._reference(key, low), self._reference(key, high)
                return levels[level], int(key), low, high
        raise self._error(key, "must be a node's number, with [level, low, high] on a known level")

    def _reference(self, key: str, value: Any) -> int:
        if type(value) is int:
            return value
        if isinstance(value, str) and value in _CONSTANTS:
            return _CONSTANTS[value]
        raise self._error(key, f'must refer to node numbers, "T" or "F", not {quoted(value)}')

    def _names(self, key: str) -> list[str]:
        names = self.fields[key]
        if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
            raise self._error(key, "must be a list of names")
        return names

    def _distinct_keys(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        for key, value in pairs:
            if key in entries and entries[key] != value:
                raise self._error(key, "is defined twice; remove one")
            entries[key] = value
        return entries

    def _error(self, key: str, fault: str) -> InputError:
        found = re.search(re.escape(json.dumps(key)) + r"\s*:", self.text)
        line = self.text.count("\n", 0, found.start()) + 1 if found else None
        return self.source.error(line, f"{quoted(key)} {fault}")
