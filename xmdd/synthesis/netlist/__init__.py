"""`netlist`: one AND of the circuit for each AND of the optimised netlist."""

from collections.abc import Iterator

from xmdd.synthesis.allocation import plans_of, swept_plans_of
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.from_netlist import NetlistTask, from_netlist
from xmdd.synthesis.plan import Plan


@from_netlist
def plans(task: NetlistTask, budget: Budget) -> Iterator[Plan]:
    """The plans on offer."""
    yield from plans_of(task.optimized, task.signature, task.derivation, budget)
    if task.derivation:
        yield from swept_plans_of(task.netlist, task.signature, budget)
