"""One run of a program on symbols: the forks that it took, where it is, and where it can raise."""

import dis
import sys
import sysconfig
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from functools import lru_cache
from traceback import walk_stack, walk_tb
from types import CodeType, FrameType
from typing import NamedTuple

from xmdd.errors import XmddError
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number, Value
from xmdd.frontend.arithmetic.witnesses import Verdict, witness

MOST_PATHS = 4096
_FIRST_CHECK = 16
"""The number of forks, or of turns of a loop, from which each doubling is tested for an input."""
_LIBRARIES = tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})
_INTERPRETER = "xmdd.frontend.programs.interpreter"


class Interruption(BaseException):
    """Ends a run. It is no `Exception`, so that the program's own handlers let it pass."""


class Refusal(Interruption):
    """The program does what has no exact meaning. The text gives the fault and the way out."""


class DeadEnd(Interruption):
    """No input takes the forks that this run took."""


class Fault(NamedTuple):
    """Where Python raises an exception, or where a refusal stands if any input comes."""

    truth: Number
    place: str
    error: Exception | Refusal


class Trace:
    """A run that answers its first forks as `script` says, and any others with True."""

    def __init__(self, script: Iterable[bool], place: str) -> None:
        self._script = iter(script)
        self._root = sys._getframe(1)
        self.forks: dict[Value, bool] = {}
        self.faults: list[Fault] = []
        self.steps = 0
        self.line = place
        """Where the interpreter is."""
        self.last_fork = place
        self.liveness: Callable[[], Number] = lambda: 1
        """Gives the condition of the branches that the interpreter is in."""
        self._forked: Number = 1

    def decide(self, truth: Number) -> bool:
        """A plain answer for a truth value. Another run will take the other."""
        known = self.known(truth)
        if isinstance(known, int):
            return bool(known)
        answer = next(self._script, None)
        if answer is None:
            self.last_fork = self.place()
            if len(self.forks) >= MOST_PATHS:
                raise Refusal(UNBOUNDED)
            if is_checkpoint(len(self.forks)) and witness(self._forked) is Verdict.NEVER:
                raise DeadEnd
        self.forks[known] = answer = answer is not False
        self._forked = op.all_of([self._forked, known if answer else op.is_false(known)])
        return answer

    def known(self, truth: Number) -> Number:
        """A truth value, as a constant if a fork has settled it."""
        if self.forks and isinstance(truth, Value):
            if truth in self.forks:
                return int(self.forks[truth])
            opposite = op.is_false(truth)
            if isinstance(opposite, Value) and opposite in self.forks:
                return int(not self.forks[opposite])
        return truth

    def path(self) -> Number:
        """The condition on which the program comes here."""
        return op.all_of([self._forked, self.liveness()])

    def fail_if(self, truth: Number, error: Exception | Refusal) -> None:
        """Note that Python raises `error` here, on the inputs where `truth` holds."""
        if truth == 1 or (truth != 0 and self.is_handled() and self.decide(truth)):
            raise error
        if self.known(truth) != 0:
            self.faults.append(Fault(op.all_of([self.path(), truth]), self.place(), error))

    def fail(self, error: Exception) -> None:
        """Note that the program raised `error` on the way that it took, or else refuse it."""
        path = self.path()
        if path == 1 or isinstance(error, _MISUSES):
            raise error
        self.faults.append(Fault(path, self.place(error), error))

    def is_handled(self) -> bool:
        """Whether a `try` or a `with` of the program might catch an exception raised here."""
        return any(not _is_ours(frame) and _has_handler(frame.f_code) for frame, _ in self._stack())

    def place(self, error: BaseException | None = None) -> str:
        """The program's file and line: now, or when `error` was raised."""
        frames = self._stack() if error is None else list(walk_tb(error.__traceback__))[::-1]
        for frame, line in frames:
            if frame.f_globals.get("__name__", "").startswith(_INTERPRETER):
                break
            if not _is_ours(frame) and not is_library(frame.f_code.co_filename):
                return f"{frame.f_code.co_filename}:{line}"
        return self.line

    def _stack(self) -> Iterator[tuple[FrameType, int]]:
        for frame, line in walk_stack(sys._getframe()):
            if frame is self._root:
                return
            yield frame, line


UNBOUNDED = (
    "no bound was found for this loop, whose end depends on the inputs; "
    "write it as `for _ in range(N)` with a `break`"
)
_MISUSES = (TypeError, AttributeError, NameError, RuntimeError, MemoryError, XmddError)
"""Exceptions that a symbol may have caused where an integer would not."""

CURRENT: ContextVar[Trace] = ContextVar("xmdd_trace")


def is_checkpoint(count: int) -> bool:
    """Whether to test, after so many forks or turns, that some input still goes this way."""
    return count >= _FIRST_CHECK and count.bit_count() == 1


def is_library(file: str) -> bool:
    """Whether a file is installed, and so not the user's own."""
    return file.startswith(_LIBRARIES)


def _is_ours(frame: FrameType) -> bool:
    return bool(frame.f_globals.get("__name__", "").startswith("xmdd."))


@lru_cache(maxsize=256)
def _has_handler(code: CodeType) -> bool:
    return any(step.opname == "PUSH_EXC_INFO" for step in dis.get_instructions(code))
