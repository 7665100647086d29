"""Python's operators: which model, or which special method, serves which operands."""

import array
import operator
from collections import deque
from collections.abc import Callable
from typing import Any

from xmdd.errors import LimitError
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.programs.interpreted import protocols
from xmdd.frontend.programs.modelled import integers, mappings, natives
from xmdd.frontend.programs.modelled.equality import are_same
from xmdd.frontend.programs.tracing.contents import is_array
from xmdd.frontend.programs.tracing.intrinsics import METHODS, class_attribute, type_of
from xmdd.frontend.programs.tracing.reach import ATOMS
from xmdd.frontend.programs.tracing.signals import Invoke, Unmodelled, natively
from xmdd.frontend.programs.tracing.symbols import (
    NULL,
    Digits,
    Generator,
    Symbol,
    boolean,
    is_integer,
    kinds_of,
    negated,
)
from xmdd.frontend.programs.tracing.trace import current

Model = Callable[..., Any]

FLOATS = (
    "floats have no exact meaning here: use // for /, and scale fractions to integers, "
    "as in 2 * x < 3 for x < 1.5"
)
NEEDS_FLOAT = f"{FLOATS}. A float can be made only from a plain integer"
NAMES = {
    "+": "add",
    "-": "sub",
    "*": "mul",
    "/": "truediv",
    "//": "floordiv",
    "%": "mod",
    "**": "pow",
    "<<": "lshift",
    ">>": "rshift",
    "&": "and",
    "|": "or",
    "^": "xor",
    "@": "matmul",
    "<": "lt",
    "<=": "le",
    ">": "gt",
    ">=": "ge",
    "==": "eq",
    "!=": "ne",
}
_MIRRORED = {"lt": "gt", "le": "ge", "gt": "lt", "ge": "le", "eq": "eq", "ne": "ne"}
_SEQUENCES = (list, tuple, str, bytes, bytearray, deque, array.array)
_MOST_CONSTANT_BITS = 1 << 24
_BITS_PER_STEP = 2048
"""Python adds integers of so many bits in the time of one step."""


def binary(sign: str) -> Model:
    """The model of a binary operator, such as `+`, `+=` or `<`."""
    is_in_place = sign not in NAMES
    name = NAMES[sign[:-1] if is_in_place else sign]
    function = getattr(operator, f"__{name}__")
    can_grow = name in ("mul", "pow", "lshift")

    def model(a: Any, b: Any) -> Any:
        if type(a) is int and type(b) is int:
            if can_grow or a.bit_length() > _BITS_PER_STEP:
                _check_size(name, a, b)
            return natively(function, a, b)
        if is_integer(a) and is_integer(b) and Symbol in (type(a), type(b)):
            try:
                return integers.operate(name, a, b)
            except Unmodelled:
                return natives.run(function, (a, b), {}, is_confined=True, need=NEEDS_FLOAT)
        return _on_objects(name, sign, is_in_place, a, b)

    return model


def _check_size(name: str, a: int, b: int) -> None:
    """Count the work on large constants, and refuse one that is out of all proportion."""
    bits = a.bit_length()
    if name == "pow":
        bits = max(bits - 1, 0) * b
    elif name in ("mul", "lshift") and a:
        bits += b.bit_length() if name == "mul" else b
    if bits > _BITS_PER_STEP:
        limits = current().budget.graph.limits
        if bits > max(_MOST_CONSTANT_BITS, limits.width):
            raise LimitError(limits.refusal("width", "this constant has far too many bits"))
        words = bits // _BITS_PER_STEP
        current().charge(
            int(8 * words**1.6) if name in ("mul", "pow", "mod", "floordiv") else words
        )


def _on_objects(name: str, sign: str, is_in_place: bool, a: Any, b: Any) -> Any:
    if name in _MIRRORED and {type(a), type(b)} == {Symbol, float}:
        pair = (name, a, b) if type(a) is Symbol else (_MIRRORED[name], b, a)
        try:
            return integers.compared_with_float(*pair)
        except Unmodelled:
            pass
    if name == "mul" and is_integer(a) and _repeats_natively(type_of(b)):
        a, b, is_in_place = b, a, False
    if name == "mul" and type(a) in _SEQUENCES and type(b) is int:
        current().charge(len(a) * max(b, 0) // 8)
    if all(
        type(each) in ATOMS or (is_integer(each) and type(each) is not Symbol) for each in (a, b)
    ):
        return natives.made(natively(getattr(operator, f"__{name}__"), a, b))
    first, second = _class_of(a), _class_of(b)
    reflected = f"__{_MIRRORED[name]}__" if name in _MIRRORED else f"__r{name}__"
    own = [(a, f"__i{name}__", b)] * is_in_place + [(a, f"__{name}__", b)]
    other = [(b, reflected, a)] if first is not second or name in _MIRRORED else []
    if _is_native_sequence(first, name) and name in ("add", "mul"):
        # A sequence is joined or repeated only if the other operand has nothing to say.
        is_mute = class_attribute(second, reflected) is NULL or (
            name == "mul" and (is_integer(b) or _repeats_natively(second))
        )
        attempts = own if is_mute else other + own
    elif is_array(b) and is_integer(a):
        attempts = other
    elif _overrides(second, first, reflected):
        attempts = own[:-1] + other + own[-1:]
    else:
        attempts = own + other
    return Invoke(protocols.operated, (tuple(attempts), sign))


def _class_of(value: Any) -> type:
    """As `type_of`, with no fork between a bool and an int, whose operators are alike here."""
    return (
        int
        if type(value) is Symbol and value.kinds is not bool and _is_pythons(value)
        else type_of(value)
    )


def _is_pythons(value: Symbol) -> bool:
    return all(kind in (int, bool) for kind in kinds_of(value))


def _is_native_sequence(kind: type, name: str) -> bool:
    method = class_attribute(kind, f"__{name}__")
    return issubclass(kind, _SEQUENCES) and getattr(method, "__objclass__", None) in _SEQUENCES


def _repeats_natively(kind: type) -> bool:
    return _is_native_sequence(kind, "mul") and _is_native_sequence(kind, "rmul")


def _overrides(kind: type, base: type, name: str) -> bool:
    """Whether Python asks the right operand first, as for a subclass with its own method."""
    if kind is base or base not in kind.__mro__:
        return False
    return name[2:-2] in _MIRRORED or class_attribute(kind, name) is not class_attribute(base, name)


def by_special(value: Any, name: str, *arguments: Any) -> Invoke:
    """The call of a special method that a value must have."""
    method = class_attribute(type_of(value), name)
    if type(method) in METHODS:
        return Invoke(method, (value, *arguments))
    return Invoke(protocols.called, (value, name, *arguments))


def unary(name: str) -> Model:
    """The model of `-`, `+`, `~` or `abs`."""

    def model(value: Any, /) -> Any:
        if type(value) is Symbol:
            try:
                return integers.operate_on(name, value)
            except Unmodelled:
                pass
        return by_special(value, f"__{name}__")

    return model


def truth(value: Any = False, /) -> Any:
    """`bool`."""
    kind = type(value)
    if kind is Symbol:
        return value if value.kinds is bool else boolean(op.is_nonzero(value.number))
    if kind in ATOMS or kind is tuple or kind is dict:
        return bool(value)
    if kind is Digits or kind is Generator:
        return True
    kind = type_of(value)
    if class_attribute(kind, "__bool__") is NULL and class_attribute(kind, "__len__") is NULL:
        return True
    return Invoke(protocols.truth, (value,))


def falsity(value: Any, /) -> Any:
    """`not`."""
    result = truth(value)
    return Invoke(protocols.falsity, (value,)) if type(result) is Invoke else negated(result)


def identity(a: Any, b: Any, /) -> Any:
    """`a is b`."""
    return a is b if a is None or b is None else boolean(are_same(a, b))


def membership(item: Any, container: Any) -> Any:
    """`item in container`."""
    if type(container) in (list, tuple, dict, set, frozenset, range):
        return by_special(container, "__contains__", item)
    return Invoke(protocols.contains, (container, item))


def _is_whole(value: Any) -> bool:
    """Whether a value is a built-in sequence with nothing hidden. These are the quick cases."""
    kind = type(value)
    if kind is list or kind is bytearray:
        return id(value) not in current().memory.hidden
    return kind is tuple or kind is bytes or kind is str


def length(value: Any, /) -> Any:
    """`len`."""
    if _is_whole(value):
        return len(value)
    if type(class_attribute(type_of(value), "__len__")) is type(list.__len__):
        return by_special(value, "__len__")
    return Invoke(protocols.length, (value,))


def get_item(container: Any, index: Any, /) -> Any:
    """`container[index]`."""
    kind = type(container)
    if type(index) is int and _is_whole(container) and -len(container) <= index < len(container):
        return container[index]
    if kind is dict:
        return mappings.get_item(container, index)
    if issubclass(kind, type) and class_attribute(kind, "__getitem__") is NULL:
        return natives.run(operator.getitem, (container, index), {}, is_confined=True)
    return by_special(container, "__getitem__", index)


def set_item(container: Any, index: Any, value: Any, /) -> Any:
    """`container[index] = value`."""
    kind = type(container)
    fits = kind is list or (kind is bytearray and type(value) is int and 0 <= value < 256)
    if fits and type(index) is int and _is_whole(container) and 0 <= index < len(container):
        current().before_write(container)
        container[index] = value
        return None
    return by_special(container, "__setitem__", index, value)


def _divmod(a: Any, b: Any, /) -> Any:
    if is_integer(a) and is_integer(b):
        if Symbol not in (type(a), type(b)):
            raise Unmodelled
        return integers.operate("floordiv", a, b), integers.operate("mod", a, b)
    return Invoke(protocols.operated, (((a, "__divmod__", b), (b, "__rdivmod__", a)), "divmod()"))


def _power(base: Any, exp: Any, mod: Any = None) -> Any:
    if mod is None:
        return _BINARY["**"](base, exp)
    if not is_integer(base):
        return by_special(base, "__pow__", exp, mod)
    if Symbol not in map(type, (base, exp, mod)):
        raise Unmodelled
    return integers.power_modulo(base, exp, mod)


def _identity_test(is_equal: bool) -> Model:
    def test(a: Any, b: Any) -> Any:
        if not is_equal:
            return Invoke(protocols.differs, (a, b))
        # If the other operand has no answer either, the operator tests identity itself.
        return True if a is b else NotImplemented

    return test


_BINARY = {sign: binary(sign) for sign in NAMES}

ALWAYS: dict[str, Model] = {
    **{f"operator.{name}{'_' * (name in ('and', 'or'))}": _BINARY[s] for s, name in NAMES.items()},
    **{f"operator.i{name}": binary(f"{s}=") for s, name in NAMES.items() if name not in _MIRRORED},
    **{f"operator.{name}": unary(name) for name in integers.UNARY},
    "operator.not_": falsity,
    "operator.truth": truth,
    "operator.is_": identity,
    "operator.contains": lambda container, item, /: membership(item, container),
    "operator.getitem": get_item,
    "operator.setitem": set_item,
    "abs": unary("abs"),
    "bool": truth,
    "divmod": _divmod,
    "len": length,
    "pow": _power,
    **{f"{kind}.__eq__": _identity_test(True) for kind in ("object", "NoneType")},
    **{f"{kind}.__ne__": _identity_test(False) for kind in ("object", "NoneType")},
    **{
        f"{kind}.__{name}__": lambda a, b: NotImplemented
        for kind in ("object", "NoneType")
        for name in ("lt", "le", "gt", "ge")
    },
}
