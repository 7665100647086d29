"""The gates for one XOR, one AND or one term of a netlist."""

from collections.abc import Sequence

from xmdd.circuit.builder import ONE, Builder, Parity, wire
from xmdd.circuit.gadgets.outputs import OutputStage
from xmdd.circuit.gadgets.shared_control import SharedControl
from xmdd.circuit.tracker import ParityTracker
from xmdd.synthesis.allocation.layout import Layout, Term
from xmdd.synthesis.allocation.terms import clean_wanted


class NodeWriter:
    """Writes nodes into the builder's open scope, and follows where their values are.

    `uses` says how often each signal is read. Terms take no ancilla past `limit`.
    """

    def __init__(
        self, builder: Builder, layout: Layout, uses: Sequence[int], limit: int | None
    ) -> None:
        self.builder, self._limit = builder, limit
        self.tracker = ParityTracker(builder, uses)
        self._outputs = OutputStage(builder, layout.signature)
        self._is_phase = layout.signature.is_phase
        for signal in range(layout.netlist.first_node):
            if uses[signal]:
                self.tracker.hold(
                    signal, {layout.signature.inputs[signal - 1]} if signal else set()
                )

    def xor(self, signal: int, a: int, b: int) -> set[int]:
        """Note that `signal` is the XOR of the signals `a` and `b`, and return its parity."""
        tracker = self.tracker
        parity = tracker.parities[a] ^ tracker.parities[b]
        tracker.hold(signal, parity, tracker.negated[a] ^ tracker.negated[b])
        tracker.release(a)
        tracker.release(b)
        return parity

    def settle(self, signal: int) -> None:
        """Put `signal` on one of its qubits, unless that costs other values more than it saves."""
        tracker = self.tracker
        parity = tracker.parities[signal]
        pivot, growth = tracker.pivot(signal)
        if growth <= (tracker.uses[signal] - 1) * (len(parity) - 1):
            tracker.add(parity - {pivot}, pivot)

    def toffoli(self, name: str, a: int, b: int, target: int) -> None:
        """XOR the AND of the literals `a` and `b` onto `target`, by the gate of this `name`.

        The literals must be independent, and neither may hold the qubit `target`.
        """
        tracker = self.tracker
        controls, harmful = tracker.gather((a, b))
        assert controls is not None
        self.builder.compute(name, *controls, target)
        tracker.release(a >> 1)
        tracker.release(b >> 1)
        tracker.scatter(harmful)

    def conjoin(self, signal: int, a: int, b: int) -> None:
        """Compute `signal`, the AND of the literals `a` and `b`, on a clean qubit."""
        target = self.builder.pool.take()
        self.toffoli("and" if self.builder.measure else "rccx", a, b, target)
        self.tracker.hold(signal, {target})

    def term(self, term: Term) -> None:
        """Add `term` to its outputs."""
        if len(term.factors) > 1 and term.outputs:
            self._product(term)
        elif term.outputs:
            self._outputs.add_parity(*self.tracker.read(term.factors[0]), term.outputs)
        for factor in term.factors:
            self.tracker.release(factor >> 1)

    def run(self, control: int, terms: list[Term]) -> None:
        """Add `terms` that are CCZ gates and share a `control`, as `Layout.runs` gives them."""
        builder, tracker, targets = self.builder, self.tracker, self._outputs.targets
        others: list[int] = []
        if control < 0:
            qubit, *others = targets(terms[0].outputs)
            turned = [qubit]
        else:
            gathered, _ = tracker.gather([control])
            assert gathered
            (qubit,) = gathered
            turned = sorted({target for term in terms for target in targets(term.outputs)})

        def parity(literal: int) -> Parity:
            """Return the literal's value where the control is 1."""
            qubits, negated = tracker.read(literal)
            constant = (negated ^ (qubit in qubits)) & ONE
            return sum(wire(other) for other in qubits if other != qubit) | constant

        def pair(term: Term) -> tuple[Parity, Parity]:
            sides = [parity(factor) for factor in term.factors if factor != control]
            return sides[0], sides[1] if len(sides) > 1 else sum(map(wire, targets(term.outputs)))

        with builder.scope():
            for other in others:
                builder.compute("cx", qubit, other)
            with builder.hadamard_basis(*turned):
                run = SharedControl(builder, qubit)
                run.apply(map(pair, terms))
                run.close()
        for term in terms:
            for factor in term.factors:
                tracker.release(factor >> 1)

    def _product(self, term: Term) -> None:
        controls, harmful = self.tracker.gather(term.factors)
        if controls is not None:
            clean = clean_wanted(len(controls) + (not self._is_phase), self.builder.measure)
            if self._limit is not None:
                clean = min(clean, self.builder.pool.clean_within(self._limit))
            self._outputs.add_product(controls, term.outputs, clean)
        self.tracker.scatter(harmful)
