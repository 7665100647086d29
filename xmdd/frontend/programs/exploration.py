"""Runs the machine over a program, and again wherever one run cannot hold all of its paths."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from xmdd.errors import InputError, LimitError
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number, Value, ValueGraph
from xmdd.frontend.arithmetic.witnesses import Verdict, witness
from xmdd.frontend.programs.bytecode.steps import Action, CodeStep
from xmdd.frontend.programs.interpreted.protocols import finished_with
from xmdd.frontend.programs.machine.frames import ExecutionPath
from xmdd.frontend.programs.machine.joining import merged_in_order
from xmdd.frontend.programs.machine.loops import feasible
from xmdd.frontend.programs.machine.running import Machine
from xmdd.frontend.programs.results import either, traced_result
from xmdd.frontend.programs.tracing.memory import Memory, Version, routes
from xmdd.frontend.programs.tracing.signals import KeepApart, Refusal, RunTwice, Unmergeable
from xmdd.frontend.programs.tracing.symbols import ESCAPES
from xmdd.frontend.programs.tracing.trace import CURRENT, MOST_PATHS, Fault, Trace, TraceBudget
from xmdd.support.recursion import Recursive, run

Arguments = Callable[[Memory], tuple[tuple[Any, ...], dict[str, Any]]]
"""Makes a program's arguments for one run: those by position, and those by name."""

_STEPS_PER_RUN = 500


class Exploration(NamedTuple):
    """What a program does on all inputs."""

    result: Any
    """As `results` gives it, or None if the program never returns."""
    faults: list[Fault]
    sides: list[list[Number]]
    """For each place that tests something, the conditions on which it comes out each way."""
    steps: int


def explore(function: Any, arguments: Arguments, graph: ValueGraph, place: str) -> Exploration:
    """Trace a function, whose definition is at `place`."""
    explorer = _Explorer(function, arguments, TraceBudget(graph), place)
    result = run(explorer.under({}))
    return Exploration(result, explorer.faults, explorer.sides, explorer.budget.steps)


class _Explorer:
    def __init__(
        self, function: Any, arguments: Arguments, budget: TraceBudget, place: str
    ) -> None:
        self._function, self._arguments, self._place = function, arguments, place
        self.budget = budget
        self.faults: list[Fault] = []
        self.sides: list[list[Number]] = []
        self._apart: set[Hashable] = set()
        self._forks = 0

    def under(self, assumed: dict[Value, bool]) -> Recursive[Any]:
        """The result on the inputs that give these answers."""
        while True:
            try:
                return self._run(assumed)
            except KeepApart as request:
                if request.kind in self._apart:
                    raise InputError(f"{self._place}: {_TANGLED}") from None
                self._apart.add(request.kind)
            except RunTwice as request:
                truth, place = request.truth, request.place
                break
        self._forks += 1
        if self._forks >= MOST_PATHS:
            raise InputError(f"{place}: {_TOO_MANY_RUNS}")
        results = []
        for answer in (True, False):
            answers = assumed | {truth: answer}
            found = witness(
                op.all_of(t if holds else op.is_false(t) for t, holds in answers.items())
            )
            results.append(None if found is Verdict.NEVER else (yield self.under(answers)))
        return self._either(truth, *results)

    def _run(self, assumed: dict[Value, bool]) -> Any:
        trace, escapes = Trace(self.budget, assumed, self._apart), list[Refusal]()
        machine = Machine(trace, self._place)
        tokens = CURRENT.set(trace), ESCAPES.set(escapes)
        try:
            trace.charge(_STEPS_PER_RUN)
            start = (traced_result, self._function, *self._arguments(trace.memory))
            outcomes = machine.run(finished_with, start)
            if escapes:
                raise escapes[0]
        except Refusal as refusal:
            raise InputError(f"{machine.place()}: {refusal}") from None
        except LimitError as error:
            raise LimitError(f"{machine.place()}: {error}") from None
        except RecursionError:
            raise InputError(f"{machine.place()}: {_TOO_DEEP}") from None
        finally:
            trace.memory.restore()
            CURRENT.reset(tokens[0])
            ESCAPES.reset(tokens[1])
            self.budget.steps += trace.memory.work
        self.faults += trace.faults
        self.sides += trace.sides()

        def join(a: ExecutionPath, b: ExecutionPath) -> ExecutionPath:
            result = self._either(trace.conditions.selector(a.guard, b.guard), *a.stack, *b.stack)
            guard, base = trace.conditions.either(a.guard, b.guard), routes(a.version, b.version)[1]
            return ExecutionPath(a.step, [], [result], guard, Version(base))

        end = CodeStep(Action.RETURN)
        paths = [
            ExecutionPath(end, [], [each.value.result], each.guard, each.version)
            for each in outcomes
        ]
        try:
            paths = merged_in_order(paths, join)
        except InputError:
            # A path of another shape may be one that no input takes.
            paths = merged_in_order(feasible(paths, trace), join)
        return paths[0].stack[0] if paths else None

    def _either(self, truth: Number, a: Any, b: Any) -> Any:
        if a is None or b is None:
            return b if a is None else a
        try:
            return either(truth, a, b)
        except Unmergeable:
            raise InputError(
                f"{self._place}: the shape of the result depends on the inputs; "
                "return as many values, in the same lists, tuples and dicts, on every path"
            ) from None


_TOO_MANY_RUNS = (
    "this step cannot be taken back, so the function was traced again for each answer to the "
    f"conditions before it, and there are more than {MOST_PATHS:,}; move the step above them"
)
_TANGLED = "the function's objects are shared in a way that cannot be traced; copy them first"
_TOO_DEEP = "the values here are nested too deeply to be traced; keep them in a flat list"
