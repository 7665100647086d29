"""Short ways to write the steps that most instructions are made of."""

import dis
from collections.abc import Callable
from dis import Instruction
from functools import partial
from typing import Any, TypeAlias

from xmdd.frontend.programs.bytecode.steps import Action, CodeStep
from xmdd.frontend.programs.tracing.symbols import NULL

Steps: TypeAlias = list[CodeStep]


def push(value: Any) -> CodeStep:
    return CodeStep(Action.PUSH, value)


def peek(slot: int) -> CodeStep:
    return CodeStep(Action.PEEK, slot)


def apply(model: Callable[..., Any], count: int, *leading: Any) -> CodeStep:
    return CodeStep(Action.APPLY, partial(model, *leading) if leading else model, count)


def keep(count: int, *places: int) -> CodeStep:
    """Replace the top `count` values by those at some places among them, from the lowest."""
    return CodeStep(Action.SHUFFLE, places, count)


def copy(depth: int) -> CodeStep:
    return keep(depth, *range(depth), 0)


def swap(depth: int) -> CodeStep:
    return keep(depth, depth - 1, *range(1, depth - 1), 0)


def do(model: Callable[..., Any], count: int, *leading: Any) -> Steps:
    """As `apply`, for a model whose result is not wanted."""
    return [apply(model, count, *leading), keep(1)]


def add_to(model: Callable[..., Any], count: int = 1) -> Callable[[int], Steps]:
    """Hand the top values to the container that lies some places below them."""

    def steps(depth: int) -> Steps:
        size = depth + count
        return [keep(size, *range(depth), 0, *range(depth, size)), *do(model, count + 1)]

    return steps


def effect(instruction: Instruction, jump: bool | None = None) -> int:
    return dis.stack_effect(instruction.opcode, instruction.arg, jump=jump)


def with_gap(instruction: Instruction, usual: int, *steps: CodeStep) -> Steps:
    """Add the gap that Python puts beside a value that will be called, if this one does."""
    return [*steps, *[push(NULL)] * (effect(instruction) - usual)]


def unbind(slot: int) -> Steps:
    return [push(NULL), CodeStep(Action.STORE, slot)]
