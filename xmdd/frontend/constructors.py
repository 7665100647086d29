"""Models from Python values: `dd` functions and expressions."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from xmdd.bdd.managers import Function, copy_from_manager, is_function
from xmdd.errors import InputError
from xmdd.formats.expression import Equation, read_expression
from xmdd.frontend.symbolic import Symbolic, library_of
from xmdd.limits import Limits, limits_or_default
from xmdd.model import Model
from xmdd.model.names import (
    completed,
    counted,
    default_outputs,
    given_names,
    natural_order,
    output_names,
    quoted,
)
from xmdd.model.transforms import with_inputs
from xmdd.netlist.graph import NetlistBuilder
from xmdd.netlist.to_bdd import BddRecipe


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
    labels = output_names(keys if outputs is None else outputs, len(roots), chosen)
    model = Model(tuple(names), labels, bdd)
    return model if inputs is None else with_inputs(model, chosen)


def from_expression(
    expression: Any,
    inputs: Sequence[str] | None = None,
    *,
    outputs: Sequence[str] | None = None,
    limits: Limits | None = None,
) -> Model:
    """The model of an expression, or of a list or dict of them.

    From tightest to loosest, the operators are `~ & ^ |`, `== !=`, `not and xor or`, `->`, `<->`
    and `? :`. Functions such as `And(a, b)` and a textbook's `a·b' + c` are read too. Any name may
    be written in quotes.

    >>> model = from_expression("a & ~b | c")
    >>> model.inputs, model.solutions()
    (('a', 'b', 'c'), (5,))
    >>> from_expression("sum = a ^ b; carry = And(a, b)").outputs
    ('sum', 'carry')

    Args:
        expression: Text, a Boolean expression of SymPy or pyeda, or a PySAT `CNF` or formula. A
            dict's keys name the outputs, and so do equations, of which later ones may use them.
        inputs: Their order. By default it is that of first appearance in text, and the natural
            order of an object's names.
        outputs: Their names.
        limits: Bounds past which the expression is refused.
    """
    limits = limits_or_default(limits)
    kinds = "a str, or an expression of SymPy, pyeda or PySAT"
    items, keys = _one_or_several(expression, _is_expression, kinds)
    given = None if inputs is None else given_names(inputs, "input")
    parts: list[Equation | Symbolic] = []
    for item in items:
        is_text = isinstance(item, str)
        parts += read_expression(item, given or (), limits) if is_text else [Symbolic(item, limits)]
    names = _inputs_of(parts, given)
    limits.check("variables", len(names), f"the expression has {counted(len(names), 'input')}")
    if outputs is None and keys is None:
        labels = completed(
            [part.output for part in parts], default_outputs(len(parts), names), names
        )
    else:
        labels = output_names(keys if outputs is None else outputs, len(parts), names)
    netlist = NetlistBuilder(len(names))
    literals = dict(zip(names, netlist.inputs, strict=True))
    roots = []
    for part in parts:
        roots.append(part.build(netlist, literals))
        if part.output is not None:
            literals[part.output] = roots[-1]
    recipe = BddRecipe("the expression", limits, keep_small=True)
    return Model(names, labels, logic=netlist.finish(roots), recipe=recipe)


def _is_expression(value: object) -> bool:
    return isinstance(value, str) or library_of(value) is not None


def _inputs_of(
    parts: Sequence[Equation | Symbolic], given: tuple[str, ...] | None
) -> tuple[str, ...]:
    """The names that no equation defines."""
    inputs, defined = dict.fromkeys(given or ()), set()
    for part in parts:
        if given is None:
            inputs.update(dict.fromkeys(name for name in part.names if name not in defined))
        if part.output in defined:
            raise InputError(f"two equations define {quoted(part.output)}; rename or remove one")
        if part.output in inputs:
            raise InputError(
                f"{quoted(part.output)} is both an input and the output of an equation; put that "
                "equation before those that use it, or give its output another name"
            )
        if part.output is not None:
            defined.add(part.output)
    return tuple(inputs)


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
