"""The gates under each constraint, and how a budget of ancillas is shared out among them."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from xmdd.circuit.builder import Estimate
from xmdd.circuit.gadgets.costs import TOFFOLI
from xmdd.netlist.graph import Node
from xmdd.synthesis.clauses.conjunction import Conjunction

_MOST_RECOMPUTED = 8
"""Where the cones together hold this many times the netlist, the constraints share most of their
gates, and computing each on its own would only waste them."""


class Cone(NamedTuple):
    """The nodes under one constraint."""

    literal: int
    signals: list[int]
    """Operands first."""
    terms: dict[int, bool]
    """The ANDs that no other AND reads, and whether each is left in the constraint's parity."""


class Shares(NamedTuple):
    """What each ancilla is for."""

    kept: frozenset[int]
    """The ANDs that are computed once, at the start, on qubits of their own."""
    flags: int
    """The qubits on which the constraints are joined."""
    has_clean_steps: bool
    """Whether a wide AND takes a clean qubit for each step, which lets it be measured away."""
    forecast: Estimate


def capacity(qubits: int) -> int:
    """How many flags can be joined into one on so many qubits: a Fibonacci number.

    >>> [capacity(qubits) for qubits in range(8)]
    [0, 1, 1, 2, 3, 5, 8, 13]
    """
    now, then = 0, 1
    for _ in range(qubits):
        now, then = then, now + then
    return now


def qubits_for(flags: int) -> int:
    """The fewest qubits with that capacity."""
    qubits = 0
    while capacity(qubits) < flags:
        qubits += 1
    return qubits


def steps_of(width: int, has_clean_steps: bool) -> int:
    """The qubits that an AND of so many values takes beside its target."""
    return width - 2 if has_clean_steps or width < 4 else qubits_for(width) - 3


class Cones:
    """A conjunction's constraints, each with its own gates."""

    def __init__(self, conjunction: Conjunction) -> None:
        self.conjunction, self.width = conjunction, conjunction.netlist.width
        self._nodes: dict[int, Node] = {}
        self.cones: list[Cone] = []
        self.parities: list[int] = []
        """The constraints that hold no AND, and so need no flag."""
        left = _MOST_RECOMPUTED * len(conjunction.netlist.nodes)
        for literal in conjunction.constraints:
            cone = self._cone(literal)
            left -= len(cone.signals)
            if left < 0:
                break
            if any(map(conjunction.is_and, cone.signals)):
                self.cones.append(cone)
            else:
                self.parities.append(literal)
        self.are_small = left >= 0
        self._inner: Counter[int] = Counter()
        self._outer: Counter[int] = Counter()
        for cone in self.cones:
            self._outer.update(cone.terms.keys())
            self._inner.update(s for s in self._ands(cone) if s not in cone.terms)

    def node(self, signal: int) -> Node:
        """A node, with the ANDs that it alone reads taken into it."""
        if signal not in self._nodes:
            node = self.conjunction.netlist.node(signal)
            is_xor = node.is_xor
            self._nodes[signal] = (
                node if is_xor else Node(False, self.conjunction.factors(2 * signal))
            )
        return self._nodes[signal]

    def below(self, signals: Iterable[int], known: Container[int] = ()) -> list[int]:
        """The nodes that these signals reach without passing a known one, operands first."""
        found: set[int] = set()
        pending = list(signals)
        while pending:
            signal = pending.pop()
            if signal > self.width and signal not in found and signal not in known:
                found.add(signal)
                pending += [literal >> 1 for literal in self.node(signal).operands]
        return sorted(found)

    @property
    def flags(self) -> int:
        """The values to join: one for each cone, and one for each two parities."""
        return len(self.cones) + (len(self.parities) + 1) // 2

    def shares(self, budget: int, measure: bool, has_clean_steps: bool) -> Shares:
        """Return the best use of `budget` ancillas, or of the fewest that will do if that is more.

        With `measure` ANDs may be measured away, and `has_clean_steps` is passed on to the result.
        """
        fewest = qubits_for(self.flags) - 1 if self.flags > 2 else 2
        order = self._worth_keeping(measure)
        held = [0, *accumulate(self._qubits(signal, has_clean_steps) for signal in order)]
        count, scratch = 0, self._scratch((), has_clean_steps)
        if held[-1] + fewest + self._scratch(set(order), has_clean_steps) <= budget:
            count = len(order)
        while count < len(order) and held[count + 1] + fewest + scratch <= budget:
            count += 1
        kept = frozenset(order[:count])
        fixed = held[count] + self._scratch(kept, has_clean_steps)
        flags = max(fewest, min(budget - fixed, 2 * self.flags - 2)) if measure else fewest
        ands = self._computed(kept, flags, measure)
        forecast = Estimate(TOFFOLI.t * ands, TOFFOLI.cx * ands, fixed + flags)
        return Shares(kept, flags, has_clean_steps, forecast)

    def _computed(self, kept: frozenset[int], flags: int, measure: bool) -> int:
        """Return the fewest ANDs that take T gates. One that is not measured counts twice."""
        # The last join is left out, since in a phase oracle it is a CZ.
        total = 2 * (self.flags - 2 + len(self.parities) // 2) - flags * measure
        for signal in self._inner.keys() | self._outer.keys():
            ands = len(self.node(signal).operands) - 1
            if signal in kept:
                total += ands * (2 - measure)
            else:
                steps = ands * self._inner[signal] + (ands - 1) * self._outer[signal]
                total += 2 * (steps * (2 - measure) + self._outer[signal])
        return max(total, 0)

    def _worth_keeping(self, measure: bool) -> list[int]:
        """The ANDs that the most cones hold come first, so an operand precedes its reader."""
        uses = self._inner + self._outer
        return sorted(
            (
                s
                for s in uses
                if measure or uses[s] > 1 or self._inner[s] or self._qubits(s, True) > 1
            ),
            key=lambda signal: (-uses[signal], signal),
        )

    def _scratch(self, kept: Container[int], has_clean_steps: bool) -> int:
        return max(
            (
                sum(
                    self._qubits(signal, has_clean_steps) - (signal in cone.terms)
                    for signal in self._ands(cone)
                    if signal not in kept
                )
                for cone in self.cones
            ),
            default=0,
        )

    def _qubits(self, signal: int, has_clean_steps: bool) -> int:
        return 1 + steps_of(len(self.node(signal).operands), has_clean_steps)

    def _ands(self, cone: Cone) -> Sequence[int]:
        return [signal for signal in cone.signals if not self._nodes[signal].is_xor]

    def _cone(self, literal: int) -> Cone:
        signals = self.below([literal >> 1])
        factors: set[int] = set()
        odd, terms = {literal >> 1}, {}
        for signal in reversed(signals):
            is_xor, operands = self.node(signal)
            if signal in factors or not is_xor:
                factors.update(each >> 1 for each in operands)
            elif signal in odd:
                odd.symmetric_difference_update(each >> 1 for each in operands)
            if not is_xor and signal not in factors:
                terms[signal] = signal in odd
        return Cone(literal, signals, terms)
