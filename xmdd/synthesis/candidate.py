"""A plan on its way to a block: estimated, then written, then counted, each only if asked."""

from contextlib import suppress
from functools import cached_property
from time import perf_counter

from xmdd.circuit.block import Block, Specification
from xmdd.circuit.builder import Estimate, NoCircuitError, estimate_of
from xmdd.circuit.emitter import Emitter
from xmdd.support import progress
from xmdd.synthesis import log
from xmdd.synthesis.budget import SMALL_CIRCUIT
from xmdd.synthesis.plan import Plan
from xmdd.synthesis.problem import Problem


class Candidate:
    """A plan of the strategy of this name."""

    def __init__(self, problem: Problem, strategy: str, plan: Plan) -> None:
        self.strategy, self.plan, self._problem = strategy, plan, problem
        self.expected = plan.expected

    @cached_property
    def _estimate(self) -> Estimate | None:
        start, estimate = perf_counter(), None
        with suppress(NoCircuitError):
            if self.plan.is_tallied:
                estimate = self.plan.estimate(self._problem.signature.qubits)
            else:
                estimate = estimate_of(self.block.gates, self.block.ancillas)
        log.estimated(self.strategy, estimate, perf_counter() - start)
        return estimate

    @property
    def is_possible(self) -> bool:
        """Whether the plan has a circuit. Asking makes its estimate."""
        return self._estimate is not None

    @property
    def known(self) -> Estimate | None:
        """Its estimate, if that has been made and there is a circuit."""
        estimate: Estimate | None = vars(self).get("_estimate")
        return estimate

    @property
    def estimate(self) -> Estimate:
        """The exact cost of a possible plan, before cancellation."""
        assert self._estimate is not None
        return self._estimate

    @cached_property
    def block(self) -> Block:
        """The circuit."""
        progress.report("building", 0)
        model, signature = self._problem.model, self._problem.signature
        emitter = Emitter(signature.qubits, self.plan.measure)
        specification = Specification(model, signature, self.plan.write(emitter))
        gates = tuple(emitter.gates)
        block = Block(specification, gates, emitter.ancillas, self.strategy)
        if len(gates) > SMALL_CIRCUIT:
            return block
        # Plans for neighbouring budgets often come to the same circuit, which is lowered once.
        return self._problem.shared(_small_blocks).setdefault((gates, block.ancillas), block)

    @property
    def cost(self) -> Estimate:
        """What is left of the estimate after cancellation."""
        cost = self.block.cost
        return Estimate(cost.t, cost.cx, cost.ancillas)


def _small_blocks(_: Problem) -> dict[object, Block]:
    return {}
