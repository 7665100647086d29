"""Applies a netlist's nodes to BDDs, one operation at a time, so that a build can be paused."""

from collections import Counter, deque
from collections.abc import Generator, Sequence
from itertools import chain
from typing import TypeAlias

from xmdd.bdd.managers import Function
from xmdd.bdd.workspace import Workspace
from xmdd.netlist.graph import Netlist

_Sized: TypeAlias = tuple[Function, int]
"""A function, and about how many nodes it has."""


def depth_first(netlist: Netlist) -> list[int]:
    """The signals of the nodes, depth first from the outputs, each after its operands."""
    seen, cone = set(), []
    stack = [(0, iter(netlist.roots))]
    while stack:
        for literal in stack[-1][1]:
            signal = literal >> 1
            if signal > netlist.width and signal not in seen:
                seen.add(signal)
                stack.append((signal, iter(netlist.node(signal).operands)))
                break
        else:
            cone.append(stack.pop()[0])
    return cone[:-1]


def apply_nodes(
    space: Workspace, inputs: Sequence[int], netlist: Netlist, cone: list[int]
) -> Generator[int, None, list[Function]]:
    """Make each gate's function, and free it after its last use. Yields the operations done."""
    roots, last_input = netlist.roots, 2 * netlist.width + 1
    values: dict[int, _Sized] = {signal: (space.variable(signal), 1) for signal in inputs}
    values[0] = (space.manager.false, 0)
    uses = Counter(
        literal >> 1 for literal in chain(roots, *(netlist.node(s).operands for s in cone))
    )

    def take(literal: int) -> _Sized:
        signal = literal >> 1
        uses[signal] -= 1
        function, size = values[signal] if uses[signal] else values.pop(signal)
        return (~function if literal & 1 else function), size

    for signal in cone:
        is_xor, operands = netlist.node(signal)
        operator = "xor" if is_xor else "and"
        if max(operands) <= last_input:
            values[signal] = space.chain(operator, [take(o)[0] for o in operands]), len(operands)
            yield len(operands) - 1
        elif len(operands) == 2:
            values[signal] = space.combine(operator, take(operands[0]), take(operands[1]))
            yield 1
        else:
            values[signal] = yield from _wide_gate(space, operator, list(map(take, operands)))
    return [take(root)[0] for root in roots]


def _wide_gate(
    space: Workspace, operator: str, operands: list[_Sized]
) -> Generator[int, None, _Sized]:
    """Combine from the bottom of the order up, so that the growing result is touched least.

    Operands that start on the same level are first combined among themselves, in pairs.
    """
    result: list[_Sized] = []
    siftings = -1
    while operands:
        if siftings != space.siftings:
            siftings = space.siftings
            operands.sort(key=lambda operand: operand[0].level)
        level = operands[-1][0].level
        bucket: deque[_Sized] = deque()
        while operands and operands[-1][0].level == level:
            bucket.append(operands.pop())
        while len(bucket) > 1:
            bucket.append(space.combine(operator, bucket.popleft(), bucket.popleft()))
            yield 1
        if result:
            result.append(space.combine(operator, result.pop(), bucket.pop()))
            yield 1
        else:
            result.append(bucket.pop())
    return result[0]
