"""Where a name is looked up: a call's own variables, those around it, and then the module's."""

import ast
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from xmdd.frontend.programs.interpreter.memory import MustFork, Unmerged, Variables


class Frame:
    """The variables of one call or comprehension."""

    def __init__(
        self, names: frozenset[str], outer: "Frame | Mapping[str, Any]", file: str
    ) -> None:
        self.variables, self.file = Variables(), file
        self.is_captured = False
        """Whether a function or a generator that was made here may outlive the call."""
        self._names, self._outer = names, outer

    def load(self, name: str) -> Any:
        """The value of a name."""
        frame = self.owner(name)
        scope = frame.variables if name in frame._names else frame._outer
        assert not isinstance(scope, Frame)
        if name not in scope:
            raise NameError(f"name {name!r} is not defined")
        value = scope[name]
        if isinstance(value, Unmerged):
            raise MustFork(value.sites)
        return value

    def owner(self, name: str) -> "Frame":
        """The frame that has the variable, or else the outermost."""
        frame = self
        while name not in frame._names and isinstance(frame._outer, Frame):
            frame = frame._outer
        return frame

    def captured(self) -> "Frame":
        """The frame, marked with those around it as still needed."""
        frame: object = self
        while isinstance(frame, Frame):
            frame.is_captured, frame = True, frame._outer
        return self


@lru_cache(maxsize=1024)
def own_names(scope: ast.AST) -> frozenset[str]:
    """The variables that a function or a comprehension binds."""
    if not isinstance(scope, ast.FunctionDef | ast.Lambda):
        loops: list[ast.comprehension] = getattr(scope, "generators", [])
        targets = (node for loop in loops for node in _within(loop.target))
        return frozenset(node.id for node in targets if isinstance(node, ast.Name))
    names = {node.arg for node in _within(scope.args) if isinstance(node, ast.arg)}
    shared = set()
    for statement in scope.body if isinstance(scope.body, list) else [scope.body]:
        for node in _within(statement):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                names.add(node.id)
            elif isinstance(node, ast.FunctionDef):
                names.add(node.name)
            elif isinstance(node, ast.Nonlocal):
                shared.update(node.names)
    return frozenset(names - shared)


def _within(node: ast.AST) -> Iterator[ast.AST]:
    """The nodes of one scope."""
    pending = [node]
    while pending:
        yield (node := pending.pop())
        if isinstance(node, ast.comprehension):
            pending += [node.iter, *node.ifs]
        elif not isinstance(node, ast.FunctionDef | ast.Lambda):
            pending += ast.iter_child_nodes(node)
