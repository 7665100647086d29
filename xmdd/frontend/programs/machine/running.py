"""The machine itself: takes steps, makes calls, and passes exceptions on."""

import sys
from collections.abc import Hashable
from inspect import CO_ASYNC_GENERATOR, CO_COROUTINE
from types import FunctionType
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.witnesses import Verdict, witness
from xmdd.frontend.programs.bytecode.steps import FUNCTION, HANDLED, Action
from xmdd.frontend.programs.bytecode.translation import program_of
from xmdd.frontend.programs.machine import generators, loops
from xmdd.frontend.programs.machine.frames import Activation, ExecutionPath, Outcome, bound_slots
from xmdd.frontend.programs.machine.joining import merged_paths
from xmdd.frontend.programs.modelled.calls import call
from xmdd.frontend.programs.modelled.cursors import END
from xmdd.frontend.programs.modelled.iteration import next_item
from xmdd.frontend.programs.modelled.scopes import assigned
from xmdd.frontend.programs.tracing.conditions import ALWAYS
from xmdd.frontend.programs.tracing.memory import Version
from xmdd.frontend.programs.tracing.origins import Origin
from xmdd.frontend.programs.tracing.signals import (
    SKIPPED,
    DeadEnd,
    Enter,
    Finished,
    Invoke,
    Raised,
    Refusal,
    Resume,
    Split,
)
from xmdd.frontend.programs.tracing.symbols import NULL, Cursor, Partial, Symbol, symbol
from xmdd.frontend.programs.tracing.trace import MOST_PATHS, Fault, Trace, answered
from xmdd.support import progress

_STEPS_PER_INVOKE, _STEPS_PER_CALL, _STEPS_PER_SPLIT = 12, 50, 100
"""How long these take, beside a plain step."""
_UNCHECKED_DEPTH = 4
"""A recursion under a condition is tested for an input from this depth on."""


class Machine:
    """One run of a program. `place` names its start, for where no line of the user's is running."""

    def __init__(self, trace: Trace, place: str) -> None:
        self._trace, self._start = trace, place
        self._top: Activation | None = None
        self._places: dict[int, tuple[BaseException, str]] = {}
        self._recursions: dict[int, list[int]] = {}
        trace.position, trace.memory.variables = self, self._variables

    def run(self, function: Any, arguments: tuple[Any, ...]) -> list[Outcome]:
        """How a call of an interpreted function ends, on each path that does not raise."""
        trace = self._trace
        self._enter(Enter(function, arguments, {}), ALWAYS, trace.memory.version)
        while activation := self._top:
            if activation.ready:
                self._advance(activation, activation.ready.pop())
            elif activation.waiting:
                self._meet(activation)
            elif activation.parent:
                self._return(activation, activation.parent)
            else:
                return activation.outcomes
        raise AssertionError

    def place(self) -> str:
        """The file and the line that the user's own code has reached."""
        for origin in (Origin.USER, Origin.LIBRARY):
            for each in self._top.callers() if self._top else ():
                if each.origin is origin and (line := each.running.step.line):
                    file = each.function.__code__.co_filename
                    return file if file == self._start else f"{file}:{line}"
        return self._start

    def site(self) -> Hashable:
        """The step that the user's own code has reached."""
        activation = self._top
        while activation and activation.origin is Origin.INTERPRETED:
            activation = activation.parent
        return activation and activation.running.step

    def frame(self) -> tuple[FunctionType, dict[str, Any], BaseException | None]:
        """The function that is running, its variables, and the exception that it is handling."""
        assert self._top
        slots = self._top.running.slots
        return (
            slots[FUNCTION],
            dict(zip(self._top.program.names, slots, strict=False)),
            slots[HANDLED],
        )

    def is_caught(self) -> bool:
        """Whether a `try` or a `with` would see an exception that is raised here."""
        return bool(self._top and self._top.is_caught())

    def is_alone(self) -> bool:
        """Whether no other path is waiting."""
        return not self._top or self._top.is_alone()

    def _variables(self, first: int = 0) -> list[Any]:
        """The values that the running path's frames can still read, from the `first` outward."""
        values: list[Any] = []
        for each in list(self._top.callers() if self._top else ())[first:]:
            each.running.forget_dead()
            values += (*each.running.slots, *each.running.stack, each.generator)
        return values

    def _advance(self, activation: Activation, path: ExecutionPath) -> None:
        """Run a path until it waits, calls, splits or ends."""
        trace = self._trace
        activation.running, trace.guard = path, path.guard
        if trace.memory.version is not path.version:
            trace.memory.move_to(path.version)
        try:
            try:
                self._take_steps(activation, path)
            except Raised as raised:
                trace.pass_on_writes()
                self._unwind(activation, path, raised.error)
        except Split as split:
            self._split(activation, path, split)
        except DeadEnd:
            pass
        except Refusal:
            if witness(trace.path()) is not Verdict.NEVER:
                raise

    def _take_steps(self, activation: Activation, path: ExecutionPath) -> None:
        trace, step, slots, stack = self._trace, path.step, path.slots, path.stack
        budget, written = trace.budget, trace.written
        while True:
            path.step, kind = step, step.op
            budget.steps += 1
            if kind is _APPLY or kind is _NEXT:
                if kind is _APPLY:
                    start = len(stack) - step.count
                    result = step.argument(*stack[start:])
                elif type(iterator := stack[step.argument]) is Cursor:
                    start, (result, stack[step.argument]) = len(stack), iterator.advance(iterator)
                else:
                    start, result = len(stack), next_item(iterator)
                while type(result) is Invoke:
                    budget.steps += _STEPS_PER_INVOKE
                    result = call(*result)
                if written:
                    trace.pass_on_writes()
                if type(result) is Enter or type(result) is Resume:
                    result = self._call(activation, result, start)
                    if result is None:
                        return
                stack[start:] = (result,)
            elif kind is _LOAD:
                value = slots[step.argument]
                stack.append(assigned(value) if value is NULL or type(value) is Partial else value)
            elif kind is _PUSH:
                stack.append(step.argument)
            elif kind is _STORE:
                slots[step.argument] = stack.pop()
            elif kind is _PEEK:
                stack.append(slots[step.argument])
            elif kind is _SHUFFLE:
                start = len(stack) - step.count
                stack[start:] = [stack[start + place] for place in step.argument]
            elif kind is Action.SPREAD:
                stack += stack.pop()[::-1]
            elif kind is not _WHEN and kind is not _BRANCH and self._leaves(activation, path):
                return
            if kind is _WHEN:
                is_taken = type(stack[-1]) is step.argument
            else:
                is_taken = kind is _BRANCH and self._test(stack)
            step = step.target if is_taken and step.target else step.next
            if step.is_meeting and activation.must_wait(path, step):
                path.step = step
                activation.park(path)
                return

    def _test(self, stack: list[Any]) -> bool:
        """Pop the condition of a branch, once it has a plain answer."""
        truth = stack[-1]
        if type(truth) is not Symbol:
            return bool(stack.pop())
        answer = self._trace.decide(truth.number)
        stack.pop()
        # An `and` or an `or` leaves the tested value below, and its value is now known.
        below = stack[-1] if stack else None
        if type(below) is Symbol and below.number in (truth.number, op.is_false(truth.number)):
            stack[-1] = symbol(self._trace.known(below.number), below.kinds)
        return answer

    def _leaves(self, activation: Activation, path: ExecutionPath) -> bool:
        """Take a step that may end a path's stay in its call, and say whether it did."""
        trace, kind, generator = self._trace, path.step.op, activation.generator
        if kind is Action.LOOP:
            trace.charge(4)
            if not activation.may_skip or activation.is_alone():
                return False
        if kind is Action.START:
            value: Any = generators.started(path, trace)
        elif generator is None:
            value = path.stack.pop()
        elif kind is Action.RETURN:
            value = Finished(path.stack.pop())
            generators.finish(generator, None, trace)
        else:
            value = SKIPPED if kind is Action.LOOP else path.stack.pop()
            generators.suspend(generator, path, trace)
        activation.outcomes.append(Outcome(path.guard, path.version, value))
        return True

    def _split(self, activation: Activation, path: ExecutionPath, split: Split) -> None:
        trace = self._trace
        trace.charge(_STEPS_PER_SPLIT)
        trace.tested(split.truth)
        activation.splits += 1
        if activation.splits > 2 * MOST_PATHS:
            raise _too_many_paths(trace)
        guards = trace.conditions.split(path.guard, split.truth)
        for guard, answer in zip(guards[::-1], (False, True), strict=True):
            version = Version(path.version, answered(split.truth, answer))
            activation.ready.append(path.copy(guard, version))

    def _meet(self, activation: Activation) -> None:
        """Merge the paths that are furthest behind, and make them ready."""
        trace, paths = self._trace, activation.take_earliest()
        activation.splits = 0
        progress.report("tracing the program", trace.budget.steps)
        if paths:
            activation.running, trace.guard = paths[0], paths[0].guard
        if paths[1:] and paths[0].step.is_handler:
            paths = loops.feasible(paths, trace)
        if paths[1:]:
            paths = merged_paths(paths, trace, lambda: [*self._variables(1), activation.generator])
        if len(paths) > MOST_PATHS:
            raise _too_many_paths(trace)
        if paths and paths[0].step.op is Action.LOOP:
            paths = loops.next_turn(paths, activation, trace)
        activation.ready += paths[::-1]

    def _call(self, caller: Activation, request: Enter | Resume, start: int) -> Finished | None:
        """Begin a call whose operands lie from `start` up. A generator that has ended says so."""
        trace, path = self._trace, caller.running
        trace.charge(_STEPS_PER_CALL)
        if isinstance(request, Enter):
            self._enter(request, path.guard, path.version)
            del path.stack[start:]
            return None
        if any(each.generator is request.generator for each in caller.callers()):
            raise Raised(ValueError("generator already executing"))
        state = generators.resumed(request, trace)
        if state is None:
            return END
        del path.stack[start:]
        inner = ExecutionPath(*state, path.guard, path.version)
        callee = self._push(inner)
        callee.generator, callee.may_skip = request.generator, request.may_skip
        if request.thrown:
            self._unwind(callee, callee.ready.pop(), request.thrown)
        else:
            inner.step = inner.step.next
        return None

    def _enter(self, request: Enter, guard: int, version: Version) -> None:
        function, trace, caller = request.function, self._trace, self._top
        if function.__code__.co_flags & (CO_COROUTINE | CO_ASYNC_GENERATOR):
            raise Refusal("`async` functions are not modelled; use a plain function")
        if caller and caller.depth > sys.getrecursionlimit():
            raise Refusal(
                "no bound was found for this recursion; write it as a loop of known length"
            )
        program = program_of(function.__code__)
        guards = self._recursions.get(id(program), [])
        is_open = len(guards) >= _UNCHECKED_DEPTH and guards[-1] != guard
        if is_open and witness(trace.path()) is Verdict.NEVER:
            raise DeadEnd
        slots = bound_slots(function, program, request.arguments, request.keywords, trace.memory)
        slots += (function, request.namespace, caller and caller.running.slots[HANDLED])
        self._push(ExecutionPath(program.entry, slots, [], guard, version))

    def _push(self, path: ExecutionPath) -> Activation:
        function = path.slots[FUNCTION]
        program = program_of(function.__code__)
        self._top = activation = Activation(function, program, self._top, path.guard)
        activation.running = path
        activation.ready.append(path)
        if activation.origin is not Origin.INTERPRETED:
            self._recursions.setdefault(id(program), []).append(path.guard)
        return activation

    def _return(self, callee: Activation, caller: Activation) -> None:
        """Let the caller go on, once for each outcome."""
        self._top, origin = caller, caller.running
        if callee.origin is not Origin.INTERPRETED:
            self._recursions[id(callee.program)].pop()
        paths = [origin.copy(each.guard, each.version) for each in callee.outcomes]
        for path, outcome in zip(paths, callee.outcomes, strict=True):
            if outcome.error is None:
                path.stack.append(outcome.value)
                path.step = path.step.next
                if path.step.is_meeting and (paths[1:] or caller.must_wait(path, path.step)):
                    caller.park(path)
                else:
                    caller.ready.append(path)
            else:
                caller.running, self._trace.guard = path, path.guard
                self._trace.memory.move_to(path.version)
                self._unwind(caller, path, outcome.error)

    def _unwind(self, activation: Activation, path: ExecutionPath, error: BaseException) -> None:
        """Take an exception to its handler, or to the caller, or note it as a fault."""
        trace, handler = self._trace, path.step.handler
        place = self._places.setdefault(id(error), (error, self.place()))[1]
        if error.__context__ is None and path.slots[HANDLED] is not error:
            error.__context__ = path.slots[HANDLED]
        if activation.generator and not handler:
            error = generators.finish(activation.generator, error, trace) or error
        if handler:
            path.stack[handler.depth :] = [0, error] if handler.has_offset else [error]
            path.step = handler.step
            activation.park(path)
        elif activation.has_handler:
            activation.outcomes.append(Outcome(path.guard, path.version, None, error))
        else:
            trace.faults.append(Fault(trace.path(path.guard), place, error))


def _too_many_paths(trace: Trace) -> Refusal:
    return Refusal(
        f"{trace.need}, so the trace has forked, and now has more than {MOST_PATHS:,} paths that "
        "cannot be merged; use what the manual lists as modelled, and give each variable one type"
    )


_APPLY, _LOAD, _PUSH, _STORE, _PEEK = (
    Action.APPLY,
    Action.LOAD,
    Action.PUSH,
    Action.STORE,
    Action.PEEK,
)
_SHUFFLE, _NEXT, _WHEN, _BRANCH = Action.SHUFFLE, Action.NEXT, Action.WHEN, Action.BRANCH
"""A global is quicker to read than a member of an enum, and each step reads several."""
