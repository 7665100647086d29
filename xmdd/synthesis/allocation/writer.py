"""The gates for one XOR, one AND or one term, on a register and a pool of clean qubits."""

from typing import NamedTuple

from xmdd.circuit.gates import Gate
from xmdd.gf2 import bits
from xmdd.synthesis.allocation.layout import Layout, Term
from xmdd.synthesis.allocation.register import Register
from xmdd.synthesis.allocation.terms import clean_wanted, product_gates, write_parity


class Allocation(NamedTuple):
    """Logic gates on the inputs, then a bit oracle's outputs, then the ancillas."""

    gates: tuple[Gate, ...]
    ancillas: int


class Writer:
    """Writes a forward pass, and then its mirror. Terms take no ancilla past `limit`."""

    def __init__(self, layout: Layout, uses: list[int], measure: bool, limit: int | None) -> None:
        self.layout, self.measure, self.limit = layout, measure, limit
        self.register = Register(uses.copy())
        self.first_output = next(iter(layout.signature.targets), None)
        self.free: list[int] = []
        self.ancillas = 0
        for signal in range(layout.netlist.first_node):
            if uses[signal]:
                self.register.hold(signal, {signal - 1} if signal else set())

    def finish(self) -> Allocation:
        """The gates of the whole oracle."""
        gates = (*self.register.gates, *self.register.inverse(self.register.tape))
        return Allocation(gates, self.ancillas or int(bool(gates) and not self.layout.qubits))

    def take(self) -> int:
        """A clean qubit."""
        if self.free:
            return self.free.pop()
        self.ancillas += 1
        return self.layout.qubits + self.ancillas - 1

    def xor(self, signal: int, a: int, b: int) -> set[int]:
        """Note the XOR of two signals, with no gate, and return its parity."""
        register = self.register
        parity = register.parities[a] ^ register.parities[b]
        register.hold(signal, parity, register.negated[a] ^ register.negated[b])
        register.release(a)
        register.release(b)
        return parity

    def settle(self, signal: int) -> bool:
        """Put a parity on one of its qubits, unless that costs other values more than it saves."""
        register = self.register
        parity = register.parities[signal]
        pivot, growth = register.pivot(signal)
        if growth > (register.uses[signal] - 1) * (len(parity) - 1):
            return False
        register.add(parity - {pivot}, pivot)
        return True

    def toffoli(self, name: str, a: int, b: int, target: int) -> None:
        """XOR the product of two literals onto a qubit that neither holds, and release them."""
        register = self.register
        controls, harmful = register.gather((a, b))
        assert controls is not None
        register.compute(name, *controls, target)
        register.release(a >> 1)
        register.release(b >> 1)
        register.scatter(harmful)

    def conjoin(self, signal: int, a: int, b: int) -> None:
        """Compute an AND on a clean qubit."""
        target = self.take()
        self.toffoli("and" if self.measure else "rccx", a, b, target)
        self.register.hold(signal, {target})

    def term(self, term: Term) -> None:
        """Write a term onto its outputs, and release its factors."""
        first = self.first_output
        targets = [] if first is None else [first + output for output in bits(term.outputs)]
        if len(term.factors) > 1 and term.outputs:
            self._product(term.factors, targets)
        elif term.outputs:
            write_parity(self.register, term.factors[0], targets)
        for factor in term.factors:
            self.register.release(factor >> 1)

    def _product(self, factors: tuple[int, ...], targets: list[int]) -> None:
        controls, harmful = self.register.gather(factors)
        if controls is not None:
            wanted = clean_wanted(len(controls) + bool(targets), self.measure)
            if self.limit is not None:
                wanted = min(wanted, max(self.limit - self.ancillas, 0) + len(self.free))
            clean = [self.take() for _ in range(wanted)]
            idle = range(self.layout.qubits + self.ancillas)
            self.register.gates += product_gates(controls, targets, clean, idle, self.measure)
            self.free += reversed(clean)
        self.register.scatter(harmful)
