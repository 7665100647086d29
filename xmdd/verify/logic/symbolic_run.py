"""A proof that a list of logic gates is the oracle, for every input at once.

The gates are classical logic with phases, so they can be run with a Boolean function on each
wire. The outputs' first values, and the value that a Hadamard leaves, are *symbols*. A wire holds
a polynomial in the symbols whose coefficients are functions of the inputs. A second Hadamard sums
its symbol out: if the phase is (-1)^(symbol g), the wire then holds g. A measurement instead makes
the symbol its outcome, on which nothing may depend in the end. A borrowed qubit's value is a
symbol too, which must have vanished from everything else when the qubit is released.

This is a sum over paths (Amy, "Towards large-scale functional verification of universal quantum
circuits"), with the inputs' part of each polynomial kept in a form that stays small.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import NoReturn

from xmdd.circuit.block import Specification
from xmdd.circuit.gates import Circuit
from xmdd.gf2 import bits, lowest_zero
from xmdd.support import progress
from xmdd.verify.gates import EIGHTHS, in_known_gates
from xmdd.verify.logic.algebra import Algebra, Function
from xmdd.verify.logic.phase import Phase
from xmdd.verify.logic.polynomials import Polynomial, Polynomials, give_up, symbols_of
from xmdd.verify.specification import OutOfRoomError, check_time, describe, fail

_GATES_PER_REPORT = 1024


class SymbolicRun:
    """One run of a circuit. The first `controls` inputs are symbols too, which keeps them apart."""

    def __init__(
        self, circuit: Circuit, specification: Specification, algebra: Algebra, controls: int = 0
    ) -> None:
        self._circuit, self._specification, self._algebra = circuit, specification, algebra
        self._polynomials = Polynomials(algebra)
        self._phase = Phase(self._polynomials)
        self._controls = (1 << controls) - 1
        signature = specification.signature
        self._wires: list[Polynomial] = [{}] * circuit.qubits
        for qubit, function in zip(signature.inputs, algebra.inputs, strict=True):
            self._wires[qubit] = {0: function}
        self._symbols = 0
        self._held = [0] * circuit.qubits
        """For each qubit, the symbols in its value."""
        self._holders: defaultdict[int, set[int]] = defaultdict(set)
        """For each symbol's position, the qubits that have held it."""
        self._opened: dict[int, tuple[int, Polynomial]] = {}
        """For each qubit after one Hadamard: its symbol, and its value before."""
        self._borrowed: dict[int, tuple[int, Polynomial]] = {}
        """For each borrowed qubit: its symbol, and its real value."""
        self._outcomes: dict[int, Polynomial] = {}
        for qubit in (*signature.inputs[:controls], *signature.targets):
            self._make_symbol(qubit)

    def prove(self, results: Sequence[Function], deadline: float) -> None:
        """Show that the circuit computes `results`, raise `VerificationError`, or run out of room.

        What the algebra has put off is still to be concluded.
        """
        expected, gates = self._wires.copy(), in_known_gates(self._circuit.gates)
        last_use = {gate.bit: at for at, gate in enumerate(gates) if gate.bit is not None}
        for position, (name, on, bit) in enumerate(gates):
            check_time(deadline)
            if not position % _GATES_PER_REPORT:
                progress.report("proving", position, len(gates))
            if name == "cx":
                self._set(on[1], self._polynomials.plus(self._wires[on[1]], self._wires[on[0]]))
            elif bit is None:
                self._apply(name, on)
            else:
                self._classical(name, on, bit)
                if last_use[bit] == position:
                    self._forget(bit)
        self._finish(expected, [self._polynomials.term(self._controls, each) for each in results])

    def _apply(self, name: str, on: tuple[int, ...]) -> None:
        polynomials, target = self._polynomials, on[-1]
        values = [self._wires[qubit] for qubit in on]
        if name in ("and", "unand", "rccx", "ccx"):
            self._toffoli(name, target, *values)
        elif name == "x":
            self._set(target, polynomials.plus(values[0], polynomials.one))
        elif name in EIGHTHS:
            self._phase.turn(target, values[0], EIGHTHS[name])
        elif name in ("cz", "ccz"):
            self._phase.negate(polynomials.toffoli_product(values))
        elif name == "h":
            self._hadamard(target)
        elif name == "borrow":
            self._borrowed[target] = self._make_symbol(target)
        else:
            self._release(target)

    def _toffoli(
        self, name: str, target: int, a: Polynomial, b: Polynomial, before: Polynomial
    ) -> None:
        polynomials = self._polynomials
        product = polynomials.toffoli_product((a, b)) if name == "ccx" else polynomials.times(a, b)
        after = polynomials.plus(before, product)
        if name == "and":
            self._require_zero(before, f"an AND finds qubit {target} not clean")
            after = product
        elif name == "unand":
            self._require_zero(after, f"a measurement of qubit {target} loses information")
            after = {}
        elif name == "rccx":
            self._phase.relative_toffoli(a, product, before, after)
        self._set(target, after)
        if 0 in product and not self._held[target]:
            self._algebra.note_stored(product[0])

    def _hadamard(self, qubit: int) -> None:
        if qubit not in self._opened:
            self._opened[qubit] = self._make_symbol(qubit)
            return
        polynomials = self._polynomials
        symbol, before = self._opened.pop(qubit)
        self._set(qubit, polynomials.plus(self._wires[qubit], {symbol: self._algebra.one}))
        kicked = self._drop_symbol(symbol)
        offset, after = self._wires[qubit], polynomials.plus(before, kicked)
        self._set(qubit, after)
        self._phase.negate(polynomials.times(offset, after))

    def _release(self, qubit: int) -> None:
        symbol, before = self._borrowed.pop(qubit)
        changed = self._polynomials.plus(self._wires[qubit], {symbol: self._algebra.one})
        self._set(qubit, before)
        for leftover in (changed, self._drop_symbol(symbol)):
            for coefficient in leftover.values():
                self._algebra.require_zero(coefficient, give_up)

    def _classical(self, name: str, on: tuple[int, ...], bit: int) -> None:
        polynomials, values = self._polynomials, [self._wires[qubit] for qubit in on]
        if name == "x":
            self._set(on[0], polynomials.plus(values[0], self._outcomes[bit]))
        elif name != "measure":
            self._phase.negate(polynomials.toffoli_product([*values, self._outcomes[bit]]))
        else:
            symbol, before = self._opened.pop(on[0], (0, {}))
            if not symbol or values[0] != {symbol: self._algebra.one}:
                raise OutOfRoomError
            self._outcomes[bit] = values[0]
            self._phase.negate(polynomials.times(before, values[0]))

    def _forget(self, bit: int) -> None:
        """After the last use of an outcome, nothing may depend on it."""
        (symbol,) = self._outcomes.pop(bit)
        self._require_zero(self._drop_symbol(symbol), "the phase depends on a measurement")

    def _finish(self, expected: list[Polynomial], results: list[Polynomial]) -> None:
        if self._opened:
            raise OutOfRoomError
        plus, specification = self._polynomials.plus, self._specification
        for qubit, result in zip(specification.signature.targets, results, strict=False):
            expected[qubit] = plus(expected[qubit], result)
        for qubit, (value, wanted) in enumerate(zip(self._wires, expected, strict=True)):
            if value != wanted:
                self._require_zero(plus(value, wanted), describe(specification, qubit))
        for result in results if specification.signature.is_phase else ():
            self._phase.negate(result)
        self._phase.settle()
        for part in self._phase.bits:
            self._require_zero(part, "the phase is wrong")

    def _make_symbol(self, qubit: int) -> tuple[int, Polynomial]:
        """Put a new symbol on a qubit, and return it with the value that it replaces."""
        symbol, before = 1 << lowest_zero(self._symbols), self._wires[qubit]
        self._symbols |= symbol
        self._set(qubit, {symbol: self._algebra.one})
        return symbol, before

    def _drop_symbol(self, symbol: int) -> Polynomial:
        """Free a symbol that only the sign may still hold, and take its factor out of that."""
        without, phase = self._polynomials.without, self._phase
        for qubit in self._holders.pop(symbol.bit_length() - 1):
            if self._held[qubit] & symbol:
                self._set(qubit, without(self._wires[qubit], symbol))
            for aside in (self._opened, self._borrowed):
                if qubit in aside:
                    aside[qubit] = aside[qubit][0], without(aside[qubit][1], symbol)
        phase.settle(symbol)
        low, middle, signs = phase.bits
        phase.bits = [without(low, symbol), without(middle, symbol), signs]
        self._symbols ^= symbol
        return {each ^ symbol: signs.pop(each) for each in [s for s in signs if s & symbol]}

    def _set(self, qubit: int, value: Polynomial) -> None:
        self._wires[qubit] = value
        if self._held[qubit] or any(value):
            held = symbols_of(value)
            for position in bits(held & ~self._held[qubit]):
                self._holders[position].add(qubit)
            self._held[qubit] = held

    def _require_zero(self, value: Polynomial, fault: str) -> None:
        # Of the terms that are 1 on an input, the shortest alone is left once its symbols are 1.
        for symbols in sorted(value, key=int.bit_count):
            # A fault may lie in a value that a borrowed qubit never really has.
            objection = give_up if self._borrowed else partial(self._fail, fault, symbols)
            self._algebra.require_zero(value[symbols], objection)

    def _fail(self, fault: str, symbols: int, assignment: int) -> NoReturn:
        fail(self._specification, fault, assignment & ~self._controls | symbols & self._controls)
