"""Models from truth tables, and from callables that are tabulated."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import islice, product
from operator import index
from typing import Any, Literal

from xmdd.errors import InputError
from xmdd.formats.rows import Tables
from xmdd.frontend import bitmaps, frames, values
from xmdd.frontend.values import Unset
from xmdd.limits import Limits, limits_or_default
from xmdd.model import Model
from xmdd.model.names import counted, default_inputs, given_names, output_names, quoted
from xmdd.support import progress

_CALLS_PER_REPORT = 1 << 14


def from_truth_table(
    table: int | str | Iterable[Any],
    n: int | None = None,
    *,
    inputs: Sequence[str] | None = None,
    outputs: int | Sequence[str] | None = None,
    f0: Literal["left", "right"] | None = None,
    fill: Any = Unset.UNSET,
    limits: Limits | None = None,
) -> Model:
    """The model of a truth table, in which input i is bit i of the index k.

    >>> from_truth_table(0xE8, n=3).solutions()
    (4,)
    >>> from_truth_table([3, 1, 4], fill=0, outputs=["low", "middle", "high"]).evaluate(2)
    4
    >>> from_truth_table("0-10", f0="right").evaluate(1)
    1
    >>> from_truth_table({"sum": "0110", "carry": "0001"}, f0="left").evaluate(3)
    2

    Args:
        table: An integer, or a string such as "0xE8", whose bit k is f(k); a string of 0s, 1s
            and don't-cares (x or -); or a list, dict, NumPy array or DataFrame whose row k is
            f(k). A row is an integer, or bits with output 0 first. None is a don't-care. A dict
            whose keys are names gives a whole table, a bitmap, for each output.
        n: The number of inputs, where the table does not show it.
        inputs: Their names. For a DataFrame, they may be the columns that hold the inputs.
        outputs: The number of outputs, or their names.
        f0: Which end of a string is f(0); or, for rows that are strings, output 0.
        fill: The row that stands for each missing one. None makes them don't-cares.
        limits: Bounds past which the table is refused.
    """
    limits = limits_or_default(limits)
    names = None if inputs is None else given_names(inputs, "input")
    count, labels = _count_or_names(outputs)
    if frames.is_frame(table):
        rows, inputs, outputs = frames.read_frame(table, names, labels or count, limits)
        return _model_of_rows(rows, n, inputs, outputs, fill, limits)
    frames.check_index(table)
    width = _width(n, names, limits)
    if f0 not in (None, "left", "right"):
        raise InputError(f'f0 must be "left" or "right", not {quoted(f0)}')
    table = values.plain(table)
    if bitmaps.is_dict_of_bitmaps(table):
        labels = bitmaps.names_of_outputs(table, count, labels)
        read = partial(_tables, width=width, count=1, limits=limits)
        width, tables = bitmaps.stacked(table, read, f0, fill, limits)
    else:
        with bitmaps.minding_a_list_of_bitmaps(table, width, count):
            width, tables = _tables(table, width, count, f0, fill, limits)
    return _model(tables, width, names, labels, limits)


def from_function(
    function: Callable[..., Any],
    n: int | None = None,
    *,
    inputs: Sequence[str] | None = None,
    outputs: int | Sequence[str] | None = None,
    limits: Limits | None = None,
) -> Model:
    """The model of a callable, which is called once for each of the 2**n assignments.

    >>> from_function(lambda k: k % 3 == 0, n=8).solutions()
    (86,)
    >>> from_function(lambda u, v, w: u & v | w).inputs
    ('u', 'v', 'w')

    Args:
        function: Takes one integer k, whose bit i is input i; or else a bit for each input. It
            returns a bool, an integer whose bit j is output j, a tuple of bits, or None where
            any value will do.
        n: The number of inputs, where the arguments do not show it.
        inputs: Their names.
        outputs: The number of outputs, or their names.
        limits: Bounds past which the function is refused.
    """
    limits = limits_or_default(limits)
    if not callable(function):
        raise InputError(f"from_function takes a callable, not {quoted(function)}")
    names = None if inputs is None else given_names(inputs, "input")
    width = _width(n, names, limits)
    results: Iterable[Any]
    if (arguments := _bit_arguments(function, width)) is not None:
        names = names or arguments
        width = values.check_width(len(arguments), limits)
        named = names if set(names) == set(arguments) else arguments
        places = [width - 1 - named.index(argument) for argument in arguments]
        results = (function(*[bits[at] for at in places]) for bits in product((0, 1), repeat=width))
    elif width is None:
        raise InputError("the number of inputs is not known; give n= or inputs=")
    else:
        results = (function(k) for k in range(1 << width))
    rows: list[Any] = []
    for start in range(0, 1 << width, _CALLS_PER_REPORT):
        progress.report("tabulating", start, 1 << width)
        rows.extend(islice(results, _CALLS_PER_REPORT))
    if all(row is None for row in rows):
        raise InputError("the function returns None for every assignment; make it return its value")
    return _model_of_rows(rows, None, names, outputs, Unset.UNSET, limits)


def _model_of_rows(
    rows: Any, n: Any, inputs: Any, outputs: Any, fill: Any, limits: Limits
) -> Model:
    """The model of what is known to be rows, and so cannot have been meant as bitmaps."""
    names = None if inputs is None else given_names(inputs, "input")
    count, labels = _count_or_names(outputs)
    width, tables = _tables(values.plain(rows), _width(n, names, limits), count, None, fill, limits)
    return _model(tables, width, names, labels, limits)


def _tables(
    table: Any, width: int | None, count: int | None, f0: str | None, fill: Any, limits: Limits
) -> tuple[int, Tables]:
    """The number of inputs, and each output's table, from a number, a text or rows."""
    if isinstance(table, str) and (number := values.number_of_text(table, f0, width)):
        table, f0 = number[0], None
        width = _width_of_number(number[1], limits) if width is None else width
    if isinstance(table, int):
        if f0 is not None or fill is not Unset.UNSET:
            raise InputError("an integer gives every row, f(0) lowest; leave out f0 and fill")
        return _check_integer_table(table, width, count), Tables([int(table)])
    rows = _rows(table, width, f0, fill, limits)
    return len(rows).bit_length() - 1, values.tables_of_rows(rows, count, f0, limits)


def _model(
    tables: Tables,
    width: int,
    names: tuple[str, ...] | None,
    labels: tuple[str, ...] | None,
    limits: Limits,
) -> Model:
    names = default_inputs(width) if names is None else names
    bdd, free = tables.bdds(width, limits, "the table")
    return Model(names, output_names(labels, len(tables.ones), names), bdd, dont_cares=free)


def _bit_arguments(function: Callable[..., Any], width: int | None) -> tuple[str, ...] | None:
    """The arguments of a function that takes a bit for each input; None if it can take one k."""
    try:
        parameters = inspect.signature(function, follow_wrapped=False).parameters.values()
        if any(each.kind is each.VAR_POSITIONAL for each in parameters):
            parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # Some built-in functions do not say.
        return None
    placed = [each for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
    needed = sum(each.default is each.empty for each in placed)
    takes_more = any(each.kind is each.VAR_POSITIONAL for each in parameters)
    if needed <= 1 and (placed or takes_more):
        return None
    width = needed if width is None else width
    if not needed <= width <= len(placed):
        raise InputError(
            f"the function takes {counted(needed, 'argument')}, for {counted(width, 'input')}; "
            "let it take one integer, or a bit for each input. For an integer in each argument, "
            "use from_program"
        )
    return tuple(each.name for each in placed[:width])


def _rows(table: Any, width: int | None, f0: str | None, fill: Any, limits: Limits) -> list[Any]:
    """Every row of a table that is not one number."""
    if isinstance(table, str):
        limits.check("rows", len(table) // 2, "the table has too many rows")
        return values.padded(values.rows_of_text(table, f0), width, fill)
    if isinstance(table, Mapping):
        rows = values.rows_of_dict(table, width, fill, limits)
    else:
        rows = values.padded(values.rows_of_items(table, limits), width, fill)
    if f0 is not None and not any(isinstance(row, str) for row in rows):
        raise InputError("f0 is for a table, or its rows, given as a str; leave it out")
    return rows


def _count_or_names(outputs: Any) -> tuple[int | None, tuple[str, ...] | None]:
    if outputs is None:
        return None, None
    outputs = values.plain(outputs)
    names = None if isinstance(outputs, int) else given_names(outputs, "output")
    count = outputs if names is None else len(names)
    if count < 1:
        raise InputError("the model has no outputs; an oracle needs at least one")
    return count, names


def _width(n: Any, names: Sequence[str] | None, limits: Limits) -> int | None:
    """The number of inputs, where `n` or their names give it."""
    if n is None and names is None:
        return None
    n = len(names or ()) if n is None else n
    if isinstance(n, bool) or not hasattr(n, "__index__") or index(n) < 0:
        raise InputError(f"n is the number of inputs, so a whole number, not {n!r}")
    width = index(n)
    if names is not None and len(names) != width:
        raise InputError(f"n is {width}, but inputs has {counted(len(names), 'name')}; drop n")
    return values.check_width(width, limits)


def _width_of_number(bits: int, limits: Limits) -> int:
    if bits.bit_count() != 1:
        raise InputError(
            f"the table has {counted(bits, 'bit')}, which is not a power of two; "
            "give n=, and zeros are put in front"
        )
    return values.check_width(bits.bit_length() - 1, limits)


def _check_integer_table(table: int, width: int | None, outputs: int | None) -> int:
    if width is None:
        raise InputError("an integer does not show how many inputs it has; give n= or inputs=")
    if table < 0:
        raise InputError("the table is negative; mask it to its 2**n bits")
    as_rows = "if it holds rows of several outputs, as an S-box does, pass a list of those rows"
    if outputs not in (None, 1):
        raise InputError(f"an integer is the table of one output; {as_rows}")
    if table.bit_length() > 1 << width:
        raise InputError(
            f"the table has {counted(table.bit_length(), 'bit')}, but n={width} allows "
            f"{1 << width:,}; if it is one output, give n={(table.bit_length() - 1).bit_length()}; "
            f"{as_rows}"
        )
    return width
