"""Branches and early exits under conditions that depend on the inputs."""

import ast
import sys
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.arithmetic.witnesses import Verdict, witness
from xmdd.frontend.programs.interpreter.frames import Frame
from xmdd.frontend.programs.interpreter.memory import (
    Contents,
    Memory,
    MustFork,
    Outcome,
    Sites,
    containers_in,
    refill,
)
from xmdd.frontend.programs.lookups import lookup
from xmdd.frontend.programs.trace import CURRENT, DeadEnd, Refusal


class Ended(DeadEnd):
    """The present path has left, or has raised an exception. Others go on."""


@dataclass(eq=False)
class Scope:
    """One side of a branch, or something that can be left early: a call, a loop or a turn of it."""

    guard: Number = 1
    """The side's condition, or that no exit has been taken yet."""
    sites: Sites = frozenset()
    before: Contents = field(default_factory=dict)
    exits: list[tuple[Number, Outcome]] = field(default_factory=list)
    """The first whose condition holds is taken."""


class Paths:
    """The scopes that the program is in. The conditions at `forking` get plain answers."""

    def __init__(self, forking: Collection[ast.AST]) -> None:
        self.trace, self.memory = CURRENT.get(), Memory()
        self.trace.liveness = lambda: op.all_of(self.guards)
        self._forking = forking
        self._scopes: list[Scope] = []
        self._merging: set[ast.AST] = set()
        self._iterators: dict[int, object] = {}

    @property
    def sites(self) -> Sites:
        """The conditions on which the present path depends."""
        return frozenset().union(*(scope.sites for scope in self._scopes))

    @property
    def guards(self) -> list[Number]:
        """The factors of the present path's condition."""
        return [scope.guard for scope in self._scopes]

    def require_unconditional(self) -> None:
        """Make sure that what comes next happens on every path, as it cannot be taken back."""
        if sites := self.sites:
            raise MustFork(sites)

    def before_write(self, container: Any) -> None:
        """Keep what a list or a dict holds, if another path will need it."""
        if not isinstance(container, list | dict):
            self.require_unconditional()
            return
        self.memory.note_write(container)
        self._keep(container)

    def before_read(self, value: Any) -> Any:
        """Check a value that the program has fetched, and return it."""
        self.memory.check_read(value)
        if isinstance(value, Iterator):
            # How far an iterator has come depends on the path, and cannot be merged.
            if id(value) in self._iterators and self._merging:
                raise MustFork(frozenset(self._merging))
            self._iterators[id(value)] = value
        return value

    def picked(self, table: Any, index: Any, site: ast.AST) -> Any:
        """`table[index]`. A row that a symbol picks is a copy, which stands for all the rows."""
        item = table[index] if site in self._forking else lookup(table, index)
        rows = []
        if isinstance(item, list | tuple):
            rows = [row for row in containers_in([table]) if row is not table]
        for copy in containers_in([item]):
            if not any(copy is row for row in rows):
                self.memory.tie(self.memory.made(copy), rows, frozenset([site]))
        return item

    def settled(self, truth: Number, site: ast.AST) -> Number:
        """A condition, as a constant if it is one or its site must fork."""
        if site in self._forking:
            return int(self.trace.decide(truth))
        truth = self.trace.known(truth)
        if not isinstance(truth, int):
            self._merging.add(site)
        return truth

    def branch(
        self, truth: Number, site: ast.AST, then: Callable[[], Any], otherwise: Callable[[], Any]
    ) -> Any:
        """`then() if truth else otherwise()`."""
        truth = self.settled(truth, site)
        if isinstance(truth, int):
            return then() if truth else otherwise()
        before: Contents = {}
        outcomes, sites, start = [], frozenset([site]), self.memory.now + 1
        for guard, side in ((truth, then), (op.is_false(truth), otherwise)):
            self.memory.now += 1
            scope, sibling = Scope(guard, sites), range(start, self.memory.now)
            if outcome := self._run(scope, side):
                outcomes.append((guard, outcome._replace(unseen=(*outcome.unseen, sibling))))
            for container, items in scope.before.values():
                refill(container, items)
            before |= scope.before
        return self._join(outcomes, before, sites)

    def where(self, truth: Number, site: ast.AST, make: Callable[[], Any], default: Any) -> Any:
        """A value that matters only where a condition holds."""
        made = [default]
        self.branch(truth, site, lambda: made.append(make()), lambda: None)
        return made[-1]

    def block(self, body: Callable[[Scope], Any], frame: Frame | None = None) -> Any:
        """What `body` returns, or gives to `leave`. A frame ends with it."""
        scope = Scope()
        if outcome := self._run(scope, lambda: body(scope)):
            scope.exits.append((1, outcome))
        if frame and not frame.is_captured:
            self.memory.forget(frame.variables)
            for contents in (scope.before, *(outcome.contents for _, outcome in scope.exits)):
                contents.pop(id(frame.variables), None)
        return self._join(scope.exits, scope.before, scope.sites)

    def leave(self, target: Scope, value: Any = None) -> None:
        """End the present path, and with it a block."""
        self._exit(target, 1, frozenset(), value)
        raise Ended

    def leave_if(self, truth: Number, site: ast.AST, target: Scope, value: Any = None) -> None:
        """As `leave`, where a condition holds."""
        truth = self.settled(truth, site)
        if truth == 1:
            self.leave(target, value)
        elif truth != 0:
            self._exit(target, truth, frozenset([site]), value)

    def end_if_unreachable(self) -> None:
        """End the present path if no input takes it."""
        if witness(self.trace.path()) is Verdict.NEVER:
            raise Ended

    def _keep(self, container: Any) -> None:
        if self._scopes and self.memory.birth(container) < self.memory.now:
            before = self._scopes[-1].before
            if id(container) not in before:
                before[id(container)] = (container, container.copy())

    def _exit(self, target: Scope, truth: Number, sites: Sites, value: Any) -> None:
        scopes = self._scopes[self._scopes.index(target) :]
        truth = op.all_of([*(scope.guard for scope in scopes[1:]), truth])
        target.exits.append((truth, self._outcome(value, scopes)))
        if truth != 1:
            target.guard = op.all_of([target.guard, op.is_false(truth)])
            target.sites = target.sites.union(sites, *(scope.sites for scope in scopes[1:]))
            self.memory.now += 1

    def _outcome(self, value: Any, scopes: list[Scope]) -> Outcome:
        for scope in scopes[1:]:
            for key, kept in scope.before.items():
                scopes[0].before.setdefault(key, kept)
        contents = {key: (each, each.copy()) for key, (each, _) in scopes[0].before.items()}
        return Outcome(value, contents, (range(self.memory.now + 1, sys.maxsize),))

    def _run(self, scope: Scope, body: Callable[[], Any]) -> Outcome | None:
        self._scopes.append(scope)
        try:
            return self._outcome(body(), [scope])
        except Ended:
            pass
        except Refusal:
            if not self.sites or witness(self.trace.path()) is not Verdict.NEVER:
                raise
        except Exception as error:
            if not self.sites:
                raise
            if self.trace.is_handled():
                raise MustFork(self.sites) from None
            self.trace.fail(error)
        finally:
            self._scopes.pop()
        return None

    def _join(self, outcomes: list[tuple[Number, Outcome]], before: Contents, sites: Sites) -> Any:
        for scope in self._scopes[-1:]:
            for key, kept in before.items():
                scope.before.setdefault(key, kept)
        if not outcomes:
            raise Ended
        *earlier, (_, result) = outcomes
        for truth, outcome in reversed(earlier):
            result = self.memory.joined(truth, outcome, result, before, sites)
        for container, items in (before | result.contents).values():
            refill(container, items)
        return result.value
