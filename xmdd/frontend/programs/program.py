"""`from_program`: trace a function, lower its arithmetic, and check the model against it."""

import ast
import inspect
import warnings
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from xmdd.errors import InputError, InputWarning
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.lowering import lower
from xmdd.frontend.arithmetic.values import Graph
from xmdd.frontend.arithmetic.witnesses import Verdict, witness
from xmdd.frontend.programs.comparison import compare, described
from xmdd.frontend.programs.exploration import explore
from xmdd.frontend.programs.interpreter.calls import Interpreter
from xmdd.frontend.programs.interpreter.memory import MustFork
from xmdd.frontend.programs.interpreter.paths import Paths
from xmdd.frontend.programs.signature import Inputs, Outputs, Widths, mapped, positional_names
from xmdd.frontend.programs.symbols import symbol
from xmdd.frontend.programs.trace import Fault, Refusal
from xmdd.limits import Limits, limits_or_default
from xmdd.model import Model
from xmdd.model.names import quoted
from xmdd.model.words import Words, decode
from xmdd.netlist.to_bdd import BddRecipe

_ENTRY = ast.Pass()
"""The site of the call that starts a program."""


def from_program(
    function: Callable[..., Any],
    inputs: Mapping[str, Widths],
    *,
    outputs: "Widths | None" = None,
    limits: Limits | None = None,
) -> Model:
    """The model of a Python function of integers, which means just what it means in Python.

    Args:
        function: It returns a bool, an integer, or a list, tuple or dict of them.
        inputs: The width of each argument: a number of bits, `Signed(bits)`, or a list of those.
        outputs: The width of the result, or a list or dict of widths. Each value is then taken
            modulo 2 to its width. By default it is as wide as its range needs.
        limits: Bounds on the size of the model.

    On an input where the function raises an exception, as it does on a division by zero, every
    output is 0, and an `InputWarning` says so.

    >>> model = from_program(lambda x, y: x * y == 143, {"x": 4, "y": 4})
    >>> model.decode_outputs(model.evaluate(model.encode(x=13, y=11)))
    True
    """
    if not callable(function):
        raise InputError(f"from_program takes a function, not {quoted(function)}")
    graph = Graph(limits_or_default(limits))
    words = Inputs(graph, inputs)
    by_position = positional_names(function, list(words.shape))

    def call(arguments: dict[str, Any], callee: Callable[..., Any] = function) -> Any:
        leading = [arguments.pop(name) for name in by_position]
        return callee(*leading, **arguments)

    def interpret(interpreter: Interpreter, arguments: dict[str, Any]) -> Any:
        return call(arguments, partial(interpreter.call, function, _ENTRY))

    return model_of_program(graph, words, interpret, call, outputs, _place_of(function))


def model_of_program(
    graph: Graph,
    inputs: Inputs,
    interpret: Callable[[Interpreter, dict[str, Any]], Any],
    call: Callable[[dict[str, Any]], Any],
    widths: "Widths | None",
    place: str,
) -> Model:
    """The model of a program that `interpret` runs on symbols, and `call` on plain integers."""
    result, faults = _traced(interpret, inputs, place)
    outputs = Outputs(result, widths, inputs, graph)
    reached = _reached(faults, inputs)
    raises = op.any_of(fault.truth for fault, _ in reached)
    model = Model(
        tuple(inputs.names),
        tuple(outputs.names),
        logic=lower(graph, outputs.zeroed_where(raises) if reached else outputs.numbers),
        words=Words(inputs.shape, outputs.shape),
        dont_cares=lower(graph, [(raises, 1)] * len(outputs.names)) if reached else None,
        recipe=BddRecipe("the program", graph.limits, keep_small=True),
    )
    examples = [example for _, example in reached if example is not None]
    compare(model, call, list(inputs.numbers), examples, place)
    for fault, example in reached:
        warnings.warn(_warning(fault, example, inputs), InputWarning, stacklevel=3)
    return model


def _traced(
    interpret: Callable[[Interpreter, dict[str, Any]], Any], inputs: Inputs, place: str
) -> tuple[Any, list[Fault]]:
    """Merge every branch at first, and then fork at those that could not be merged."""
    forking: set[ast.AST] = set()

    def run() -> Any:
        paths = Paths(forking)
        arguments = mapped(lambda word: symbol(inputs.numbers[word]), inputs.shape)
        return paths.before_read(interpret(Interpreter(paths), arguments))

    while True:
        try:
            return explore(run, place)
        except MustFork as request:
            sites = request.sites
        assert not sites <= forking
        forking |= sites


def _reached(faults: list[Fault], inputs: Inputs) -> list[tuple[Fault, int | None]]:
    """One fault for each line and kind that an input may reach, with such an input if known."""
    groups: dict[tuple[str, type], list[Fault]] = {}
    for fault in faults:
        groups.setdefault((fault.place, type(fault.error)), []).append(fault)
    reached = []
    for first, *others in groups.values():
        fault = first._replace(truth=op.any_of(each.truth for each in (first, *others)))
        found = witness(fault.truth)
        if found is not Verdict.NEVER:
            if isinstance(fault.error, Refusal):
                raise InputError(f"{fault.place}: {fault.error}")
            reached.append((fault, found if isinstance(found, int) else None))
    return reached


def _warning(fault: Fault, example: int | None, inputs: Inputs) -> str:
    error = type(fault.error).__name__
    if example is None:
        what = f"may raise {error}"
    else:
        what = f"raises {error} on some inputs, such as {described(decode(inputs.shape, example))}"
    return (
        f"{fault.place}: the function {what}; every output is 0 there. "
        "To choose another value, guard the line with an `if`"
    )


def _place_of(function: Callable[..., Any]) -> str:
    code = getattr(inspect.unwrap(getattr(function, "func", function)), "__code__", None)
    return "the function" if code is None else f"{code.co_filename}:{code.co_firstlineno}"
