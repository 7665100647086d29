"""The graph that the passes edit: two-input nodes, with a log of every replacement.

Signals are numbered as the proof numbers them, and each keeps one function for good. So a new node
has a higher number than the nodes that come to read it, and numbers give no topological order.
"""

from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from xmdd.netlist.derivation import Rewrite
from xmdd.netlist.graph import Netlist, Node


class Saving(NamedTuple):
    """The nodes that a replacement removes, less those that it adds."""

    ands: int
    xors: int


class EditableGraph:
    """An XOR-AND graph in which nodes can be replaced.

    A pass builds a candidate with `both` and `xor`. The new nodes are *on trial* until `replace`
    keeps them or `discard` drops them. `saving` tells which is better.
    """

    def __init__(self, netlist: Netlist) -> None:
        """Every node of the netlist must have two operands."""
        self.width = netlist.width
        count = netlist.first_node
        self.left, self.right, self.is_xor = [0] * count, [0] * count, [False] * count
        self.readers: list[set[int]] = [set() for _ in range(count)]
        self.references = [1] * count
        """Readers and outputs. A node with none is dead; an input has one more, and never dies."""
        self.level = [0] * count
        """The longest path from an input, as of the last `refresh` of the signal."""
        self.depth = [0] * count
        """As `level`, counting ANDs alone."""
        self.ands = 0
        self.rewrites: list[Rewrite] = []
        self._table: dict[tuple[bool, int, int], int] = {}
        self._merged: dict[int, int] = {}
        self._reused: set[int] = set()
        for is_xor, (a, b) in netlist.nodes:
            self._make(is_xor, a, b)
        self._roots = netlist.roots
        for root in netlist.roots:
            self.references[root >> 1] += 1
        self._given = self._kept = len(self.left)

    @property
    def roots(self) -> list[int]:
        """The literals of the outputs."""
        return [self.current(root) for root in self._roots]

    def current(self, literal: int) -> int:
        """The literal that has replaced `literal`, or itself if none has."""
        while literal >> 1 in self._merged:
            literal = self._merged[literal >> 1] ^ literal & 1
        return literal

    def order(self) -> list[int]:
        """The live nodes, operands first, and otherwise as the netlist had them."""
        given = (self.current(2 * signal) >> 1 for signal in range(self.width + 1, self._given))
        return self.cone([signal for signal in given if self.references[signal]], ())

    def cone(self, signals: Sequence[int], leaves: Container[int]) -> list[int]:
        """The nodes from these signals down to the leaves or the inputs, operands first."""
        left, right, width = self.left, self.right, self.width
        nodes, seen = [], set()
        stack = list(reversed(signals))
        while stack:
            signal = stack.pop()
            if signal < 0:
                nodes.append(~signal)
            elif signal > width and signal not in seen and signal not in leaves:
                seen.add(signal)
                stack += (~signal, right[signal] >> 1, left[signal] >> 1)
        return nodes

    def simulate(self, nodes: Iterable[int], values: dict[int, int], ones: int) -> None:
        """Add the bit-parallel values of nodes, whose operands come first, to `values`."""
        left, right, is_xor = self.left, self.right, self.is_xor
        for signal in nodes:
            a, b = left[signal], right[signal]
            x = values[a >> 1] ^ ones if a & 1 else values[a >> 1]
            y = values[b >> 1] ^ ones if b & 1 else values[b >> 1]
            values[signal] = x ^ y if is_xor[signal] else x & y

    def refresh(self, signal: int) -> None:
        """Take a node's level and depth from those of its operands."""
        a, b = self.left[signal] >> 1, self.right[signal] >> 1
        self.level[signal] = max(self.level[a], self.level[b]) + 1
        self.depth[signal] = max(self.depth[a], self.depth[b]) + (not self.is_xor[signal])

    def find(self, is_xor: bool, a: int, b: int) -> int | None:
        """The literal of the XOR or the AND of two literals, if it takes no new node."""
        if a > b:
            a, b = b, a
        if is_xor:
            if a <= 1 or a ^ b <= 1:
                return a ^ b
            literal = self._table.get((True, a & ~1, b & ~1))
            return None if literal is None else literal ^ (a ^ b) & 1
        if a <= 1:
            return a * b
        return a * (a == b) if a ^ b <= 1 else self._table.get((False, a, b))

    def both(self, a: int, b: int) -> int:
        """The literal of an AND."""
        return self._node(False, a, b)

    def xor(self, a: int, b: int) -> int:
        """The literal of an XOR."""
        return self._node(True, a, b)

    def trial(self) -> range:
        """The nodes on trial."""
        return range(self._kept, len(self.left))

    def is_reused(self, signal: int) -> bool:
        """Whether the candidate on trial reads `signal`. To replace it then risks a loop."""
        return signal in self._reused

    def saving(self, old: Sequence[int], new: Sequence[int]) -> Saving:
        """What replacing the literals `old`, of different nodes, by `new` would save."""
        left, right, references = self.left, self.right, self.references
        counts = [0, 0]
        lost: dict[int, int] = {}
        for literal in new:
            lost[literal >> 1] = -len(left)
        dying = [literal >> 1 for literal in old]
        lost.update(dict.fromkeys(dying, -len(left)))
        for signal in self.trial():
            counts[self.is_xor[signal]] -= 1
            if not references[signal] and signal not in lost:
                dying.append(signal)
        for signal in dying:
            counts[self.is_xor[signal]] += 1
            for operand in (left[signal] >> 1, right[signal] >> 1):
                lost[operand] = lost.get(operand, 0) + 1
                if lost[operand] == references[operand]:
                    dying.append(operand)
        return Saving(*counts)

    def discard(self) -> None:
        """Drop the nodes on trial."""
        self._reused.clear()
        while len(self.left) > self._kept:
            signal = len(self.left) - 1
            self._unlist(signal)
            for operand in (self.left.pop() >> 1, self.right.pop() >> 1):
                self.references[operand] -= 1
                self.readers[operand].discard(signal)
            self.ands -= not self.is_xor.pop()
            del self.readers[-1], self.references[-1], self.level[-1], self.depth[-1]

    def replace(
        self,
        old: Sequence[int],
        new: Sequence[int],
        leaves: Iterable[int],
    ) -> None:
        """Keep the nodes on trial, and let each literal of `new` take the place of that of `old`.

        Each pair must be equal as functions of the signals `leaves`, where the proof will compare
        them. With no leaves, those of the last `announce_region` hold.
        """
        made = self.trial()
        nodes = tuple(Node(self.is_xor[s], (self.left[s], self.right[s])) for s in made)
        self.rewrites.append(Rewrite(nodes, (*old,), (*new,), (*leaves,)))
        self._kept = len(self.left)
        self._reused.clear()
        changed: list[int] = []
        for before, after in zip(old, new, strict=True):
            self._redirect(self.current(before), self.current(after), changed)
        for signal in {*made, *(literal >> 1 for literal in old)}:
            self._release(signal)
        while changed:
            self._rehash(changed.pop(), changed)

    def announce_region(self, leaves: Iterable[int]) -> None:
        """Tell the proof that the next replacements with no window hold above these leaves."""
        self.rewrites.append(Rewrite((), (), (), (*leaves,)))

    def _node(self, is_xor: bool, a: int, b: int) -> int:
        literal = self.find(is_xor, a, b)
        if literal is None:
            return self._make(is_xor, a, b)
        self._reused.add(literal >> 1)
        return literal

    def _make(self, is_xor: bool, a: int, b: int) -> int:
        signal = len(self.left)
        self.left.append(a)
        self.right.append(b)
        self.is_xor.append(is_xor)
        self.readers.append(set())
        self.references.append(0)
        self.level.append(0)
        self.depth.append(0)
        self.refresh(signal)
        for operand in (a >> 1, b >> 1):
            self.references[operand] += 1
            self.readers[operand].add(signal)
        self.ands += not is_xor
        self._list(signal)
        return 2 * signal

    def _entry(self, signal: int) -> tuple[tuple[bool, int, int], int]:
        a, b = self.left[signal], self.right[signal]
        if a > b:
            a, b = b, a
        if self.is_xor[signal]:
            return (True, a & ~1, b & ~1), 2 * signal ^ (a ^ b) & 1
        return (False, a, b), 2 * signal

    def _list(self, signal: int) -> None:
        key, literal = self._entry(signal)
        self._table[key] = literal

    def _unlist(self, signal: int) -> None:
        key, literal = self._entry(signal)
        if self._table.get(key) == literal:
            del self._table[key]

    def _redirect(self, old: int, new: int, changed: list[int]) -> None:
        signal, new = old >> 1, new ^ old & 1
        if signal == new >> 1 or signal <= self.width:
            return
        self._merged[signal] = new
        for reader in self.readers[signal]:
            self._unlist(reader)
            for operands in (self.left, self.right):
                if operands[reader] >> 1 == signal:
                    operands[reader] = new ^ operands[reader] & 1
        changed += self.readers[signal]
        self.readers[new >> 1] |= self.readers[signal]
        self.readers[signal] = set()
        self.references[new >> 1] += self.references[signal]
        self.references[signal] = 0

    def _rehash(self, signal: int, changed: list[int]) -> None:
        if not self.references[signal]:
            return
        a, b = self.left[signal], self.right[signal]
        equal = self.find(self.is_xor[signal], a, b)
        if equal is None:
            self._list(signal)
        elif equal >> 1 != signal:
            self.rewrites.append(Rewrite((), (2 * signal,), (equal,), (a >> 1, b >> 1)))
            self._redirect(2 * signal, equal, changed)
            self._release(signal)

    def _release(self, signal: int) -> None:
        """Remove a node if nothing reads it, and likewise its operands."""
        stack = [signal]
        while stack:
            signal = stack.pop()
            if self.references[signal] or self.left[signal] < 0:
                continue
            self._unlist(signal)
            self.ands -= not self.is_xor[signal]
            for operand in (self.left[signal] >> 1, self.right[signal] >> 1):
                self.references[operand] -= 1
                self.readers[operand].discard(signal)
                stack.append(operand)
            self.left[signal] = -1
