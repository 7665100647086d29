"""One run of a program: what its present path knows, and what the run has found."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from functools import partial
from typing import Any, NamedTuple, Protocol

from xmdd.errors import LimitError
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import choose, pick
from xmdd.frontend.arithmetic.values import Number, Value, ValueGraph, width
from xmdd.frontend.arithmetic.witnesses import Verdict, values_taken, witness
from xmdd.frontend.programs.tracing.aliases import Aliases
from xmdd.frontend.programs.tracing.conditions import ALWAYS, Conditions
from xmdd.frontend.programs.tracing.contents import Contents, is_array
from xmdd.frontend.programs.tracing.memory import Memory
from xmdd.frontend.programs.tracing.merging import ValueMerger
from xmdd.frontend.programs.tracing.signals import (
    DeadEnd,
    KeepApart,
    Raised,
    Refusal,
    RunTwice,
    Split,
    Unmergeable,
)
from xmdd.frontend.programs.tracing.symbols import Row, Text, number_of, symbol

MOST_PATHS = 4096
"""The most paths that may run side by side, and so the most values that a fork may have."""
_STEPS_PER_VALUE, _STEPS_PER_GATE = 25, 20
"""How long it takes to make an integer of the graph, and to search one gate for an input."""
_TESTS_PER_STEP = 128
"""Of the comparisons that one step of a loop makes, so many get inputs for the final check."""


class Fault(NamedTuple):
    """Where Python raises an exception, or where a refusal stands if any input comes."""

    truth: Number
    place: str
    error: BaseException


class Position(Protocol):
    """What the machine tells the trace of the present path."""

    def place(self) -> str:
        """The file and the line that the user's own code has reached."""

    def site(self) -> Hashable:
        """The step that the user's own code has reached."""

    def frame(self) -> tuple[Any, dict[str, Any], BaseException | None]:
        """The function that is running, its variables, and the exception that it is handling."""

    def is_caught(self) -> bool:
        """Whether a `try` or a `with` would see an exception that is raised here."""

    def is_alone(self) -> bool:
        """Whether no other path is waiting."""


class TraceBudget:
    """The work of all the runs of one program."""

    def __init__(self, graph: ValueGraph) -> None:
        self.graph, self.steps = graph, 0

    def check(self, more: int) -> None:
        """Refuse the program if its work, with that much more, is past the limit."""
        graph = self.graph
        work = self.steps + _STEPS_PER_VALUE * len(graph.values) + _STEPS_PER_GATE * graph.searched
        if work + more > graph.limits.steps:
            raise LimitError(
                graph.limits.refusal("steps", "the function runs too long, or a loop has no end")
            )


class Trace:
    """A run in which the conditions in `assumed` have the answers given there."""

    position: Position

    def __init__(
        self, budget: TraceBudget, assumed: dict[Value, bool], apart: Collection[Hashable]
    ) -> None:
        self.budget, self.apart = budget, apart
        facts: dict[Hashable, Any] = {}
        for truth, answer in assumed.items():
            facts |= answered(truth, answer)
        self.conditions = Conditions(budget.graph.limits)
        self.memory, self.aliases = Memory(facts), Aliases()
        self.guard = ALWAYS
        """That of the present path."""
        self.faults: list[Fault] = []
        self.written: list[tuple[Any, Contents, list[tuple[Any, Number]]]] = []
        """The present step's writes that must be passed on: to what, from what, and to whom."""
        self.remembered: dict[Hashable, Any] = {}
        """For the models: what they keep for the length of the run."""
        self.unfinished: list[Any] = [0]
        self.need = "this needs a plain answer"
        """Why the trace last had to fork."""
        self._assumption = op.all_of(
            t if answer else op.is_false(t) for t, answer in assumed.items()
        )
        self._tests: dict[Hashable, dict[Value, int]] = {}

    def charge(self, steps: int) -> None:
        """Count work against the limit."""
        self.budget.steps += steps
        self.budget.check(self.memory.work + self.conditions.work)

    def path(self, guard: int | None = None) -> Number:
        """The condition on which the program takes a path, by default the present one."""
        formula = self.conditions.formula(self.guard if guard is None else guard)
        return op.all_of([self._assumption, formula])

    def known(self, truth: Number) -> Number:
        """A truth value, as a constant if the present path has settled it."""
        answer: Number = self.memory.facts.get(truth, truth) if isinstance(truth, Value) else truth
        return answer

    def decide(self, truth: Number) -> bool:
        """A plain answer for a truth value. The step must not have changed anything yet."""
        truth = self.known(truth)
        if isinstance(truth, Value):
            raise Split(truth)
        return bool(truth)

    def plain(self, number: Number, need: str = "this needs a plain integer") -> int:
        """A plain value for a number, by a fork for each that it can take.

        `need` starts the refusal that stands if they are too many.
        """
        if isinstance(number, int):
            return number
        values = self._values(number, need)
        low, high = 0, len(values)
        while high - low > 1:
            least, most = values[low], values[high - 1]
            if least < 0 <= most:
                middle, is_upper = 0, op.is_false(op.is_negative(number))
            else:
                place = (least ^ most).bit_length() - 1
                middle, is_upper = most >> place << place, op.bit(number, place)
            cut = bisect_left(values, middle, low, high)
            low, high = (cut, high) if self.decide(is_upper) else (low, cut)
        if not values:
            raise DeadEnd
        value: int = values[low]
        return value

    def require_few(self, numbers: Iterable[Number], need: str) -> None:
        """Refuse at once to fork some numbers, if together they take too many values."""
        parts = {each: width(each) for each in numbers if isinstance(each, Value)}
        if len(parts) > 1 and 1 << sum(parts.values()) > MOST_PATHS:
            word = op.join(list(parts.items()))
            if isinstance(word, Value):
                self._values(word, need)

    def _values(self, number: Value, need: str) -> list[int]:
        values: list[int] | None = self.memory.facts.get(("values", number))
        if values is None:
            values = values_taken(number, self.path(), MOST_PATHS)
            if values is None:
                raise Refusal(f"{need}, but this one depends on the inputs, {_TOO_MANY_VALUES}")
            self.memory.learn(("values", number), values)
            self.need = need
        return values

    def fail_if(self, truth: Number, kind: type[BaseException], *arguments: Any) -> None:
        """Note that an exception, or a `Refusal`, is raised here where `truth` holds.

        Where nothing can catch it, the path goes on with some value, since every output will be 0.
        """
        truth = self.known(truth)
        if truth == 0:
            return
        error = kind(*(arguments or [Text(_unknown_message, ())]))
        if isinstance(error, Refusal) and truth == 1:
            raise error
        if truth == 1 or (not isinstance(error, Refusal) and self.position.is_caught()):
            if self.decide(truth):
                raise Raised(error)
        else:
            self.faults.append(Fault(op.all_of([self.path(), truth]), self.position.place(), error))

    def require_alone(self) -> None:
        """Make sure that no other path exists, since what comes next cannot be taken back."""
        if not self.position.is_alone():
            raise RunTwice(self.conditions.first_split(self.guard), self.position.place())

    def count_unfinished(self, change: int) -> None:
        """Count the generators that wait within a `try`. The count is merged like any variable."""
        self.memory.keep(self.unfinished)
        count = number_of(self.unfinished[0])
        assert count is not None
        self.unfinished[0] = symbol(op.add(count, change))

    def tested(self, truth: Number) -> Number:
        """Note a comparison, so that the final check tries both of its sides, and return it."""
        if isinstance(truth, Value):
            tests = self._tests.setdefault(self.position.site(), {})
            if len(tests) < _TESTS_PER_STEP:
                tests.setdefault(truth, self.guard)
        return truth

    def sides(self) -> Iterator[list[Number]]:
        """For each step that compares, the conditions on which it comes out each way."""
        for tests in self._tests.values():
            yield [
                op.all_of([self.path(guard), side])
                for truth, guard in tests.items()
                for side in (truth, op.is_false(truth))
            ]

    def merger(self, truth: Number, **sides: Any) -> ValueMerger:
        """Merges pairs of values, of which the first is taken where `truth` holds."""
        return ValueMerger(
            self.memory, self.aliases, self.apart, partial(_either, truth), truth, **sides
        )

    def chosen(self, truth: Number, a: Any, b: Any) -> Any:
        """`a if truth else b`. It raises `Unmergeable` if no value can stand for both."""
        if isinstance(truth, int):
            return a if truth else b
        return self._adopt(self.merger(truth), (a, b))

    def picked(self, options: Sequence[Any], index: Number) -> Any:
        """`options[index]`, for an index that is in range. It may raise `Unmergeable`."""
        self.charge(len(options))
        merger = ValueMerger(self.memory, self.aliases, self.apart, partial(pick, index=index))
        return self._adopt(merger, options)

    def before_write(self, holder: Any, before: Contents | None = None) -> None:
        """Prepare to change an object, whose contents are `before` if it has changed already."""
        memory = self.memory
        if id(holder) in self.aliases.families and (aliases := self.aliases_of(holder)):
            self.written.append((holder, before or memory.read(holder), aliases))
        memory.keep(holder, before)

    def require_own_identity(self, value: Any) -> None:
        """Make sure that an object is not also another one, before its address is used."""
        if self.aliases.is_stand_in(value) and self.aliases_of(value):
            raise KeepApart(value.kind if type(value) is Row else type(value))

    def pass_on_writes(self) -> None:
        """Repeat the last step's writes on each object that is the written one on some inputs."""
        memory = self.memory
        while self.written:
            holder, before, aliases = self.written.pop()
            after = memory.read(holder)
            for alias, is_same in aliases:
                old, merger = memory.read(alias), self.merger(is_same)
                try:
                    new = merger.contents(alias, (_changed(old, before, after), old))
                except Unmergeable:
                    raise KeepApart(self._owning_kind(holder)) from None
                memory.write(alias, new)
                for each in merger.made:
                    memory.made(each)

    def aliases_of(self, holder: Any) -> list[tuple[Any, Number]]:
        """The objects within reach that are this one on some inputs, each with that condition."""
        memory, family = self.memory, self.aliases.families[id(holder)]
        key = ("aliases", id(holder), len(family), memory.version)
        if key not in self.remembered:
            visible = memory.visible()
            relatives = [
                each
                for each in self.aliases.relatives(holder)
                if id(each) in visible or id(each) not in memory.births
            ]
            if relatives and is_array(holder):
                # Arrays can overlap in part, which a stand-in cannot say.
                raise KeepApart(type(holder))
            pairs = [(each, self.known(self.aliases.are_same(holder, each))) for each in relatives]
            is_real = not self.aliases.is_stand_in(holder)
            self.remembered[key] = [
                (each, is_same)
                for each, is_same in pairs
                if is_same != 0
                and (is_real or not self.aliases.is_stand_in(each) or _may_hold(is_same))
            ]
        aliases: list[tuple[Any, Number]] = self.remembered[key]
        return aliases

    def _owning_kind(self, holder: Any) -> type:
        """What to keep apart so that an object gets no stand-in. A dict may be an instance's."""
        if type(holder) is dict and dict in self.apart:
            return object
        return type(holder)

    def _adopt(self, merger: ValueMerger, options: Sequence[Any]) -> Any:
        value = merger.value(options)
        for each in merger.made:
            self.memory.made(each)
        return value


CURRENT: ContextVar[Trace] = ContextVar("xmdd_trace")
current: Callable[[], Trace] = CURRENT.get

_TOO_MANY_VALUES = (
    f"and can take more than {MOST_PATHS:,} values; use what the manual lists as modelled, "
    "such as Python's operators, or make the value smaller with & or %"
)


def answered(truth: Value, answer: bool) -> dict[Hashable, Any]:
    """The facts that follow from the answer to a split."""
    return {truth: int(answer), op.is_false(truth): int(not answer)}


def _either(truth: Number, numbers: Sequence[Number]) -> Number:
    return choose(truth, *numbers)


def _may_hold(truth: Number) -> bool:
    return witness(truth) is not Verdict.NEVER


def _changed(old: Contents, before: Contents, after: Contents) -> Contents:
    """What an alias holds after a write. An item that the write left alone stays its own."""
    if not len(old.items) == len(before.items) <= len(after.items):
        return after
    triples = zip(old.items, before.items, after.items, strict=False)
    kept = [own if was is now else now for own, was, now in triples]
    return after._replace(items=(*kept, *after.items[len(kept) :]))


def _unknown_message() -> str:
    raise Refusal("the message of this exception is not modelled; test its type instead")
