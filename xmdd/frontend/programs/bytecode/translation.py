"""Links the steps of a function's instructions into a graph."""

import dis
from functools import lru_cache
from itertools import pairwise
from types import CodeType
from typing import Any

from xmdd.frontend.programs.bytecode import flow
from xmdd.frontend.programs.bytecode.instructions import Context, ends_way, steps_of
from xmdd.frontend.programs.bytecode.steps import Action, CodeStep, Handler, Program
from xmdd.frontend.programs.modelled.scopes import READS_VARIABLES

_CAN_RAISE = (Action.APPLY, Action.LOAD, Action.NEXT, Action.YIELD)


def program_of(code: CodeType) -> Program:
    """The steps of a function's code."""
    # Code objects compare equal even if their constants have other types, as 1 and True have.
    return _program(id(code), code)


@lru_cache(maxsize=2048)
def _program(_: int, code: CodeType) -> Program:
    bytecode: Any = dis.Bytecode(code)
    instructions, entries = list(bytecode), bytecode.exception_entries
    regions = {offset: entry for entry in entries for offset in range(entry.start, entry.end, 2)}
    starts = _starts(instructions, regions)
    names = {instruction.offset: instruction.opname for instruction in instructions}

    def catches(offset: int, seen: tuple[int, ...] = ()) -> bool:
        entry = regions.get(offset)
        if entry is None or entry.target in seen:
            return False
        return names[entry.target] == "PUSH_EXC_INFO" or catches(
            entry.target, (*seen, entry.target)
        )

    context, line = Context(code, starts, CodeStep(Action.RETURN)), code.co_firstlineno
    for instruction, following in zip(instructions, [*instructions[1:], None], strict=True):
        offset, line = instruction.offset, instruction.positions.lineno or line
        steps = steps_of(instruction, context)
        start, entry = starts[offset], regions.get(offset)
        if hasattr(start, "next"):
            continue
        chain = [start, *steps]
        beyond = [] if following is None or ends_way(instruction) else [starts[following.offset]]
        for step, after in pairwise(chain + beyond):
            if not hasattr(step, "next"):
                step.next = after
        for step in (*chain, *context.take_side_steps()):
            step.line = line
            if entry and step.op in _CAN_RAISE:
                step.handler = Handler(
                    starts[entry.target], entry.depth, entry.lasti, catches(offset)
                )
    return _finished(starts[instructions[0].offset], code)


def _starts(instructions: list[dis.Instruction], regions: dict[int, Any]) -> dict[int, CodeStep]:
    """The first step of each instruction, by its offset.

    The compiler may copy a short way to a `return` into both sides of a branch. Such copies get one
    step, so that the sides are merged before it, and its arithmetic is built once.
    """
    starts: dict[int, CodeStep] = {}
    tails: dict[Any, CodeStep] = {}
    following = None
    for instruction in reversed(instructions):
        following = None if ends_way(instruction) else following
        entry = regions.get(instruction.offset)
        is_jump = instruction.opcode in dis.hasjrel
        key = (
            instruction.opcode,
            instruction.arg,
            instruction.positions,
            following,
            entry and entry.target,
        )
        following = (
            CodeStep(Action.PASS) if is_jump else tails.setdefault(key, CodeStep(Action.PASS))
        )
        starts[instruction.offset] = following
    return starts


def _finished(entry: CodeStep, code: CodeType) -> Program:
    entry = _past_passes(entry)
    pending, seen = [entry], {entry}
    while pending:
        step = pending.pop()
        step.redirect(_past_passes)
        pending += (each for each in step.successors() if each not in seen)
        seen.update(step.successors())
    steps = flow.in_order(entry)
    flow.mark_meetings(steps)
    cells = (name for name in code.co_cellvars if name not in code.co_varnames)
    names = (*code.co_varnames, *cells, *code.co_freevars)
    always = 0
    if not set(READS_VARIABLES).isdisjoint(code.co_names):
        always = (1 << len(names)) - 1
    elif "__class__" in code.co_freevars:  # For `super()`.
        always = 1 | 1 << names.index("__class__")
    flow.mark_dead(steps, len(names), always)
    has_open_loop = any(
        step.op is Action.LOOP and step.next.op is not Action.NEXT for step in steps
    )
    return Program(entry, names, has_open_loop)


def _past_passes(step: CodeStep) -> CodeStep:
    """The first step from here that does something, or one of an endless loop that does nothing."""
    seen = set()
    while step.op is Action.PASS and step not in seen:
        seen.add(step)
        step = step.next
    if step.op is Action.PASS:
        step.op, step.argument = Action.SHUFFLE, ()
    return step
