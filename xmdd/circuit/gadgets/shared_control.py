"""CCZ gates that share one control: 4m + 3 T for m of them, where they would cost 7m apart.

For any parity z, controlled-S gates on z + a and z + b, with inverse ones on z and z + a + b,
make a CCZ of the control with a and b. Each takes two T gates, and one more on the control, where
they add up to at most one. So hold the gate on z + b back, and let it be the next CCZ's z: the two
cancel, and every CCZ pays for two parities only.

The count is that of Campbell and Howard (arXiv:1606.01904). Holding a gate back, so that other
gates can stand between the CCZs, is ours.
"""

from collections.abc import Iterable

from xmdd.circuit.builder import ONE, Builder, Parity, qubits_of, top_qubit, weight, wire
from xmdd.circuit.gate_table import PHASE_GATES
from xmdd.gf2 import Span, bits

Pair = tuple[Parity, Parity]


class SharedControl:
    """A run of CCZ gates on `control`. The parities must not hold the control itself."""

    def __init__(self, builder: Builder, control: int) -> None:
        self._builder, self._control = builder, control
        self.held: Parity = 0
        """The parity whose controlled-S is held back. Its value must not change meanwhile."""
        self._control_eighths = 0
        self._pivot: int | None = None
        """The qubit on which parities are gathered, if one is in use."""
        self._on_pivot: Parity = 0

    def ccz(self, a: Parity, b: Parity) -> None:
        """Apply the phase (-1)^(control a b). Call `restore` before any other gate."""
        self._controlled_s(self.held ^ a, 1, avoid=b)
        self._controlled_s(self.held ^ a ^ b, -1)
        self.held ^= b

    def apply(self, pairs: Iterable[Pair]) -> None:
        """Apply a CCZ for each pair, and restore the qubits."""
        for pair in pairs:
            light, heavy = sorted(pair, key=weight)
            # The second parity is added once and the first twice; but a light one opens the run,
            # so that one pivot serves all that follow.
            self.ccz(*((light, heavy) if self.held else (heavy, light)))
        self.restore()

    def restore(self) -> None:
        """Give every qubit its own value back."""
        if self._pivot is not None:
            self._builder.add(self._on_pivot ^ wire(self._pivot), self._pivot, mirrored=False)
            self._pivot = None

    def hold(self, parity: Parity) -> None:
        """Apply the gate that was held back, and hold back one on `parity` instead."""
        if parity != self.held:
            self._controlled_s(self.held, 1)
            self._controlled_s(parity, -1)
            self.held = parity
        self.restore()

    def close(self) -> None:
        """End the run."""
        self.hold(0)
        for name in PHASE_GATES[self._control_eighths % 8]:
            self._builder.gate(name, self._control)

    def _controlled_s(self, parity: Parity, sign: int, avoid: Parity = 0) -> None:
        if parity <= ONE:
            self._control_eighths += 2 * sign * parity
            return
        self._control_eighths += sign
        if self._pivot is None or not parity & wire(self._pivot):
            self.restore()
            self._pivot = top_qubit(parity & ~avoid if parity & ~avoid > ONE else parity)
            self._on_pivot = wire(self._pivot)
        # The parity is visited with the control and without; start with the nearer.
        control = wire(self._control)
        nearer = parity | self._on_pivot & control
        for visited in (nearer, nearer ^ control):
            self._builder.add(self._on_pivot ^ visited, self._pivot, mirrored=False)
            self._on_pivot = visited
            self._builder.gate("t" if (sign > 0) != bool(visited & control) else "tdg", self._pivot)


def controlled_pairs(builder: Builder, control: int, pairs: list[Pair], clean: int = 0) -> None:
    """Apply (-1)^(control a b) for each pair, all of whose parities are independent."""
    if len(pairs) > 1 and not (clean and builder.measure):
        run = SharedControl(builder, control)
        run.apply(pairs)
        run.close()
        return
    for pair in pairs:
        light, heavy = sorted(pair, key=weight)
        with builder.scope():
            pivot = builder.gather(light)
            if heavy & wire(pivot):
                heavy ^= light ^ wire(pivot)
            if clean and builder.measure:
                builder.phase(heavy, builder.conjoin(control, pivot))
            else:
                builder.gate("ccz", control, pivot, builder.gather(heavy, avoid=wire(pivot)))


def fewest_pairs(pairs: Iterable[Pair]) -> list[Pair]:
    """The same sum of products in as few as its rank, the left and right sides being unrelated."""
    # Each pass makes the right sides independent, and then swaps the sides.
    for _ in range(2):
        span = Span()
        merged: list[list[Parity]] = []
        for left, right in sorted(pairs, key=lambda pair: weight(pair[1])):
            if span.add(right, 1 << len(merged)):
                merged.append([right, left])
            else:
                for index in bits(span.reduce(right)[1]):
                    merged[index][1] ^= left
        pairs = [(right, left) for right, left in merged if left]
    return list(pairs)


def quadratic_pairs(neighbours: dict[int, Parity]) -> tuple[list[Pair], Parity]:
    """Write a quadratic form as the fewest products of two parities, and a linear remainder.

    The form is the sum of the products of each qubit with its neighbours, each pair counted once.
    This is Dickson's normal form.
    """
    neighbours = dict(neighbours)
    pairs, linear = [], 0
    while neighbours := {qubit: others for qubit, others in neighbours.items() if others}:
        first = min(neighbours, key=lambda qubit: weight(neighbours[qubit]))
        second = min(qubits_of(neighbours[first]), key=lambda qubit: weight(neighbours[qubit]))
        a, b = neighbours[first], neighbours[second]
        pairs.append((a, b))
        linear ^= a & b
        for qubit in neighbours:
            neighbours[qubit] ^= (b if a & wire(qubit) else 0) ^ (a if b & wire(qubit) else 0)
    return pairs, linear


def absorb_linear(pairs: Iterable[Pair], linear: Parity) -> tuple[list[Pair], Parity]:
    """Negate the parities that thereby take over some of a linear term, since X gates are free."""
    absorbed = []
    for a, b in pairs:
        options = [(a, b, 0), (a ^ ONE, b, b), (a, b ^ ONE, a), (a ^ ONE, b ^ ONE, a ^ b ^ ONE)]
        a, b, taken = min(options, key=lambda option: weight(linear ^ option[2]))
        absorbed.append((a, b))
        linear ^= taken
    return absorbed, linear
