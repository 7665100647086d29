"""Evaluates expressions, and binds the targets of assignments."""

import ast
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.interpreter.frames import Frame, own_names
from xmdd.frontend.programs.interpreter.operators import applied, compared, with_item
from xmdd.frontend.programs.interpreter.paths import Paths, Scope
from xmdd.frontend.programs.interpreter.standard import Filtered, counting_up, guarded
from xmdd.frontend.programs.merging import truth_of
from xmdd.frontend.programs.symbols import Symbol, number_of, symbol

Comprehension = ast.ListComp | ast.SetComp | ast.GeneratorExp | ast.DictComp
_COLLECTIONS: dict[type, Any] = {
    ast.List: list,
    ast.Tuple: tuple,
    ast.Set: set,
    ast.Dict: dict,
    ast.ListComp: list,
    ast.SetComp: set,
    ast.DictComp: dict,
}
_CONVERSIONS: dict[int, Any] = {ord("s"): str, ord("r"): repr, ord("a"): ascii}


class Expressions(ABC):
    """Calls and new functions lead back to statements, so a subclass has them."""

    def __init__(self, paths: Paths) -> None:
        self.paths = paths

    @abstractmethod
    def call_at(self, node: ast.Call, frame: Frame) -> Any:
        """The result of a call."""

    @abstractmethod
    def closure(self, node: ast.Lambda | ast.FunctionDef, frame: Frame) -> Any:
        """The function that a definition makes."""

    def value(self, node: ast.expr, frame: Frame) -> Any:
        """The value of an expression."""
        paths, value = self.paths, partial(self.value, frame=frame)
        match node:
            case ast.Constant():
                return node.value
            case ast.Name():
                return paths.before_read(frame.load(node.id))
            case ast.Attribute():
                return paths.before_read(getattr(value(node.value), node.attr))
            case ast.Subscript():
                return self.item(value(node.value), value(node.slice), node)
            case ast.Slice():
                return slice(
                    *(each and value(each) for each in (node.lower, node.upper, node.step))
                )
            case ast.BinOp():
                return self._chain(node, frame)
            case ast.UnaryOp(op=ast.Not()):
                return symbol(self.truth(node, frame), True)
            case ast.UnaryOp():
                return applied(node.op, value(node.operand))
            case ast.BoolOp():
                return paths.block(partial(self._short_circuit, node, map(value, node.values)))
            case ast.Compare(ops=[kind], comparators=[right]):
                return compared(kind, value(node.left), value(right))
            case ast.Compare():
                return paths.block(partial(self._short_circuit, node, self._links(node, frame)))
            case ast.IfExp():
                sides = (partial(value, side) for side in (node.body, node.orelse))
                return paths.branch(self.truth(node.test, frame), node, *sides)
            case ast.NamedExpr():
                self.bind(node.target, result := value(node.value), frame)
                return result
            case ast.Call():
                return self.call_at(node, frame)
            case ast.Lambda():
                return self.closure(node, frame)
            case ast.JoinedStr():
                return "".join(map(value, node.values))
            case ast.FormattedValue():
                shown = _CONVERSIONS.get(node.conversion, lambda each: each)(value(node.value))
                return format(shown, value(node.format_spec) if node.format_spec else "")
        return paths.memory.made(self._collection(node, frame))

    def truth(self, node: ast.expr, frame: Frame) -> Number:
        """`bool` of an expression, without the values that `and` and `or` would pick among."""
        if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not):
            return op.is_false(self.truth(node.operand, frame))
        if isinstance(node, ast.BoolOp):
            truths = (symbol(self.truth(each, frame), True) for each in node.values)
            return truth_of(self.paths.block(partial(self._short_circuit, node, truths)))
        return truth_of(self.value(node, frame))

    def values(self, nodes: Sequence[ast.expr], frame: Frame) -> list[Any]:
        """The items of a display or a call, with starred ones spread."""
        items: list[Any] = []
        for node in nodes:
            is_starred = isinstance(node, ast.Starred)
            value = self.value(node.value if isinstance(node, ast.Starred) else node, frame)
            items += value if is_starred else [value]
        return items

    def item(self, container: Any, index: Any, site: ast.AST) -> Any:
        """`container[index]`."""
        if isinstance(index, slice):
            return self.paths.memory.made(container[index])
        if isinstance(index, Symbol):
            return self.paths.picked(container, index, site)
        return self.paths.before_read(container[index])

    def set_item(self, container: Any, index: Any, value: Any) -> None:
        """`container[index] = value`."""
        self.paths.before_write(container)
        is_picked = type(container) is list and isinstance(index, Symbol)
        if is_picked and None not in map(number_of, [value, *container]):
            container[:] = with_item(container, index, value)
        else:
            container[index] = value

    def bind(self, target: ast.expr, value: Any, frame: Frame) -> None:
        """Assign a value."""
        match target:
            case ast.Name():
                self.set_item(frame.owner(target.id).variables, target.id, value)
            case ast.Subscript():
                container = self.value(target.value, frame)
                self.set_item(container, self.value(target.slice, frame), value)
            case ast.Attribute():
                self.set_attribute(self.value(target.value, frame), target.attr, value)
            case ast.Starred():
                self.bind(target.value, self.paths.memory.made(value), frame)
            case ast.Tuple() | ast.List():
                for part, item in zip(target.elts, _unpacked(value, target.elts), strict=True):
                    self.bind(part, item, frame)

    def set_attribute(self, owner: Any, name: str, value: Any) -> None:
        """`owner.name = value`."""
        fields = getattr(owner, "__dict__", ())
        self.paths.before_write(fields if name in fields else owner)
        setattr(owner, name, value)

    def iterable(self, node: ast.expr, frame: Frame) -> Iterable[Any]:
        """What a loop runs over."""
        match node:
            case ast.Call(ast.Name("range"), [_, *_], []) if frame.load("range") is range:
                return counting_up(*self.values(node.args, frame))
        items: Iterable[Any] = self.value(node, frame)
        return items

    def generator(self, node: Comprehension, frame: Frame) -> Filtered:
        """The items of a comprehension, each made when it is asked for."""
        inner = self.frame_for(node, frame)
        first = self.iterable(node.generators[0].iter, frame)
        return Filtered(self._items(node, 0, first, 1, inner))

    def frame_for(self, node: ast.AST, outer: Frame) -> Frame:
        """A new frame within another."""
        frame = Frame(own_names(node), outer, outer.file)
        self.paths.memory.made(frame.variables)
        return frame

    def _chain(self, node: ast.expr, frame: Frame) -> Any:
        """A long sum nests to the left, deeper than the stack would."""
        steps = []
        while isinstance(node, ast.BinOp):
            steps.append(node)
            node = node.left
        result = self.value(node, frame)
        for step in reversed(steps):
            result = applied(step.op, result, self.value(step.right, frame))
        return self.paths.memory.made(result)

    def _links(self, node: ast.Compare, frame: Frame) -> Iterator[Any]:
        left = self.value(node.left, frame)
        for kind, operand in zip(node.ops, node.comparators, strict=True):
            right = self.value(operand, frame)
            yield compared(kind, left, right)
            left = right

    def _short_circuit(
        self, node: ast.BoolOp | ast.Compare, values: Iterator[Any], scope: Scope
    ) -> Any:
        is_or = isinstance(node, ast.BoolOp) and isinstance(node.op, ast.Or)
        for _ in (node.values if isinstance(node, ast.BoolOp) else node.ops)[1:]:
            truth = truth_of(value := next(values))
            self.paths.leave_if(truth if is_or else op.is_false(truth), node, scope, value)
        return next(values)

    def _collection(self, node: ast.expr, frame: Frame) -> Any:
        if isinstance(node, ast.GeneratorExp):
            return self.generator(node, frame.captured())
        kind = _COLLECTIONS[type(node)]
        if isinstance(node, Comprehension):
            return kind(self.generator(node, frame))
        if isinstance(node, ast.List | ast.Tuple | ast.Set):
            return kind(self.values(node.elts, frame))
        assert isinstance(node, ast.Dict)
        entries: dict[Any, Any] = {}
        for key, part in zip(node.keys, node.values, strict=True):
            entries |= dict([self.values([key, part], frame)]) if key else self.value(part, frame)
        return entries

    def _items(
        self, node: Comprehension, depth: int, items: Iterable[Any], outer: Number, frame: Frame
    ) -> Iterator[tuple[Number, Any]]:
        loop, is_last = node.generators[depth], depth + 1 == len(node.generators)
        for there, item in guarded(items):
            guard = self.paths.settled(op.all_of([outer, there]), node)
            self.bind(loop.target, item, frame)
            for test in loop.ifs:
                if guard != 0:
                    passes = self.paths.where(guard, node, partial(self.truth, test, frame), 0)
                    guard = self.paths.settled(op.all_of([guard, passes]), node)
            if guard == 0:
                continue
            if is_last:
                yield guard, self.paths.where(guard, node, partial(self._element, node, frame), 0)
            else:
                inner = partial(self.iterable, node.generators[depth + 1].iter, frame)
                yield from self._items(
                    node, depth + 1, self.paths.where(guard, node, inner, ()), guard, frame
                )

    def _element(self, node: Comprehension, frame: Frame) -> Any:
        if isinstance(node, ast.DictComp):
            return self.value(node.key, frame), self.value(node.value, frame)
        return self.value(node.elt, frame)


def _unpacked(value: Iterable[Any], targets: Sequence[ast.expr]) -> list[Any]:
    items = list(value)
    for star, target in enumerate(targets):
        if isinstance(target, ast.Starred) and (rest := len(items) - len(targets) + 1) >= 0:
            items[star : star + rest] = [items[star : star + rest]]
    if len(items) != len(targets):
        raise ValueError(f"cannot unpack {len(items)} values into {len(targets)} targets")
    return items
