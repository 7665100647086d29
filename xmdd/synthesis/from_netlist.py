"""Makes a strategy of a function that plans from the model's gates, or from those of its BDD."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial, wraps

from xmdd.circuit.builder import Builder
from xmdd.circuit.signature import Signature
from xmdd.diagram.linear import to_netlist
from xmdd.netlist.derivation import Derivation, derived
from xmdd.netlist.graph import Netlist
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.plan import Plan
from xmdd.synthesis.problem import Plans, Problem
from xmdd.synthesis.resynthesis import optimized
from xmdd.synthesis.task import is_dense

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


def from_netlist(plans: Callable[[NetlistTask, Budget], Iterable[Plan]]) -> Plans:
    """The strategy that hands `plans` a netlist, wherever one is worth planning."""

    @wraps(plans)
    def strategy(problem: Problem, budget: Budget) -> Iterator[Plan]:
        if problem.model.has_netlist:
            yield from plans(problem.shared(_task, budget.effort), budget)
        elif _is_worth_a_netlist(problem, budget):
            for plan in plans(problem.shared(_task, budget.effort), budget):
                yield replace(plan, write=partial(_write_from_bdd, plan))

    return strategy


def for_signature(netlist: Netlist, signature: Signature) -> Netlist:
    """A netlist with the outputs that an oracle needs. A phase needs only their XOR."""
    return netlist.with_one_output() if signature.is_phase else netlist


def _is_worth_a_netlist(problem: Problem, budget: Budget) -> bool:
    """A BDD's netlist is `network`'s over again, so the default budget does without it.

    So does a dense table on a tight budget, where `walk` is several times cheaper.
    """
    bdd, limit = problem.model.bdd, budget.limit
    if budget.is_named or budget.objective == "t_depth":
        return True
    if limit is None:
        return budget.ancillas == "any" and len(bdd) <= _MOST_NODES_AS_NETLIST
    return not (limit < len(problem.model.inputs) and is_dense(bdd))


def _task(problem: Problem, effort: int) -> NetlistTask:
    model, signature = problem.model, problem.signature
    if model.has_netlist:
        return NetlistTask(for_signature(model.netlist, signature), signature, effort)
    netlist = to_netlist(model.bdd, min(_SIFTING_PER_NODE * len(model.bdd), _MOST_SIFTING))
    return NetlistTask(for_signature(netlist, signature), signature, effort - 1)


def _write_from_bdd(plan: Plan, builder: Builder) -> None:
    """The netlist is not the model's own, so the proof starts from the BDD, with no steps."""
    plan.write(builder)
