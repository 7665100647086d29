"""The steps of a stack machine, which form a graph."""

from collections.abc import Callable, Iterator
from enum import Enum, auto
from typing import Any, NamedTuple

FUNCTION, NAMESPACE, HANDLED = -3, -2, -1
"""The last slots of a frame: its function, a class body's names, and the exception in hand."""


class Action(Enum):
    """What a step does with its `argument`."""

    PUSH = auto()
    """Pushes it."""
    LOAD = auto()
    """Pushes the variable in that slot, which must have a value."""
    PEEK = auto()
    """Pushes whatever that slot holds."""
    STORE = auto()
    """Pops into that slot."""
    APPLY = auto()
    """Replaces the top `count` values by its result on them. The argument is a model."""
    SHUFFLE = auto()
    """Replaces the top `count` values by those of them at these places."""
    SPREAD = auto()
    """Replaces a tuple by its items, with the first on top."""
    BRANCH = auto()
    """Pops a bool, and goes to `target` if it is true."""
    WHEN = auto()
    """Goes to `target` if the top value is of that type."""
    NEXT = auto()
    """Pushes the next item of the iterator at that place from the top."""
    LOOP = auto()
    """Ends a turn of a loop. All the loop's other steps come before it in order."""
    START = auto()
    """Returns a generator, which will go on from here."""
    YIELD = auto()
    RETURN = auto()
    PASS = auto()
    """Stands for an instruction that does nothing, until the graph is linked."""


class Handler(NamedTuple):
    """Where an exception goes."""

    step: "CodeStep"
    depth: int
    """How much of the stack is kept."""
    has_offset: bool
    """Whether Python pushes the place of the exception, below the exception itself."""
    catches: bool
    """Whether a `try` or a `with` lies on the way, and not only the compiler's own cleaning up."""


class CodeStep:
    """One step, with those that can follow it."""

    __slots__ = (
        *("argument", "count", "dead", "handler", "is_handler", "is_meeting", "line", "next"),
        *("op", "order", "target"),
    )
    next: "CodeStep"
    order: int
    """A path at an earlier step runs first, so that it can catch up with the others."""
    dead: tuple[int, ...]
    """The slots whose values will not be read from here on."""

    def __init__(self, op: Action, argument: Any = None, count: int = 0) -> None:
        self.op, self.argument, self.count = op, argument, count
        self.target: CodeStep | None = None
        self.handler: Handler | None = None
        self.line = 0
        self.is_meeting = self.is_handler = False
        """Whether paths wait here to be merged; and whether they come with an exception."""

    def successors(self) -> Iterator["CodeStep"]:
        """The steps that can come next, the usual one first."""
        if hasattr(self, "next"):
            yield self.next
        if self.target:
            yield self.target
        if self.handler:
            yield self.handler.step

    def redirect(self, moved: Callable[["CodeStep"], "CodeStep"]) -> None:
        """Replace each successor by what `moved` gives for it."""
        if hasattr(self, "next"):
            self.next = moved(self.next)
        if self.target:
            self.target = moved(self.target)
        if self.handler:
            self.handler = self.handler._replace(step=moved(self.handler.step))


class Program(NamedTuple):
    """The steps of one function."""

    entry: CodeStep
    names: tuple[str, ...]
    """Those of its slots, but for the last three."""
    has_open_loop: bool
    """Whether it has a loop that no iterator ends, such as a `while`."""
