"""Compares a model with its program on plain integers, which catches side effects."""

import random
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from xmdd.errors import InputError
from xmdd.frontend.programs.signature import as_result
from xmdd.frontend.programs.trace import Interruption
from xmdd.model import Model
from xmdd.model.words import Shape, Word
from xmdd.support import progress

_MOST_TABULATED = 8
_SAMPLES, _FEWEST_SAMPLES = 256, 16
_WORK = 2_000_000
"""Samples times the size of the model. The program's own time follows that size."""
_LONGEST_CALL = 200


def compare(
    model: Model,
    call: Callable[[dict[str, Any]], Any],
    words: Sequence[Word],
    extra: Iterable[int],
    place: str,
) -> None:
    """Refuse a model that differs from `call` at the edges, at random, or on an `extra` input."""
    assert model.words is not None
    assignments = list(dict.fromkeys([*extra, *_samples(model, words)]))
    inputs = _transposed(assignments, len(model.inputs))
    ones = (1 << len(assignments)) - 1
    results = _transposed(model.netlist.simulate(inputs, ones), len(assignments))
    for done, (assignment, bits) in enumerate(zip(assignments, results, strict=True)):
        progress.report("comparing the model with the program", done, len(assignments))
        try:
            result = as_result(call(model.decode_inputs(assignment)))
        except (Exception, Interruption) as error:
            is_expected = model.dont_cares is not None and model.dont_cares.evaluate(assignment)
            if is_expected and isinstance(error, Exception):
                continue
            found = f"raises {type(error).__name__}"
        else:
            if _bits_of(model.words.outputs, result) == bits:
                continue
            found = f"returns {_shortened(repr(result))}"
        raise InputError(
            f"{place}: on {described(model.decode_inputs(assignment))} the function {found}, but "
            f"its trace gives {_shortened(repr(model.decode_outputs(bits)))}; make it depend on "
            "its arguments alone, with no state between calls, no chance and no NumPy overflow"
        )


def described(arguments: dict[str, Any]) -> str:
    """Arguments as a call would show them."""
    return _shortened(", ".join(f"{name}={value}" for name, value in arguments.items()))


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_CALL else f"{text[:_LONGEST_CALL]}..."


def _samples(model: Model, words: Sequence[Word]) -> Iterable[int]:
    width = len(model.inputs)
    if width <= _MOST_TABULATED:
        return range(1 << width)
    size = width + len(model.outputs) + len(model.netlist.nodes)
    count = max(min(_SAMPLES, _WORK // size), _FEWEST_SAMPLES)
    rng = random.Random(0)

    def near_edge(word: Word) -> int:
        top = 1 << len(word.bits) - 1
        edges = (0, 1, top - 1, top, 2 * top - 1, rng.randrange(2 * top))
        return rng.choice(edges) << word.bits[0]

    at_random = [rng.getrandbits(width) for _ in range(count // 2)]
    return [0, (1 << width) - 1, *at_random, *(sum(map(near_edge, words)) for _ in at_random)]


def _transposed(rows: Sequence[int], width: int) -> list[int]:
    texts = [format(row, "b").zfill(width)[::-1][:width] for row in reversed(rows)]
    return [int("".join(column), 2) for column in zip(*texts, strict=True)]


def _bits_of(shape: Shape, result: Any) -> int | None:
    """The outputs that hold a result, or None if it has another shape."""
    if isinstance(shape, Word):
        if not isinstance(result, int):
            return None
        return result % (1 << len(shape.bits)) << shape.bits[0]
    if not isinstance(result, list | tuple | dict) or len(result) != len(shape):
        return None
    if isinstance(shape, dict) != isinstance(result, dict):
        return None
    if isinstance(shape, dict):
        parts = [_bits_of(part, dict(result).get(key)) for key, part in shape.items()]
    else:
        parts = [_bits_of(*pair) for pair in zip(shape, result, strict=True)]
    return None if None in parts else sum(filter(None, parts))
