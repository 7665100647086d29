"""What a program returns, as numbers in lists, tuples, dicts and byte strings."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import choose
from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.modelled.operands import tolist
from xmdd.frontend.programs.modelled.operators import FLOATS
from xmdd.frontend.programs.modelled.plain import codes_of, plain, settled
from xmdd.frontend.programs.tracing.contents import is_array
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.signals import Refusal, Unmergeable, Unmodelled
from xmdd.frontend.programs.tracing.symbols import Proxy, Range, is_always_bool, number_of
from xmdd.frontend.programs.tracing.trace import CURRENT
from xmdd.model.words import ByteString

_DEEPEST = 100


@dataclass(frozen=True)
class Leaf:
    """One integer of a result."""

    number: Number
    is_bool: bool = False


class Sealed(Proxy):
    """The result of one path, which the machine must not merge as it does the program's lists."""

    __slots__ = ("result",)

    def __init__(self, result: Any) -> None:
        self.result = result


def traced_result(value: Any) -> Sealed:
    """As `as_result`, at the end of a path."""
    trace = CURRENT.get()
    count = number_of(trace.unfinished[0])
    assert count is not None
    trace.fail_if(op.is_nonzero(count), Refusal, _UNFINISHED)
    return Sealed(as_result(value))


def as_result(value: Any, depth: int = 0) -> Any:
    """A copy of a returned value, with a `Leaf` for each integer; or else a refusal."""
    if type(value) is Leaf:
        return value
    if (number := number_of(value)) is not None:
        return Leaf(number, is_always_bool(value))
    kind, trace = type_of(value), CURRENT.get(None)
    if depth > _DEEPEST:
        raise Refusal("the function returns a list that holds itself; return a flat one")
    if issubclass(kind, bytes | bytearray):
        return ByteString(map(Leaf, codes_of(value) if trace else value))
    if issubclass(kind, Mapping):
        return {key: as_result(part, depth + 1) for key, part in value.items()}
    if issubclass(kind, list | tuple | range):
        items = plain(value) if type(value) is Range else value
        parts = [
            as_result(part, depth + 1)
            for part in (settled(items) if trace and kind is list else items)
        ]
        return tuple(parts) if issubclass(kind, tuple) else parts
    if issubclass(kind, float | complex) or getattr(getattr(value, "dtype", 0), "kind", "") in (
        "f",
        "c",
    ):
        raise Refusal(FLOATS)
    if not isinstance(value, Proxy) and hasattr(value, "tolist"):
        return as_result(_listed(value) if trace else value.tolist(), depth + 1)
    what = (
        "None, as it does where no `return` is reached" if value is None else f"a {kind.__name__}"
    )
    raise Refusal(
        f"the function returns {what}; return a bool, an integer, bytes, "
        "or a list, tuple or dict of them"
    )


def _listed(value: Any) -> Any:
    memory = CURRENT.get().memory
    if not any(key in memory.hidden for key in memory.reachable([value])):
        return value.tolist()
    try:
        return tolist(value) if is_array(value) else memory.hidden[id(value)]
    except (Unmodelled, KeyError):
        raise Refusal(
            f"a {type(value).__name__} is not modelled as a result; return a list"
        ) from None


def either(truth: Number, a: Any, b: Any) -> Any:
    """The result that is `a` where `truth` holds, and `b` elsewhere, if they have one shape."""
    if type(a) is not type(b) or (not isinstance(a, Leaf) and len(a) != len(b)):
        raise Unmergeable
    if isinstance(a, Leaf):
        return Leaf(choose(truth, a.number, b.number), a.is_bool and b.is_bool)
    if not isinstance(a, dict):
        return type(a)(either(truth, *pair) for pair in zip(a, b, strict=True))
    if a.keys() != b.keys():
        raise Unmergeable
    return {key: either(truth, a[key], b[key]) for key in a}


def leaves(result: Any) -> Iterator[Leaf]:
    """A result's integers, in order."""
    if isinstance(result, Leaf):
        yield result
    else:
        for part in result.values() if isinstance(result, dict) else result:
            yield from leaves(part)


_UNFINISHED = (
    "a generator is left waiting inside a `try` or a `with`, and the time at which Python cleans "
    "it up is not modelled; run it to its end, or call its `close`"
)
