"""Exact simulation of a Clifford+T circuit on many basis states at once.

Each basis state is one bit-parallel *pattern*: a bit of the integer that holds a qubit's value,
and of the three that count its phase in eighths of a turn. A Hadamard splits every pattern in two
along a *branch*. In the circuits made here a second Hadamard soon joins the halves again, so a few
branches serve for the whole circuit. Phases are exact, so a circuit that is right on every pattern
is right on every superposition of them. Both outcomes of a measurement are followed.
"""

from collections.abc import Sequence

from xmdd.bdd.tables import variable_table
from xmdd.circuit.block import Specification
from xmdd.circuit.gates import Circuit, Gate
from xmdd.gf2 import total
from xmdd.support import progress
from xmdd.verify.gates import EIGHTHS
from xmdd.verify.samples import assignment_in_pattern
from xmdd.verify.specification import OutOfRoomError, describe, evaluate, fail, free_qubits

_Phase = tuple[int, int, int]
"""The three bits of a phase, lowest first."""

_FEWEST_BRANCHES = 2
_MORE_BRANCHES = {2: 4, 4: 7}
"""What to try next when the branches run out. Each one doubles the work."""
_MOST_PATTERN_BITS = 23
_GATES_PER_REPORT = 1 << 14


def simulate_patterns(
    circuit: Circuit, specification: Specification, start: list[int], pattern_bits: int
) -> None:
    """Check 2**pattern_bits basis states. `start` has the inputs' patterns, then the targets'.

    It raises `VerificationError` if one ends wrong, and `OutOfRoomError` if the branches run out.
    """
    gates, conjugated = _in_hadamard_basis(circuit.gates, specification.signature.targets)
    by_qubit = dict(zip(free_qubits(specification), start, strict=True))
    values = [by_qubit.get(qubit, 0) for qubit in range(circuit.qubits)]
    branches = _FEWEST_BRANCHES
    while True:
        state = _Patterns(values, pattern_bits, branches)
        start_values = state.values.copy()
        try:
            state.run(gates)
        except _TangledError as tangled:
            if branches not in _MORE_BRANCHES or pattern_bits + branches + 2 > _MOST_PATTERN_BITS:
                inputs = [start_values[qubit] for qubit in specification.signature.inputs]
                raise OutOfRoomError(assignment_in_pattern(inputs, tangled.pattern)) from None
            branches = _MORE_BRANCHES[branches]
        else:
            _compare(state, start_values, conjugated, specification)
            return


def _in_hadamard_basis(gates: Sequence[Gate], outputs: range) -> tuple[list[Gate], set[int]]:
    """Put each output that has Hadamards between two more, so that it needs no lasting branch."""
    conjugated = {gate.qubits[0] for gate in gates if gate.name == "h"}.intersection(outputs)
    for _ in ("start", "end"):
        unseen = set(conjugated)
        kept: list[Gate] = []
        added: list[int] = []
        for position, gate in enumerate(gates):
            if not unseen:
                kept += gates[position:]
                break
            met = unseen.intersection(gate.qubits)
            unseen -= met
            if not met or gate.name != "h":
                kept.append(gate)
                added += met
        gates = [*(Gate("h", (qubit,)) for qubit in (*added, *unseen)), *kept][::-1]
    return list(gates), conjugated


def _compare(
    state: "_Patterns", start: list[int], conjugated: set[int], specification: Specification
) -> None:
    inputs = [start[qubit] for qubit in specification.signature.inputs]
    results = evaluate(specification.model.logic, inputs, state.ones)
    expected = start.copy()
    sign = total(results) if specification.signature.is_phase else 0
    for qubit, result in zip(specification.signature.targets, results, strict=False):
        if qubit in conjugated:
            sign ^= start[qubit] & result
        else:
            expected[qubit] ^= result
    faults = [
        (value ^ wanted, qubit)
        for qubit, (value, wanted) in enumerate(zip(state.values, expected, strict=True))
        if value != wanted
    ]
    if faults:
        wrong, fault = faults[0][0], describe(specification, faults[0][1])
    else:
        wrong = state.phase[0] | state.phase[1] | state.phase[2] ^ sign
        fault = "an output or the phase is wrong" if conjugated else "the phase is wrong"
    if wrong:
        fail(specification, fault, assignment_in_pattern(inputs, wrong.bit_length() - 1))


class _TangledError(Exception):
    """The branches ran out, or were left open. `pattern` is one that could not be joined."""

    def __init__(self, pattern: int) -> None:
        self.pattern = pattern


def _sum(first: _Phase, second: _Phase) -> _Phase:
    carry = first[0] & second[0]
    middle = first[1] ^ second[1]
    return (
        first[0] ^ second[0],
        middle ^ carry,
        first[2] ^ second[2] ^ first[1] & second[1] ^ middle & carry,
    )


class _Patterns:
    """The state. A branch is one more bit of the pattern number; where it is closed, both halves of
    every integer are equal.
    """

    def __init__(self, start: list[int], pattern_bits: int, branches: int) -> None:
        width = pattern_bits + branches
        self.ones = (1 << (1 << width)) - 1
        self.values = start.copy()
        for doubling in range(pattern_bits, width):
            self.values = [value | value << (1 << doubling) for value in self.values]
        self.phase: _Phase = (0, 0, 0)
        self._shifts = [1 << pattern_bits + branch for branch in range(branches)]
        self._uppers = [variable_table(pattern_bits + branch, width) for branch in range(branches)]
        self._lowers = [self.ones ^ upper for upper in self._uppers]
        self._open: dict[int, set[int]] = {}
        """For each open branch, the qubits that may differ between its halves."""
        self._parked: dict[int, _Phase] = {}
        """Qubits in superposition that hold no branch, with the phase between their halves."""
        self._outcomes: dict[int, int] = {}
        """For each classical bit that is still needed, its patterns."""
        self._measured: set[int] = set()
        self._stuck = 0

    def run(self, gates: list[Gate]) -> None:
        last_use = {gate.bit: at for at, gate in enumerate(gates) if gate.bit is not None}
        values, parked, branches = self.values, self._parked, self._open.values()
        for position, (name, on, bit) in enumerate(gates):
            target = on[-1]
            if parked and (target in parked or on[0] in parked):
                self._unpark(on)
            if bit is not None:
                self._classical(name, on, bit)
                if last_use[bit] == position:
                    self._forget(bit)
            elif name == "cx":
                values[target] ^= values[on[0]]
                for differing in branches:
                    if on[0] in differing:
                        differing.add(target)
            elif name in EIGHTHS:
                self._turn(values[target], EIGHTHS[name])
            elif name == "h":
                self._hadamard(target)
            elif name == "x":
                values[target] ^= self.ones
            else:
                self._turn(values[on[0]] & values[target], 4)
            if not position % _GATES_PER_REPORT:
                progress.report("simulating", position, len(gates))
        if self._open or parked:
            raise _TangledError(self._stuck)

    def _turn(self, patterns: int, eighths: int) -> None:
        low, middle, high = self.phase
        if eighths == 1:
            carry = low & patterns
            self.phase = (low ^ patterns, middle ^ carry, high ^ middle & carry)
        elif eighths == 7:
            low ^= patterns
            borrow = low & patterns
            middle ^= borrow
            self.phase = (low, middle, high ^ middle & borrow)
        elif eighths == 4:
            self.phase = (low, middle, high ^ patterns)
        else:
            self.phase = _sum(self.phase, (0, patterns, patterns if eighths == 6 else 0))

    def _half(self, patterns: int, branch: int) -> int:
        """The lower half of a branch, copied to both."""
        patterns &= self._lowers[branch]
        return patterns | patterns << self._shifts[branch]

    def _differs(self, patterns: int, branch: int) -> int:
        return (patterns ^ patterns >> self._shifts[branch]) & self._lowers[branch]

    def _hadamard(self, qubit: int) -> None:
        for branch in self._open:
            step = self._step(branch, qubit)
            if step is None:
                continue
            if step[0] or step[1] not in (0, self.ones):
                self._stuck = (step[0] or step[1]).bit_length() - 1
                continue
            base = self._half(self.values[qubit], branch)
            self._close(branch)
            if step[1]:
                # The halves are a quarter turn apart, so the qubit stays in superposition.
                value = self._split(qubit, branch)
                self._turn(self.ones, 1)
                self._turn(value ^ step[2], 6)
            else:
                value = self.values[qubit] = step[2]
            for differing in self._open.values():
                differing.add(qubit)
            if base:
                self._turn(base & value, 4)
            return
        branch = self._free_branch({qubit})
        self._turn(self.values[qubit] & self._split(qubit, branch), 4)

    def _split(self, qubit: int, branch: int) -> int:
        self._open[branch] = {qubit}
        self.values[qubit] = self._uppers[branch]
        return self._uppers[branch]

    def _step(self, branch: int, qubit: int) -> _Phase | None:
        """The phase from a branch's lower half to its upper, if only `qubit` tells them apart."""
        if qubit not in self._open[branch] or branch in self._measured:
            return None
        if self._differs(self.values[qubit], branch) != self._lowers[branch]:
            return None
        if self._is_felt(branch, ignoring=qubit):
            return None
        shift, lower = self._shifts[branch], self._lowers[branch]
        low, middle, high = self.phase
        step_low = (low ^ low >> shift) & lower
        step_middle = (middle ^ middle >> shift) & lower
        step_high = (high ^ high >> shift) & lower
        if step_low or step_middle:
            borrow = low & step_low
            step_high ^= middle & step_middle ^ borrow & ~step_middle
            step_middle ^= borrow
        return (
            step_low | step_low << shift,
            step_middle | step_middle << shift,
            step_high | step_high << shift,
        )

    def _is_felt(self, branch: int, ignoring: int | None = None) -> bool:
        """Whether any value but that of the qubit `ignoring` differs between the halves."""
        for qubit in self._open[branch] - {ignoring}:
            held = (self.values[qubit], *self._parked.get(qubit, ()))
            if any(self._differs(patterns, branch) for patterns in held):
                return True
            self._open[branch].remove(qubit)
        return any(self._differs(patterns, branch) for patterns in self._outcomes.values())

    def _close(self, branch: int) -> None:
        low, middle, high = self.phase
        self.phase = self._half(low, branch), self._half(middle, branch), self._half(high, branch)
        del self._open[branch]

    def _free_branch(self, busy: set[int]) -> int:
        """A closed branch. If all are open, park a qubit that has one to itself."""
        for branch in range(len(self._shifts)):
            if branch not in self._open:
                return branch
        for branch, differing in self._open.items():
            for qubit in differing - busy - self._parked.keys():
                if (step := self._step(branch, qubit)) is not None:
                    self._parked[qubit] = step
                    self.values[qubit] = self._half(self.values[qubit], branch)
                    self._close(branch)
                    for others in self._open.values():
                        others.add(qubit)
                    return branch
        raise _TangledError(self._stuck)

    def _unpark(self, qubits: tuple[int, ...]) -> None:
        for qubit in qubits:
            if qubit in self._parked:
                branch = self._free_branch(set(qubits))
                upper, (low, middle, high) = self._uppers[branch], self._parked.pop(qubit)
                self.phase = _sum(self.phase, (low & upper, middle & upper, high & upper))
                self.values[qubit] ^= upper
                self._open[branch] = {qubit}

    def _classical(self, name: str, on: tuple[int, ...], bit: int) -> None:
        value = self.values[on[0]]
        if name == "measure":
            # The branch that the outcome reveals can never be joined again.
            branch = next((b for b in self._open if self._step(b, on[0]) is not None), None)
            if branch is None:
                raise _TangledError(max(self._stuck, value.bit_length() - 1))
            self._measured.add(branch)
            self._outcomes[bit] = value
        elif name == "x":
            self.values[on[0]] ^= self._outcomes[bit]
            for differing in self._open.values():
                differing.add(on[0])
        else:
            self._turn(self._outcomes[bit] & value & self.values[on[-1]], 4)

    def _forget(self, bit: int) -> None:
        """Drop a bit after its last use, and each measured branch whose outcomes now agree."""
        del self._outcomes[bit]
        for branch in list(self._measured):
            apart = 0
            for patterns in self.phase:
                apart |= self._differs(patterns, branch)
            if apart:
                self._stuck = apart.bit_length() - 1
            elif not self._is_felt(branch):
                self._measured.remove(branch)
                del self._open[branch]
