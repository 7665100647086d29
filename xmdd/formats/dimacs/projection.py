"""Projection: the function that is 1 where some values of the other variables make a model 1."""

from xmdd.bdd import Bdd
from xmdd.bdd.managers import copy_to_manager, deep_operations
from xmdd.bdd.workspace import Full, Workspace
from xmdd.errors import LimitError
from xmdd.model import Model
from xmdd.model.transforms import with_inputs
from xmdd.netlist.to_bdd import BddRecipe
from xmdd.support import progress

_STEPS = 32
"""The variables go in this many groups. Between two, the size is checked and Ctrl-C is heard."""


def projected(model: Model, kept: list[int]) -> Model:
    """The model over the inputs at these positions. The others are quantified in its BDD."""
    try:
        bdd = _quantified(model.bdd, set(kept), model.recipe)
    except LimitError as error:
        raise LimitError(
            f"{error}. Projection needs this BDD; without --project, or project=True, none is "
            "needed, and every variable is an input"
        ) from None
    whole = Model(model.inputs, model.outputs, bdd)
    return with_inputs(whole, [model.inputs[position] for position in kept])


def _quantified(bdd: Bdd, kept: set[int], recipe: BddRecipe) -> Bdd:
    support = bdd.support()
    hidden = [str(position + 1) for position in reversed(support) if position not in kept]
    if not hidden:
        return bdd
    space = Workspace([position + 1 for position in support], recipe.limits.nodes)
    names = [str(position + 1) for position in range(len(bdd.order))]
    size = -(-len(hidden) // _STEPS)
    with deep_operations(len(support)):
        try:
            (function,) = copy_to_manager(bdd, space.manager, names)
            for start in range(0, len(hidden), size):
                progress.report(f"projecting {recipe.name}", start, len(hidden))
                function = space.manager.exist(hidden[start : start + size], function)
                if space.count() > recipe.limits.nodes:
                    raise Full
        except (Full, RuntimeError, ValueError):
            function = None
    if function is None:
        what = f"{recipe.name}: the projected BDD needs too many nodes"
        raise LimitError(recipe.limits.refusal("nodes", what))
    return space.export([function], len(bdd.order))
