"""A proof that a list of logic gates is the oracle, for every input at once.

The gates are classical logic with phases, so they can be run with a Boolean function on each
wire. The outputs' first values, and the value that a Hadamard leaves, are *symbols*. A wire holds
a polynomial in the symbols whose coefficients are functions of the inputs. A second Hadamard sums
its symbol out: if the phase is (-1)^(symbol g), the wire then holds g. A borrowed qubit's value
is a symbol too, which must have vanished from everything else when the qubit is released.
"""

import time
from typing import Any, NoReturn, TypeAlias

from xmdd.circuit.gates import EIGHTHS, SHALLOW, Circuit, Gate
from xmdd.gf2 import lowest_zero
from xmdd.support import progress
from xmdd.verify.algebra import Algebra
from xmdd.verify.specification import OutOfRoomError, Specification

_Polynomial: TypeAlias = dict[int, Any]
"""For each set of symbols, as a mask, its coefficient. No coefficient is zero."""

_MOST_TERMS = 100_000
_GATES_PER_REPORT = 256


def prove(circuit: Circuit, specification: Specification, algebra: Algebra, seconds: float) -> None:
    """Prove the circuit, raise `VerificationError`, or run out of room."""
    deadline = time.monotonic() + seconds
    run = _Run(circuit, specification, algebra)
    for position, gate in enumerate(circuit.gates):
        if time.monotonic() > deadline:
            raise OutOfRoomError
        if not position % _GATES_PER_REPORT:
            progress.report("proving", position, len(circuit.gates))
        run.apply(gate)
    run.finish()


class _Run:
    def __init__(self, circuit: Circuit, specification: Specification, algebra: Algebra) -> None:
        self._specification, self._algebra = specification, algebra
        self._one = {0: algebra.one}
        self._start: list[_Polynomial] = [
            *({0: function} for function in algebra.inputs),
            *({1 << output: algebra.one} for output in range(len(circuit.outputs))),
            *({} for _ in range(circuit.ancillas)),
        ]
        self._wires = self._start.copy()
        self._symbols = (1 << len(circuit.outputs)) - 1
        self._phase: list[_Polynomial] = [{}, {}, {}]
        """The three bits of the phase, in eighths of a turn."""
        self._opened: dict[int, tuple[int, _Polynomial, set[int]]] = {}
        """For each qubit after one Hadamard: its symbol, its old value, and the wires changed."""
        self._owed: dict[int, list[tuple[_Polynomial, _Polynomial, _Polynomial]]] = {}
        """For each qubit, the relative phases not yet mirrored: the controls, and its new value."""
        self._borrowed: dict[int, tuple[int, _Polynomial]] = {}
        """For each borrowed qubit: its symbol and its real value."""
        self._released = 0
        self._changed_meanwhile: set[int] = set()

    def apply(self, gate: Gate) -> None:
        if gate.bit is not None:
            raise OutOfRoomError
        name, target = SHALLOW.get(gate.name, gate.name), gate.qubits[-1]
        *controls, value = (self._wires[qubit] for qubit in gate.qubits)
        if special := {"h": self._hadamard, "borrow": self._borrow, "release": self._release}.get(
            name
        ):
            special(target)
            return
        product = self._times(*controls) if len(controls) == 2 else (controls or [self._one])[0]
        if name in EIGHTHS:
            self._turn(value, EIGHTHS[name])
        elif name in ("cz", "ccz"):
            self._turn(self._times(product, value), 4)
        else:
            result = self._plus(value, product)
            self._set(target, result)
            if name == "and" and value:
                self._fail(f"an AND finds qubit {target} not clean", value)
            elif name == "unand" and result:
                self._fail(f"a measurement of qubit {target} loses information", result)
            elif name == "rccx":
                owed = self._owed.setdefault(target, [])
                if owed and owed[-1] == (controls[0], controls[1], value):
                    owed.pop()
                else:
                    owed.append((controls[0], controls[1], result))

    def finish(self) -> None:
        if self._opened or self._borrowed:
            raise OutOfRoomError
        self._settle()
        expected = self._start.copy()
        results = [{0: f} if f != self._algebra.zero else {} for f in self._algebra.outputs]
        for qubit, result in zip(self._specification.output_qubits, results, strict=False):
            expected[qubit] = self._plus(expected[qubit], result)
        for qubit, (value, wanted) in enumerate(zip(self._wires, expected, strict=True)):
            if value != wanted:
                self._fail(self._specification.describe(qubit), self._plus(value, wanted))
        for result in results if self._specification.kind == "phase" else ():
            self._turn(result, 4)
        for part in self._phase:
            if part:
                self._fail("the phase is wrong", part)

    def _make_symbol(self, qubit: int) -> tuple[int, _Polynomial]:
        """Put a new symbol on a qubit, and return it with the value that it replaces."""
        symbol, before = 1 << lowest_zero(self._symbols), self._wires[qubit]
        self._symbols |= symbol
        self._set(qubit, {symbol: self._algebra.one})
        return symbol, before

    def _set_aside(self) -> list[_Polynomial]:
        opened = [value for _, value, _ in self._opened.values()]
        return opened + [value for _, value in self._borrowed.values()]

    def _borrow(self, qubit: int) -> None:
        if qubit in self._borrowed:
            raise OutOfRoomError
        self._borrowed[qubit] = self._make_symbol(qubit)

    def _release(self, qubit: int) -> None:
        symbol, before = self._borrowed.pop(qubit, (0, {}))
        if self._wires[qubit] != {symbol: self._algebra.one}:
            raise OutOfRoomError
        self._set(qubit, before)
        self._released |= symbol
        if self._borrowed:
            return
        self._settle(self._released)
        others = [self._wires[other] for other in self._changed_meanwhile]
        if any(_holds(v, self._released) for v in (*others, *self._phase, *self._set_aside())):
            raise OutOfRoomError
        self._symbols ^= self._released
        self._released, self._changed_meanwhile = 0, set()

    def _hadamard(self, qubit: int) -> None:
        if qubit not in self._opened:
            self._opened[qubit] = (*self._make_symbol(qubit), set())
            return
        symbol, before, changed = self._opened.pop(qubit)
        self._settle(symbol)
        offset = self._plus(self._wires[qubit], {symbol: self._algebra.one})
        others = [self._wires[other] for other in changed - {qubit}]
        others += self._set_aside()
        if any(_holds(value, symbol) for value in (offset, *self._phase[:2], *others)):
            raise OutOfRoomError
        signs = self._phase[2]
        kicked = {terms ^ symbol: signs.pop(terms) for terms in list(signs) if terms & symbol}
        self._set(qubit, self._plus(before, kicked))
        self._turn(self._times(offset, self._wires[qubit]), 4)
        self._symbols ^= symbol

    def _settle(self, symbol: int | None = None) -> None:
        """Apply the relative phases that hold `symbol`, or all: no mirror image can follow."""
        for qubit, owed in list(self._owed.items()):
            if symbol is None or any(_holds(part, symbol) for entry in owed for part in entry):
                for a, b, result in owed:
                    self._turn(self._times(a, b), 6)
                    self._turn(self._times(a, result), 4)
                owed.clear()
            if not owed:
                del self._owed[qubit]

    def _set(self, qubit: int, value: _Polynomial) -> None:
        self._wires[qubit] = value
        if self._borrowed:
            self._changed_meanwhile.add(qubit)
        if any(value):
            for _, _, changed in self._opened.values():
                changed.add(qubit)

    def _turn(self, value: _Polynomial, eighths: int) -> None:
        """Add `eighths` to the phase where `value` is 1. Turning backwards is a subtraction."""
        backwards = eighths > 4
        first = (8 - eighths if backwards else eighths).bit_length() - 1
        for index in range(first, 2):
            before, after = self._phase[index], self._plus(self._phase[index], value)
            self._phase[index] = after
            value = self._times(after if backwards else before, value)
        self._accumulate(self._phase[2], value)

    def _plus(self, first: _Polynomial, second: _Polynomial) -> _Polynomial:
        result = first.copy()
        self._accumulate(result, second)
        return result

    def _times(self, first: _Polynomial, second: _Polynomial) -> _Polynomial:
        if len(first) * len(second) > _MOST_TERMS:
            raise OutOfRoomError
        result: _Polynomial = {}
        for terms, coefficient in first.items():
            for other_terms, other in second.items():
                if (product := coefficient & other) != self._algebra.zero:
                    self._accumulate(result, {terms | other_terms: product})
        return result

    def _accumulate(self, result: _Polynomial, addend: _Polynomial) -> None:
        for terms, coefficient in addend.items():
            if terms not in result:
                result[terms] = coefficient
            elif result[terms] == coefficient:
                del result[terms]
            else:
                result[terms] = self._algebra.xor(result[terms], coefficient)

    def _fail(self, fault: str, wrong: _Polynomial) -> NoReturn:
        if self._borrowed:
            # The fault may lie in a value that the borrowed qubits never really have.
            raise OutOfRoomError
        self._specification.fail(fault, self._algebra.witness(next(iter(wrong.values()))))


def _holds(polynomial: _Polynomial, symbol: int) -> bool:
    return any(terms & symbol for terms in polynomial)
