"""The store of XOR and AND nodes, in which signals that are proved equal can be merged.

A literal is `2 * signal + complement`. Signal 0 is false, and the inputs follow it.
"""

from collections.abc import Container, Iterable
from typing import TypeAlias

from xmdd.verify.specification import OutOfRoomError

Cone: TypeAlias = dict[int, list[int]]
"""Some nodes with their operands, each after the nodes that it reads."""


class XorAndGraph:
    """Signals are only ever added, and each stands for one fixed function of the inputs.

    >>> graph = XorAndGraph(2)
    >>> both = graph.append(False, (2, 4))
    >>> graph.simulate([both, both ^ 1], [0b1010, 0b1100], ones=0b1111)
    [8, 7]
    """

    def __init__(self, width: int = 0) -> None:
        self.width = width
        """The number of inputs that it was made with."""
        self.is_xor = bytearray(width + 1)
        self.operands: list[tuple[int, ...]] = [()] * (width + 1)
        """For each signal, the literals that it reads. The constant and the inputs read none."""
        self._merged: dict[int, int] = {}

    def __len__(self) -> int:
        return len(self.operands)

    def append(self, is_xor: bool, operands: tuple[int, ...]) -> int:
        """The literal of a new XOR or AND of earlier literals, or of a new input if of none."""
        self.is_xor.append(is_xor)
        self.operands.append(operands)
        return 2 * len(self.operands) - 2

    def merge(self, old: int, new: int) -> None:
        """Read the literal `old` as `new` from now on. They must be known to be equal."""
        old, new = self.current(old), self.current(new)
        if old >> 1 != new >> 1 and self.operands[old >> 1]:
            self._merged[old >> 1] = new ^ old & 1

    def current(self, literal: int) -> int:
        """The literal that stands for this one after the merges so far."""
        merged = self._merged
        while literal >> 1 in merged:
            literal = merged[literal >> 1] ^ literal & 1
        return literal

    def cone(self, literals: Iterable[int], leaves: Container[int] = ()) -> tuple[list[int], Cone]:
        """The `leaves` and inputs that current `literals` reach, and the nodes above those.

        Both are in depth-first order. It raises `OutOfRoomError` if a merge has closed a loop.
        """
        merged = self._merged
        reached: dict[int, None] = {}
        inside: Cone = {}
        entered: Cone = {}
        stack = [literal >> 1 for literal in literals][::-1]
        while stack:
            signal = stack.pop()
            if signal < 0:
                inside[~signal] = entered[~signal]
            elif signal in leaves or not self.operands[signal]:
                reached[signal] = None
            elif signal not in entered:
                operands = entered[signal] = [
                    self.current(literal) if literal >> 1 in merged else literal
                    for literal in self.operands[signal]
                ]
                stack.append(~signal)
                stack += [literal >> 1 for literal in reversed(operands)]
            elif signal not in inside:
                raise OutOfRoomError
        reached.pop(0, None)
        return list(reached), inside

    def evaluate(self, cone: Cone, values: dict[int, int], ones: int) -> None:
        """Extend `values` from the leaves of `cone` to its nodes, on each bit of `ones`."""
        values[0] = 0
        for signal, operands in cone.items():
            if self.is_xor[signal]:
                value = 0
                for literal in operands:
                    value ^= values[literal >> 1] ^ ones if literal & 1 else values[literal >> 1]
            else:
                value = ones
                for literal in operands:
                    value &= values[literal >> 1] ^ ones if literal & 1 else values[literal >> 1]
            values[signal] = value

    def simulate(self, literals: list[int], inputs: Iterable[int], ones: int = 1) -> list[int]:
        """The values of current `literals`, given the inputs' values on each bit of `ones`."""
        values = dict(enumerate(inputs, 1))
        self.evaluate(self.cone(literals)[1], values, ones)
        return [values[literal >> 1] ^ ones * (literal & 1) for literal in literals]
