"""Circuits of low T-depth. It follows AND depth (Häner and Soeken, arXiv:2006.03845).

`prefix` shortens the netlist's chains, `doubling` makes a shallow netlist of a table, and `layers`
writes all the ANDs of one depth side by side.
"""

from collections.abc import Iterable, Iterator
from functools import partial

from xmdd.circuit.builder import Estimate
from xmdd.circuit.gadgets.costs import MEASURED_AND
from xmdd.circuit.signature import Signature
from xmdd.netlist.derivation import Derivation, Step, derived
from xmdd.netlist.graph import Netlist
from xmdd.netlist.two_input import with_shallow_ands
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.depth.doubling import by_doubling
from xmdd.synthesis.depth.layers import layered
from xmdd.synthesis.depth.prefix import with_short_chains
from xmdd.synthesis.from_netlist import NetlistTask, for_signature, from_netlist
from xmdd.synthesis.plan import Plan, Prospect
from xmdd.synthesis.problem import Problem

_MOST_TABLE_ENTRIES = 1 << 16
"""A table's circuit has about one CX for each entry, however simple the function is."""
_MOST_ANDS_FOR_SHARES = 500
"""A smaller netlist is also built with a few of its copies, for the default budget and a front."""


def plans(problem: Problem, budget: Budget) -> Iterable[Plan | Prospect]:
    """Under "t_depth", the plans for the model's netlist."""
    return _netlist_plans(problem, budget) if budget.objective == "t_depth" else ()


@from_netlist
def _netlist_plans(task: NetlistTask, budget: Budget) -> Iterator[Plan]:
    """The plans for the netlist as given and as optimised, each also with short chains."""
    for steps in dict.fromkeys([(), task.derivation]):
        netlist = derived(task.netlist, steps)
        for more in dict.fromkeys([(), with_short_chains(netlist, budget.effort)]):
            paired = with_shallow_ands(derived(netlist, more))
            yield from _plans(paired, task.signature, (*steps, *more, Step(paired)), budget)


def table_plans(problem: Problem, budget: Budget) -> Iterator[Plan]:
    """Under "t_depth", the plans for a function of few inputs whose BDD is at hand."""
    bdd, signature = problem.bdd if budget.objective == "t_depth" else None, problem.signature
    if bdd is not None and len(bdd.roots) << len(bdd.support()) <= _MOST_TABLE_ENTRIES:
        netlist = with_shallow_ands(for_signature(by_doubling(bdd), signature))
        yield from _plans(netlist, signature, None, budget)


def _plans(
    netlist: Netlist, signature: Signature, steps: Derivation | None, budget: Budget
) -> Iterator[Plan]:
    limits = [budget.limit]
    is_open = budget.whole_front or budget.ancillas == "auto"
    if is_open and netlist.ands <= _MOST_ANDS_FOR_SHARES:
        limits += [0, netlist.ands * 3 // 2]
    # A phase oracle's last ANDs are CZs, and take neither T gates nor qubits.
    stored = 0 if signature.is_phase else netlist.ands
    bound = Estimate(MEASURED_AND.t * stored, 0, stored)
    for limit in dict.fromkeys(limits):
        write = partial(layered, netlist, signature, limit, steps)
        yield Plan(write, budget.measure, bound, is_tallied=False, is_for_depth=True)
