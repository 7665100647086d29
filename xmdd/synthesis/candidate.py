"""A plan on its way to a block: estimated, then written, then counted, each only if asked."""

from functools import cached_property

from xmdd.circuit.block import Block, Specification
from xmdd.circuit.builder import Emitter, Estimate, NoCircuitError, estimate_of
from xmdd.support import progress
from xmdd.synthesis.plan import Plan
from xmdd.synthesis.problem import Problem


class Candidate:
    """A plan of the strategy of this name."""

    def __init__(self, strategy: str, plan: Plan, problem: Problem) -> None:
        self.strategy, self.plan, self._problem = strategy, plan, problem
        self.expected = plan.expected

    @cached_property
    def _estimate(self) -> Estimate | None:
        try:
            if self.plan.is_tallied:
                return self.plan.estimate(self._problem.signature.qubits)
            return estimate_of(self.block.gates, self.block.ancillas)
        except NoCircuitError:
            return None

    @property
    def is_possible(self) -> bool:
        """Whether the plan has a circuit. Asking makes its estimate."""
        return self._estimate is not None

    @property
    def is_estimated(self) -> bool:
        return "_estimate" in vars(self)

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
        return Block(specification, tuple(emitter.gates), emitter.ancillas, self.strategy)

    @property
    def cost(self) -> Estimate:
        """What is left of the estimate after cancellation."""
        cost = self.block.cost
        return Estimate(cost.t, cost.cx, cost.ancillas)
