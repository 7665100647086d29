"""Decides which paths take another turn of a loop, and when no input is left in it."""

from typing import Any, NamedTuple

from xmdd.frontend.arithmetic.values import width
from xmdd.frontend.arithmetic.witnesses import Verdict, witness, witnesses
from xmdd.frontend.programs.bytecode.steps import FUNCTION, Action
from xmdd.frontend.programs.bytecode.translation import program_of
from xmdd.frontend.programs.machine.frames import Activation, ExecutionPath
from xmdd.frontend.programs.modelled.cursors import is_finite
from xmdd.frontend.programs.tracing.conditions import NEVER
from xmdd.frontend.programs.tracing.signals import Refusal
from xmdd.frontend.programs.tracing.symbols import Cursor, Generator, Symbol
from xmdd.frontend.programs.tracing.trace import Trace

MOST_TURNS = 1024
"""Those of a `while` loop whose end depends on the inputs."""
_CHECKED_TURNS = 40
"""Up to here each turn of an open-ended loop is tested for an input, and then each doubling."""


class _Turn(NamedTuple):
    """How a loop stood at the end of its last turn."""

    turns: int
    """The turns in which some inputs left it."""
    guard: int
    widths: list[int]


def next_turn(
    paths: list[ExecutionPath], activation: Activation, trace: Trace
) -> list[ExecutionPath]:
    """Of the paths at the end of a turn, those that go round now. Others may be parked again."""
    latch = paths[0].step
    is_for = latch.next.op is Action.NEXT
    for inner in [step for step in activation.turns if step.order < latch.order]:
        del activation.turns[inner]
    if is_for:
        trace.memory.move_to(paths[0].version)
    is_finite_loop = is_for and _is_finite(paths[0].stack[latch.next.argument])
    if not is_finite_loop and _has_ended(paths, activation, trace, is_for):
        # The last turns may have been taken by no input, and so may their ways out.
        for step, waiting in activation.waiting.items():
            activation.waiting[step] = feasible(waiting, trace)
        return []
    if is_for and paths[1:]:
        # Paths within one generator can meet only if those that lag in it go first.
        ranks = [_progress(path, latch.next.argument, trace) for path in paths]
        for path in (path for path, rank in zip(paths, ranks, strict=True) if rank > min(ranks)):
            activation.park(path)
        return [path for path, rank in zip(paths, ranks, strict=True) if rank == min(ranks)]
    return paths


def feasible(paths: list[ExecutionPath], trace: Trace) -> list[ExecutionPath]:
    """The paths that some input may take."""
    found = witnesses([trace.path(path.guard) for path in paths])
    return [path for path, each in zip(paths, found, strict=True) if each is not Verdict.NEVER]


def _has_ended(
    paths: list[ExecutionPath], activation: Activation, trace: Trace, is_for: bool
) -> bool:
    latch, guard = paths[0].step, NEVER
    for path in paths:
        guard = trace.conditions.either(guard, path.guard)
    widths = [width(each.number) if type(each) is Symbol else 0 for each in paths[0].slots]
    last = activation.turns.get(latch) or _Turn(0, guard, widths)
    count = last.turns + (guard != last.guard)
    activation.turns[latch] = _Turn(count, guard, widths)
    if count == last.turns:
        return False
    # A variable that keeps losing bits will soon end the loop by its range alone.
    is_shrinking = any(0 < now < before for now, before in zip(widths, last.widths, strict=True))
    is_due = (count <= _CHECKED_TURNS and not is_shrinking) or (
        count > _CHECKED_TURNS and count.bit_count() == 1
    )
    if is_due and witness(trace.path(guard)) is Verdict.NEVER:
        return True
    if count >= MOST_TURNS and not is_for and activation.generator is None:
        raise Refusal(
            f"no bound was found for this loop in {MOST_TURNS:,} turns, as its end depends on the "
            "inputs; write it as `for _ in range(N)` with a `break`"
        )
    return False


def _is_finite(iterator: Any) -> bool:
    """Whether an iterator surely ends soon, whatever the loop's body tests."""
    if type(iterator) is not Generator:
        return is_finite(iterator)
    if iterator.step is None:
        return True
    inner = [each for each in iterator.stack if type(each) in (Cursor, Generator)]
    has_open_loop = program_of(iterator.slots[FUNCTION].__code__).has_open_loop
    return not has_open_loop and all(map(_is_finite, inner))


def _progress(path: ExecutionPath, place: int, trace: Trace) -> list[float]:
    """How far a loop's generator is through its own steps, and the one that it reads, and so on."""
    iterator, orders = path.stack[place], []
    if type(iterator) is Generator:
        trace.memory.move_to(path.version)
    while type(iterator) is Generator:
        orders.append(iterator.step.order if iterator.step else float("inf"))
        iterator = next((each for each in iterator.stack[::-1] if type(each) is Generator), None)
    return orders
