"""From logic gates to the Toffoli level: exact Toffolis among Clifford gates.

A relative-phase Toffoli becomes an exact one, since the phase is lost with its mirror image's. The
T gates of a run of CCZs with a shared control are put back together, by this identity. For any
parities z, a, b and c, T gates of alternating sign on the eight corners z + span(a, b, c) of a cube
make the phase (-1)^(abc). So T gates are held back, and as soon as they stand on most corners of a
cube, they are traded for one CCZ and T gates on its other corners. The method is ours.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from xmdd.circuit.builder import ONE, Emitter, Parity, top_qubit, weight, wire
from xmdd.circuit.gates import EIGHTHS, MARKERS, PHASE_GATES, SHALLOW, Gate, global_phase
from xmdd.circuit.passes.cancellation import cancel_inverses, fuse_hadamards
from xmdd.circuit.passes.lowering import lower
from xmdd.gf2 import total

_EXACT = {**SHALLOW, "rccx": "ccx", "rccx_shallow": "ccx"}
_HELD = ("t", "tdg", "s", "sdg")
_DIAGONAL = ("z", "cz", "ccz")
_MOST_HELD = 32
"""A run holds back at most the corners of one cube. Four times that is room for leftovers."""


def to_toffolis(gates: Sequence[Gate], qubits: int) -> tuple[Gate, ...]:
    """The same oracle with no relative-phase gate, and with CCZs for the T gates that make them."""
    exact = {gate: gate._replace(name=_EXACT.get(gate.name, gate.name)) for gate in set(gates)}
    gates = [exact[gate] for gate in gates]
    if not any(gate.name in ("t", "tdg") for gate in exact):
        return tuple(gates)
    phases = _HeldPhases(qubits)
    aside: dict[int, dict[Parity, int]] = {}
    for position, gate in enumerate(gates):
        target = gate.qubits[-1]
        if gate.name == "ccx" and phases.trade_away(target):
            end = _end_of_diagonal(gates, position)
            if end is not None:
                aside[end] = phases.take(target)
        phases.apply(gate)
        if position in aside:
            phases.put_back(aside.pop(position))
    return tuple(cancel_inverses(phases.finish(), qubits))


def count_toffolis(gates: Iterable[Gate]) -> int:
    """The Toffolis of a Toffoli-level circuit. An AND that is measured away counts once."""
    return sum(gate.name in ("ccx", "ccz", "and") for gate in gates)


def with_one_kind_of_toffoli(gates: Sequence[Gate], qubits: int) -> tuple[Gate, ...]:
    """Toffoli-level gates as a backend takes them: no markers, and a `ccx` for each `ccz`."""
    gates = [gate for gate in gates if gate.name not in MARKERS]
    if all(gate.bit is None for gate in gates):
        gates = fuse_hadamards(gates)
    written: list[Gate] = []
    for gate in gates:
        if gate.name == "ccz":
            hadamard = Gate("h", gate.qubits[-1:])
            written += [hadamard, gate._replace(name="ccx"), hadamard]
        else:
            written.append(gate)
    return tuple(cancel_inverses(written, qubits))


def with_plain_ands(gates: Sequence[Gate]) -> tuple[Gate, ...]:
    """The gates with a `ccx` for each `and`, and a measurement and its fix-up for each `unand`."""
    written: list[Gate] = []
    bit = 1 + max((gate.bit for gate in gates if gate.bit is not None), default=-1)
    for gate in gates:
        if gate.name == "unand":
            written += (
                step if step.bit is None else step._replace(bit=bit) for step in lower([gate])
            )
            bit += 1
        else:
            written.append(gate._replace(name="ccx") if gate.name == "and" else gate)
    return tuple(written)


def _end_of_diagonal(gates: Sequence[Gate], start: int) -> int | None:
    """Where a Toffoli is undone around nothing but phases, so that any phase can wait for that."""
    values: dict[int, Parity] = {}
    for position in range(start + 1, len(gates)):
        name, qubits, bit = gate = gates[position]
        if name in ("x", "cx") and bit is None:
            *controls, target = (values.get(qubit, wire(qubit)) for qubit in qubits)
            values[qubits[-1]] = target ^ (controls[0] if controls else ONE)
        elif name not in (*_HELD, *_DIAGONAL):
            is_restored = all(value == wire(qubit) for qubit, value in values.items())
            return position if gate == gates[start] and is_restored else None
    return None


class _Cube(NamedTuple):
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
        self._global_eighths = 0

    def apply(self, gate: Gate) -> None:
        name, qubits, bit = gate
        target = wire(qubits[-1])
        if name in _HELD:
            self._add(target, EIGHTHS[name])
            self._trade_parallel_edges()
            while len(self._eighths) > _MOST_HELD:
                self._settle_oldest()
            return
        if name in ("x", "cx") and bit is None:
            change = ONE if name == "x" else wire(qubits[0])
            held, self._eighths = self._eighths, {}
            for parity, eighths in held.items():
                self._add(parity ^ change if parity & target else parity, eighths)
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
            self._write_ccz(_Cube(first, (first ^ second, first ^ third, first)))

    def take(self, qubit: int) -> dict[Parity, int]:
        """Give up the phases that read this qubit."""
        reading = [parity for parity in self._eighths if parity & wire(qubit)]
        return {parity: self._eighths.pop(parity) for parity in reading}

    def put_back(self, phases: dict[Parity, int]) -> None:
        for parity, eighths in phases.items():
            self._add(parity, eighths)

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
        for parity, eighths in self.take(qubit).items():
            with self._out.scope():
                host = self._out.gather(parity)
                for name in PHASE_GATES[eighths]:
                    self._out.gate(name, host)

    def _settle_oldest(self) -> None:
        self._settle(top_qubit(next(iter(self._eighths))))

    def _trade_parallel_edges(self) -> None:
        """Trade T gates on three parallel edges of a cube for those on its fourth."""
        starts: defaultdict[Parity, list[Parity]] = defaultdict(list)
        for start, end in combinations(self._odd(), 2):
            edge = start ^ end
            starts[edge].append(start)
            if len(starts[edge]) == 3:
                first, second, third = starts[edge]
                self._write_ccz(_Cube(second, (edge, second ^ first, second ^ third)))
                return

    def _write_ccz(self, cube: _Cube) -> None:
        """Write the cube's CCZ, with the factors negated that leave no S gates behind."""
        own = self._eighths[cube.origin]
        edges = list(cube.edges)
        for place, edge in enumerate(edges):
            if self._eighths.get(cube.origin ^ edge, 0) % 4 == own % 4:
                edges[place] ^= ONE
        for parity, sign in _Cube(cube.origin, tuple(edges)).corners():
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
