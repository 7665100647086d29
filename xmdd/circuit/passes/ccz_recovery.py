"""Puts the T gates of CCZs that share a control back together as CCZs.

For any parities z, a, b and c, T gates of alternating sign on the eight corners z + span(a, b, c)
of a cube make the phase (-1)^(abc). So T gates are held back, and as soon as they stand on most
corners of a cube, they are traded for one CCZ and T gates on its other corners. The method is ours.
"""

from collections.abc import Sequence
from typing import NamedTuple

from xmdd.circuit.builder import ONE, Parity, top_qubit, weight, wire
from xmdd.circuit.emitter import Emitter
from xmdd.circuit.gate_table import EIGHTHS, GATES, PHASE_GATES
from xmdd.circuit.gates import Gate, global_phase
from xmdd.circuit.passes.cancellation import cancel_inverses
from xmdd.gf2 import total

_HELD = {name for name, eighths in EIGHTHS.items() if eighths % 4}
_DIAGONAL = {name for name, gate in GATES.items() if gate.is_diagonal}
_MOST_HELD = 256
"""Bounds the search for cubes. Each open run holds back at most the eight corners of one."""


def recover_cczs(gates: Sequence[Gate], qubits: int) -> tuple[Gate, ...]:
    """The same unitary, global phase included. T gates that make no CCZ stay."""
    phases = _HeldPhases(qubits)
    end = None
    for position, gate in enumerate(gates):
        target = gate.qubits[-1]
        if gate.name == "ccx" and end is None and phases.trade_away(target):
            end = _where_undone(gates, position)
            if end is not None:
                phases.set_aside(target)
        phases.apply(gate)
        if position == end:
            phases.put_back()
            end = None
    return tuple(cancel_inverses(phases.finish(), qubits))


def _where_undone(gates: Sequence[Gate], start: int) -> int | None:
    """Where a Toffoli is undone after serving only phases, so that other phases can ignore both."""
    toffoli = gates[start]
    values = {qubit: wire(qubit) for qubit in toffoli.qubits}
    for position in range(start + 1, len(gates)):
        name, qubits, bit = gates[position]
        if name in ("x", "cx") and bit is None:
            *controls, target = (values.get(qubit, wire(qubit)) for qubit in qubits)
            values[qubits[-1]] = target ^ (controls[0] if controls else ONE)
        elif name not in _DIAGONAL:
            is_restored = all(values.pop(qubit) == wire(qubit) for qubit in toffoli.qubits)
            is_read = any(value & wire(toffoli.qubits[-1]) for value in values.values())
            return position if gates[position] == toffoli and is_restored and not is_read else None
    return None


class _ParityCube(NamedTuple):
    """The parities `origin` + span(`edges`)."""

    origin: Parity
    edges: tuple[Parity, ...]

    def corners(self) -> list[tuple[Parity, int]]:
        """Each corner with a sign, which changes along every edge."""
        corners = [(self.origin, 1)]
        for edge in self.edges:
            corners += [(parity ^ edge, -sign) for parity, sign in corners]
        return corners


class _HeldPhases:
    """Writes gates, but holds back phases on parities of the qubits' present values."""

    def __init__(self, qubits: int) -> None:
        self._out = Emitter(qubits, measure=False)
        self._eighths: dict[Parity, int] = {}
        self._aside: dict[Parity, int] = {}
        self._global_eighths = 0

    def apply(self, gate: Gate) -> None:
        name, qubits, bit = gate
        target = wire(qubits[-1])
        if name in _HELD:
            self._add(target, EIGHTHS[name])
            self._trade_parallel_edges(target)
            while len(self._eighths) > _MOST_HELD:
                self._settle_oldest()
            return
        if name in ("x", "cx") and bit is None:
            change = ONE if name == "x" else wire(qubits[0])
            held, self._eighths = self._eighths, {}
            for parity, eighths in held.items():
                self._add(parity ^ change if parity & target else parity, eighths)
            self._aside = {p ^ change if p & target else p: k for p, k in self._aside.items()}
        elif name not in _DIAGONAL:
            self._settle(qubits[-1])
        self._out.gates.append(gate)

    def trade_away(self, qubit: int) -> list[Parity]:
        """Trade the T gates that read this qubit for CCZs, and return those that are left.

        The cube spanned by three parities that read it has only one more corner that does. So all
        can be traded away if the parities add up to 0, and otherwise they never can.
        """
        while True:
            reading = [parity for parity in self._odd() if parity & wire(qubit)]
            if not reading or total(reading):
                return reading
            first, second, third = sorted(reading, key=weight)[:3]
            self._write_ccz(_ParityCube(first, (first ^ second, first ^ third, first)))

    def set_aside(self, qubit: int) -> None:
        """Until `put_back`, let the phases that read this qubit follow X and CX gates alone."""
        self._aside = self._take(qubit)

    def put_back(self) -> None:
        while self._aside:
            self._add(*self._aside.popitem())

    def _take(self, qubit: int) -> dict[Parity, int]:
        reading = [parity for parity in self._eighths if parity & wire(qubit)]
        return {parity: self._eighths.pop(parity) for parity in reading}

    def finish(self) -> list[Gate]:
        while self._eighths:
            self._settle_oldest()
        return self._out.gates + global_phase(self._global_eighths % 8, 0)

    def _add(self, parity: Parity, eighths: int) -> None:
        if parity & ONE:
            self._global_eighths += eighths
            parity, eighths = parity ^ ONE, -eighths
        eighths = (self._eighths.pop(parity, 0) + eighths) % 8
        if parity and eighths:
            self._eighths[parity] = eighths

    def _odd(self) -> list[Parity]:
        return [parity for parity, eighths in self._eighths.items() if eighths & 1]

    def _settle(self, qubit: int) -> None:
        """Hold back nothing that reads this qubit."""
        self.trade_away(qubit)
        for parity, eighths in self._take(qubit).items():
            with self._out.scope():
                host = self._out.gather(parity)
                for name in PHASE_GATES[eighths]:
                    self._out.gate(name, host)

    def _settle_oldest(self) -> None:
        self._settle(top_qubit(next(iter(self._eighths))))

    def _trade_parallel_edges(self, newest: Parity) -> None:
        """Trade T gates on three parallel edges of a cube for those on its fourth.

        One edge ends at the newest T gate. Its other end is sought among the latest first, since a
        controlled-S is two T gates in a row, and cubes that are there by chance trade badly.
        """
        odd = dict.fromkeys(self._odd())
        if newest not in odd:
            return
        for edge in (newest ^ other for other in reversed(odd) if other != newest):
            starts = [parity for parity in odd if parity ^ edge in odd and parity > parity ^ edge]
            if len(starts) >= 3:
                first, second, third = starts[:3]
                self._write_ccz(_ParityCube(second, (edge, second ^ first, second ^ third)))
                return

    def _write_ccz(self, cube: _ParityCube) -> None:
        """Write the cube's CCZ, with the factors negated that leave no S gates behind."""
        own = self._eighths[cube.origin]
        edges = list(cube.edges)
        for place, edge in enumerate(edges):
            if self._eighths.get(cube.origin ^ edge, 0) % 4 == own % 4:
                edges[place] ^= ONE
        for parity, sign in _ParityCube(cube.origin, tuple(edges)).corners():
            self._add(parity, -sign if own % 4 == 1 else sign)
        edges.sort(key=weight)
        with self._out.scope():
            pivots: list[int] = []
            for place, edge in enumerate(edges):
                pivot = self._out.gather(edge, avoid=sum(map(wire, pivots)))
                pivots.append(pivot)
                for later in range(place + 1, len(edges)):
                    if edges[later] & wire(pivot):
                        edges[later] ^= edge ^ wire(pivot)
            self._out.gate("ccz", *pivots)
