"""Oracles of symmetric functions: count the inputs, and read the outputs off the count."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from xmdd.circuit.builder import Estimate, NoCircuitError
from xmdd.circuit.gadgets.costs import TOFFOLI
from xmdd.circuit.gates import Gate
from xmdd.errors import BudgetError
from xmdd.model import Model
from xmdd.synthesis.allocation import plans_of
from xmdd.synthesis.netlist_task import Draft, NetlistPlan, NetlistTask
from xmdd.synthesis.options import Options
from xmdd.synthesis.symmetric.adders import counting_netlist, decoders
from xmdd.synthesis.symmetric.counter import Block, counting, schedule, toffolis
from xmdd.synthesis.symmetric.detection import Symmetry, symmetry_of
from xmdd.synthesis.tape import mirror

_FEWEST_INPUTS = 5
"""The diagram strategies find the adders of fewer inputs by themselves."""
_FEWEST_FOR_A_COUNTER = 8
"""Below this a counter and its spare ancillas are no fewer than all the adders' carries."""


def symmetry_worth_counting(task: NetlistTask) -> Symmetry | None:
    """The task's symmetry, unless its BDD is one chain, as that of an AND or of a parity is."""
    symmetry = None if task.bdd is None else symmetry_of(task.bdd)
    if task.bdd is None or symmetry is None:
        return None
    is_worth = _FEWEST_INPUTS <= len(symmetry.literals) < len(task.bdd)
    return symmetry.for_kind(task.kind) if is_worth else None


def plans(task: NetlistTask, options: Options) -> Iterator[NetlistPlan]:
    """The plans on offer."""
    symmetry = symmetry_worth_counting(task)
    if symmetry is None:
        return
    yield from plans_of(counting_netlist(symmetry, task.netlist.width), None, options)
    if len(symmetry.literals) >= _FEWEST_FOR_A_COUNTER:
        yield from _Counter(task, symmetry, options).plans()


class _Counter:
    """The oracles that hold the count on one counter."""

    def __init__(self, task: NetlistTask, symmetry: Symmetry, options: Options) -> None:
        self._task, self._literals, self._options = task, symmetry.literals, options
        decoder = min(decoders(symmetry), key=len)
        self._bits = len(decoder.order)
        self._decoder = Model(
            tuple(f"count[{bit}]" for bit in range(self._bits)),
            tuple(f"f{output}" for output in range(symmetry.outputs)),
            decoder,
        )
        self._decodings: dict[int, Draft] = {}

    def plans(self) -> Iterator[NetlistPlan]:
        inputs = len(self._literals)
        for budget in self._budgets() if self._bits else ():
            for measure in self._options.measurement_choices:
                try:
                    blocks = schedule(inputs, self._bits, budget, measure)
                    count, used = toffolis(blocks, budget, measure)
                except NoCircuitError:
                    continue
                bound = Estimate(TOFFOLI.t * count, TOFFOLI.cx * count, used)
                yield NetlistPlan(partial(self._write, blocks, budget, measure), measure, bound)

    def _budgets(self) -> list[int]:
        """The user's limit, and spare ancillas that grow by a half, up to one for each input."""
        most, limit = self._bits + len(self._literals), self._options.limit
        budgets, spare = set() if limit is None else {min(limit, most)}, 0
        while self._bits + spare < most:
            budgets.add(self._bits + spare)
            spare += max(spare // 2, 1)
        return sorted(budgets)

    def _write(self, blocks: list[Block], budget: int, measure: bool) -> Draft:
        first = self._task.qubits
        ancillas = range(first, first + budget)
        inputs = [(literal >> 1) - 1 for literal in self._literals]
        half = [Gate("x", ((literal >> 1) - 1,)) for literal in self._literals if literal & 1]
        half += counting(blocks, inputs, ancillas, measure)
        held = self._bits + blocks[-1].adders * blocks[-1].is_kept
        decoding = self._decoding(min(budget - held, self._bits))
        outputs = range(self._task.netlist.width, first)
        place = [*ancillas[: self._bits], *outputs, *ancillas[held:]]
        middle = [
            gate._replace(qubits=tuple(place[qubit] for qubit in gate.qubits))
            for gate in decoding.gates
        ]
        gates = (*half, *middle, *mirror(half))
        used = 1 + max(qubit for gate in (*half, *middle) for qubit in gate.qubits) - first
        return Draft(gates, used, None)

    def _decoding(self, ancillas: int) -> Draft:
        """The decoder is a small function like any other, so the planner plans it."""
        from xmdd.synthesis.planner import Planner

        if ancillas not in self._decodings:
            options = replace(
                self._options, ancillas=ancillas, objective="t", strategy="auto", whole_front=False
            )
            try:
                best = Planner(self._decoder, options).choose()
            except BudgetError:
                raise NoCircuitError from None
            self._decodings[ancillas] = Draft(best.gates, best.estimate.ancillas, None)
        return self._decodings[ancillas]
