"""Chooses values for the rows on which a model does not care.

No one choice suits every strategy, so a few are made, and the planner takes the cheapest.
"""

from collections.abc import Iterator
from dataclasses import replace

from xmdd.bdd.tables import bdd_of_tables, variable_tables
from xmdd.circuit.signature import Signature
from xmdd.model import Model
from xmdd.model.model import Logic
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.dont_cares.fitting import as_quadratic_form, on_short_walks
from xmdd.synthesis.dont_cares.structure import restricted, unguarded
from xmdd.synthesis.dont_cares.tables import PartialTable, with_few_monomials

_MOST_TABULATED = 16
"""Inputs. The recursion over a table visits each of its rows."""


def completions(
    model: Model, signature: Signature, strategy: str, budget: Budget
) -> Iterator[Model]:
    """A few functions that agree with the model wherever it cares, and should be cheap."""
    for logic in dict.fromkeys(_choices(model, signature, strategy, budget)):
        if logic != model.logic:
            yield replace(model, logic=logic, dont_cares=None)


def _choices(model: Model, signature: Signature, strategy: str, budget: Budget) -> Iterator[Logic]:
    assert model.dont_cares is not None
    free, width = replace(model, logic=model.dont_cares, dont_cares=None), len(model.inputs)
    if model.has_netlist:
        yield from unguarded(model.netlist, free.netlist)
        if strategy == "netlist":
            return
    if width > _MOST_TABULATED:
        if model.quick_bdd is not None:
            yield from restricted(model.quick_bdd, free.netlist)
        return
    inputs, ones = variable_tables(width)
    pairs = zip(model.logic.simulate(inputs, ones), free.logic.simulate(inputs, ones), strict=True)
    partial = [PartialTable(values, ones ^ is_free) for values, is_free in pairs]
    yield from restricted(bdd_of_tables([each.values for each in partial], width), free.netlist)
    yield bdd_of_tables([with_few_monomials(each, width) for each in partial], width)
    if strategy in ("auto", "walk"):
        yield from (
            bdd_of_tables(each, width) for each in on_short_walks(partial, signature, budget)
        )
    if strategy in ("auto", "netlist"):
        yield from as_quadratic_form(partial, width, budget)
