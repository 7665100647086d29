"""From a model to its diagram and its oracles."""

from typing import Any

from xmdd.circuit.gates import Kind, Objective
from xmdd.diagram.diagram import Diagram
from xmdd.frontend.constructors import from_bdd
from xmdd.limits import Limits, limits_or_default
from xmdd.model import Model
from xmdd.oracle import Oracle
from xmdd.synthesis.candidate import Candidate
from xmdd.synthesis.options import Ancillas, Options, Strategy
from xmdd.synthesis.planner import Planner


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
    strategy: Strategy = "auto",
    *,
    effort: int = 1,
    reorder: bool | None = None,
    limits: Limits | None = None,
) -> Oracle:
    """The cheapest exact oracle found for a model, a diagram, or anything that `from_bdd` takes.

    kind       "bit" maps |x, y> to |x, y xor f(x)>. "phase" multiplies |x> by -1 for each
               output that is 1.
    ancillas   A hard limit; "any" for none; or "auto" for the least cost times qubits.
    measure    Whether ancillas may be uncomputed by measurement.
    objective  "t" or "cx": the count to minimise.
    strategy   "paper", "walk", "flow" or "network"; "auto" takes the best of them.
    effort     Multiplies the work spent on searching.
    reorder    Whether to search for a cheaper variable order. By default all strategies but
               "paper" do.

    Raises `BudgetError`, naming a budget that would do, if no circuit fits `ancillas`.

    >>> import xmdd
    >>> model = xmdd.from_expression("a & b & c")
    >>> xmdd.synthesize(model).cost.t, xmdd.synthesize(model, ancillas=2, measure=True).cost.t
    (15, 8)
    """
    limits = limits_or_default(limits)
    options = Options(kind, ancillas, measure, objective, strategy, effort, reorder, limits)
    model = as_model(model)
    return _build(model, options, Planner(model, options).choose())


def tradeoffs(
    model: Model | Diagram | Any,
    kind: Kind = "bit",
    ancillas: Ancillas = "any",
    measure: bool = False,
    objective: Objective = "t",
    strategy: Strategy = "auto",
    *,
    effort: int = 1,
    reorder: bool | None = None,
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
    options = Options(kind, ancillas, measure, objective, strategy, effort, reorder, limits)
    model = as_model(model)
    return [_build(model, options, candidate) for candidate in Planner(model, options).front()]


def as_model(source: Model | Diagram | Any) -> Model:
    """The model of a diagram or of `dd` functions."""
    if isinstance(source, Diagram):
        return source.model
    return source if isinstance(source, Model) else from_bdd(source)


def _build(model: Model, options: Options, candidate: Candidate) -> Oracle:
    gates, ancillas = candidate.gates, candidate.estimate.ancillas
    return Oracle(model, options.kind, gates, ancillas, candidate.strategy, options.objective)
