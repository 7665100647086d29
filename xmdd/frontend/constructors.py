"""Models from Python values: `dd` functions, expressions, truth tables and callables."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import index
from typing import Any, Literal

from xmdd.bdd.managers import Function, copy_from_manager, is_function
from xmdd.bdd.tables import bdd_of_tables
from xmdd.errors import InputError, LimitError
from xmdd.formats.expression import Expression
from xmdd.frontend import values
from xmdd.limits import Limits, limits_or_default
from xmdd.model import Model
from xmdd.model.names import (
    counted,
    default_inputs,
    default_outputs,
    given_names,
    natural_order,
    quoted,
)
from xmdd.model.transforms import with_inputs
from xmdd.netlist.graph import NetlistBuilder
from xmdd.netlist.to_bdd import BddRecipe
from xmdd.support import progress

_CALLS_PER_REPORT = 1 << 14


def from_bdd(
    functions: Function | Iterable[Function] | Mapping[str, Function],
    inputs: Sequence[str] | None = None,
    *,
    outputs: Sequence[str] | None = None,
    limits: Limits | None = None,
) -> Model:
    """The model of a `dd` function, or of a list or dict of them. A dict's keys name the outputs.

    The inputs are all the manager's variables, in natural order of their names, unless `inputs`
    lists them. The model keeps the manager's variable order, and the manager is left as it was.

    >>> from dd import autoref
    >>> manager = autoref.BDD()
    >>> manager.declare("x10", "x2")
    >>> model = from_bdd({"both": manager.add_expr("x2 & x10")})
    >>> model.inputs, model.outputs
    (('x2', 'x10'), ('both',))
    """
    limits = limits_or_default(limits)
    roots, keys = _one_or_several(functions, is_function, "a BDD function of dd.cudd or dd.autoref")
    manager = roots[0].bdd
    if any(root.bdd is not manager for root in roots):
        raise InputError("the functions belong to different managers; copy them into one")
    level_of = {str(name): level for name, level in manager.var_levels.items()}
    names = natural_order(level_of)
    chosen = tuple(names) if inputs is None else given_names(inputs, "input")
    limits.check("variables", len(chosen), f"the model has {counted(len(chosen), 'input')}")
    order = sorted(range(len(names)), key=lambda position: level_of[names[position]])
    ranks = {level: rank for rank, level in enumerate(sorted(level_of.values()))}
    bdd = copy_from_manager(roots, order, ranks)
    limits.check("nodes", len(bdd), f"the BDD has {counted(len(bdd), 'node')}")
    output_names = _output_names(keys if outputs is None else outputs, len(roots), chosen)
    model = Model(tuple(names), output_names, bdd)
    return model if inputs is None else with_inputs(model, chosen)


def from_expression(
    expression: str | Iterable[str] | Mapping[str, str],
    inputs: Sequence[str] | None = None,
    *,
    outputs: Sequence[str] | None = None,
    limits: Limits | None = None,
) -> Model:
    """The model of an expression, or of a list or dict of them. A dict's keys name the outputs.

    From tightest to loosest, the operators are `~ & ^ |`, `== !=`, `not and xor or`, `->` and
    `<->`. Any name may be written in quotes. The inputs come in order of first appearance, unless
    `inputs` lists them.

    >>> model = from_expression("a & ~b | c")
    >>> model.inputs, model.solutions()
    (('a', 'b', 'c'), (5,))
    """
    limits = limits_or_default(limits)
    texts, keys = _one_or_several(expression, lambda text: isinstance(text, str), "a str")
    expressions = [Expression(text) for text in texts]
    if inputs is None:
        names = tuple(dict.fromkeys(name for each in expressions for name in each.names))
    else:
        names = given_names(inputs, "input")
    limits.check("variables", len(names), f"the expression has {counted(len(names), 'input')}")
    output_names = _output_names(keys if outputs is None else outputs, len(texts), names)
    netlist = NetlistBuilder(len(names))
    literals = {name: netlist.input(position) for position, name in enumerate(names)}
    roots = [each.parse(netlist, literals, limits) for each in expressions]
    recipe = BddRecipe("the expression", limits, keep_small=True)
    return Model(names, output_names, logic=netlist.finish(roots), recipe=recipe)


def from_truth_table(
    table: int | str | Iterable[Any],
    n: int | None = None,
    *,
    inputs: Sequence[str] | None = None,
    outputs: int | Sequence[str] | None = None,
    f0: Literal["left", "right"] | None = None,
    limits: Limits | None = None,
) -> Model:
    """The model of a truth table, in which input i is bit i of the index k.

    The table is an integer whose bit k is f(k), with `n` or `inputs` to give its size; or a list
    or NumPy array whose item k is f(k), as an integer or a row of bits with output 0 first; or a
    string of 0s and 1s, with `f0` to say which end is f(0). `outputs` counts or names the outputs.

    >>> from_truth_table(0xE8, n=3).solutions()
    (4,)
    >>> from_truth_table([3, 1, 0, 2], outputs=["low", "high"]).evaluate(1)
    1
    >>> from_truth_table("0010", f0="right").evaluate(1)
    1
    """
    limits = limits_or_default(limits)
    names = None if inputs is None else given_names(inputs, "input")
    width = _width(n, names, limits)
    count, output_names = _count_or_names(outputs)
    table = values.plain(table)
    if f0 is not None and not isinstance(table, str):
        raise InputError("f0 is for a table given as a str; leave it out")
    if isinstance(table, int):
        width = _check_integer_table(table, width, count)
        tables = [int(table)]
    else:
        is_text = isinstance(table, str)
        rows = values.rows_of_items(values.rows_of_text(table, f0) if is_text else table, limits)
        width = _width_of_rows(len(rows), width)
        tables = values.tables_of_rows(rows, count, limits)
    names = default_inputs(width) if names is None else names
    bdd = bdd_of_tables(tables, width)
    limits.check("nodes", len(bdd), f"the BDD has {counted(len(bdd), 'node')}")
    return Model(names, _output_names(output_names, len(tables), names), bdd)


def from_function(
    function: Callable[[int], Any],
    n: int | None = None,
    *,
    inputs: Sequence[str] | None = None,
    outputs: int | Sequence[str] | None = None,
    limits: Limits | None = None,
) -> Model:
    """The model of a callable, which is called once for each k below 2**n.

    Input i is bit i of k. The result is a bool, an integer whose bit j is output j, or a tuple of
    bits. `outputs` counts or names the outputs.

    >>> from_function(lambda k: k % 3 == 0, n=8).solutions()
    (86,)
    """
    limits = limits_or_default(limits)
    if not callable(function):
        raise InputError(f"from_function takes a callable, not {quoted(function)}")
    names = None if inputs is None else given_names(inputs, "input")
    width = _width(n, names, limits)
    if width is None:
        raise InputError("the number of inputs is not known; give n= or inputs=")
    rows: list[Any] = []
    for start in range(0, 1 << width, _CALLS_PER_REPORT):
        progress.report("tabulating", start, 1 << width)
        rows.extend([function(k) for k in range(start, min(start + _CALLS_PER_REPORT, 1 << width))])
    return from_truth_table(rows, inputs=names, outputs=outputs, limits=limits)


def _one_or_several(
    given: Any, is_one: Callable[[Any], bool], kind: str
) -> tuple[list[Any], list[str] | None]:
    """The items of a value, a list or a dict, and a dict's keys."""
    keys = None
    if is_one(given) or isinstance(given, bytes) or not isinstance(given, Iterable):
        items = [given]
    elif isinstance(given, Mapping):
        items, keys = list(given.values()), [str(key) for key in given]
    elif isinstance(given, set | frozenset):
        raise InputError("a set gives the outputs no order; pass a list or a dict")
    else:
        items = [given] if isinstance(given, str) else list(given)
    if not items:
        raise InputError("the model has no outputs; an oracle needs at least one")
    for item in items:
        if not is_one(item):
            raise InputError(f"expected {kind}, or a list or dict of them, not {quoted(item)}")
    return items, keys


def _output_names(
    names: Iterable[str] | None, count: int, inputs: Sequence[str]
) -> tuple[str, ...]:
    if names is None:
        return default_outputs(count, inputs)
    names = given_names(names, "output")
    if len(names) != count:
        raise InputError(
            f"outputs has {counted(len(names), 'name')} for {counted(count, 'output')}; "
            "give one name to each"
        )
    return names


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
    if width >= limits.rows.bit_length():
        raise LimitError(limits.refusal("rows", f"a table of {width} inputs has 2**{width} rows"))
    return width


def _width_of_rows(rows: int, width: int | None) -> int:
    if width is not None and rows != 1 << width:
        raise InputError(
            f"the table has {counted(rows, 'row')}, but {counted(width, 'input')} "
            f"need {1 << width:,}; give one row for each assignment"
        )
    if rows.bit_count() != 1:
        raise InputError(
            f"the table has {counted(rows, 'row')}, which is not a power of two; "
            f"pad it to {1 << rows.bit_length():,}"
        )
    return rows.bit_length() - 1


def _check_integer_table(table: int, width: int | None, outputs: int | None) -> int:
    if width is None:
        raise InputError("an integer does not show how many inputs it has; give n= or inputs=")
    if table < 0:
        raise InputError("the table is negative; mask it to its 2**n bits")
    if table.bit_length() > 1 << width:
        raise InputError(
            f"the table has {counted(table.bit_length(), 'bit')}, but n={width} allows "
            f"{1 << width:,}; give n={(table.bit_length() - 1).bit_length()}"
        )
    if outputs not in (None, 1):
        raise InputError("an integer is the table of one output; for several, pass a list of rows")
    return width
