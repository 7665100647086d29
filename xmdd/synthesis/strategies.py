"""The tables of strategies, and the candidates that they offer for a model."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from xmdd.bdd import Bdd
from xmdd.circuit.builder import ONE, wire
from xmdd.diagram.linear import to_netlist
from xmdd.model import Model
from xmdd.support import progress
from xmdd.synthesis import clauses, depth, flow, netlist, network, paper, symmetric, walk
from xmdd.synthesis.candidate import Candidate, DiagramCandidate, NetlistCandidate
from xmdd.synthesis.linear_structures import remove_linear_structures
from xmdd.synthesis.netlist_task import NetlistPlan, NetlistTask
from xmdd.synthesis.options import Options
from xmdd.synthesis.task import Plan, Task

_NetlistPlans = Callable[[NetlistTask, Options], Iterable[NetlistPlan]]


class _DiagramStrategy(NamedTuple):
    plans: Callable[[Task, Options], Iterable[Plan]]
    takes_core: bool
    """Whether it is given the function with its linear structures removed."""


_DIAGRAM_STRATEGIES = {
    "network": _DiagramStrategy(network.plans, takes_core=True),
    "walk": _DiagramStrategy(walk.plans, takes_core=True),
    "flow": _DiagramStrategy(flow.plans, takes_core=True),
    "paper": _DiagramStrategy(paper.plans, takes_core=False),
}
_NETLIST_CONSTRUCTIONS: tuple[_NetlistPlans, ...] = (netlist.plans, clauses.plans, symmetric.plans)
"""All of these are `strategy="netlist"`."""
_SIFTING_PER_NODE, _MOST_SIFTING = 20, 100_000
"""The work on the netlist of a BDD. It is a small part of what `network` spends on the same."""


def diagram_candidates(bdd: Bdd, options: Options) -> Iterator[Candidate]:
    """The plans of the strategies that start from the XMDD."""
    if options.objective == "t_depth":
        options = replace(options, objective="t")
    inputs, outputs = len(bdd.order), len(bdd.roots)
    if options.kind == "bit":
        task = Task(bdd, tuple(map(wire, range(inputs, inputs + outputs))), inputs + outputs)
    else:
        task = Task(bdd, (ONE,) * outputs, inputs)
    reduced = None
    for done, (name, strategy) in enumerate(_DIAGRAM_STRATEGIES.items()):
        if options.strategy not in ("auto", name):
            continue
        progress.report("planning", done, len(_DIAGRAM_STRATEGIES))
        if strategy.takes_core:
            reduced = reduced or remove_linear_structures(task)
            plans: Iterable[Plan] = map(reduced.around, strategy.plans(reduced.core, options))
        else:
            plans = strategy.plans(task, options)
        yield from (DiagramCandidate(name, plan, task) for plan in plans)


class NetlistOffers:
    """The plans that start from a model's gates or, if it has none, from those of its BDD."""

    def __init__(self, model: Model, options: Options) -> None:
        self._options, self._is_from_bdd = options, not model.has_netlist
        if model.has_netlist:
            gates, bdd, effort = model.netlist, None, options.effort
        else:
            bdd, effort = model.bdd, options.effort - 1
            gates = to_netlist(bdd, min(_SIFTING_PER_NODE * len(bdd), _MOST_SIFTING))
        gates = gates if options.kind == "bit" else gates.with_one_output()
        self._task = NetlistTask(gates, options.kind, effort, bdd)

    def cheap(self) -> Iterator[Candidate]:
        """The plans for few T gates."""
        for plans in _NETLIST_CONSTRUCTIONS:
            yield from self._candidates(plans)

    def shallow(self) -> Iterator[Candidate]:
        """The plans for a low T-depth."""
        yield from self._candidates(depth.plans)
        yield from self._candidates(depth.table_plans)

    def _candidates(self, plans: _NetlistPlans) -> Iterator[Candidate]:
        for plan in plans(self._task, self._options):
            yield NetlistCandidate("netlist", plan, self._task.qubits, self._is_from_bdd)


def bdd_candidates(model: Model, bdd: Bdd, options: Options) -> Iterator[Candidate]:
    """The plans that count the inputs of a function whose BDD shows it to be symmetric."""
    task = _bdd_task(model, bdd, options)
    for plan in symmetric.plans(task, options):
        yield NetlistCandidate("counter", plan, task.qubits, is_from_bdd=True)


def shallow_bdd_candidates(model: Model, bdd: Bdd, options: Options) -> Iterator[Candidate]:
    """The plans for a low T-depth that start from the BDD of a model with gates of its own."""
    task = _bdd_task(model, bdd, options)
    for plan in depth.table_plans(task, options):
        yield NetlistCandidate("table", plan, task.qubits, is_from_bdd=True)


def _bdd_task(model: Model, bdd: Bdd, options: Options) -> NetlistTask:
    gates = model.netlist if options.kind == "bit" else model.netlist.with_one_output()
    return NetlistTask(gates, options.kind, 0, bdd)
