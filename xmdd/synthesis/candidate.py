"""A plan on its way to a circuit: estimated, then written, then counted, each only if asked."""

from abc import ABC, abstractmethod
from collections import Counter
from functools import cache, cached_property

from xmdd.circuit.builder import Emitter, Estimate, NoCircuitError
from xmdd.circuit.cost import Cost, count
from xmdd.circuit.gates import ARITY, Circuit, Gate
from xmdd.circuit.passes import to_clifford_t
from xmdd.circuit.passes.cancellation import between_hadamards, cancel_inverses, fuse_hadamards
from xmdd.circuit.passes.lowering import lower
from xmdd.netlist.derivation import Derivation
from xmdd.support import progress
from xmdd.synthesis.netlist_task import Draft, NetlistPlan
from xmdd.synthesis.task import Plan, Task

_NO_CIRCUIT = Estimate(-1, -1, -1)


class Candidate(ABC):
    """A strategy's plan for the whole oracle, on `qubits` qubits and its ancillas."""

    strategy: str
    qubits: int
    measure: bool
    lower_bound: Estimate
    is_tidy: bool
    """Whether its gates leave little for cancellation to find."""

    @abstractmethod
    def _tally(self) -> Estimate:
        """Add up the gates' costs, or raise `NoCircuitError`."""

    @property
    @abstractmethod
    def gates(self) -> tuple[Gate, ...]:
        """The logic gates."""

    @property
    def derivation(self) -> Derivation | None:
        """The rewrites that lead to the gates' netlist, or None if they were made from the BDD."""
        return None

    @cached_property
    def estimate(self) -> Estimate:
        """The exact cost before cancellation. It means nothing unless `is_possible`."""
        try:
            return self._tally()
        except NoCircuitError:
            return _NO_CIRCUIT

    @property
    def is_possible(self) -> bool:
        return self.estimate is not _NO_CIRCUIT

    @cached_property
    def counts(self) -> Cost:
        """The counts of the lowered circuit, all of whose qubits are taken for ancillas."""
        qubits = self.qubits + self.estimate.ancillas
        return count(Circuit(to_clifford_t(self.gates, qubits), (), (), qubits))

    @property
    def cost(self) -> Estimate:
        """What is left of the estimate after cancellation."""
        return Estimate(self.counts.t, self.counts.cx, self.estimate.ancillas)


class DiagramCandidate(Candidate):
    """A plan that writes to a `Builder`, so that it can be estimated with no gate made."""

    def __init__(self, strategy: str, plan: Plan, task: Task) -> None:
        self.strategy, self.qubits, self.measure = strategy, task.qubits, plan.measure
        self.lower_bound, self.is_tidy = plan.lower_bound, plan.is_tidy
        self._plan, self._inputs = plan, len(task.bdd.order)

    def _tally(self) -> Estimate:
        return self._plan.estimate(self.qubits)

    def write(self) -> Emitter:
        """Emit the plan's phases, just as they were estimated."""
        emitter = Emitter(self.qubits, self.measure)
        self._plan.write(emitter)
        return emitter

    @cached_property
    def gates(self) -> tuple[Gate, ...]:
        progress.report("building", 0)
        emitter = self.write()
        gates = between_hadamards(emitter.gates, range(self._inputs, self.qubits))
        return tuple(cancel_inverses(fuse_hadamards(gates), emitter.peak))


class NetlistCandidate(Candidate):
    """A plan that makes its own gate list. One that `is_from_bdd` is proved against the BDD."""

    def __init__(self, strategy: str, plan: NetlistPlan, qubits: int, is_from_bdd: bool) -> None:
        self.strategy, self.qubits, self.measure = strategy, qubits, plan.measure
        self.lower_bound, self.is_tidy = plan.lower_bound, False
        self._plan, self._is_from_bdd = plan, is_from_bdd

    @cached_property
    def _draft(self) -> Draft:
        progress.report("building", 0)
        return self._plan.build()

    def _tally(self) -> Estimate:
        t = cx = 0
        for name, uses in Counter([gate.name for gate in self.gates]).items():
            each = _gate_cost(name)
            t, cx = t + uses * each.t, cx + uses * each.cx
        return Estimate(t, cx, self._draft.ancillas)

    @property
    def gates(self) -> tuple[Gate, ...]:
        return self._draft.gates

    @property
    def derivation(self) -> Derivation | None:
        return None if self._is_from_bdd else self._draft.derivation


@cache
def _gate_cost(name: str) -> Cost:
    alone = Gate(name, tuple(range(ARITY[name])))
    return count(Circuit(tuple(lower([alone])), (), (), ARITY[name]))
