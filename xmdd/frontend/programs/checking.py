"""Compares a model with its program, run by Python itself, on the inputs that matter most.

A search condition may hold on one input in 2^128, so random inputs cannot show that it was read
right. The solver is therefore asked for an input on each side of each test that the trace met.
"""

import random
import warnings
from collections.abc import Callable, Iterable, Sequence
from itertools import islice, zip_longest
from typing import Any

from xmdd.errors import InputError
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.arithmetic.witnesses import PROPAGATIONS, Verdict, witnesses
from xmdd.frontend.programs.results import Leaf, as_result
from xmdd.frontend.programs.tracing.signals import Refusal
from xmdd.frontend.programs.tracing.trace import Fault
from xmdd.model import Model
from xmdd.model.words import Shape, Word
from xmdd.netlist.graph import Netlist
from xmdd.support import progress

_SAMPLES, _FEWEST_RUNS, _MOST_RUNS = 256, 16, 4096
_STEPS = 100_000_000
"""Runs of the function, times the steps of its trace. Python takes about a second for so many."""
_MOST_SIDES = 4096
_LONGEST_CALL = 200


def most_runs(steps: int) -> int:
    """How often a function may be run for the check, if its trace took so many steps."""
    return max(min(_MOST_RUNS, _STEPS // steps), _FEWEST_RUNS)


class InputSearch:
    """One search for inputs: for the faults, for each value of a result's `bits`, and for `sides`.

    It raises `InputError` if an input may reach a refusal.
    """

    def __init__(self, faults: list[Fault], bits: list[Number], sides: list[list[Number]]) -> None:
        groups: dict[tuple[str, type], list[Fault]] = {}
        for fault in faults:
            groups.setdefault((fault.place, type(fault.error)), []).append(fault)
        faults = [
            group[0]._replace(truth=op.any_of(fault.truth for fault in group))
            for group in groups.values()
        ]
        answers = [side for bit in bits for side in (bit, op.is_false(bit))]
        in_turn = (each for row in zip_longest(*sides) for each in row if each is not None)
        truths = [*(fault.truth for fault in faults), *answers, *islice(in_turn, _MOST_SIDES)]
        budget = PROPAGATIONS if faults else PROPAGATIONS // 4
        found = dict(zip(truths, witnesses(truths, budget), strict=True))
        self.faults = [
            (fault, found[fault.truth])
            for fault in faults
            if found[fault.truth] is not Verdict.NEVER
        ]
        """One for each line and kind that an input may reach, with such an input if known."""
        self.inputs = list(dict.fromkeys(each for each in found.values() if isinstance(each, int)))
        self.fixed_bits = sum(found[side] is Verdict.NEVER for side in answers)
        """How many of the bits are proved to be constant."""
        for fault, _ in self.faults:
            if isinstance(fault.error, Refusal):
                raise InputError(f"{fault.place}: {fault.error}")


def compare(
    model: Model, call: Callable[[dict[str, Any]], Any], assignments: Sequence[int], place: str
) -> set[int]:
    """The model's outputs on these inputs. It is refused if it differs from `call` on one."""
    assert model.words is not None
    inputs, ones = _transposed(assignments, len(model.inputs)), (1 << len(assignments)) - 1
    results = _transposed(model.netlist.simulate(inputs, ones), len(assignments))
    free = model.dont_cares
    raises = free.simulate(inputs, ones)[0] if isinstance(free, Netlist) else 0
    for done, (assignment, bits) in enumerate(zip(assignments, results, strict=True)):
        progress.report("comparing the model with the program", done, len(assignments))
        should_raise = raises >> done & 1
        try:
            with warnings.catch_warnings(action="ignore"):
                value = call(model.decode_inputs(assignment))
        except (Exception, SystemExit) as error:
            if should_raise:
                continue
            found = f"raises {type(error).__name__}"
        else:
            if not should_raise and _holds(model.words.outputs, bits, value):
                continue
            found = f"returns {_shortened(repr(value))}"
        traced = (
            "raises" if should_raise else f"gives {_shortened(repr(model.decode_outputs(bits)))}"
        )
        raise InputError(
            f"{place}: on {described(model.decode_inputs(assignment))} the function {found}, but "
            f"its trace {traced}; make it depend on its arguments alone, with no state between "
            "calls and no chance"
        )
    return set(results)


def described(arguments: dict[str, Any]) -> str:
    """Arguments as a call would show them."""
    return _shortened(", ".join(f"{name}={value}" for name, value in arguments.items()))


def samples(width: int, words: Sequence[Word], count: int) -> Iterable[int]:
    """At most `count` inputs: half at random, and half with each word at an edge of its range."""
    rng = random.Random(0)

    def near_edge(word: Word) -> int:
        top = 1 << len(word.bits) - 1
        edges = (0, 1, top - 1, top, 2 * top - 1, rng.randrange(2 * top))
        return rng.choice(edges) << word.bits[0]

    at_random = [rng.getrandbits(width) for _ in range(min(count, _SAMPLES) // 2 - 1)]
    return [0, (1 << width) - 1, *at_random, *(sum(map(near_edge, words)) for _ in at_random)]


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_CALL else f"{text[:_LONGEST_CALL]}..."


def _transposed(rows: Sequence[int], width: int) -> list[int]:
    texts = [format(row, "b").zfill(width)[::-1][:width] for row in reversed(rows)]
    return [int("".join(column), 2) for column in zip(*texts, strict=True)]


def _holds(shape: Shape, bits: int, value: Any) -> bool:
    """Whether some outputs are what the function returned."""
    try:
        return _bits_of(shape, as_result(value)) == bits
    except Refusal:
        return False


def _bits_of(shape: Shape, result: Any) -> int | None:
    """The outputs that hold a result, or None if it has another shape."""
    if isinstance(shape, Word):
        if not isinstance(result, Leaf) or not isinstance(result.number, int):
            return None
        return result.number % (1 << len(shape.bits)) << shape.bits[0]
    if isinstance(result, Leaf) or len(result) != len(shape):
        return None
    if isinstance(shape, dict) != isinstance(result, dict):
        return None
    if isinstance(shape, dict):
        parts = [_bits_of(part, result.get(key, ())) for key, part in shape.items()]
    else:
        parts = [_bits_of(*pair) for pair in zip(shape, result, strict=True)]
    return None if None in parts else sum(filter(None, parts))
