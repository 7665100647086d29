"""Suspends a call as a generator, and resumes it."""

from typing import Any

from xmdd.frontend.programs.bytecode.steps import FUNCTION, HANDLED, Action, CodeStep
from xmdd.frontend.programs.machine.frames import ExecutionPath
from xmdd.frontend.programs.tracing.origins import Origin, origin_of
from xmdd.frontend.programs.tracing.signals import Raised, Refusal, Resume
from xmdd.frontend.programs.tracing.symbols import BuiltinIterator, Generator
from xmdd.frontend.programs.tracing.trace import Trace

_BROKEN = object()
"""The only slot of a built-in iterator that has raised. Python's own could go on."""


def started(path: ExecutionPath, trace: Trace) -> Generator:
    """The generator that a call returns."""
    generator = Generator(None, (), ())
    if origin_of(path.slots[FUNCTION].__code__) is Origin.INTERPRETED:
        generator.kind = BuiltinIterator
    path.slots[HANDLED] = None
    suspend(trace.memory.made(generator), path, trace)
    return generator


def suspend(generator: Generator, path: ExecutionPath, trace: Trace) -> None:
    """Keep a path's state in a generator. It stands at a `START`, a `YIELD` or a `LOOP`."""
    path.forget_dead()
    trace.before_write(generator)
    generator.step, generator.slots, generator.stack = (
        path.step,
        tuple(path.slots),
        tuple(path.stack),
    )
    if _is_guarded(path.step):
        trace.count_unfinished(1)


def finish(generator: Generator, error: BaseException | None, trace: Trace) -> BaseException | None:
    """Note that a generator has ended, and return the exception that its caller sees."""
    trace.before_write(generator)
    is_builtin = generator.kind is BuiltinIterator
    generator.step, generator.stack = None, ()
    generator.slots = (_BROKEN,) if error and is_builtin else ()
    if isinstance(error, StopIteration):
        if is_builtin:
            raise Refusal("a `StopIteration` from within a built-in iterator is not modelled")
        return RuntimeError("generator raised StopIteration")
    return error


def resumed(request: Resume, trace: Trace) -> tuple[CodeStep, list[Any], list[Any]] | None:
    """The step, the variables and the stack with which a generator goes on, unless it has ended."""
    generator, step = request.generator, request.generator.step
    if step is None:
        if generator.slots:
            raise Refusal("this iterator has raised an exception, so it cannot be traced further")
        if request.thrown:
            raise Raised(request.thrown)
        return None
    if step.op is Action.START and request.sent is not None:
        raise Raised(TypeError("can't send non-None value to a just-started generator"))
    if request.thrown and (step.op is Action.LOOP or step.next.op is Action.LOOP):
        raise Refusal("an exception is thrown into a `yield from`; catch it in the inner generator")
    if _is_guarded(step):
        trace.count_unfinished(-1)
    stack = [*generator.stack] if step.op is Action.LOOP else [*generator.stack, request.sent]
    return step, list(generator.slots), stack


def _is_guarded(step: CodeStep) -> bool:
    """Whether Python would run a handler on dropping a generator that waits here."""
    return step.handler is not None and step.handler.catches
