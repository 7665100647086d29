"""Makes a strategy of a function that plans from the model's gates, or from those of its BDD."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial, wraps

from xmdd.circuit.builder import Builder, Estimate
from xmdd.circuit.gadgets.costs import CCZ, MEASURED_AND
from xmdd.circuit.signature import Signature
from xmdd.diagram.linear import to_netlist
from xmdd.diagram.linear.chain import Basis
from xmdd.gf2 import total
from xmdd.model import Model
from xmdd.netlist.derivation import Derivation, derived
from xmdd.netlist.graph import Netlist
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.plan import Plan, Prospect
from xmdd.synthesis.problem import Plans, Problem
from xmdd.synthesis.resynthesis import optimized
from xmdd.synthesis.task import is_dense, is_large_table

_SIFTING_PER_NODE, _MOST_SIFTING = 20, 100_000
"""The work on the netlist of a BDD. It is a small part of what `network` spends on the same."""
_MOST_NODES_AS_NETLIST = 20_000
"""A larger BDD's netlist takes ten seconds to plan, which only a hard limit is worth."""


@dataclass(frozen=True)
class NetlistTask:
    """The oracle of a netlist."""

    netlist: Netlist
    """The model's own gates. For a phase oracle it has one output, the XOR of the model's."""
    signature: Signature
    effort: int
    """That of the optimiser. At 0 the netlist is taken as it is."""

    @cached_property
    def derivation(self) -> Derivation:
        """The steps from `netlist` to `optimized`."""
        return optimized(self.netlist, self.effort) if self.effort else ()

    @property
    def optimized(self) -> Netlist:
        """The netlist with the fewest ANDs found."""
        return derived(self.netlist, self.derivation)


_NetlistPlans = Callable[[NetlistTask, Budget], Iterable[Plan]]


def from_netlist(plans: _NetlistPlans) -> Plans:
    """The strategy that hands `plans` a netlist, wherever one is worth planning."""

    @wraps(plans)
    def strategy(problem: Problem, budget: Budget) -> Iterable[Plan | Prospect]:
        # These plans are the same for every objective.
        offers = partial(problem.shared, _plans, plans, replace(budget, objective="t"))
        if problem.model.has_netlist or budget.is_named or budget.objective == "t_depth":
            return offers()
        if not _is_worth_a_netlist(problem.model, budget):
            return ()
        if is_large_table(problem.model.bdd):
            return [Prospect(problem.shared(_forecast_for_table, budget), offers)]
        return offers()

    return strategy


def for_signature(netlist: Netlist, signature: Signature) -> Netlist:
    """A netlist with the outputs that an oracle needs. A phase needs only their XOR."""
    return netlist.with_one_output() if signature.is_phase else netlist


def _is_worth_a_netlist(model: Model, budget: Budget) -> bool:
    """A BDD's netlist is `network`'s over again, so the default budget does without it.

    So does a dense table on a tight budget, where `walk` is several times cheaper.
    """
    if budget.limit is None:
        return budget.ancillas == "any" and len(model.bdd) <= _MOST_NODES_AS_NETLIST
    return not (budget.limit < len(model.inputs) and is_dense(model.bdd))


def _forecast_for_table(problem: Problem, budget: Budget) -> Estimate:
    """What the netlist of a table without structure costs, from the ranks of its levels.

    All its ANDs are stored but those of the top two levels. Each that does not fit the budget
    is erased and made again. Every entry of the table takes about one CX.
    """
    bdd, is_phase = problem.model.bdd, problem.signature.is_phase
    basis = Basis.of_bdd(bdd)
    chain = basis.chain([total(basis.outputs)] if is_phase else basis.outputs)
    stored = chain.ands - sum(level.ands for level in chain.levels[:2])
    erased = 0 if budget.limit is None else max(stored - budget.limit, 0)
    t = (chain.ands + erased) * (MEASURED_AND if budget.measure else CCZ).t
    return Estimate(t, len(chain.roots) << len(chain.levels), stored - erased)


def _plans(problem: Problem, plans: _NetlistPlans, budget: Budget) -> list[Plan]:
    found = plans(problem.shared(_task, budget.effort), budget)
    if problem.model.has_netlist:
        return list(found)
    return [replace(plan, write=partial(_write_from_bdd, plan)) for plan in found]


def _task(problem: Problem, effort: int) -> NetlistTask:
    model, signature = problem.model, problem.signature
    if model.has_netlist:
        return NetlistTask(for_signature(model.netlist, signature), signature, effort)
    work = min(_SIFTING_PER_NODE * len(model.bdd), _MOST_SIFTING)
    netlist = to_netlist(model.bdd, 0 if is_large_table(model.bdd) and effort == 1 else work)
    return NetlistTask(for_signature(netlist, signature), signature, effort - 1)


def _write_from_bdd(plan: Plan, builder: Builder) -> None:
    """The netlist is not the model's own, so the proof starts from the BDD, with no steps."""
    plan.write(builder)
