"""What picks among numbers: multiplexers, tables, and shifts by a variable."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import (
    Bounds,
    Number,
    Op,
    Value,
    bounds,
    check_width,
    is_bit,
    make,
    width,
)

_LARGEST_JOINT_TABLE = 1024
"""A larger table is slow to make small."""


class _Form(NamedTuple):
    """A number as a sum of terms."""

    terms: dict[Value, int]
    constant: int = 0
    is_shared: bool = False
    """Whether something else needs the sum itself, so that it will be built in any case."""


def choose(truth: Number, a: Number, b: Number) -> Number:
    """`a if truth else b`."""
    if isinstance(truth, int):
        return a if truth else b
    if truth.op is Op.SUM and truth.detail == ((-1,), 1) and is_bit(truth.operands[0]):
        return choose(truth.operands[0], b, a)
    a, b = _given(a, truth, 1), _given(b, truth, 0)
    if a == b:
        return a
    if isinstance(a, int) and isinstance(b, int):
        return op.linear([(a - b, truth)], b)
    if is_bit(a) and is_bit(b):
        return _choose_bit(truth, a, b)
    spans = _bounds_given(a, truth, 1), _bounds_given(b, truth, 0)
    low, high = min(span[0] for span in spans), max(span[1] for span in spans)
    factored = _factored(truth, a, b)
    if factored is None:
        return make(Op.CHOICE, (truth, a, b), None, (low, high))
    return op.narrowed(factored, low, high)


def negate_if(truth: Number, a: Number) -> Number:
    """`-a if truth else a`, which needs no multiplexer."""
    if isinstance(truth, int) or isinstance(a, int):
        return op.multiply(op.linear([(-2, truth)], 1), a)
    most = max(-a.low, a.high)
    return op.narrowed(op.add(op.bitwise_xor(a, op.negate(truth)), truth), -most, most)


def absolute(a: Number) -> Number:
    low, high = bounds(a)
    return op.narrowed(negate_if(op.is_negative(a), a), 0, max(-low, high))


def pick(entries: Sequence[Number], index: Number) -> Number:
    """`entries[index]`, and anything where the index is negative or too large."""
    index = op.narrowed(index, 0, len(entries) - 1)
    if isinstance(index, int):
        return entries[index]
    entries = [entries[max(place, index.low)] for place in range(index.high + 1)]
    constants = tuple(entry for entry in entries if isinstance(entry, int))
    if len(constants) == len(entries) > 2:
        return make(Op.TABLE, (index,), constants, (min(constants), max(constants)))
    if (joint := _joint_table(entries, index)) is not None:
        return joint
    for place in range(width(index)):
        pairs = (entries[start : start + 2] for start in range(0, len(entries), 2))
        entries = [choose(op.bit(index, place), pair[-1], pair[0]) for pair in pairs]
    return entries[0]


def shift_left(a: Number, places: Number) -> Number:
    """`a << places`, and anything where `places` is negative."""
    places = op.narrowed(places, 0, max(bounds(places)[1], 0))
    for operand in (a, places):
        if isinstance(operand, Value):
            check_width(bounds(places)[1], operand.graph)
    if isinstance(places, int):
        return op.multiply(a, 1 << places)
    ends = [end << count for end in bounds(a) for count in bounds(places)]
    for stage in range(width(places)):
        a = _multiplexer(op.bit(places, stage), op.multiply(a, 1 << (1 << stage)), a)
    return op.narrowed(a, min(ends), max(ends))


def shift_right(a: Number, places: Number) -> Number:
    """`a >> places`, and anything where `places` is negative."""
    places = op.narrowed(places, 0, max(bounds(places)[1], 0))
    if isinstance(places, int):
        return op.shift_right(a, places)
    stages = min(width(places), max(width(a) - 1, 0).bit_length())
    sign = op.negate(op.is_negative(a))
    # The long steps come first, so that few bits are moved where few are wanted.
    for stage in reversed(range(stages)):
        a = _multiplexer(op.bit(places, stage), op.shift_right(a, 1 << stage), a)
    return _multiplexer(op.is_zero(op.shift_right(places, stages)), a, sign)


def bit_length(a: Number) -> Number:
    """`a.bit_length()`. `a` must not be negative."""
    # Whether the length reaches each place is a thermometer code, and its binary form is linear.
    reaches: Number = 0
    digits: list[Number] = [0] * width(a).bit_length()
    for length in range(width(a), 0, -1):
        reaches = op.any_of([reaches, op.bit(a, length - 1)])
        for place in range((length ^ length - 1).bit_length()):
            digits[place] = op.bitwise_xor(digits[place], reaches)
    low, high = bounds(a)
    return op.narrowed(op.join([(digit, 1) for digit in digits]), low.bit_length(), width(high))


def _joint_table(entries: Sequence[Number], index: Value) -> Number | None:
    """`entries[index]` as one table, if all entries are look-ups at one inner index; else None."""
    tables = [entry for entry in entries if isinstance(entry, Value)]
    if not tables or any(
        each.op is not Op.TABLE or each.operands != tables[0].operands for each in tables
    ):
        return None
    (inner,) = tables[0].operands
    size = 1 << width(inner)
    if size * len(entries) > _LARGEST_JOINT_TABLE:
        return None
    columns = [entry.detail if isinstance(entry, Value) else (entry,) for entry in entries]
    flat = [column[min(place, len(column) - 1)] for column in columns for place in range(size)]
    return pick(flat, op.join([(inner, width(inner)), (index, width(index))]))


def _multiplexer(truth: Number, a: Number, b: Number) -> Number:
    if isinstance(truth, int) or a == b:
        return a if truth else b
    ends = (*bounds(a), *bounds(b))
    return make(Op.CHOICE, (truth, a, b), None, (min(ends), max(ends)))


def _choose_bit(truth: Value, a: Number, b: Number) -> Number:
    if isinstance(a, int):
        return op.any_of([truth, b]) if a else op.all_of([op.is_false(truth), b])
    if isinstance(b, int):
        return op.any_of([op.is_false(truth), a]) if b else op.all_of([truth, a])
    return _multiplexer(truth, a, b)


def _given(a: Number, truth: Value, holds: int) -> Number:
    """`a`, simplified for the case that `truth` has the value `holds`."""
    if isinstance(a, Value) and a.op is Op.CHOICE and a.operands[0] is truth:
        return a.operands[2 - holds]
    return holds if a is truth else a


def _forms(a: Number) -> Iterator[_Form]:
    if isinstance(a, int):
        yield _Form({}, a)
        return
    yield _Form({a: 1})
    if a.op is Op.SUM:
        coefficients, constant = a.detail
        terms = zip(a.operands, coefficients, strict=True)
        yield _Form({term: c for term, c in terms if isinstance(term, Value)}, constant, a.is_used)


def _bounds_given(a: Number, truth: Value, holds: int) -> Bounds:
    """The range of `a` in the case that `truth` has the value `holds`.

    It is narrower than `bounds(a)` if `truth` compares terms of `a`: where `x >= n`, `x - n` is not
    negative.
    """
    low, high = bounds(a)
    tested = truth.operands[0] if truth.op is Op.FIELD else 0
    if isinstance(tested, int) or tested.low >= 0 or truth.detail != width(tested) - 1:
        return low, high
    known = (tested.low, -1) if holds else (0, tested.high)
    for own, other, sign in product(_forms(a), _forms(tested), (1, -1)):
        if not own.terms.keys().isdisjoint(other.terms):
            rest = dict(own.terms)
            for term, coefficient in other.terms.items():
                rest[term] = rest.get(term, 0) - sign * coefficient
            least, most = op.sum_bounds(rest, own.constant - sign * other.constant)
            ends = [sign * end for end in known]
            low, high = max(low, least + min(ends)), min(high, most + max(ends))
    return (low, high) if low <= high else bounds(a)


def _factored(truth: Value, a: Number, b: Number) -> Number | None:
    """`a if truth else b` with the terms that both share moved outside, or None if none can be.

    So `if c: t += w` becomes `t + (w if c else 0)`, which stays one sum.
    """
    for first, second in product(_forms(a), _forms(b)):
        common = [(c, term) for term, c in first.terms.items() if second.terms.get(term) == c]
        own, other = (
            [(c, term) for term, c in form.terms.items() if (c, term) not in common]
            for form in (first, second)
        )
        if (own or other) and (first.is_shared or second.is_shared):
            continue
        if own and own == [(-c, term) for c, term in other]:
            constant = choose(truth, first.constant, second.constant)
            if own[0][0] > 0:
                signed = negate_if(op.is_false(truth), op.linear(own))
            else:
                signed = negate_if(truth, op.linear(other))
            return op.linear([*common, (1, signed), (1, constant)])
        if common:
            rests = op.linear(own, first.constant), op.linear(other, second.constant)
            if not other and len(own) == 1 and first.constant == second.constant:
                gated = choose(truth, own[0][1], 0)
                return op.linear([*common, (own[0][0], gated)], first.constant)
            if not own and len(other) == 1 and first.constant == second.constant:
                gated = choose(truth, 0, other[0][1])
                return op.linear([*common, (other[0][0], gated)], first.constant)
            return op.linear([*common, (1, choose(truth, *rests))])
    return None
