"""The planner: it gathers every strategy's plans, prices the promising ones, and builds the best.

The plans on offer never depend on the ancilla budget, which only filters them. So one more ancilla
cannot make the choice worse. All searches are bounded by work, so the choice is reproducible.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, NoReturn

from xmdd import progress
from xmdd.circuit.builder import ONE, Emitter, NoCircuitError, Price, wire
from xmdd.circuit.cancellation import cancel_inverses, fuse_hadamards
from xmdd.circuit.gates import Gate
from xmdd.errors import BudgetError, LimitError
from xmdd.model import Model
from xmdd.synthesis import flow, network, paper, walk
from xmdd.synthesis.options import Options
from xmdd.synthesis.peeling import peel
from xmdd.synthesis.task import Plan, Task


class _Strategy(NamedTuple):
    plans: Callable[[Task, Options], Iterable[Plan]]
    peeled: bool


_STRATEGIES = {
    "network": _Strategy(network.plans, peeled=True),
    "walk": _Strategy(walk.plans, peeled=True),
    "flow": _Strategy(flow.plans, peeled=True),
    "paper": _Strategy(paper.plans, peeled=False),
}


@dataclass
class Candidate:
    """A plan for the whole oracle, priced when that is first asked for."""

    strategy: str
    plan: Plan
    task: Task

    @cached_property
    def price(self) -> Price | None:
        """The exact cost before cancellation, or None if the plan turns out to have no circuit."""
        try:
            return self.plan.price(self.task.qubits)
        except NoCircuitError:
            return None

    def write(self) -> Emitter:
        """Emit the plan's gates, just as they were priced."""
        emitter = Emitter(self.task.qubits, self.plan.measure)
        with emitter.hadamard_basis(*range(len(self.task.bdd.order), self.task.qubits)):
            self.plan.write(emitter)
        return emitter

    def build(self) -> tuple[tuple[Gate, ...], int]:
        """The tidied logic gates, and the number of ancillas."""
        progress.report("building", 0)
        emitter = self.write()
        return tuple(cancel_inverses(fuse_hadamards(emitter.gates), emitter.peak)), emitter.ancillas


class Planner:
    """The plans for one model under one set of options."""

    def __init__(self, model: Model, options: Options) -> None:
        inputs, outputs = len(model.inputs), len(model.outputs)
        if options.kind == "bit":
            tokens = tuple(map(wire, range(inputs, inputs + outputs)))
            self._task = Task(model.bdd, tokens, inputs + outputs)
        else:
            self._task = Task(model.bdd, (ONE,) * outputs, inputs)
        self._options = options
        self.candidates = list(self._gather())

    def _gather(self) -> Iterator[Candidate]:
        peeled = None
        for done, (name, strategy) in enumerate(_STRATEGIES.items()):
            if self._options.strategy not in ("auto", name):
                continue
            progress.report("planning", done, len(_STRATEGIES))
            if strategy.peeled:
                peeled = peeled or peel(self._task)
                plans: Iterable[Plan] = map(
                    peeled.around, strategy.plans(peeled.core, self._options)
                )
            else:
                plans = strategy.plans(self._task, self._options)
            yield from (Candidate(name, plan, self._task) for plan in plans)

    def choose(self) -> Candidate:
        """The best plan within the options' budget."""
        budget, rank = self._options.ancillas, self._options.rank

        def volume(price: Price) -> tuple[int, ...]:
            qubits = self._task.qubits + price.ancillas
            return rank(price)[0] * qubits, rank(price)[1] * qubits, qubits

        limit = None if isinstance(budget, str) else int(budget)
        return self._best(volume if budget == "auto" else rank, limit) or self._refuse(limit)

    def front(self) -> list[Candidate]:
        """The plans that no other beats on both ancillas and cost, fewest ancillas first."""
        budget = self._options.ancillas
        first_limit = limit = None if isinstance(budget, str) else int(budget)
        chosen: list[Candidate] = []
        while (best := self._best(self._options.rank, limit)) and best.price:
            chosen.append(best)
            limit = best.price.ancillas - 1
        return chosen[::-1] or self._refuse(first_limit)

    def _best(
        self, key: Callable[[Price], tuple[int, ...]], limit: int | None = None
    ) -> Candidate | None:
        """The plan with the least key among those that fit. Floors spare most of the pricing."""
        best: tuple[tuple[int, ...], Candidate] | None = None
        fitting = [each for each in self.candidates if self._fits(each.plan.floor, limit)]
        for done, candidate in enumerate(sorted(fitting, key=lambda each: key(each.plan.floor))):
            floor = key(candidate.plan.floor)
            if best and floor >= best[0]:
                break
            progress.report("pricing", done)
            price = candidate.price
            if price and self._fits(price, limit) and (not best or key(price) < best[0]):
                best = key(price), candidate
        return best[1] if best else None

    def _fits(self, price: Price, limit: int | None) -> bool:
        within_budget = limit is None or price.ancillas <= limit
        return within_budget and price.t + price.cx <= self._options.limits.gates

    def _refuse(self, limit: int | None) -> NoReturn:
        options = self._options
        named = options.strategy != "auto"
        subject = (
            f"every circuit of the strategy {options.strategy!r}" if named else "every circuit"
        )
        other_way = ", or let strategy='auto' choose" if named else ""
        smallest = self._best(lambda price: (price.ancillas,))
        if smallest is None or smallest.price is None:
            refusal = options.limits.refusal("gates", f"{subject} has too many gates")
            raise LimitError(refusal + other_way)
        enough = smallest.price.ancillas
        raise BudgetError(
            f"{subject} needs more than {limit} ancillas, or is past the limit 'gates' of "
            f"{options.limits.gates:,}; ancillas={enough} would do{other_way}",
            enough,
        )
