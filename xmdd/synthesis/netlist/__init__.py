"""`netlist`: one AND of the circuit for each AND of the optimised netlist."""

from collections.abc import Iterator

from xmdd.synthesis.allocation import plans_of, swept_plans_of
from xmdd.synthesis.netlist_task import NetlistPlan, NetlistTask
from xmdd.synthesis.options import Options


def plans(task: NetlistTask, options: Options) -> Iterator[NetlistPlan]:
    """The plans on offer."""
    yield from plans_of(task.optimized, task.derivation, options)
    if task.derivation:
        yield from swept_plans_of(task.netlist, options)
