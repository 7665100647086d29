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

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

from xmdd.bdd import FALSE
from xmdd.circuit.builder import Builder
from xmdd.circuit.gadgets.outputs import OutputStage
from xmdd.circuit.pool import ConditionallyClean
from xmdd.circuit.signature import Signature
from xmdd.circuit.tracker import ParityTracker
from xmdd.netlist.derivation import Derivation, Lemma, Step
from xmdd.netlist.graph import NetlistBuilder
from xmdd.support import progress
from xmdd.synthesis.clauses.cones import Cone, Cones, Shares, capacity, qubits_for, steps_of

_CONES_PER_REPORT = 1024


class _Traced(NamedTuple):
    """A value, as a literal of the tracker and as one of the proof's netlist.

    The tracker's signals are the given netlist's, and ~q for the flag on qubit q.
    """

    tracked: int
    literal: int


_Leaf = _Traced | Callable[[int], int]
"""A value at hand, or what XORs one onto a qubit and returns its literal."""


def folded(
    cones: Cones, shares: Shares, signature: Signature, derivation: Derivation, builder: Builder
) -> Derivation:
    """Write the oracle of the conjunction of `cones`, with its ancillas spent as `shares` says.

    `derivation` must end at that conjunction. Return it with one more step, to the gates' netlist.
    """
    with builder.scope():
        return (*derivation, _FoldingWriter(builder, cones, shares, signature).write())


class _FoldingWriter:
    def __init__(
        self, builder: Builder, cones: Cones, shares: Shares, signature: Signature
    ) -> None:
        self._builder, self._cones, self._shares = builder, cones, shares
        self._outputs = OutputStage(builder, signature)
        self._tracker = ParityTracker(builder)
        self._proof = NetlistBuilder(cones.width)
        self._lemmas: dict[tuple[int, int], None] = {}
        self._literals = dict(enumerate([FALSE, *self._proof.inputs]))
        """The proof's literal of each signal that is at hand."""
        self._tracker.hold(0, set())
        for signal, qubit in enumerate(signature.inputs, 1):
            self._tracker.hold(signal, {qubit})
        self._garbage: dict[int, int] = {}
        """The proof's literal of what each conditionally clean qubit really holds."""
        self._untouched: set[int] = set()
        """The qubits that are still 0, so that an AND onto one can be measured away."""
        self._done = 0

    def write(self) -> Step:
        """Compute the flags and write the output. Return the step to the netlist of those gates."""
        cones = self._cones
        for signal in cones.below([*self._shares.kept, *(each >> 1 for each in cones.parities)]):
            self._compute(signal)
        parities = list(map(self._read, cones.parities))
        leaves: list[_Leaf] = [
            partial(self._toggle_product, parities[at : at + 2]) if parities[at + 1 :][:1] else each
            for at, each in list(enumerate(parities))[::2]
        ]
        leaves += (partial(self._toggle_constraint, cone) for cone in cones.cones)
        flags = self._builder.pool.under_condition(clean=self._shares.flags)
        left, right = self._sides(leaves, flags, shift=0)
        negated = cones.conjunction.negated
        controls, _ = self._tracker.gather([left.tracked, right.tracked], is_brief=True)
        if controls is not None:
            self._outputs.add_product(controls, outputs=1)
        self._outputs.add_parity([], negated, outputs=1)
        root = self._proof.both(left.literal, right.literal)
        self._lemmas[cones.conjunction.netlist.roots[0] & ~1, root] = None
        netlist, now = self._proof.finish_with_map([root ^ negated])
        lemmas = [Lemma(a, now[b >> 1] ^ b & 1) for a, b in self._lemmas if now[b >> 1] >= 0]
        return Step(netlist, tuple(lemmas))

    def _read(self, literal: int) -> _Traced:
        return _Traced(literal, self._literals[literal >> 1] ^ literal & 1)

    def _compute(self, signal: int) -> None:
        """Put a node at hand: an XOR as a parity, and an AND on a clean qubit."""
        is_xor, operands = self._cones.node(signal)
        if is_xor:
            self._tracker.hold_xor(signal, operands)
            literal = self._proof.parity_of(self._read(each).literal for each in operands)
        else:
            self._untouched.add(qubit := self._builder.ancilla())
            literal = self._toggle_node(signal, qubit)
            self._tracker.hold(signal, {qubit})
        self._literals[signal] = literal

    def _toggle_constraint(self, cone: Cone, flag: int) -> int:
        """XOR the constraint `cone` onto `flag`, erase its ancillas, and return its literal."""
        self._done += 1
        if not self._done % _CONES_PER_REPORT:
            progress.report("joining constraints", self._done, len(self._cones.cones))
        builder, tracker = self._builder, self._tracker
        own = self._cones.below([cone.literal >> 1], self._literals)
        with builder.scope():
            for signal in own:
                if signal in cone.terms:
                    # A term goes straight onto the flag, so to the XORs that read it, it is 0.
                    is_odd = cone.terms[signal]
                    literal = self._toggle_node(signal, flag, is_kept=True) if is_odd else FALSE
                    self._literals[signal] = literal
                    tracker.hold(signal, set())
                else:
                    self._compute(signal)
            qubits, negated = tracker.read(cone.literal)
            with builder.kept():
                tracker.add(set(qubits), flag, negated)
        result = self._read(cone.literal).literal
        for signal in own:
            del self._literals[signal]
            tracker.forget(signal)
        return result

    def _toggle_node(self, signal: int, target: int, is_kept: bool = False) -> int:
        operands = self._cones.node(signal).operands
        literal = self._toggle_product(list(map(self._read, operands)), target, is_kept)
        if len(operands) - 2 > steps_of(len(operands), self._shares.has_clean_steps):
            self._lemmas[2 * signal, literal] = None
        return literal

    def _toggle_product(
        self, factors: Sequence[_Traced], target: int, is_kept: bool = False
    ) -> int:
        """XOR the AND of `factors` onto `target`, and return its literal.

        If it `is_kept`, that outlives the enclosing scope. A flag among the factors is used up.
        """
        builder, tracker = self._builder, self._tracker
        if len(factors) > 2:
            steps = builder.pool.under_condition(
                steps_of(len(factors), self._shares.has_clean_steps)
            )
            factors = self._sides(factors, steps, shift=2)
        left, right = factors
        controls, additions = tracker.gather((left.tracked, right.tracked), is_brief=True)
        if controls is not None:
            name = "and" if builder.measure and target in self._untouched else "rccx"
            with builder.kept() if is_kept else nullcontext():
                builder.compute(("x", "cx", name)[len(controls)], *controls, target)
        tracker.scatter(additions)
        self._untouched.discard(target)
        for factor in factors:
            if factor.tracked < 0:
                tracker.forget(factor.tracked >> 1)
        return self._proof.both(left.literal, right.literal)

    def _sides(
        self, leaves: Sequence[_Leaf], scratch: ConditionallyClean, shift: int
    ) -> tuple[_Traced, _Traced]:
        """Return two values whose AND is that of `leaves`, computed on the `scratch` qubits.

        Leaves that are all at hand need no flags, which is worth `shift` more qubits.
        """
        qubits = min(len(scratch) + shift, qubits_for(len(leaves)) + 1)
        split = max(len(leaves) // 2, len(leaves) - capacity(qubits - 1))
        left = self._flag(leaves[:split], scratch, shift)
        return left, self._flag(leaves[split:], scratch, shift)

    def _flag(self, leaves: Sequence[_Leaf], scratch: ConditionallyClean, shift: int) -> _Traced:
        """Return a value that is the AND of `leaves` wherever the waiting flags are 1."""
        first = leaves[0]
        if len(leaves) == 1 and isinstance(first, _Traced):
            return first
        flag, is_one = scratch.take()
        if is_one:
            self._builder.compute("x", flag)
        else:
            self._untouched.add(flag)
        garbage = self._garbage[flag] ^ 1 if is_one else FALSE
        if len(leaves) == 1 and not isinstance(first, _Traced):
            literal = first(flag)
            self._untouched.discard(flag)
        else:
            sides = self._sides(leaves, scratch, shift)
            literal = self._toggle_product(sides, flag)
            joined = {~(side.tracked >> 1): side.literal for side in sides if side.tracked < 0}
            self._garbage |= joined
            scratch.add(joined)
        self._tracker.hold(~flag, {flag})
        return _Traced(2 * ~flag, self._proof.xor(garbage, literal))
