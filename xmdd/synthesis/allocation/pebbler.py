"""The gates of a schedule that erases ANDs on its way, and recomputes from checkpoints."""

from xmdd.gf2 import Span, bits
from xmdd.support import progress
from xmdd.synthesis.allocation.checkpoints import Checkpoint, Route, Stretch
from xmdd.synthesis.allocation.erasure import concentrate, separating_qubits
from xmdd.synthesis.allocation.layout import Term
from xmdd.synthesis.allocation.schedule import Assignment
from xmdd.synthesis.allocation.segments import Segment
from xmdd.synthesis.allocation.span import PLACES, SpanRule
from xmdd.synthesis.allocation.writer import Allocation, Writer


class Pebbler(Writer):
    """Follows a route. Until an AND is made in place, it stands on a qubit of negative number."""

    def __init__(self, rule: SpanRule, measure: bool, limit: int) -> None:
        self._rule, self._schedule = rule, rule.schedule
        super().__init__(rule.schedule.layout, rule.schedule.uses, measure, limit)

    def write(self, route: Route) -> Allocation:
        """The gates of the whole oracle."""
        self._follow(route)
        return self.finish()

    def _follow(self, route: Route) -> None:
        for leg in route:
            if isinstance(leg, Checkpoint):
                self._checkpoint(leg)
            else:
                self._stretch(leg)

    def _checkpoint(self, checkpoint: Checkpoint) -> None:
        """Bennett's trick: compute, copy the results out, and uncompute."""
        register = self.register
        reserved = [self.take() for _ in range(checkpoint.copies)]
        older = {
            signal: (parity.copy(), register.negated[signal])
            for signal, parity in register.parities.items()
            if self._schedule.deaths[signal] >= checkpoint.stop
        }
        free, ancillas, start = self.free.copy(), self.ancillas, len(register.tape)
        self._follow(checkpoint.route)
        undoing = register.inverse(register.tape[start:])
        values = self._copy_out(older, reserved)
        if len(reserved) == checkpoint.copies:
            # Nothing was left behind, so the mirror can skip all of this.
            del register.tape[start:]
        else:
            register.tape += undoing
        register.gates += undoing
        for signal in list(register.parities):
            register.forget(signal)
        for signal, (parity, negated) in values.items():
            register.hold(signal, parity, negated)
        first = self.layout.qubits
        self.free = [*range(first + ancillas, first + self.ancillas), *free, *reserved]

    def _copy_out(
        self, older: dict[int, tuple[set[int], int]], reserved: list[int]
    ) -> dict[int, tuple[set[int], int]]:
        """Copy the new values that the others do not span. Return how all will be held."""
        register, deaths = self.register, self._schedule.deaths
        newer = sorted(register.parities.keys() - older, key=lambda s: (-deaths[s], s))
        signals, values, span = [*older, *newer], dict(older), Span()
        for position, signal in enumerate(signals):
            vector = sum(1 << qubit for qubit in register.parities[signal])
            if span.add(vector, 1 << position) and signal not in older:
                clean = reserved.pop()
                values[signal] = {clean}, register.negated[signal]
                register.copy(signal, clean)
            elif signal not in older:
                parity, negated = set[int](), register.negated[signal]
                for part in (signals[place] for place in bits(span.reduce(vector)[1])):
                    parity ^= values[part][0]
                    negated ^= values[part][1] ^ register.negated[part]
                values[signal] = parity, negated
        return values

    def _stretch(self, stretch: Stretch) -> None:
        """Erase the earliest ANDs, until the rest fit. Without measurement, in place is free."""
        quota = stretch.erasures
        for segment in stretch.segments:
            progress.report("allocating", segment.start, len(self._schedule))
            in_place, erased = self._erasable(segment) if quota or not self.measure else ([], [])
            if self.measure:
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
        register, pending = self.register, []
        for group in self._schedule.groups[segment.start : segment.stop]:
            for step in group:
                if isinstance(step, Term):
                    self.term(step)
                    continue
                signal, (is_xor, (a, b)) = step
                if is_xor:
                    parity = self.xor(signal, a >> 1, b >> 1)
                    if len(parity) > 1 and min(parity) >= 0:
                        self.settle(signal)
                elif signal in in_place:
                    register.uses[signal] += 1
                    register.hold(signal, {-signal})
                    pending.append(step)
                else:
                    if signal in erased:
                        for held in (signal, a >> 1, b >> 1):
                            register.uses[held] += 1
                        pending.append(step)
                    self.conjoin(signal, a, b)
        for step in reversed(pending):
            (self._make_in_place if step.signal in in_place else self._erase)(step)

    def _make_in_place(self, step: Assignment) -> None:
        register, (signal, (_, (a, b))) = self.register, step
        qubits = separating_qubits(register, signal) - {-signal}
        register.release(signal)
        register.drop(-signal)
        if qubits:
            concentrate(register, qubits, max(qubits))
            self.toffoli("rccx", a, b, max(qubits))
        else:
            register.release(a >> 1)
            register.release(b >> 1)

    def _erase(self, step: Assignment) -> None:
        register, (signal, (_, (a, b))) = self.register, step
        qubits = separating_qubits(register, signal)
        target = max(qubits & register.parities[signal])
        concentrate(register, qubits, target)
        register.add(register.parities[signal] - {target}, target)
        if register.negated[signal]:
            register.flip(target)
        register.release(signal)
        self.toffoli("unand" if self.measure else "rccx", a, b, target)
        self.free.append(target)
