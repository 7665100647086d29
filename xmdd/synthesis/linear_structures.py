"""Each linear structure of the outputs removes a variable, for a few CX gates.

Flipping x, y and z together is a *linear structure* if it keeps or complements every output. After

    x --*--*--
    y --+--|--
    z -----+--

the outputs depend on x only by XOR. So x is set to 0 in the BDD, and each output that the flips
complement takes a CZ from x. Comparing two numbers for equality becomes a plain AND this way.
"""

from dataclasses import dataclass, replace

from xmdd.bdd.transforms import with_zeros
from xmdd.circuit.builder import Builder, Parity, wire
from xmdd.diagram.labels import COMPLEMENT
from xmdd.synthesis.plan import Plan
from xmdd.synthesis.task import Task


@dataclass(frozen=True)
class Reduction:
    """A task split into a smaller one, and the Clifford gates around it."""

    core: Task
    cnots: list[tuple[int, int]]
    """The control and target of each CX."""
    linear: list[Parity]
    """For each output, the removed variables that it is XORed with."""

    def around(self, plan: Plan) -> Plan:
        """From a plan for the core, one for the whole task."""

        def write(builder: Builder) -> None:
            for control, parity in zip(self.core.control_qubits, self.linear, strict=True):
                builder.phase(parity, control)
            with builder.scope():
                for control, target in self.cnots:
                    builder.compute("cx", control, target)
                plan.write(builder)

        return replace(plan, write=write)


def remove_linear_structures(task: Task) -> Reduction:
    """Remove the top variable of each linear structure that all outputs share."""
    structures = {}
    linear = [0] * len(task.roots)
    for flips in task.store.linear_structures(task.roots):
        *others, top = task.flipped(flips)
        structures[top] = others
        for output, (_, node) in enumerate(task.roots):
            if task.store.edge(flips, node)[0] == COMPLEMENT:
                linear[output] ^= wire(top)
    core = task.with_bdd(with_zeros(task.bdd, structures)) if structures else task
    cnots = [(top, other) for top, others in structures.items() for other in others]
    return Reduction(core, cnots, linear)
