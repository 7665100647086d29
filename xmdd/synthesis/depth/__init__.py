"""Circuits of low T-depth. It follows AND depth (Häner and Soeken, arXiv:2006.03845).

`prefix` shortens the netlist's chains, `doubling` makes a shallow netlist of a table, and `layers`
writes all the ANDs of one depth side by side.
"""

from collections.abc import Iterator
from functools import partial

from xmdd.circuit.builder import Estimate
from xmdd.circuit.gadgets.costs import MEASURED_AND
from xmdd.netlist.derivation import Derivation, Step, derived
from xmdd.netlist.graph import Netlist
from xmdd.synthesis.depth.doubling import by_doubling
from xmdd.synthesis.depth.layers import balanced, layered
from xmdd.synthesis.depth.prefix import with_short_chains
from xmdd.synthesis.netlist_task import NetlistPlan, NetlistTask
from xmdd.synthesis.options import Options

_MOST_TABLE_ENTRIES = 1 << 16
"""A table's circuit has about one CX for each entry, however simple the function is."""
_MOST_ANDS_FOR_SHARES = 500
"""A smaller netlist is also built with a few of its copies, for the default budget and a front."""


def plans(task: NetlistTask, options: Options) -> Iterator[NetlistPlan]:
    """The plans for the netlist as given and as optimised, each also with short chains."""
    for steps in dict.fromkeys([(), task.derivation]):
        netlist = derived(task.netlist, steps)
        for more in dict.fromkeys([(), with_short_chains(netlist, options.effort)]):
            paired = balanced(derived(netlist, more))
            yield from _plans(paired, (*steps, *more, Step(paired)), options)


def table_plans(task: NetlistTask, options: Options) -> Iterator[NetlistPlan]:
    """The plans for a function of few inputs whose BDD is at hand."""
    bdd = task.bdd
    if bdd is not None and len(bdd.roots) << len(bdd.support()) <= _MOST_TABLE_ENTRIES:
        netlist = by_doubling(bdd)
        netlist = netlist if task.kind == "bit" else netlist.with_one_output()
        yield from _plans(balanced(netlist), None, options)


def _plans(netlist: Netlist, steps: Derivation | None, options: Options) -> Iterator[NetlistPlan]:
    limits = [options.limit]
    is_open = options.whole_front or options.ancillas == "auto"
    if is_open and netlist.ands <= _MOST_ANDS_FOR_SHARES:
        limits += [0, netlist.ands * 3 // 2]
    # A phase oracle's last ANDs are CZs, and take neither T gates nor qubits.
    stored = netlist.ands if options.kind == "bit" else 0
    bound = Estimate(MEASURED_AND.t * stored, 0, stored)
    for limit in dict.fromkeys(limits):
        build = partial(layered, netlist, options.kind, options.measure, limit, steps)
        yield NetlistPlan(build, options.measure, bound)
