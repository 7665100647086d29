"""A plan on its way to a circuit: priced, then written, then counted, each only if asked."""

from dataclasses import dataclass
from functools import cached_property

from xmdd import progress
from xmdd.circuit.builder import Emitter, NoCircuitError, Price
from xmdd.circuit.cancellation import between_hadamards, cancel_inverses, fuse_hadamards, simplify
from xmdd.circuit.cost import count
from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.lowering import lower
from xmdd.synthesis.task import Plan, Task

_NO_CIRCUIT = Price(-1, -1, -1)


@dataclass
class Candidate:
    """A strategy's plan for the whole oracle."""

    strategy: str
    plan: Plan
    task: Task

    @cached_property
    def price(self) -> Price:
        """The exact cost before cancellation. It means nothing unless `is_possible`."""
        try:
            return self.plan.price(self.task.qubits)
        except NoCircuitError:
            return _NO_CIRCUIT

    @property
    def is_possible(self) -> bool:
        return self.price is not _NO_CIRCUIT

    def write(self) -> Emitter:
        """Emit the plan's phases, just as they were priced."""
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
    def cost(self) -> Price:
        """What is left of the price after cancellation."""
        qubits = self.task.qubits + self.price.ancillas
        found = count(Circuit(tuple(simplify(lower(self.gates), qubits)), (), (), qubits))
        return Price(found.t, found.cx, self.price.ancillas)
