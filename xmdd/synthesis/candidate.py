"""A plan on its way to a circuit: estimated, then written, then counted, each only if asked."""

from dataclasses import dataclass
from functools import cached_property

from xmdd.circuit.builder import Emitter, Estimate, NoCircuitError
from xmdd.circuit.cost import count
from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes.cancellation import (
    between_hadamards,
    cancel_inverses,
    fuse_hadamards,
    simplify,
)
from xmdd.circuit.passes.lowering import lower
from xmdd.support import progress
from xmdd.synthesis.task import Plan, Task

_NO_CIRCUIT = Estimate(-1, -1, -1)


@dataclass
class Candidate:
    """A strategy's plan for the whole oracle."""

    strategy: str
    plan: Plan
    task: Task

    @cached_property
    def estimate(self) -> Estimate:
        """The exact cost before cancellation. It means nothing unless `is_possible`."""
        try:
            return self.plan.estimate(self.task.qubits)
        except NoCircuitError:
            return _NO_CIRCUIT

    @property
    def is_possible(self) -> bool:
        return self.estimate is not _NO_CIRCUIT

    def write(self) -> Emitter:
        """Emit the plan's phases, just as they were estimated."""
        emitter = Emitter(self.task.qubits, self.plan.measure)
        self.plan.write(emitter)
        return emitter

    @cached_property
    def gates(self) -> tuple[Gate, ...]:
        """The tidied logic gates."""
        progress.report("building", 0)
        emitter = self.write()
        gates = between_hadamards(emitter.gates, range(len(self.task.bdd.order), self.task.qubits))
        return tuple(cancel_inverses(fuse_hadamards(gates), emitter.peak))

    @cached_property
    def cost(self) -> Estimate:
        """What is left of the estimate after cancellation."""
        qubits = self.task.qubits + self.estimate.ancillas
        found = count(Circuit(tuple(simplify(lower(self.gates), qubits)), (), (), qubits))
        return Estimate(found.t, found.cx, self.estimate.ancillas)
