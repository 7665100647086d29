"""Which live values are XORs of others, and so need no qubit of their own."""

from collections import defaultdict
from typing import NamedTuple

from xmdd.gf2 import ExpiringSpan, bits
from xmdd.synthesis.allocation.schedule import Assignment, NetlistSchedule


class Dependency(NamedTuple):
    """From the end of group `since`, a signal is the XOR of others that live at least as long."""

    since: int
    parts: list[int]


def dependencies(schedule: NetlistSchedule) -> dict[int, Dependency]:
    """Return the dependency of each signal of `schedule` that gets one while it lives.

    At every cut, the live signals that have no dependency yet are linearly independent.
    """
    deaths, width = schedule.deaths, schedule.layout.netlist.width
    span, found = ExpiringSpan(), {}
    vectors: dict[int, int] = {}
    dying = defaultdict(list)
    fresh = 1
    # A tag has one bit, a slot, for each live signal. Slots are reused, so that tags stay short.
    slots: dict[int, int] = {}
    signals: dict[int, int] = {}
    free: list[int] = []

    def instant(group: int, signal: int = 0) -> int:
        """A time of the signal's own within a group. Later signals die first, and 0 is the end."""
        return group * len(deaths) - signal

    def insert(signal: int, now: int) -> None:
        dying[max(deaths[signal], now)].append(signal)
        if deaths[signal] > now:
            slot = slots[signal] = free.pop() if free else len(signals)
            signals[slot] = signal
            death = instant(deaths[signal], signal)
            if relation := span.add(vectors[signal], death, instant(now), 1 << slot):
                first = -relation[0] % len(deaths)
                others = bits(relation[1] ^ 1 << slots[first])
                found[first] = Dependency(now, [signals[each] for each in others])

    for now, group in enumerate(schedule.groups):
        for signal, (is_xor, operands) in (step for step in group if isinstance(step, Assignment)):
            for operand in (literal >> 1 for literal in operands):
                if operand <= width and operand not in vectors:
                    vectors[operand], fresh = fresh, fresh << 1
                    insert(operand, now)
            if is_xor:
                vectors[signal] = vectors[operands[0] >> 1] ^ vectors[operands[1] >> 1]
            else:
                vectors[signal], fresh = fresh, fresh << 1
            insert(signal, now)
        for signal in dying.pop(now, ()):
            del vectors[signal]
            if signal in slots:
                free.append(slots.pop(signal))
                span.expire(instant(now, signal))
    return found
