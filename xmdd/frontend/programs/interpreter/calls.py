"""Calls: the user's functions are interpreted in turn, and others run as they are."""

import ast
import builtins
import inspect
from collections import ChainMap
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from types import FunctionType, MethodType
from typing import Any

from xmdd.frontend.programs.interpreter.frames import Frame
from xmdd.frontend.programs.interpreter.memory import containers_in
from xmdd.frontend.programs.interpreter.paths import Paths, Scope
from xmdd.frontend.programs.interpreter.source import Definition, definition_of
from xmdd.frontend.programs.interpreter.standard import (
    COPYING,
    Filtered,
    count_distinct,
    is_pure,
    replacement,
)
from xmdd.frontend.programs.interpreter.statements import Statements, Targets
from xmdd.frontend.programs.lookups import lookup

_Parameter = inspect.Parameter
_KINDS = (
    *(_Parameter.POSITIONAL_ONLY, _Parameter.POSITIONAL_OR_KEYWORD, _Parameter.VAR_POSITIONAL),
    *(_Parameter.KEYWORD_ONLY, _Parameter.VAR_KEYWORD),
)


class Interpreter(Statements):
    """One run of a program."""

    def __init__(self, paths: Paths) -> None:
        super().__init__(paths)
        self._interpreted: dict[FunctionType, Callable[..., Any] | None] = {}
        self._active: list[Definition] = []

    def call(self, function: Any, site: ast.AST, /, *arguments: Any, **keywords: Any) -> Any:
        """The result of a call."""
        if type(function) is partial:
            if function.func in (self._enter, self.call):
                return function(*arguments, **keywords)
            keywords = function.keywords | keywords
            return self.call(function.func, site, *function.args, *arguments, **keywords)
        if isinstance(function, MethodType) and self._as_interpreted(function.__func__):
            return self.call(function.__func__, site, function.__self__, *arguments, **keywords)
        if interpreted := self._as_interpreted(function):
            return interpreted(*arguments, **keywords)
        if function is lookup and len(arguments) == 2:
            return self.item(arguments[0], arguments[1], site)
        if not is_pure(function):
            self._before_unknown(function, [*arguments, *keywords.values()])
            return function(*arguments, **keywords)

        def passed(value: Any) -> Any:
            """A function that the callee calls back comes through here too."""
            is_class = isinstance(value, type) and function is not map
            return partial(self.call, value, site) if callable(value) and not is_class else value

        result = (replacement(function, self.paths, site) or function)(
            *map(passed, arguments), **{name: passed(each) for name, each in keywords.items()}
        )
        is_new = function in COPYING or getattr(function, "__name__", "") == "copy"
        return self.paths.memory.made(result) if is_new else result

    def call_at(self, node: ast.Call, frame: Frame) -> Any:
        function = self.value(node.func, frame)
        match node.args:
            case [ast.ListComp() as items] if function in (sum, len, all, any):
                arguments: list[Any] = [Filtered(list(self.generator(items, frame).pairs))]
            case [ast.SetComp() as items] if function is len:
                return count_distinct(self.generator(items, frame))
            case [ast.Set(items)] if function is len:
                return count_distinct(self.values(items, frame))
            case [ast.Call(ast.Name("set"), [items])] if (function, frame.load("set")) == (
                len,
                set,
            ):
                return count_distinct(self.value(items, frame))
            case _:
                arguments = self.values(node.args, frame)
        keywords: dict[str, Any] = {}
        for keyword in node.keywords:
            value = self.value(keyword.value, frame)
            keywords |= {keyword.arg: value} if keyword.arg else value
        return self.call(function, node, *arguments, **keywords)

    def closure(self, node: Definition, frame: Frame) -> Any:
        given = node.args
        named = zip(given.kwonlyargs, given.kw_defaults, strict=True)
        defaults = self.values(given.defaults, frame)
        by_name = {each.arg: self.value(default, frame) for each, default in named if default}
        return partial(self._enter, node, _signature(given, defaults, by_name), frame.captured())

    def _as_interpreted(self, function: Any) -> Callable[..., Any] | None:
        if not isinstance(function, FunctionType):
            return None
        if function not in self._interpreted:
            self._interpreted[function] = None
            if node := definition_of(function):
                defaults = function.__defaults__ or (), function.__kwdefaults__ or {}
                outer = Frame(frozenset(), _surroundings(function), function.__code__.co_filename)
                signature = _signature(node.args, *defaults)
                self._interpreted[function] = partial(self._enter, node, signature, outer)
        return self._interpreted[function]

    def _before_unknown(self, function: Any, arguments: list[Any]) -> None:
        """A method of a list or a dict changes only that. Any other call may change anything."""
        owner = getattr(function, "__self__", None)
        if type(owner) in (list, dict):
            self.paths.before_write(owner)
            return
        self.paths.require_unconditional()
        for container in containers_in(arguments):
            self.paths.before_write(container)

    def _enter(
        self,
        node: Definition,
        signature: inspect.Signature,
        outer: Frame,
        /,
        *arguments: Any,
        **keywords: Any,
    ) -> Any:
        bound = signature.bind(*arguments, **keywords)
        bound.apply_defaults()
        frame, trace = self.frame_for(node, outer), self.paths.trace
        frame.variables.update(bound.arguments)
        if node in self._active and self.paths.sites:
            self.paths.end_if_unreachable()

        def body(scope: Scope) -> Any:
            if isinstance(node, ast.Lambda):
                trace.line = f"{frame.file}:{node.body.lineno}"
                return self.value(node.body, frame)
            return self.run(node.body, frame, Targets(scope, scope, scope))

        line = trace.line
        self._active.append(node)
        try:
            result = self.paths.block(body, frame)
        finally:
            self._active.pop()
        trace.line = line
        return result


def _surroundings(function: FunctionType) -> Mapping[str, Any]:
    free = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):
            free[name] = cell.cell_contents
    return ChainMap(free, function.__globals__, vars(builtins))


def _signature(
    given: ast.arguments, defaults: Sequence[Any], by_name: Mapping[str, Any]
) -> inspect.Signature:
    positional = [each.arg for each in (*given.posonlyargs, *given.args)]
    values = dict(zip(positional[::-1], defaults[::-1], strict=False)) | dict(by_name)
    groups: list[Sequence[ast.arg | None]] = [given.posonlyargs, given.args, [given.vararg]]
    groups += [given.kwonlyargs, [given.kwarg]]
    return inspect.Signature(
        [
            _Parameter(each.arg, kind, default=values.get(each.arg, _Parameter.empty))
            for kind, group in zip(_KINDS, groups, strict=True)
            for each in group
            if each
        ]
    )
