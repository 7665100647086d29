"""Finds the syntax tree of a function, and makes sure that it is the code that Python would run."""

import ast
import dis
import linecache
import warnings
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType, FunctionType
from typing import TypeAlias

from xmdd.frontend.programs.trace import is_library

Definition: TypeAlias = ast.FunctionDef | ast.Lambda

_STATEMENTS = (
    *(ast.Assign, ast.AugAssign, ast.AnnAssign, ast.Expr, ast.Pass, ast.Nonlocal, ast.FunctionDef),
    *(ast.If, ast.For, ast.While, ast.Break, ast.Continue, ast.Return, ast.Raise, ast.Assert),
)
_SUSPENSIONS = (ast.Yield, ast.YieldFrom, ast.Await)
_PLUMBING = {"PUSH_NULL", "EXTENDED_ARG", "NOP"}
"""Instructions that depend on what stands around a function, such as an import."""


def definition_of(function: FunctionType) -> Definition | None:
    """The function's definition, unless it has no source or uses what is not interpreted."""
    code = function.__code__
    if is_library(code.co_filename) or (function.__module__ or "").startswith("xmdd."):
        return None
    return _definition(code, "".join(linecache.getlines(code.co_filename, function.__globals__)))


@lru_cache(maxsize=256)
def _definition(code: CodeType, text: str) -> Definition | None:
    with warnings.catch_warnings(action="ignore"):
        for node in _definitions(text):
            lines = [node.lineno, *(each.lineno for each in getattr(node, "decorator_list", ()))]
            if min(lines) == code.co_firstlineno and _is_interpreted(node, code):
                compiled = _compiled(node, code)
                if compiled and [*_instructions(compiled)] == [*_instructions(code)]:
                    return node
    return None


@lru_cache(maxsize=16)
def _definitions(text: str) -> list[Definition]:
    try:
        return [node for node in ast.walk(ast.parse(text)) if isinstance(node, Definition)]
    except (SyntaxError, ValueError):
        return []


def _is_interpreted(definition: Definition, code: CodeType) -> bool:
    for node in ast.walk(definition):
        if isinstance(node, ast.stmt) and not isinstance(node, _STATEMENTS):
            return False
        if isinstance(node, ast.Nonlocal) and set(node.names) & set(code.co_freevars):
            return False
        if isinstance(node, _SUSPENSIONS):
            return False
    return not {"super", "locals", "vars", "eval", "exec"} & set(code.co_names)


def _compiled(node: Definition, like: CodeType) -> CodeType | None:
    """The node's code, in a scope that has the same free variables. Nothing is run."""
    module = ast.parse(f"def scope({', '.join(like.co_freevars)}): pass")
    scope = module.body[0]
    assert isinstance(scope, ast.FunctionDef)
    scope.body = [ast.copy_location(ast.Expr(node), node) if isinstance(node, ast.Lambda) else node]
    if isinstance(node, ast.FunctionDef) and node.name not in like.co_freevars:
        scope.body.insert(0, ast.copy_location(ast.Global([node.name]), node))
    try:
        return _inner(_inner(compile(module, "", "exec", dont_inherit=True)))
    except SyntaxError:
        return None


def _inner(code: CodeType) -> CodeType:
    return [each for each in code.co_consts if isinstance(each, CodeType)][-1]


def _instructions(code: CodeType) -> Iterator[object]:
    yield code.co_name, code.co_varnames
    for step in dis.get_instructions(code):
        if isinstance(step.argval, CodeType):
            yield from _instructions(step.argval)
        elif step.opcode in dis.hasjrel:
            yield step.opname
        elif step.opname not in _PLUMBING:
            yield step.opname.replace("METHOD", "ATTR"), type(step.argval), step.argval
