"""From a model to its diagram and its oracles."""

from dataclasses import replace
from typing import Any

from xmdd.circuit.gates import Objective
from xmdd.circuit.signature import Kind
from xmdd.diagram.diagram import Diagram
from xmdd.errors import UndecidedError
from xmdd.frontend.constructors import from_bdd
from xmdd.limits import Limits, limits_or_default
from xmdd.model import Model
from xmdd.netlist.derivation import derived
from xmdd.oracle.oracle import Oracle, oracle_of
from xmdd.synthesis.budget import Ancillas
from xmdd.synthesis.options import Options
from xmdd.synthesis.resynthesis import optimized
from xmdd.synthesis.search import best_block, block_front


def reduce(model: Model | Diagram | Any) -> Diagram:
    """The canonical XMDD of a model, or of anything that `from_bdd` takes, in its variable order.

    >>> import xmdd
    >>> diagram = xmdd.reduce(xmdd.from_expression("a & ~b | ~a & (b ^ c)"))
    >>> len(diagram), diagram.paths
    (4, 2)
    """
    return Diagram.of(as_model(model))


def synthesize(
    model: Model | Diagram | Any,
    kind: Kind = "bit",
    ancillas: Ancillas = "auto",
    measure: bool = False,
    objective: Objective = "t",
    strategy: str = "auto",
    *,
    effort: int = 1,
    reorder: bool | None = None,
    controls: int = 0,
    dont_cares: bool = False,
    limits: Limits | None = None,
) -> Oracle:
    """A cheap, exact oracle for a model, a diagram, or anything that `from_bdd` takes.

    Args:
        model: The function.
        kind: "bit" maps `|x, y>` to `|x, y xor f(x)>`. "phase" multiplies `|x>` by -1 for each
            output that is 1.
        ancillas: A hard limit; "any" for none; or "auto" for the least cost times qubits.
        measure: Whether ancillas may be uncomputed by measurement.
        objective: "t", "cx" or "t_depth": the count to minimise.
        strategy: "netlist" starts from the model's gates, and never builds its BDD. "paper",
            "walk", "flow" and "network" start from the XMDD. "auto" takes the best of them, and
            gives up on a BDD that is slow to build. A BDD solves a search problem, so estimate
            the cost of a search with "netlist".
        effort: Multiplies the work spent on searching.
        reorder: Whether to search for a cheaper variable order. By default all strategies but
            "paper" do.
        controls: That many more inputs, in front. The oracle acts only where all are 1.
        dont_cares: Whether any value will do where the model does not care, and not only 0.
            `oracle.model` is then the function that was chosen.
        limits: Bounds past which the work is refused.

    Raises `BudgetError`, naming a budget that would do, if no circuit fits `ancillas`.

    >>> import xmdd
    >>> model = xmdd.from_expression("a & b & c")
    >>> xmdd.synthesize(model).cost.t, xmdd.synthesize(model, ancillas=2, measure=True).cost.t
    (15, 8)
    """
    limits = limits_or_default(limits)
    options = Options(
        kind, ancillas, measure, objective, strategy, effort, reorder, limits, controls, dont_cares
    )
    return oracle_of(best_block(as_model(model), options), objective)


def tradeoffs(
    model: Model | Diagram | Any,
    kind: Kind = "bit",
    ancillas: Ancillas = "any",
    measure: bool = False,
    objective: Objective = "t",
    strategy: str = "auto",
    *,
    effort: int = 1,
    reorder: bool | None = None,
    controls: int = 0,
    dont_cares: bool = False,
    limits: Limits | None = None,
) -> list[Oracle]:
    """Oracles from the fewest qubits to the lowest cost, none dominated by another.

    The arguments are those of `synthesize`. A number of `ancillas` ends the list there.

    >>> import xmdd
    >>> front = xmdd.tradeoffs(xmdd.from_expression("a & b & c"), measure=True)
    >>> [(oracle.cost.qubits, oracle.cost.t) for oracle in front]
    [(5, 11), (6, 8)]
    """
    limits = limits_or_default(limits)
    options = Options(
        kind, ancillas, measure, objective, strategy, effort, reorder, limits, controls, dont_cares
    )
    return [oracle_of(block, objective) for block in block_front(as_model(model), options)]


def optimize(model: Model, effort: int = 1) -> Model:
    """The same function as a netlist of fewer ANDs, for `save` to hand to other tools.

    `synthesize` does this by itself. The rewrites are proved before the model is returned.

    >>> import xmdd
    >>> xmdd.optimize(xmdd.from_expression("a & b | a & c | b & c"))
    <Model of 3 inputs, 1 outputs and 1 ANDs>
    """
    from xmdd.verify.rewrites import is_derived

    model, options = as_model(model), Options(effort=effort)
    derivation = optimized(model.netlist, options.effort)
    if not is_derived(model.netlist, derivation, deadline=float("inf")):
        raise UndecidedError("the optimised netlist could not be proved; keep the model as it is")
    return replace(model, logic=derived(model.netlist, derivation))


def as_model(source: Model | Diagram | Any) -> Model:
    """The model of a diagram or of `dd` functions."""
    if isinstance(source, Diagram):
        return source.model
    return source if isinstance(source, Model) else from_bdd(source)
