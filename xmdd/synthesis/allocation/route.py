"""The gates of a schedule that erases ANDs on its way, and recomputes from checkpoints."""

from xmdd.circuit.builder import Builder
from xmdd.gf2 import Span, bits
from xmdd.support import progress
from xmdd.synthesis.allocation.erasure import separating_qubits
from xmdd.synthesis.allocation.layout import Term
from xmdd.synthesis.allocation.schedule import Assignment
from xmdd.synthesis.allocation.segments import Segment
from xmdd.synthesis.allocation.span import PLACES, SpanRule
from xmdd.synthesis.allocation.writer import NodeWriter
from xmdd.synthesis.pebbling.schedules import Checkpoint, DirectRun, Pebbling


def write_route(
    rule: SpanRule, segments: list[Segment], route: Pebbling, limit: int, builder: Builder
) -> None:
    """Write the oracle that follows `route`, whose terms take no ancilla past `limit`."""
    with builder.scope():
        _RouteWriter(builder, rule, segments, limit).follow(route)


class _RouteWriter(NodeWriter):
    """Until an AND is made in place, it stands on a qubit of negative number."""

    def __init__(
        self, builder: Builder, rule: SpanRule, segments: list[Segment], limit: int
    ) -> None:
        super().__init__(builder, rule.schedule.layout, rule.schedule.uses, limit)
        self._rule, self._schedule, self._segments = rule, rule.schedule, segments

    def follow(self, route: Pebbling) -> None:
        while isinstance(route, Checkpoint):
            self._checkpoint(route)
            route = route.rest
        self._run(route)

    def _checkpoint(self, checkpoint: Checkpoint) -> None:
        """Bennett's trick: compute, copy the results out, and uncompute."""
        tracker = self.tracker
        reserved = [self.builder.ancilla() for _ in range(checkpoint.copies)]
        older = {
            signal: (parity.copy(), tracker.negated[signal])
            for signal, parity in tracker.parities.items()
            if self._schedule.deaths[signal] >= checkpoint.cut
        }
        with self.builder.scope():
            self.follow(checkpoint.head)
            values = self._copy_out(older, reserved)
        for signal in list(tracker.parities):
            tracker.forget(signal)
        for signal, (parity, negated) in values.items():
            tracker.hold(signal, parity, negated)
        for unused in reserved:
            self.builder.pool.give_back(unused)

    def _copy_out(
        self, older: dict[int, tuple[set[int], int]], reserved: list[int]
    ) -> dict[int, tuple[set[int], int]]:
        """Copy the new values that the others do not span. Return how all will be held."""
        tracker, deaths = self.tracker, self._schedule.deaths
        newer = sorted(tracker.parities.keys() - older, key=lambda s: (-deaths[s], s))
        signals, values, span = [*older, *newer], dict(older), Span()
        for position, signal in enumerate(signals):
            vector = sum(1 << qubit for qubit in tracker.parities[signal])
            if span.add(vector, 1 << position) and signal not in older:
                clean = reserved.pop()
                values[signal] = {clean}, tracker.negated[signal]
                with self.builder.kept():
                    tracker.copy(signal, clean)
            elif signal not in older:
                parity, negated = set[int](), tracker.negated[signal]
                for part in (signals[place] for place in bits(span.reduce(vector)[1])):
                    parity ^= values[part][0]
                    negated ^= values[part][1] ^ tracker.negated[part]
                values[signal] = parity, negated
        return values

    def _run(self, run: DirectRun) -> None:
        """Erase the earliest ANDs, until the rest fit. Without measurement, in place is free."""
        quota = run.shortfall
        for segment in (each for each in self._segments if run.start <= each.start < run.stop):
            progress.report("allocating", segment.start, len(self._schedule))
            in_place, erased = (
                self._erasable(segment) if quota or not self.builder.measure else ([], [])
            )
            if self.builder.measure:
                in_place = in_place[:quota]
                quota -= len(in_place)
            erased = erased[max(len(erased) - quota, 0) :]
            quota -= len(erased)
            self._segment(segment, set(in_place), set(erased))

    def _erasable(self, segment: Segment) -> tuple[list[int], list[int]]:
        """The ANDs that can be made in place, and the others that can be erased."""
        *_, (kept, read) = self._rule.endings(segment.start, segment.stop)
        found: tuple[list[int], list[int]] = [], []
        for position, signal in enumerate(self._schedule.order[segment.start : segment.stop], 1):
            if not kept >> PLACES * position - 1 & 1:
                found[read >> PLACES * position - 1 & 1].append(signal)
        return found

    def _segment(self, segment: Segment, in_place: set[int], erased: set[int]) -> None:
        tracker, pending = self.tracker, []
        for group in self._schedule.groups[segment.start : segment.stop]:
            for step in group:
                if isinstance(step, Term):
                    self.term(step)
                    continue
                signal, (is_xor, (a, b)) = step
                if is_xor:
                    parity = self.xor(signal, a >> 1, b >> 1)
                    if tracker.uses[signal] and len(parity) > 1 and min(parity) >= 0:
                        self.settle(signal)
                elif signal in in_place:
                    tracker.uses[signal] += 1
                    tracker.hold(signal, {-signal})
                    pending.append(step)
                else:
                    if signal in erased:
                        for held in (signal, a >> 1, b >> 1):
                            tracker.uses[held] += 1
                        pending.append(step)
                    self.conjoin(signal, a, b)
        for step in reversed(pending):
            (self._make_in_place if step.signal in in_place else self._erase)(step)

    def _make_in_place(self, step: Assignment) -> None:
        tracker, (signal, (_, (a, b))) = self.tracker, step
        qubits = separating_qubits(tracker, signal) - {-signal}
        tracker.release(signal)
        tracker.drop(-signal)
        if qubits:
            tracker.concentrate(qubits, max(qubits))
            self.toffoli("rccx", a, b, max(qubits))
        else:
            tracker.release(a >> 1)
            tracker.release(b >> 1)

    def _erase(self, step: Assignment) -> None:
        tracker, (signal, (_, (a, b))) = self.tracker, step
        qubits = separating_qubits(tracker, signal)
        target = max(qubits & tracker.parities[signal])
        tracker.concentrate(qubits, target)
        tracker.add(tracker.parities[signal] - {target}, target, tracker.negated[signal])
        tracker.release(signal)
        self.toffoli("unand" if self.builder.measure else "rccx", a, b, target)
        self.builder.pool.give_back(target)
