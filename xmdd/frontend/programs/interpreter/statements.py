"""Runs statements."""

import ast
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.programs.interpreter.expressions import Expressions
from xmdd.frontend.programs.interpreter.frames import Frame
from xmdd.frontend.programs.interpreter.operators import applied
from xmdd.frontend.programs.interpreter.paths import Scope
from xmdd.frontend.programs.interpreter.standard import guarded
from xmdd.frontend.programs.symbols import number_of
from xmdd.frontend.programs.trace import UNBOUNDED, Refusal, is_checkpoint

_CHECKED_TURNS = 40
"""Up to here each turn of an open-ended loop is tested for an input, and then each doubling."""
_MOST_TURNS = 256
_MOST_OPEN_STEPS = 20_000
"""The operations of such a loop. Testing a turn takes time in proportion to them."""


class Targets(NamedTuple):
    """The blocks that `return`, `break` and `continue` leave."""

    call: Scope
    loop: Scope
    turn: Scope


class Statements(Expressions):
    """Each kind of statement that `source` lets through."""

    def run(self, body: Sequence[ast.stmt], frame: Frame, targets: Targets) -> None:
        """Run statements in turn."""
        for node in body:
            self.paths.trace.line = f"{frame.file}:{node.lineno}"
            self._statement(node, frame, targets)

    def _statement(self, node: ast.stmt, frame: Frame, targets: Targets) -> None:
        paths, value = self.paths, partial(self.value, frame=frame)
        match node:
            case ast.Expr():
                value(node.value)
            case ast.Assign():
                result = value(node.value)
                for target in node.targets:
                    self.bind(target, result, frame)
            case ast.AnnAssign(value=ast.expr() as given):
                self.bind(node.target, value(given), frame)
            case ast.AugAssign():
                self._update(node, frame)
            case ast.If():
                sides = (partial(self.run, s, frame, targets) for s in (node.body, node.orelse))
                paths.branch(self.truth(node.test, frame), node, *sides)
            case ast.For() | ast.While():
                paths.block(lambda loop: self._loop(node, frame, targets, loop))
            case ast.Return():
                paths.leave(targets.call, node.value and value(node.value))
            case ast.Break() | ast.Continue():
                paths.leave(targets.loop if isinstance(node, ast.Break) else targets.turn)
            case ast.Assert():
                paths.trace.fail_if(op.is_false(self.truth(node.test, frame)), AssertionError())
            case ast.Raise():
                raise self._exception(node, frame)
            case ast.FunctionDef():
                decorators = self.values(node.decorator_list, frame)
                function = self.closure(node, frame)
                for decorator in reversed(decorators):
                    function = decorator(function)
                self.bind(ast.Name(node.name), function, frame)

    def _update(self, node: ast.AugAssign, frame: Frame) -> None:
        def updated(old: Any) -> Any:
            operand = self.value(node.value, frame)
            if number_of(old) is None and not isinstance(old, tuple | str | bytes | float):
                self.paths.before_write(old)
            return applied(node.op, old, operand, in_place=True)

        target = node.target
        if isinstance(target, ast.Name):
            self.bind(target, updated(self.value(target, frame)), frame)
        elif isinstance(target, ast.Attribute):
            owner = self.value(target.value, frame)
            self.set_attribute(owner, target.attr, updated(getattr(owner, target.attr)))
        else:
            container, index = self.values([target.value, target.slice], frame)
            self.set_item(container, index, updated(self.item(container, index, target)))

    def _exception(self, node: ast.Raise, frame: Frame) -> Any:
        if node.exc is None:
            return RuntimeError("No active exception to reraise")
        try:
            return self.value(node.exc, frame)
        except Refusal:
            # Its message shows a symbol, and only its kind matters.
            if not isinstance(node.exc, ast.Call):
                raise
            return self.value(node.exc.func, frame)

    def _loop(self, node: ast.For | ast.While, frame: Frame, outer: Targets, loop: Scope) -> None:
        paths = self.paths

        def turn(item: Any, scope: Scope) -> None:
            if isinstance(node, ast.For):
                self.bind(node.target, item, frame)
            self.run(node.body, frame, Targets(outer.call, loop, scope))

        def turns(ended: Scope) -> None:
            if isinstance(node, ast.For):
                pairs = guarded(self.iterable(node.iter, frame))
            else:
                pairs = guarded(self._while(node, frame, ended))
            for guard, item in pairs:
                paths.branch(guard, node, partial(paths.block, partial(turn, item)), lambda: None)

        paths.block(turns)
        self.run(node.orelse, frame, outer)

    def _while(self, node: ast.While, frame: Frame, ended: Scope) -> Iterator[None]:
        """Go on for as long as some input does."""
        paths, trace = self.paths, self.paths.trace
        guards, open_turns, start = paths.guards, 0, trace.steps
        while True:
            trace.line = f"{frame.file}:{node.lineno}"
            paths.leave_if(op.is_false(self.truth(node.test, frame)), node, ended)
            if guards != (guards := paths.guards):
                open_turns += 1
                is_last = open_turns > _MOST_TURNS or trace.steps - start > _MOST_OPEN_STEPS
                if is_last or open_turns <= _CHECKED_TURNS or is_checkpoint(open_turns):
                    paths.end_if_unreachable()
                if is_last:
                    raise Refusal(UNBOUNDED)
            yield None
