"""XOR-AND graphs: what netlists, covers, clauses, expressions and programs are all read into.

A literal is `2 * signal + complement`. Signal 0 is false, the inputs follow, and then the nodes.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from xmdd.bdd import FALSE, TRUE

GateRule: TypeAlias = Callable[[bool, list[int]], int]
"""Makes a gate: from whether it is an XOR, and the literals of its operands, to its literal."""


class Node(NamedTuple):
    """The XOR, or else the AND, of two or more literals of earlier signals.

    No operand is constant, no signal stands twice, and an XOR's operands are not complemented.
    """

    is_xor: bool
    operands: tuple[int, ...]


@dataclass(frozen=True, repr=False)
class Netlist:
    """An XOR-AND graph as plain data. Build one with `NetlistBuilder`."""

    width: int
    """The number of inputs. Input i is signal i + 1."""
    nodes: tuple[Node, ...]
    """In the order in which they were made, so operands come first. Each feeds an output."""
    roots: tuple[int, ...]
    """One literal per output."""

    def __repr__(self) -> str:
        return f"<Netlist of {self.ands} ANDs>"

    @property
    def first_node(self) -> int:
        """The signal of `nodes[0]`."""
        return self.width + 1

    def node(self, signal: int) -> Node:
        """The node that drives a signal from `first_node` up."""
        return self.nodes[signal - self.width - 1]

    def items(self) -> Iterator[tuple[int, Node]]:
        """Each node with its signal, operands first."""
        return enumerate(self.nodes, self.first_node)

    @cached_property
    def ands(self) -> int:
        """The two-input ANDs that the graph stands for."""
        return sum(len(operands) - 1 for is_xor, operands in self.nodes if not is_xor)

    @cached_property
    def xors(self) -> int:
        """The two-input XORs that the graph stands for."""
        return sum(len(operands) - 1 for is_xor, operands in self.nodes if is_xor)

    def support(self) -> list[int]:
        """The inputs that feed an output. The function may still ignore some of them."""
        used = {literal >> 1 for node in self.nodes for literal in node.operands}
        used.update(root >> 1 for root in self.roots)
        return [position for position in range(self.width) if position + 1 in used]

    def simulate(self, inputs: Sequence[int], ones: int = 1) -> list[int]:
        """The outputs on many assignments at once, one in each bit of `ones`.

        >>> builder = NetlistBuilder(2)
        >>> builder.finish([builder.any_of([2, 4])]).simulate([0b1010, 0b1100], 0b1111)
        [14]
        """
        values = self.signal_values(inputs, ones)
        return [values[root >> 1] ^ ones * (root & 1) for root in self.roots]

    def signal_values(self, inputs: Sequence[int], ones: int = 1) -> list[int]:
        """As `simulate`, for every signal."""
        values = [0, *inputs]
        for is_xor, operands in self.nodes:
            if is_xor:
                value = 0
                for literal in operands:
                    value ^= values[literal >> 1]
            else:
                value = ones
                for literal in operands:
                    value &= values[literal >> 1] ^ ones if literal & 1 else values[literal >> 1]
            values.append(value)
        return values

    def evaluate(self, assignment: int) -> int:
        """Bit j of the result is output j, where input i is bit i of `assignment`."""
        outputs = self.simulate([assignment >> position & 1 for position in range(self.width)])
        return sum(bit << output for output, bit in enumerate(outputs))

    def rebuild(self, inputs: Iterable[int], rule: GateRule) -> list[int]:
        """Make each node anew by `rule`, on the literals `inputs`. Return the outputs' literals."""
        literals = [FALSE, *inputs]
        for is_xor, operands in self.nodes:
            literals.append(rule(is_xor, [literals[each >> 1] ^ each & 1 for each in operands]))
        return [literals[root >> 1] ^ root & 1 for root in self.roots]

    def with_roots(self, roots: Iterable[int]) -> "Netlist":
        """The graph of these literals alone."""
        return _pruned(self.width, self.nodes, tuple(roots))

    def with_one_output(self) -> "Netlist":
        """The XOR of all the outputs, which is what a phase oracle applies."""
        if len(self.roots) == 1:
            return self
        builder = NetlistBuilder(self.width)
        return builder.finish([builder.parity_of(builder.include(self, builder.inputs))])


class NetlistBuilder:
    """Makes a `Netlist` over `width` inputs. Equal nodes are made once, and constants are folded.

    >>> builder = NetlistBuilder(2)
    >>> a, b = builder.inputs
    >>> builder.all_of([a, b]) == builder.all_of([b, TRUE, a]), builder.any_of([a, a ^ 1]) == TRUE
    (True, True)
    """

    def __init__(self, width: int) -> None:
        self.width = width
        self.nodes: list[Node] = []
        self._literals: dict[tuple[int, ...], int] = {}

    @staticmethod
    def input(position: int) -> int:
        """The literal of an input."""
        return 2 * position + 2

    @property
    def inputs(self) -> range:
        """The literals of all the inputs."""
        return range(2, 2 * self.width + 2, 2)

    def all_of(self, literals: Iterable[int]) -> int:
        """The AND of the literals."""
        operands = dict.fromkeys(literals)
        operands.pop(TRUE, None)
        if FALSE in operands or any(literal ^ 1 in operands for literal in operands):
            return FALSE
        return self._node(False, tuple(operands)) if operands else TRUE

    def any_of(self, literals: Iterable[int]) -> int:
        """The OR of the literals."""
        return self.all_of([literal ^ 1 for literal in literals]) ^ 1

    def parity_of(self, literals: Iterable[int]) -> int:
        """The XOR of the literals."""
        is_odd: dict[int, bool] = {}
        complement = 0
        for literal in literals:
            complement ^= literal & 1
            is_odd[literal & ~1] = not is_odd.get(literal & ~1)
        operands = tuple(literal for literal, odd in is_odd.items() if odd and literal)
        return (self._node(True, operands) if operands else FALSE) ^ complement

    def both(self, a: int, b: int) -> int:
        """`all_of([a, b])`, but quicker."""
        if a <= TRUE or b <= TRUE:
            return max(a, b) if a and b else FALSE
        if a >> 1 == b >> 1:
            return a if a == b else FALSE
        return self._node(False, (a, b))

    def xor(self, a: int, b: int) -> int:
        """`parity_of([a, b])`, but quicker."""
        if a <= TRUE or b <= TRUE or a >> 1 == b >> 1:
            return a ^ b
        return self._node(True, (a & ~1, b & ~1)) ^ (a ^ b) & 1

    def choice(self, select: int, low: int, high: int) -> int:
        """`high` where `select` is true, and `low` elsewhere. It takes one AND."""
        if low <= TRUE:
            return self.both(select, high ^ low) ^ low
        if high <= TRUE:
            return self.both(select ^ 1, low ^ high) ^ high
        return self.xor(low, self.both(select, self.xor(low, high)))

    def cube(self, pattern: str, literals: Iterable[int]) -> int:
        """The AND of the literals under a 1 in `pattern`, and of the complements under a 0."""
        return self.all_of(
            [
                literal ^ (sign == "0")
                for sign, literal in zip(pattern, literals, strict=True)
                if sign != "-"
            ]
        )

    def include(self, netlist: Netlist, inputs: Iterable[int]) -> list[int]:
        """Add a copy of a netlist on these literals, and return the literals of its outputs."""
        return netlist.rebuild(
            inputs, lambda is_xor, parts: self.parity_of(parts) if is_xor else self.all_of(parts)
        )

    def finish(self, roots: Iterable[int]) -> Netlist:
        """The nodes that `roots` reach, in the order in which they were made."""
        return _pruned(self.width, self.nodes, tuple(roots))

    def finish_with_map(self, roots: Iterable[int]) -> tuple[Netlist, list[int]]:
        """As `finish`, with each signal's literal in the result, or -1 where it was dropped."""
        roots = tuple(roots)
        return self.finish(roots), _renumbering(self.width, self.nodes, roots)

    def _node(self, is_xor: bool, operands: tuple[int, ...]) -> int:
        if len(operands) == 1:
            return operands[0]
        # A node keeps its operands in the user's order, which the variable ordering reads.
        key = (is_xor, *sorted(operands))
        literal = self._literals.get(key)
        if literal is None:
            literal = self._literals[key] = 2 * (self.width + 1 + len(self.nodes))
            self.nodes.append(Node(is_xor, operands))
        return literal


def _renumbering(width: int, nodes: Sequence[Node], roots: tuple[int, ...]) -> list[int]:
    is_used = bytearray(width + 1 + len(nodes))
    for root in roots:
        is_used[root >> 1] = True
    for signal in range(width + len(nodes), width, -1):
        if is_used[signal]:
            for literal in nodes[signal - width - 1].operands:
                is_used[literal >> 1] = True
    literals, last = list(range(0, 2 * width + 2, 2)), 2 * width
    for used in is_used[width + 1 :]:
        last += 2 * used
        literals.append(last if used else -1)
    return literals


def _pruned(width: int, nodes: Sequence[Node], roots: tuple[int, ...]) -> Netlist:
    literals = _renumbering(width, nodes, roots)
    if -1 not in literals:
        return Netlist(width, tuple(nodes), roots)
    kept = tuple(
        Node(is_xor, tuple([literals[each >> 1] | each & 1 for each in operands]))
        for (is_xor, operands), literal in zip(nodes, literals[width + 1 :], strict=True)
        if literal >= 0
    )
    return Netlist(width, kept, tuple(literals[root >> 1] | root & 1 for root in roots))
