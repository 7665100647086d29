"""Python's operators, with no plain answer asked of a symbol."""

import ast
import operator
from collections.abc import Callable
from typing import Any

from xmdd.errors import LimitError
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.lookups import is_outside
from xmdd.frontend.programs.merging import merged, truth_of
from xmdd.frontend.programs.symbols import Symbol, is_bool, number_of, symbol
from xmdd.frontend.programs.trace import CURRENT

_MOST_CONSTANT_BITS = 1 << 24

_NAMES = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.Div: "truediv",
    ast.Mod: "mod",
    ast.FloorDiv: "floordiv",
    ast.Pow: "pow",
    ast.LShift: "lshift",
    ast.RShift: "rshift",
    ast.BitAnd: "and",
    ast.BitOr: "or",
    ast.BitXor: "xor",
    ast.MatMult: "matmul",
    ast.USub: "neg",
    ast.UAdd: "pos",
    ast.Invert: "invert",
    ast.Lt: "lt",
    ast.LtE: "le",
    ast.Gt: "gt",
    ast.GtE: "ge",
    ast.Eq: "eq",
    ast.NotEq: "ne",
}


def applied(kind: ast.AST, *operands: Any, in_place: bool = False) -> Any:
    """The result of an operator."""
    if isinstance(kind, ast.Pow | ast.LShift) and all(type(each) is int for each in operands):
        base, count = operands
        bits = max(base.bit_length() - 1, 0) if isinstance(kind, ast.Pow) else bool(base)
        if bits * count > _MOST_CONSTANT_BITS:
            raise LimitError(f"this constant has more than {_MOST_CONSTANT_BITS:,} bits")
    return getattr(operator, f"__{'i' * in_place}{_NAMES[type(kind)]}__")(*operands)


def compared(kind: ast.cmpop, a: Any, b: Any) -> Any:
    """The result of one comparison."""
    test: Callable[[Any, Any], Number]
    if isinstance(kind, ast.In | ast.NotIn):
        test = _is_in
    elif isinstance(kind, ast.Is | ast.IsNot):
        test = _is_same
    elif isinstance(kind, ast.Eq | ast.NotEq) and _are_sequences(a, b):
        test = are_equal
    elif _are_sequences(a, b) and all(number_of(each) is not None for each in (*a, *b)):
        result = applied(kind, len(a), len(b))
        for x, y in reversed(list(zip(a, b, strict=False))):
            result = merged(are_equal(x, y), result, applied(kind, x, y))
        return result
    else:
        return applied(kind, a, b)
    is_negated = isinstance(kind, ast.NotIn | ast.IsNot | ast.NotEq)
    return symbol(op.is_false(test(a, b)) if is_negated else test(a, b), True)


def are_equal(a: Any, b: Any) -> Number:
    """`a == b`, through lists and tuples."""
    if _are_sequences(a, b):
        return op.all_of(map(are_equal, a, b)) if len(a) == len(b) else 0
    return 1 if a is b else truth_of(a == b)


def with_item(items: list[Any], index: Symbol, value: Any) -> list[Any]:
    """The items after `items[index] = value`. It may raise `Unmergeable`."""
    at, length = index.number, len(items)
    CURRENT.get().fail_if(is_outside(at, length), IndexError("list assignment index out of range"))
    return [
        merged(op.bitwise_xor(op.is_equal(at, place), op.is_equal(at, place - length)), value, old)
        for place, old in enumerate(items)
    ]


def _are_sequences(a: Any, b: Any) -> bool:
    return type(a) is type(b) and type(a) in (list, tuple)


def _is_same(a: Any, b: Any) -> Number:
    if number_of(a) is None or number_of(b) is None or Symbol not in (type(a), type(b)):
        return int(a is b)
    return are_equal(a, b) if is_bool(a) == is_bool(b) else 0


def _is_in(item: Any, container: Any) -> Number:
    if isinstance(container, range) and isinstance(item, Symbol) and container:
        low, high = sorted((container[0], container[-1]))
        tests = (item >= low, item <= high, (item - low) % abs(container.step) == 0)
        return op.all_of(map(truth_of, tests))
    is_keyed = type(container) in (set, frozenset, dict, bytes) and _holds_symbol(item)
    if type(container) in (list, tuple) or is_keyed:
        return op.any_of([are_equal(item, each) for each in container])
    return int(item in container)


def _holds_symbol(value: Any) -> bool:
    return any(map(_holds_symbol, value)) if type(value) is tuple else isinstance(value, Symbol)
