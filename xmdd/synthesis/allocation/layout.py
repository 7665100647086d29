"""Which ANDs of a netlist need a qubit, and which go straight onto the outputs."""

from collections import Counter, defaultdict
from functools import cached_property
from typing import NamedTuple

from xmdd.circuit.signature import Signature
from xmdd.netlist.graph import Netlist

_MOST_EXTRA_OUTPUTS = 16
"""An AND that reaches this many more outputs than it has readers is stored, to share the XORs."""


class Term(NamedTuple):
    """A product that no AND reads. It needs no qubit, and is never uncomputed."""

    factors: tuple[int, ...]
    outputs: int
    """The outputs onto which it is XORed, as a mask."""


class Layout:
    """A netlist of two-input nodes, parted into stored ANDs and terms.

    A term takes in the ANDs that it alone reads, up to `widest` factors.
    """

    def __init__(self, netlist: Netlist, signature: Signature, widest: int | None = None) -> None:
        self.netlist, self.signature = netlist, signature
        size = netlist.first_node + len(netlist.nodes)
        self.readers = readers = [0] * size
        for node in netlist.nodes:
            for literal in node.operands:
                readers[literal >> 1] += 1
        reach = [0] * size
        for output, root in enumerate(netlist.roots):
            reach[root >> 1] ^= 1 << output
            readers[root >> 1] += 1
        self.is_factor = bytearray(size)
        """Whether an AND reads the signal, itself or through XORs."""
        self.terms: dict[int, Term] = {}
        self.absorbed: set[int] = set()
        self.stored: list[int] = []
        self.writes: dict[int, int] = {}
        """The outputs that each signal reaches through XORs that no AND reads, as a mask."""
        for signal in range(size - 1, netlist.width, -1):
            is_xor, (a, b) = netlist.node(signal)
            outputs, reach[signal] = reach[signal], 0
            if is_xor and not self.is_factor[signal]:
                reach[a >> 1] ^= outputs
                reach[b >> 1] ^= outputs
                continue
            self.is_factor[a >> 1] = self.is_factor[b >> 1] = True
            self.writes[signal] = outputs
            if is_xor or signal in self.absorbed:
                continue
            if (
                self.is_factor[signal]
                or outputs.bit_count() > readers[signal] + _MOST_EXTRA_OUTPUTS
            ):
                self.stored.append(signal)
            else:
                self.terms[signal] = Term(self._factors([b, a], widest or size), outputs)
        self.stored.reverse()
        self.writes.update(enumerate(reach[: netlist.first_node]))

    def _factors(self, pending: list[int], widest: int) -> tuple[int, ...]:
        factors: list[int] = []
        while pending:
            literal = pending.pop()
            signal = literal >> 1
            is_private = not literal & 1 and self.readers[signal] == 1
            has_room = len(factors) + len(pending) + 1 < widest
            if is_private and has_room and self._is_and(signal):
                self.absorbed.add(signal)
                pending += reversed(self.netlist.node(signal).operands)
            else:
                factors.append(literal)
        return tuple(factors)

    def is_xor(self, signal: int) -> bool:
        return signal > self.netlist.width and self.netlist.node(signal).is_xor

    def _is_and(self, signal: int) -> bool:
        return signal > self.netlist.width and not self.netlist.node(signal).is_xor

    @property
    def qubits(self) -> int:
        """The qubits below the first ancilla."""
        return self.signature.qubits

    def width_of(self, term: Term) -> int:
        """The qubits of a term as a multi-controlled Z."""
        return len(term.factors) + (not self.signature.is_phase) if term.outputs else 0

    def reads(self, signal: int) -> tuple[int, ...]:
        """The literals that are read when a node's turn comes."""
        if signal in self.terms:
            return self.terms[signal].factors
        return () if signal in self.absorbed else self.netlist.node(signal).operands

    @cached_property
    def runs(self) -> dict[int, list[int]]:
        """The terms that are CCZ gates, grouped by a shared literal, or by negated outputs."""
        controls = {
            signal: (*term.factors, -term.outputs)[:3]
            for signal, term in sorted(self.terms.items())
            if self.width_of(term) == 3
        }
        counts = Counter(control for three in controls.values() for control in three)
        runs = defaultdict(list)
        for signal, three in controls.items():
            runs[max(three, key=lambda control: (counts[control], -control))].append(signal)
        return {control: run for control, run in runs.items() if len(run) > 1}
