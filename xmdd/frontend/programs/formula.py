"""A Python expression over integers, as the command line takes it. It is parsed, and never run."""

import ast
from collections.abc import Mapping, Sequence
from typing import Any

from xmdd.errors import InputError
from xmdd.frontend.arithmetic.values import Graph
from xmdd.frontend.programs.interpreter.calls import Interpreter
from xmdd.frontend.programs.interpreter.frames import Frame, own_names
from xmdd.frontend.programs.interpreter.paths import Paths
from xmdd.frontend.programs.program import model_of_program
from xmdd.frontend.programs.signature import Inputs, Widths
from xmdd.frontend.programs.trace import CURRENT, Trace
from xmdd.limits import Limits
from xmdd.model import Model
from xmdd.model.names import listed, output_names, quoted

_PLACE = "the expression"
_FUNCTIONS = {
    each.__name__: each
    for each in (abs, all, any, bool, divmod, int, len, max, min, pow, range, set, sum, zip)
}
_METHODS = ("bit_count", "bit_length")
_ALLOWED = (
    *(ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare, ast.IfExp, ast.Call, ast.Subscript),
    *(ast.Slice, ast.Name, ast.List, ast.Tuple, ast.Set, ast.GeneratorExp, ast.ListComp),
)


def from_formulas(
    texts: Sequence[str], widths: Mapping[str, Widths], names: Sequence[str] | None, limits: Limits
) -> Model:
    """The model of expressions over words of these widths."""
    graph = Graph(limits)
    inputs = Inputs(graph, widths)
    trees = [_parsed(text, inputs.shape) for text in texts]
    labels = output_names(names, len(trees), tuple(widths))

    def interpret(interpreter: Interpreter, arguments: dict[str, Any]) -> Any:
        frame = Frame(frozenset(), _FUNCTIONS | arguments, _PLACE)
        values = interpreter.values(trees, frame)
        return dict(zip(labels, values, strict=True)) if names or values[1:] else values[0]

    def call(arguments: dict[str, Any]) -> Any:
        token = CURRENT.set(Trace((), _PLACE))
        try:
            return interpret(Interpreter(Paths(())), arguments)
        finally:
            CURRENT.reset(token)

    return model_of_program(graph, inputs, interpret, call, None, _PLACE)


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
    known = {*words, *_FUNCTIONS}.union(*map(own_names, nodes))
    if unknown := [
        node.id for node in nodes if isinstance(node, ast.Name) and node.id not in known
    ]:
        raise InputError(
            f"no width is given for {listed(list(dict.fromkeys(unknown)))}; "
            f"add one, as in --width {unknown[0]}=8"
        )
    return tree
