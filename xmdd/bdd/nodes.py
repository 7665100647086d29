"""A BDD as plain data: it needs no manager, never reorders itself, and crosses processes.

An edge is `2 * node + complement`. Node 0 is the terminal, so edge 0 is false and edge 1 is true.
"""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

FALSE, TRUE = 0, 1


@dataclass(frozen=True, repr=False)
class Bdd:
    """A reduced, ordered BDD with complement edges. Build one with `BddBuilder`.

    Children come before their parents, and no low edge is complemented.
    """

    order: tuple[int, ...]
    """The input that each level tests, from the top. Every input has a level."""
    levels: tuple[int, ...]
    """Each node's level. The terminal's is `len(order)`."""
    lows: tuple[int, ...]
    highs: tuple[int, ...]
    roots: tuple[int, ...]
    """One edge per output."""

    def __len__(self) -> int:
        """The number of inner nodes."""
        return len(self.levels) - 1

    def __repr__(self) -> str:
        return f"<Bdd of {len(self)} nodes>"

    def support(self) -> list[int]:
        """The inputs on which some output depends, from the top."""
        return [self.order[level] for level in sorted(set(self.levels[1:]))]

    def last_uses(self) -> Sequence[int]:
        """For each node, its last parent; or 0 for a root and the terminal, which stay in use."""
        last = array("i", [0]) * len(self.levels)
        for node, (low, high) in enumerate(zip(self.lows, self.highs, strict=True)):
            last[low >> 1] = last[high >> 1] = node
        for root in (FALSE, *self.roots):
            last[root >> 1] = 0
        return last

    def evaluate(self, assignment: int) -> int:
        """Bit j of the result is output j, where input i is bit i of `assignment`."""
        result = 0
        for output, edge in enumerate(self.roots):
            while node := edge >> 1:
                is_high = assignment >> self.order[self.levels[node]] & 1
                edge = (self.highs if is_high else self.lows)[node] ^ (edge & 1)
            result |= edge << output
        return result

    def simulate(self, inputs: Sequence[int] | Mapping[int, int], ones: int = 1) -> list[int]:
        """The outputs on many assignments at once, one in each bit of `ones`.

        `inputs` holds the bits of each input of the support. Given truth tables, it returns them.
        """
        last_use = self.last_uses()
        values = {0: 0}
        for node in range(1, len(self.levels)):
            low_edge, high_edge = self.lows[node], self.highs[node]
            low, high = values[low_edge >> 1], values[high_edge >> 1]
            difference = low ^ high ^ ones if high_edge & 1 else low ^ high
            values[node] = low ^ inputs[self.order[self.levels[node]]] & difference
            for child in (low_edge >> 1, high_edge >> 1):
                if last_use[child] == node:
                    values.pop(child, None)
        return [values[root >> 1] ^ ones * (root & 1) for root in self.roots]

    def solutions(self) -> tuple[int, ...]:
        """For each output, the exact number of assignments that make it 1."""
        width = len(self.order)
        counts = [0]

        def count(edge: int, from_level: int) -> int:
            level = self.levels[edge >> 1]
            ones = counts[edge >> 1]
            return ((1 << width - level) - ones if edge & 1 else ones) << level - from_level

        for node in range(1, len(self.levels)):
            below = self.levels[node] + 1
            counts.append(count(self.lows[node], below) + count(self.highs[node], below))
        return tuple(count(root, 0) for root in self.roots)

    def with_roots(self, roots: Iterable[int]) -> "Bdd":
        """The BDD of these edges alone, its nodes numbered depth first, low before high."""
        roots = tuple(roots)
        renamed = {0: 0}
        levels, lows, highs = [len(self.order)], [FALSE], [FALSE]
        stack = [root >> 1 for root in reversed(roots)]
        while stack:
            node = stack[-1]
            if node in renamed:
                stack.pop()
                continue
            low, high = self.lows[node], self.highs[node]
            if low >> 1 not in renamed:
                stack.append(low >> 1)
            elif high >> 1 not in renamed:
                stack.append(high >> 1)
            else:
                renamed[stack.pop()] = 2 * len(levels)
                levels.append(self.levels[node])
                lows.append(renamed[low >> 1])
                highs.append(renamed[high >> 1] | high & 1)
        new_roots = tuple(renamed[root >> 1] | root & 1 for root in roots)
        return Bdd(self.order, tuple(levels), tuple(lows), tuple(highs), new_roots)


class BddBuilder:
    """Makes a `Bdd` from the bottom up.

    >>> builder = BddBuilder(order=[0, 1])
    >>> both = builder.node(0, FALSE, builder.node(1, FALSE, TRUE))
    >>> builder.finish([both]).solutions()
    (1,)
    """

    def __init__(self, order: Sequence[int]) -> None:
        self.order = tuple(order)
        self.levels, self.lows, self.highs = [len(self.order)], [FALSE], [FALSE]
        self._unique: dict[tuple[int, int, int], int] = {}

    def node(self, level: int, low: int, high: int) -> int:
        """The edge for a test at `level`. Both children must lie below that level."""
        if low == high:
            return low
        complement = low & 1
        key = (level, low ^ complement, high ^ complement)
        edge = self._unique.get(key)
        if edge is None:
            edge = self._unique[key] = 2 * len(self.levels)
            self.levels.append(level)
            self.lows.append(key[1])
            self.highs.append(key[2])
        return edge | complement

    def snapshot(self, roots: Iterable[int]) -> Bdd:
        """Every node made so far, as numbered. For callers that made no node in vain."""
        return Bdd(
            self.order, tuple(self.levels), tuple(self.lows), tuple(self.highs), tuple(roots)
        )

    def finish(self, roots: Iterable[int]) -> Bdd:
        """The nodes that `roots` reach, numbered so that equal functions give equal `Bdd`s."""
        return self.snapshot(()).with_roots(roots)


def cofactors(nodes: Bdd | BddBuilder, edge: int, level: int) -> tuple[int, int]:
    """The function `edge` with the input at `level` set to 0, and set to 1.

    The edge's node must not lie above that level.
    """
    if nodes.levels[edge >> 1] != level:
        return edge, edge
    return nodes.lows[edge >> 1] ^ edge & 1, nodes.highs[edge >> 1] ^ edge & 1
