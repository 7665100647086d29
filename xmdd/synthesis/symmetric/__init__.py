"""Oracles of symmetric functions: count the inputs, and read the outputs off the count."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from xmdd.circuit.block import Block
from xmdd.circuit.builder import Builder, Estimate, NoCircuitError
from xmdd.circuit.gadgets.costs import TOFFOLI
from xmdd.circuit.signature import Signature
from xmdd.errors import BudgetError
from xmdd.model import Model
from xmdd.synthesis.allocation import plans_of
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.plan import Plan
from xmdd.synthesis.problem import Problem
from xmdd.synthesis.symmetric.adders import counting_netlist, decoders
from xmdd.synthesis.symmetric.counter import Batch, count_ones, schedule, toffolis
from xmdd.synthesis.symmetric.detection import Symmetry, symmetry_of

_FEWEST_INPUTS = 5
"""The diagram strategies find the adders of fewer inputs by themselves."""
_FEWEST_FOR_A_COUNTER = 8
"""Below this a counter and its spare ancillas are no fewer than all the adders' carries."""


def plans(problem: Problem, budget: Budget) -> Iterator[Plan]:
    """The plans for a function whose BDD shows it to be symmetric."""
    bdd, signature = problem.bdd, problem.signature
    symmetry = None if bdd is None else symmetry_of(bdd)
    # The BDD of an AND or of a parity is one chain, which is cheaper than any count.
    if bdd is None or symmetry is None or not _FEWEST_INPUTS <= len(symmetry.literals) < len(bdd):
        return
    symmetry = symmetry.for_signature(signature)
    yield from plans_of(counting_netlist(symmetry, len(signature.inputs)), signature, None, budget)
    if len(symmetry.literals) >= _FEWEST_FOR_A_COUNTER:
        yield from _Counter(problem, symmetry, budget).plans()


class _Counter:
    """The oracles that hold the count on one counter."""

    def __init__(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> None:
        self._problem, self._literals, self._budget = problem, symmetry.literals, budget
        decoder = min(decoders(symmetry), key=len)
        self._bits = len(decoder.order)
        self._decoder = Model(
            tuple(f"count[{bit}]" for bit in range(self._bits)),
            tuple(f"f{output}" for output in range(symmetry.outputs)),
            decoder,
        )
        self._decodings: dict[int, Block] = {}

    def plans(self) -> Iterator[Plan]:
        inputs = len(self._literals)
        for room in self._budgets() if self._bits else ():
            for measure in self._budget.measurement_choices:
                try:
                    batches = schedule(inputs, self._bits, room, measure)
                    count, used = toffolis(batches, room, measure)
                except NoCircuitError:
                    continue
                bound = Estimate(TOFFOLI.t * count, TOFFOLI.cx * count, used)
                yield Plan(partial(self._write, batches, room), measure, bound, is_tallied=False)

    def _budgets(self) -> list[int]:
        """The user's limit, and spare ancillas that grow by a half, up to one for each input."""
        most, limit = self._bits + len(self._literals), self._budget.limit
        if self._budget.is_exhaustive(len(self._literals)):
            return list(range(self._bits, most + 1))
        budgets, spare = set() if limit is None else {min(limit, most)}, 0
        while self._bits + spare < most:
            budgets.add(self._bits + spare)
            spare += max(spare // 2, 1)
        return sorted(budgets)

    def _write(self, batches: list[Batch], room: int, builder: Builder) -> None:
        signature = self._problem.signature
        held = self._bits + batches[-1].adders * batches[-1].is_kept
        decoding = self._decoding(min(room - held, self._bits))
        inputs = [signature.inputs[(literal >> 1) - 1] for literal in self._literals]
        with builder.scope():
            for qubit, literal in zip(inputs, self._literals, strict=True):
                if literal & 1:
                    builder.compute("x", qubit)
            count = count_ones(builder, batches, inputs, room)
            builder.call(decoding, [*count, *signature.targets])

    def _decoding(self, ancillas: int) -> Block:
        """The decoder is a small function like any other, so the planner plans it."""
        if ancillas not in self._decodings:
            decoder, kind = self._decoder, self._problem.signature.kind
            signature = Signature.of(kind, len(decoder.inputs), len(decoder.outputs))
            budget = replace(self._budget, ancillas=ancillas, objective="t", whole_front=False)
            try:
                self._decodings[ancillas] = self._problem.solve(decoder, signature, budget)
            except BudgetError:
                raise NoCircuitError from None
        return self._decodings[ancillas]
