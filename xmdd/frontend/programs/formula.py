"""A Python expression over integers, as the command line takes it. It is parsed, and never run."""

import ast
import operator
import warnings
from collections.abc import Iterable, Mapping, Sequence
from types import CodeType, FunctionType
from typing import Any

from xmdd.errors import InputError
from xmdd.frontend.arithmetic.values import ValueGraph
from xmdd.frontend.programs.exploration import explore
from xmdd.frontend.programs.interpreted.builtins import chained
from xmdd.frontend.programs.program import Examples, checked_model, encoded
from xmdd.frontend.programs.signature import Inputs, Widths
from xmdd.limits import Limits
from xmdd.model import Model
from xmdd.model.names import listed, output_names, quoted

_PLACE = "the expression"
_SLOWDOWN = 400
_FUNCTIONS = {
    each.__name__: each
    for each in (abs, all, any, bool, divmod, int, len, max, min, pow, range, set, sum, zip)
}
_OPERATORS = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.BitAnd: "and_",
    ast.BitOr: "or_",
    ast.BitXor: "xor",
}
_CHAINING = {f"<{name}>": getattr(operator, name) for name in _OPERATORS.values()} | {
    "<chain>": chained
}
_LONGEST_CHAIN = 100
_METHODS = ("bit_count", "bit_length")
_ALLOWED = (
    *(ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare, ast.IfExp, ast.Call, ast.Subscript),
    *(ast.Slice, ast.Name, ast.List, ast.Tuple, ast.Set, ast.GeneratorExp, ast.ListComp),
)


def from_formulas(
    texts: Sequence[str],
    widths: Mapping[str, Widths],
    names: Sequence[str] | None,
    limits: Limits,
    examples: Examples = (),
) -> Model:
    """The model of expressions over words of these widths."""
    graph = ValueGraph(limits)
    inputs = Inputs(graph, widths)
    trees = [_parsed(text, inputs.shape) for text in texts]
    labels = output_names(names, len(trees), tuple(widths))
    keys: list[ast.expr | None] = [ast.Constant(label) for label in labels]
    function = _function(ast.Dict(keys, trees) if names or trees[1:] else trees[0], inputs.shape)
    assignments = encoded(examples, inputs)
    found = explore(function, lambda memory: ((), inputs.arguments(memory)), graph, _PLACE)

    def call(arguments: dict[str, Any]) -> Any:
        """Even on plain integers the machine interprets the text, which is never run."""
        plain = explore(function, lambda _: ((), arguments), ValueGraph(limits), _PLACE)
        if plain.result is None:
            raise plain.faults[0].error
        return plain.result

    # The machine is slower than Python, so the check gets fewer runs.
    found = found._replace(steps=found.steps * _SLOWDOWN)
    return checked_model(found, call, assignments, inputs, None, _PLACE)


def _function(body: ast.expr, words: Iterable[str]) -> FunctionType:
    """A function of the words, which sees nothing else but the allowed built-ins."""
    arguments = ast.arguments([], [ast.arg(name) for name in words], None, [], [], None, [])
    tree = ast.Expression(ast.Lambda(arguments, body))
    _shorten_chains(tree)
    try:
        with warnings.catch_warnings(action="ignore"):
            code = compile(ast.fix_missing_locations(tree), _PLACE, "eval")
    except (SyntaxError, ValueError) as error:
        raise InputError(f"{_PLACE} is not valid: {error}") from None
    except (RecursionError, MemoryError):
        raise InputError(f"{_PLACE} is too long or too deep; put it in a program") from None
    inner = next(each for each in code.co_consts if isinstance(each, CodeType))
    return FunctionType(inner, {"__builtins__": _FUNCTIONS | _CHAINING})


def _shorten_chains(tree: ast.AST) -> None:
    """A long sum nests to the left, deeper than the compiler goes. Make it one flat call."""
    for parent in ast.walk(tree):
        for field, child in ast.iter_fields(parent):
            if isinstance(child, list):
                child[:] = map(_flattened, child)
            else:
                setattr(parent, field, _flattened(child))


def _flattened(node: Any) -> Any:
    first, links = node, []
    while isinstance(first, ast.BinOp) and type(first.op) in _OPERATORS:
        links += [first.right, ast.Name(f"<{_OPERATORS[type(first.op)]}>", ast.Load())]
        first = first.left
    if len(links) < _LONGEST_CHAIN:
        return node
    return ast.Call(ast.Name("<chain>", ast.Load()), [first, *reversed(links)], [])


def _parsed(text: str, words: Mapping[str, object]) -> ast.expr:
    try:
        tree = ast.parse(text.strip(), mode="eval").body
    except SyntaxError as error:
        fault = f"{quoted(text)} is no Python expression: {error.msg}"
        raise InputError(f"{fault}. With --width, write it as Python would") from None
    except (ValueError, RecursionError, MemoryError):
        raise InputError(f"{quoted(text)} is too long or too deep; put it in a program") from None
    nodes = [node for node in ast.walk(tree) if isinstance(node, ast.expr)]
    for node in nodes:
        is_integer = isinstance(node, ast.Constant) and isinstance(node.value, int)
        is_method = isinstance(node, ast.Attribute) and node.attr in _METHODS
        if not (isinstance(node, _ALLOWED) or is_integer or is_method):
            raise InputError(
                f"{quoted(ast.unparse(node))} has no place in an expression over integers; use "
                f"Python's operators and {', '.join([*_FUNCTIONS, *_METHODS])}"
            )
    bound = (
        node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    )
    known = {*words, *_FUNCTIONS, *bound}
    if unknown := [
        node.id for node in nodes if isinstance(node, ast.Name) and node.id not in known
    ]:
        raise InputError(
            f"no width is given for {listed(list(dict.fromkeys(unknown)))}; "
            f"add one, as in --width {unknown[0]}=8"
        )
    return tree
