"""The AND of m constraints on about 1.44 log2(m) qubits, with each constraint computed once.

Once two flags are joined, both are known to be 1 wherever the result matters. They are then
conditionally clean ancillas (Khattar and Gidney, arXiv:2407.17966), and take the next constraints:

    |0> --[ first ]--*--X--[ third  ]--*--
    |0> --[ second]--*--X--[ fourth ]--*--  ...
    |0> -------------+-----------------|--
    |0> -------------------------------+--

One qubit waits for a join, the left side takes the k - 1 others, and the right side the k - 2 that
the left side's flag leaves. So k qubits join Fibonacci(k) flags. Nothing is erased until the whole
is mirrored. This use on whole constraints is ours.

Where a flag is 0 the later ones hold garbage. The netlist of the proof holds that garbage too, as
the gates do, and one lemma says that the result is the conjunction all the same.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from xmdd.bdd import FALSE
from xmdd.circuit.builder import Builder
from xmdd.circuit.gates import Gate, global_phase
from xmdd.circuit.signature import Signature
from xmdd.netlist.derivation import Derivation, Lemma, Step
from xmdd.netlist.graph import NetlistBuilder
from xmdd.support import progress
from xmdd.synthesis.clauses.cones import Cone, Cones, Shares, capacity, qubits_for, steps_of
from xmdd.synthesis.tape import Tape, Value

_CONES_PER_REPORT = 1024


class _Traced(NamedTuple):
    """A value, with its literal in the netlist of the proof."""

    value: Value
    literal: int

    def negated_if(self, condition: int) -> "_Traced":
        return _Traced(self.value.negated_if(condition), self.literal ^ condition)


_Leaf = _Traced | Callable[[int], int]
"""A value at hand, or what XORs one onto a qubit and returns its literal."""


def folded(
    cones: Cones, shares: Shares, signature: Signature, derivation: Derivation, builder: Builder
) -> Derivation:
    """Write the oracle of a conjunction at which `derivation` ends, and return all the steps."""
    writer = _Writer(cones, shares, Tape(signature.qubits, builder.measure))
    gates, step = writer.write(next(iter(signature.targets), None))
    builder.extend(gates, writer.tape.peak - signature.qubits)
    return (*derivation, step)


class _Pool:
    """Qubits that are 0 wherever the flags that are waiting to be joined are 1."""

    def __init__(self, qubits: Iterable[int]) -> None:
        self.clean = list(qubits)[::-1]
        self.conditional: list[tuple[int, int]] = []
        """Each with the literal of what it really holds."""

    def __len__(self) -> int:
        return len(self.clean) + len(self.conditional)

    def take(self) -> tuple[int, int]:
        return (self.clean.pop(), FALSE) if self.clean else self.conditional.pop()


class _Writer:
    def __init__(self, cones: Cones, shares: Shares, tape: Tape) -> None:
        self._cones, self._shares, self.tape = cones, shares, tape
        self._proof = NetlistBuilder(cones.width)
        self._lemmas: dict[tuple[int, int], None] = {}
        self._known = {0: _Traced(Value(frozenset()), FALSE)}
        for position in range(cones.width):
            self._known[position + 1] = _Traced(Value.on(position), self._proof.input(position))
        self._done = 0

    def write(self, output: int | None) -> tuple[list[Gate], Step]:
        cones, tape = self._cones, self.tape
        for signal in cones.below([*self._shares.kept, *(each >> 1 for each in cones.parities)]):
            self._compute(signal)
        parities = list(map(self._read, cones.parities))
        leaves: list[_Leaf] = [
            partial(self._toggle_product, parities[at : at + 2]) if parities[at + 1 :][:1] else each
            for at, each in list(enumerate(parities))[::2]
        ]
        leaves += (partial(self._toggle_constraint, cone) for cone in cones.cones)
        left, right = self._sides(leaves, _Pool(tape.take(self._shares.flags)), shift=0)
        negated = cones.conjunction.negated
        gates = tape.around(partial(_last_join, output, negated), left.value, right.value)
        root = self._proof.both(left.literal, right.literal)
        self._lemmas[cones.conjunction.netlist.roots[0] & ~1, root] = None
        netlist, now = self._proof.finish_with_map([root ^ negated])
        lemmas = [Lemma(a, now[b >> 1] ^ b & 1) for a, b in self._lemmas if now[b >> 1] >= 0]
        return gates, Step(netlist, tuple(lemmas))

    def _read(self, literal: int) -> _Traced:
        return self._known[literal >> 1].negated_if(literal & 1)

    def _compute(self, signal: int) -> None:
        is_xor, operands = self._cones.node(signal)
        if is_xor:
            parts = list(map(self._read, operands))
            value = Value.total(part.value for part in parts)
            literal = self._proof.parity_of(part.literal for part in parts)
        else:
            (qubit,) = self.tape.take(1)
            value, literal = Value.on(qubit), self._toggle_node(signal, qubit)
        self._known[signal] = _Traced(value, literal)

    def _toggle_constraint(self, cone: Cone, flag: int) -> int:
        """XOR a constraint onto a flag, and erase all that it took."""
        self._done += 1
        if not self._done % _CONES_PER_REPORT:
            progress.report("joining constraints", self._done, len(self._cones.cones))
        own = self._cones.below([cone.literal >> 1], self._known)
        with self.tape.scratch(sparing=flag):
            for signal in own:
                if signal in cone.terms:
                    literal = self._toggle_node(signal, flag) if cone.terms[signal] else FALSE
                    self._known[signal] = _Traced(Value(frozenset()), literal)
                else:
                    self._compute(signal)
            result = self._read(cone.literal)
            self.tape.add(result.value, flag)
        for signal in own:
            del self._known[signal]
        return result.literal

    def _toggle_node(self, signal: int, target: int) -> int:
        operands = self._cones.node(signal).operands
        literal = self._toggle_product(list(map(self._read, operands)), target)
        if len(operands) - 2 > steps_of(len(operands), self._shares.is_roomy):
            self._lemmas[2 * signal, literal] = None
        return literal

    def _toggle_product(self, factors: Sequence[_Traced], target: int) -> int:
        if len(factors) > 2:
            pool = _Pool(self.tape.take(steps_of(len(factors), self._shares.is_roomy)))
            factors = self._sides(factors, pool, shift=2)
        left, right = factors
        self.tape.add_product(left.value, right.value, target)
        return self._proof.both(left.literal, right.literal)

    def _sides(self, leaves: Sequence[_Leaf], pool: _Pool, shift: int) -> tuple[_Traced, _Traced]:
        """Two values whose product is that of the leaves.

        Leaves that are all at hand need no flags, which is worth `shift` more qubits.
        """
        qubits = min(len(pool) + shift, qubits_for(len(leaves)) + 1)
        split = max(len(leaves) // 2, len(leaves) - capacity(qubits - 1))
        left = self._flag(leaves[:split], pool, shift)
        return left, self._flag(leaves[split:], pool, shift)

    def _flag(self, leaves: Sequence[_Leaf], pool: _Pool, shift: int) -> _Traced:
        first = leaves[0]
        if len(leaves) == 1 and isinstance(first, _Traced):
            return first
        flag, garbage = pool.take()
        if len(leaves) == 1 and not isinstance(first, _Traced):
            literal = first(flag)
        else:
            sides = self._sides(leaves, pool, shift)
            literal = self._toggle_product(sides, flag)
            for side in sides:
                if not any(side is leaf for leaf in (first, leaves[-1])):
                    (qubit,) = side.value.qubits
                    self.tape.flip(qubit)
                    pool.conditional.append((qubit, side.literal ^ 1))
        return _Traced(Value.on(flag), self._proof.xor(garbage, literal))


def _last_join(output: int | None, negated: int, controls: Sequence[int] | None) -> list[Gate]:
    """Write the product of up to two qubits, where None is the product 0."""
    gates: list[Gate] = []
    for qubits in ([] if controls is None else [controls]) + [[]] * negated:
        if output is not None:
            gates.append(Gate("c" * len(qubits) + "x", (*qubits, output)))
        elif qubits:
            gates.append(Gate("c" * (len(qubits) - 1) + "z", tuple(qubits)))
        else:
            gates += global_phase(4, 0)
    return gates
