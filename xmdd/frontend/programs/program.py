"""`from_program`: trace a function, lower its arithmetic, and check the model against it."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from xmdd.bdd import TRUE
from xmdd.errors import InputError, LimitError, warn
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.lowering import lower
from xmdd.frontend.arithmetic.values import Op, Value, ValueGraph, is_bit, width
from xmdd.frontend.arithmetic.witnesses import Verdict, Witness
from xmdd.frontend.programs import checking
from xmdd.frontend.programs.exploration import Exploration, explore
from xmdd.frontend.programs.outputs import Outputs
from xmdd.frontend.programs.results import leaves
from xmdd.frontend.programs.signature import Inputs, Widths, positional_names
from xmdd.frontend.programs.tracing.signals import Refusal
from xmdd.frontend.programs.tracing.trace import Fault
from xmdd.limits import Limits, limits_or_default
from xmdd.model import Model
from xmdd.model.names import quoted
from xmdd.model.words import Words, decode, encode
from xmdd.netlist.to_bdd import BddRecipe

_WIDE_FACTOR = 12
"""From so many bits on, no trial was seen to finish the BDD of a product."""

Examples = Iterable[Mapping[str, Any]]


def from_program(
    function: Callable[..., Any],
    inputs: Mapping[str, Widths],
    *,
    outputs: "Widths | None" = None,
    examples: Examples = (),
    limits: Limits | None = None,
) -> Model:
    """The model of a Python function of integers, which means just what it means in Python.

    Args:
        function: It returns a bool, an integer, bytes, or a list, tuple or dict of them.
        inputs: The width of each argument: a number of bits, `Signed(bits)`, `Bytes(length)`, or
            a list of those.
        outputs: The width of the result, or a list or dict of widths. Each value is then taken
            modulo 2 to its width. By default it is as wide as its range needs.
        examples: Arguments, each a dict by name, on which model and function must agree. Give a
            known solution of a search, which no solver may be able to find.
        limits: Bounds on the size of the model, and on the work of tracing it.

    On an input where the function raises an exception, as it does on a division by zero, every
    output is 0, and an `InputWarning` says so. Another warns of a result that is constant.

    >>> model = from_program(lambda x, y: x * y == 143, {"x": 4, "y": 4})
    >>> model.decode_outputs(model.evaluate(model.encode(x=13, y=11)))
    True
    """
    if not callable(function):
        raise InputError(f"from_program takes a function, not {quoted(function)}")
    graph = ValueGraph(limits_or_default(limits))
    words = Inputs(graph, inputs)
    by_position = positional_names(function, list(words.shape))

    def split(arguments: dict[str, Any]) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return tuple(arguments.pop(name) for name in by_position), arguments

    def call(arguments: dict[str, Any]) -> Any:
        leading, named = split(arguments)
        return function(*leading, **named)

    place, assignments = _place_of(function), encoded(examples, words)
    found = explore(function, lambda memory: split(words.arguments(memory)), graph, place)
    return checked_model(found, call, assignments, words, outputs, place)


def encoded(examples: Examples, inputs: Inputs) -> list[int]:
    """The assignments that the user's examples stand for."""
    if isinstance(examples, Mapping | str) or not isinstance(examples, Iterable):
        raise InputError('examples must be a list of arguments, such as [{"x": 3, "y": 5}]')
    assignments = []
    for count, example in enumerate(examples, 1):
        try:
            assignments.append(encode(inputs.shape, example))
        except InputError as error:
            fault = str(error).replace("encode needs", "it needs")
            raise InputError(f"example {count}: {fault}") from None
    return assignments


def checked_model(
    found: Exploration,
    call: Callable[[dict[str, Any]], Any],
    examples: list[int],
    inputs: Inputs,
    widths: "Widths | None",
    place: str,
) -> Model:
    """The model of a traced program, once it agrees with `call`, which runs on plain values."""
    graph, runs = inputs.graph, checking.most_runs(found.steps)
    is_whole = 1 << graph.width <= runs
    bits = [] if found.result is None else [leaf.number for leaf in leaves(found.result)]
    search = checking.InputSearch(
        found.faults, [*filter(is_bit, bits)], [] if is_whole else found.sides
    )
    if found.result is None:
        first = search.faults[0][0] if search.faults else None
        cause = f"{first.place}: {_named(first.error)}" if first else place
        raise InputError(f"{cause}; the function raises an exception on every input")
    model = _model(found.result, [fault for fault, _ in search.faults], inputs, widths, place)
    if is_whole:
        assignments: Sequence[int] = range(1 << graph.width)
        method = f"on all {len(assignments):,} inputs"
    else:
        sought = search.inputs[:runs]
        at_random = checking.samples(graph.width, [*inputs.numbers], runs)
        assignments = list(dict.fromkeys([*examples, *sought, *at_random]))
        method = f"on {len(assignments):,} inputs, {len(sought):,} of them sought for its tests"
        method += f" and {len(examples):,} given as examples" if examples else ""
    results = checking.compare(model, call, assignments, place)
    for fault, example in search.faults:
        warn(_warning(fault, example, inputs))
    if len(results) == 1:
        value = model.decode_outputs(results.pop())
        if is_whole or max(model.netlist.roots) <= TRUE or search.fixed_bits == len(bits):
            warn(
                f"{place}: the result is {value!r} on every input; if it should depend on them, "
                "check the widths and the types that are compared"
            )
        elif isinstance(value, bool):
            method += f", but on none where it is {not value}"
    return replace(model, check=method)


def _model(
    result: Any, faults: list[Fault], inputs: Inputs, widths: "Widths | None", place: str
) -> Model:
    graph, raises = inputs.graph, op.any_of(fault.truth for fault in faults)
    try:
        outputs = Outputs(result, widths, raises, inputs, graph)
        dont_cares = lower(graph, [(raises, 1)] * len(outputs.names)) if faults else None
    except LimitError as error:
        raise LimitError(f"{place}: {error}") from None
    is_slow = _multiplies_wide_inputs(graph, outputs.netlist.ands)
    return Model(
        tuple(inputs.names),
        tuple(outputs.names),
        logic=outputs.netlist,
        words=Words(inputs.shape, outputs.shape),
        dont_cares=dont_cares,
        recipe=BddRecipe("the program", graph.limits, keep_small=True, is_slow=is_slow),
    )


def _multiplies_wide_inputs(graph: ValueGraph, ands: int) -> bool:
    """Whether two wide inputs are multiplied in full. That has no small BDD (Bryant, 1991)."""
    for product in (value for value in graph.values.values() if value.op is Op.PRODUCT):
        inputs = {x for x in product.operands if isinstance(x, Value) and x.op is Op.INPUT}
        bits = [width(factor) for factor in inputs]
        if len(bits) == 2 and min(bits) >= _WIDE_FACTOR and ands >= bits[0] * bits[1]:
            return True
    return False


def _warning(fault: Fault, example: Witness, inputs: Inputs) -> str:
    error = type(fault.error).__name__
    if isinstance(example, Verdict):
        what = f"may raise {error}"
    else:
        arguments = checking.described(decode(inputs.shape, example))
        what = f"raises {error} on some inputs, such as {arguments}"
    return (
        f"{fault.place}: the function {what}; every output is 0 there. "
        "To choose another value, guard the line with an `if`"
    )


def _named(error: BaseException) -> str:
    """An exception's type, and its message unless that depends on the inputs."""
    try:
        return f"{type(error).__name__}: {error}".removesuffix(": ")
    except Refusal:
        return type(error).__name__


def _place_of(function: Callable[..., Any]) -> str:
    code = getattr(inspect.unwrap(getattr(function, "func", function)), "__code__", None)
    return "the function" if code is None else f"{code.co_filename}:{code.co_firstlineno}"
