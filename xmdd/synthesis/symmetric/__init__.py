"""Symmetric functions, by counting the inputs that are 1."""

from collections.abc import Iterator

from xmdd.synthesis.netlist_task import NetlistPlan, NetlistTask
from xmdd.synthesis.options import Options


def plans(task: NetlistTask, options: Options) -> Iterator[NetlistPlan]:
    """The plans on offer."""
    yield from ()
