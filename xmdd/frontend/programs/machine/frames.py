"""A call in progress, the paths through it, and the binding of its arguments."""

import heapq
from collections.abc import Iterator
from inspect import CO_VARARGS, CO_VARKEYWORDS
from types import FunctionType
from typing import Any, NamedTuple

from xmdd.frontend.programs.bytecode.steps import Action, CodeStep, Program
from xmdd.frontend.programs.tracing.memory import Memory, Version
from xmdd.frontend.programs.tracing.origins import Origin, origin_of
from xmdd.frontend.programs.tracing.signals import Raised
from xmdd.frontend.programs.tracing.symbols import NULL, Generator


class ExecutionPath:
    """The state of one call, on the inputs where `guard` holds."""

    __slots__ = ("guard", "slots", "stack", "step", "version")

    def __init__(
        self, step: CodeStep, slots: list[Any], stack: list[Any], guard: int, version: Version
    ) -> None:
        self.step, self.slots, self.stack = step, slots, stack
        self.guard, self.version = guard, version

    def copy(self, guard: int, version: Version) -> "ExecutionPath":
        """The same state, on other inputs."""
        return ExecutionPath(self.step, self.slots.copy(), self.stack.copy(), guard, version)

    def forget_dead(self) -> None:
        """Drop the variables that will not be read again, so that they cannot hinder a merge."""
        for slot in self.step.dead:
            self.slots[slot] = NULL


class Outcome(NamedTuple):
    """How a path left a call: with a value, or else with an exception."""

    guard: int
    version: Version
    value: Any
    error: BaseException | None = None


class Activation:
    """One call, or one resumption of a generator. Its caller's paths wait until it has ended."""

    def __init__(
        self, function: FunctionType, program: Program, parent: "Activation | None", guard: int
    ) -> None:
        self.function, self.program, self.parent, self.guard = function, program, parent, guard
        self.origin = origin_of(function.__code__)
        self.generator: Generator | None = None
        self.may_skip = False
        self.running: ExecutionPath
        """The path that is taking steps, or that has made the next call."""
        self.ready: list[ExecutionPath] = []
        self.waiting: dict[CodeStep, list[ExecutionPath]] = {}
        self._queue: list[tuple[int, CodeStep]] = []
        self.outcomes: list[Outcome] = []
        self.splits = 0
        """Those since the paths last met."""
        self.turns: dict[CodeStep, Any] = {}
        self.depth: int = (parent.depth if parent else 0) + (self.origin is not Origin.INTERPRETED)
        self.has_company: bool = bool(parent and not parent.is_alone())
        """Whether a caller has other paths."""
        self.has_handler: bool = bool(parent and parent.is_caught())
        """Whether a caller would see an exception."""

    def is_alone(self) -> bool:
        """Whether the running path is the only one that the trace has."""
        return not (self.has_company or self.ready or self.waiting or self.outcomes)

    def is_caught(self) -> bool:
        """Whether a `try` or a `with` would see an exception on the running path."""
        handler = self.running.step.handler
        return self.has_handler or bool(handler and handler.catches)

    def must_wait(self, path: ExecutionPath, step: CodeStep) -> bool:
        """Whether a path that comes to a meeting stops there: for others, or to be tested."""
        if self.ready or (self._queue and self._queue[0][0] <= step.order):
            return True
        return step.op is Action.LOOP and path.guard != self.guard

    def park(self, path: ExecutionPath) -> None:
        """Let a path wait at its step for those that are behind."""
        if path.step not in self.waiting:
            self.waiting[path.step] = []
            heapq.heappush(self._queue, (path.step.order, path.step))
        self.waiting[path.step].append(path)

    def take_earliest(self) -> list[ExecutionPath]:
        """The paths that wait at the earliest step."""
        return self.waiting.pop(heapq.heappop(self._queue)[1])

    def callers(self) -> Iterator["Activation"]:
        """This activation and those that led to it, innermost first."""
        activation: Activation | None = self
        while activation:
            yield activation
            activation = activation.parent


def bound_slots(
    function: FunctionType,
    program: Program,
    arguments: tuple[Any, ...],
    keywords: dict[str, Any],
    memory: Memory,
) -> list[Any]:
    """The variables with which a call starts."""
    code, closure = function.__code__, function.__closure__ or ()
    count = code.co_argcount
    slots = [*arguments[:count], *[NULL] * (len(program.names) - min(count, len(arguments)))]
    slots[len(slots) - len(closure) :] = closure
    named = count + code.co_kwonlyargcount
    if len(arguments) == named == count and not keywords and not code.co_flags & _GATHERS:
        return slots
    if code.co_flags & CO_VARARGS:
        slots[named] = arguments[count:]
    elif len(arguments) > count:
        raise _mismatch(
            function, f"takes {count} positional arguments but {len(arguments)} were given"
        )
    others = {}
    for name, value in keywords.items():
        if name not in code.co_varnames[code.co_posonlyargcount : named]:
            others[name] = value
        elif slots[place := code.co_varnames.index(name)] is NULL:
            slots[place] = value
        else:
            raise _mismatch(function, f"got multiple values for argument {name!r}")
    if code.co_flags & CO_VARKEYWORDS:
        slots[named + bool(code.co_flags & CO_VARARGS)] = memory.made(others)
    elif others:
        raise _mismatch(function, f"got an unexpected keyword argument {next(iter(others))!r}")
    defaults = dict(
        zip(code.co_varnames[:count][::-1], (function.__defaults__ or ())[::-1], strict=False)
    )
    defaults |= function.__kwdefaults__ or {}
    for place, name in enumerate(code.co_varnames[:named]):
        if slots[place] is NULL:
            if name not in defaults:
                raise _mismatch(function, f"is missing the argument {name!r}")
            slots[place] = defaults[name]
    return slots


_GATHERS = CO_VARARGS | CO_VARKEYWORDS


def _mismatch(function: FunctionType, fault: str) -> Raised:
    return Raised(TypeError(f"{function.__qualname__}() {fault}"))
