"""Which live values are XORs of others, and so need no qubit of their own."""

from collections import defaultdict
from typing import NamedTuple

from xmdd.gf2 import bits
from xmdd.synthesis.allocation.schedule import Schedule, Step


class Dependency(NamedTuple):
    """From the end of group `since`, a signal is the XOR of others that live at least as long."""

    since: int
    parts: list[int]


def dependencies(schedule: Schedule) -> dict[int, Dependency]:
    """At every cut, the live signals that have no dependency yet are linearly independent."""
    deaths, width = schedule.deaths, schedule.layout.netlist.width
    basis = _Basis(deaths)
    vectors: dict[int, int] = {}
    dying = defaultdict(list)
    fresh = 1
    for now, group in enumerate(schedule.groups):
        for signal, (is_xor, operands) in (step for step in group if isinstance(step, Step)):
            for operand in (literal >> 1 for literal in operands):
                if operand <= width and operand not in vectors:
                    vectors[operand], fresh = fresh, fresh << 1
                    dying[deaths[operand]].append(operand)
                    basis.insert(operand, vectors[operand], now)
            if is_xor:
                vectors[signal] = vectors[operands[0] >> 1] ^ vectors[operands[1] >> 1]
            else:
                vectors[signal], fresh = fresh, fresh << 1
            dying[max(deaths[signal], now)].append(signal)
            basis.insert(signal, vectors[signal], now)
        for signal in dying.pop(now, ()):
            del vectors[signal]
            basis.remove(signal)
    return basis.found


class _Basis:
    """An echelon basis. Each row is the sum of a signal, its owner, and some that outlive it."""

    def __init__(self, deaths: list[int]) -> None:
        self.found: dict[int, Dependency] = {}
        self._deaths = deaths
        self._rows: dict[int, tuple[tuple[int, int], int, int]] = {}
        """By bit length: the owner's death and the owner, the vector, and its signals' slots."""
        self._lengths: dict[int, int] = {}
        self._slots: dict[int, int] = {}
        self._signals: dict[int, int] = {}
        self._free: list[int] = []

    def insert(self, signal: int, vector: int, now: int) -> None:
        if self._deaths[signal] <= now:
            return
        slot = self._slots[signal] = self._free.pop() if self._free else len(self._signals)
        self._signals[slot] = signal
        owner, slots, rows = (self._deaths[signal], -signal), 1 << slot, self._rows
        while vector:
            length = vector.bit_length()
            row = rows.get(length)
            if row is None or row[0] < owner:
                rows[length] = owner, vector, slots
                self._lengths[-owner[1]] = length
                if row is None:
                    return
                owner = row[0]
                del self._lengths[-owner[1]]
                if owner[0] <= now:
                    return
            vector ^= row[1]
            slots ^= row[2]
        parts = [self._signals[slot] for slot in bits(slots ^ 1 << self._slots[-owner[1]])]
        self.found[-owner[1]] = Dependency(now, parts)

    def remove(self, signal: int) -> None:
        if signal in self._slots:
            self._free.append(self._slots.pop(signal))
        if signal in self._lengths:
            del self._rows[self._lengths.pop(signal)]
