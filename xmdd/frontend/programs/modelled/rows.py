"""`bytes`, `bytearray`, `str` and `array.array`: rows of small integers, of a known length."""

import array
import operator
import sys
from collections.abc import Callable, Sequence
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import choose, pick
from xmdd.frontend.arithmetic.values import Number, word_bounds
from xmdd.frontend.programs.interpreted import library
from xmdd.frontend.programs.modelled import integers
from xmdd.frontend.programs.modelled.codes import (
    BYTE,
    array_bytes,
    bytes_in,
    cell_bounds,
    checked_cell,
    codes_in,
    codes_like,
    family_of,
    joined,
    refill,
    row_like,
    split,
)
from xmdd.frontend.programs.modelled.cursors import items_of
from xmdd.frontend.programs.modelled.equality import are_equal
from xmdd.frontend.programs.modelled.natives import made
from xmdd.frontend.programs.modelled.plain import codes_of, plain_index
from xmdd.frontend.programs.modelled.sequences import item_at, with_item
from xmdd.frontend.programs.tracing.contents import is_array
from xmdd.frontend.programs.tracing.signals import Invoke, Unmodelled, natively
from xmdd.frontend.programs.tracing.symbols import Symbol, boolean, number_of, row, symbol
from xmdd.frontend.programs.tracing.trace import current

Model = Callable[..., Any]

_ASCII = ("ascii", "utf8", "utf-8")
_LATIN = ("latin1", "latin-1", "iso-8859-1")


def _get(value: Any, index: Any) -> Any:
    if type(index) is slice:
        return row_like(value, natively(codes_in(value).__getitem__, plain_index(index)))
    code = item_at([symbol(code) for code in codes_in(value)], index)
    return row(str, [integers.number(code)]) if family_of(value) is str else code


def _set(buffer: Any, index: Any, value: Any) -> None:
    codes = list(codes_in(buffer))
    if type(index) is slice:
        new = codes_like(buffer, value) if type(buffer) is array.array else bytes_in(value)
        if not new:
            raise Unmodelled
        natively(codes.__setitem__, plain_index(index), new)
    else:
        item = symbol(checked_cell(buffer, value))
        for place, new_item in with_item(list(map(symbol, codes)), index, item).items():
            codes[place] = integers.number(new_item)
    refill(buffer, codes)


def _editing(method: Any, indices: int = 0) -> Model:
    """A buffer's method that does what a list's does. Past its `indices` come new items."""

    def model(buffer: Any, *arguments: Any) -> Any:
        given = [*map(plain_index, arguments[:indices])]
        given += [checked_cell(buffer, item) for item in arguments[indices:]]
        codes = list(codes_in(buffer))
        result = natively(method, codes, *given)
        refill(buffer, codes)
        return result if result is None else symbol(result)

    return model


def _extend(buffer: Any, items: Any) -> None:
    if type(items) is array.array and type(buffer) is array.array:
        new = codes_like(buffer, items)
    elif type(buffer) is bytearray:
        if is_array(items) and not items.flags.c_contiguous:
            raise Unmodelled
        new = bytes_in(items)
    else:
        new = [checked_cell(buffer, item) for item in items_of(items)]
    refill(buffer, [*codes_in(buffer), *new])


def _extend_in_place(buffer: Any, other: Any) -> Any:
    refill(buffer, [*codes_in(buffer), *codes_like(buffer, other)])
    return buffer


def _to_bytes(value: Any, length: Any = 1, byteorder: str = "big", *, signed: bool = False) -> Any:
    length = plain_index(length)
    if length < 1 or type(signed) is not bool:
        raise Unmodelled
    current().charge(length)
    number = integers.within(integers.number(value), word_bounds(8 * length, signed), OverflowError)
    return row(bytes, split(number, length, byteorder))


def _from_bytes(bytes: Any, byteorder: str = "big", *, signed: bool = False) -> Any:
    if type(signed) is not bool:
        raise Unmodelled
    return symbol(joined(bytes_in(bytes), byteorder, signed))


def _constructor(empty: Any) -> Model:
    def make(source: Any, encoding: str | None = None) -> Any:
        if encoding is not None:
            return row_like(empty, _recoded(str, source, encoding))
        if type(source) is Symbol:
            return row_like(empty, [0] * natively(len, natively(bytes, plain_index(source))))
        return row_like(empty, bytes_in(source))

    return make


def _array(typecode: str, items: Any) -> Any:
    empty = array.array(typecode)
    if family_of(items) is bytes:
        codes, size = codes_of(items), empty.itemsize
        if len(codes) % size:
            raise Unmodelled
        words = (codes[start : start + size] for start in range(0, len(codes), size))
        return row_like(
            empty, [joined(word, sys.byteorder, cell_bounds(empty)[0] < 0) for word in words]
        )
    return row_like(empty, [checked_cell(empty, item) for item in items_of(items)])


def _recoded(family: type, value: Any, encoding: str = "utf-8") -> Sequence[Number]:
    """The codes of text as bytes, or the reverse, where an encoding leaves them as they are."""
    if family_of(value) is not family or encoding.lower() not in (*_ASCII, *_LATIN):
        raise Unmodelled
    codes, most = codes_of(value), 255 if encoding.lower() in _LATIN else 127
    if current().decide(op.any_of([op.is_less(most, code) for code in codes])):
        raise Unmodelled
    return [op.narrowed(code, 0, most) for code in codes]


def _add(a: Any, b: Any) -> Any:
    return row_like(a, [*codes_in(a), *codes_like(a, b)])


def _repeat(value: Any, count: Any) -> Any:
    codes, times = list(codes_in(value)), plain_index(count)
    current().charge(len(codes) * max(times, 0))
    return row_like(value, codes * times)


def _comparison(name: str) -> Model:
    def compare(a: Any, b: Any) -> Any:
        if family_of(a) != family_of(b) and array.array not in (type(a), type(b)):
            return NotImplemented
        x, y = codes_in(a), codes_like(a, b)
        if name in ("eq", "ne"):
            truth = are_equal(tuple(map(symbol, x)), tuple(map(symbol, y)))
            return boolean(truth if name == "eq" else op.is_false(truth))
        result: Number = int(getattr(operator, name)(len(x), len(y)))
        for p, q in reversed(list(zip(x, y, strict=False))):
            result = choose(op.is_equal(p, q), result, integers.COMPARISONS[name](p, q))
        return boolean(current().tested(result))

    return compare


def _occurrences(value: Any, part: Any) -> list[Number]:
    """For each place, whether a part starts there. In bytes, the part may be one integer."""
    if number_of(part) is not None and family_of(value) is not str:
        wanted = [integers.index(part)]
        if family_of(value) is bytes:
            wanted = [integers.within(wanted[0], BYTE, ValueError)]
    elif type(value) is array.array:
        raise Unmodelled
    else:
        wanted = list(codes_like(value, part))
    codes = codes_in(value)
    current().charge(len(codes) * len(wanted))
    starts = range(len(codes) - len(wanted) + 1)
    return [op.all_of(map(op.is_equal, codes[start:], wanted)) for start in starts]


def count(value: Any, part: Any) -> Any:
    """`value.count(part)`, for a part of one item. Longer ones could overlap."""
    found = _occurrences(value, part)
    if len(found) != len(codes_in(value)):
        raise Unmodelled
    return symbol(op.linear((1, each) for each in found))


def _first(value: Any, part: Any) -> Number:
    place: Number = -1
    for start, truth in reversed(list(enumerate(_occurrences(value, part)))):
        place = choose(truth, start, place)
    return place


def _index(value: Any, part: Any) -> Any:
    return symbol(integers.within(_first(value, part), (0, len(codes_in(value))), ValueError))


def _affixed(is_start: bool) -> Model:
    def test(value: Any, parts: Any) -> Any:
        codes, truths = codes_in(value), []
        for part in parts if type(parts) is tuple else (parts,):
            wanted = codes_like(value, part)
            own = codes if is_start else codes[max(len(codes) - len(wanted), 0) :]
            truths.append(
                op.all_of(map(op.is_equal, own, wanted)) if len(wanted) <= len(codes) else 0
            )
        return boolean(current().tested(op.any_of(truths)))

    return test


def join(separator: Any, parts: Any) -> Any:
    """`separator.join(parts)`."""
    codes: list[Number] = []
    for place, part in enumerate(items_of(parts)):
        codes += [*(codes_in(separator) if place else ()), *codes_like(separator, part)]
    return row_like(separator, codes)


def justified(is_left: bool) -> Model:
    """The model of `ljust`, or of `rjust`."""

    def pad(value: Any, length: Any, filler: Any = None) -> Any:
        codes = list(codes_in(value))
        (code,) = [ord(" ")] if filler is None else codes_like(value, filler)
        current().charge(max(plain_index(length), 0))
        padding = [code] * (plain_index(length) - len(codes))
        return row_like(value, codes + padding if is_left else padding + codes)

    return pad


def _translate(value: Any, table: Any) -> Any:
    entries = codes_like(value, table)
    if len(entries) != 256:
        raise Unmodelled
    return row_like(value, [pick(entries, code) for code in codes_in(value)])


def _ord(value: Any) -> Any:
    (code,) = codes_of(value)
    return symbol(code)


def _compare_digest(a: Any, b: Any) -> Any:
    if family_of(a) is not bytes or family_of(b) is not bytes:
        raise Unmodelled
    return Invoke(operator.eq, (a, b))


def _crc32(data: Any, value: Any = 0, /) -> Any:
    if family_of(data) is not bytes:
        raise Unmodelled
    return Invoke(library.crc32, (row(bytes, codes_of(data)), symbol(integers.index(value))))


def _of_row(prefix: str) -> dict[str, Model]:
    return {
        f"{prefix}.__len__": lambda value: len(codes_in(value)),
        f"{prefix}.__getitem__": _get,
        f"{prefix}.__add__": _add,
        f"{prefix}.__mul__": _repeat,
        f"{prefix}.__rmul__": _repeat,
        **{f"{prefix}.__{name}__": _comparison(name) for name in integers.COMPARISONS},
        f"{prefix}.__contains__": lambda value, part: boolean(
            current().tested(op.any_of(_occurrences(value, part)))
        ),
        f"{prefix}.count": count,
        f"{prefix}.index": _index,
    }


def _of_string(prefix: str) -> dict[str, Model]:
    return _of_row(prefix) | {
        f"{prefix}.find": lambda value, part: symbol(_first(value, part)),
        f"{prefix}.startswith": _affixed(True),
        f"{prefix}.endswith": _affixed(False),
        f"{prefix}.join": join,
        f"{prefix}.ljust": justified(True),
        f"{prefix}.rjust": justified(False),
    }


def _of_bytes(prefix: str, empty: Any) -> dict[str, Model]:
    return _of_string(prefix) | {
        prefix: _constructor(empty),
        f"{prefix}.decode": lambda *given, **named: row(str, _recoded(bytes, *given, **named)),
        f"{prefix}.translate": _translate,
    }


def _of_buffer(prefix: str) -> dict[str, Model]:
    return {
        f"{prefix}.__setitem__": _set,
        f"{prefix}.__iadd__": _extend_in_place,
        f"{prefix}.extend": _extend,
        **{f"{prefix}.{name}": _editing(getattr(list, name)) for name in ("append", "reverse")},
        **{
            f"{prefix}.{name}": _editing(getattr(list, name), 1)
            for name in ("__delitem__", "insert", "pop")
        },
    }


ON_SYMBOLS: dict[str, Model] = {
    "int.to_bytes": _to_bytes,
    "int.from_bytes": _from_bytes,
    **_of_bytes("bytes", b""),
    **_of_bytes("bytearray", bytearray()),
    **_of_buffer("bytearray"),
    "bytearray.clear": _editing(list.clear),
    "bytearray.copy": lambda value: row_like(value, codes_in(value)),
    **_of_string("str"),
    "str.encode": lambda *given, **named: row(bytes, _recoded(str, *given, **named)),
    "ord": _ord,
    "chr": lambda code: row(
        str, [integers.within(integers.index(code), (0, 0x10FFFF), ValueError)]
    ),
    "array.array": _array,
    **_of_row("array.array"),
    **_of_buffer("array.array"),
    "array.array.tolist": lambda value: made(items_of(value)),
    "array.array.tobytes": lambda value: row(bytes, array_bytes(value)),
    **dict.fromkeys(("binascii.crc32", "zlib.crc32"), _crc32),
    "hashlib.compare_digest": _compare_digest,
    "operator.compare_digest": _compare_digest,
}
