"""From values to gates.

A pass from the outputs finds how many low bits of each value are wanted, and merges into each sum
the sums and products that nothing else uses. A pass from the inputs then makes those bits.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from xmdd.bdd import FALSE
from xmdd.errors import LimitError
from xmdd.frontend.arithmetic.gates import Gates
from xmdd.frontend.arithmetic.heap import Heap
from xmdd.frontend.arithmetic.products import Weighted, product_heap
from xmdd.frontend.arithmetic.tables import table_netlist
from xmdd.frontend.arithmetic.values import (
    Number,
    Op,
    Value,
    ValueGraph,
    bounds,
    is_shift,
    trailing_zeros,
    width,
)
from xmdd.limits import Limits
from xmdd.netlist.graph import Netlist
from xmdd.support import progress

_VALUES_PER_REPORT = 256
_GATES_PER_PARTIAL_PRODUCT = 5
"""One to make it, and four of the full adder that takes it in."""


def lower(
    graph: ValueGraph, words: Sequence[tuple[Number, int]], limits: Limits | None = None
) -> Netlist:
    """The netlist of some numbers of `graph`. `limits` replaces the graph's own, if given.

    Each of `words` is a number and a count. That many of the number's lowest bits, in two's
    complement, become outputs.
    """
    lowering = _Lowering(graph.width, [number for number, _ in words], limits or graph.limits)
    for number, count in words:
        lowering.want(number, count)
    lowering.run()
    roots = [literal for number, count in words for literal in lowering.bits(number, count)]
    return lowering.gates.finish(roots)


@dataclass
class _Sum:
    """A constant, terms and products with their coefficients, modulo 2 to the `width`."""

    width: int
    constant: int = 0
    terms: list[tuple[int, Number]] = field(default_factory=list)
    products: list[tuple[int, Number, Number]] = field(default_factory=list)


class _Lowering:
    def __init__(self, inputs: int, roots: Iterable[Number], limits: Limits) -> None:
        self.gates, self._limits = Gates(inputs), limits
        self._users = Counter(root for root in roots if isinstance(root, Value))
        stack = list(self._users)
        while stack:
            for operand in dict.fromkeys(stack.pop().operands):
                if isinstance(operand, Value):
                    if operand not in self._users:
                        stack.append(operand)
                    self._users[operand] += 1
        self._wanted: dict[Value, int] = {}
        self._sums: dict[Value, _Sum] = {}
        self._conjuncts: dict[Value, list[Number]] = {}
        self._literals: dict[Value, list[int]] = {}

    def want(self, number: Number, count: int) -> None:
        """Ask for the lowest `count` bits of a number to be built."""
        if isinstance(number, Value) and count > self._wanted.get(number, 0):
            self._wanted[number] = min(count, width(number))

    def run(self) -> None:
        values = sorted(self._users, key=lambda value: value.serial)
        for value in reversed(values):
            if value in self._wanted:
                self._want_operands(value, self._wanted[value])
        # The widths alone tell of a product that is too large, before any time goes into it.
        self._check_room(
            _GATES_PER_PARTIAL_PRODUCT * sum(map(_partial_products, self._sums.values()))
        )
        for done, value in enumerate(values, 1):
            if value in self._wanted:
                self._literals[value] = self._build(value, self._wanted[value])
                self._check_room(0)
            if done % _VALUES_PER_REPORT == 0:
                progress.report("building the arithmetic", done, len(values))

    def bits(self, number: Number, count: int, start: int = 0) -> list[int]:
        """The literals of `count` bits from place `start` up. `want` must have asked for them."""
        if isinstance(number, int):
            return [number >> place & 1 for place in range(start, start + count)]
        literals = self._literals.get(number, [FALSE])
        found = literals[start : start + count]
        return found + [literals[-1] if number.low < 0 else FALSE] * (count - len(found))

    def _want_operands(self, value: Value, count: int) -> None:
        operands = value.operands
        match value.op:
            case Op.SUM | Op.PRODUCT:
                self._sums[value] = self._gather(value, count, is_root=True)
            case Op.IS_ZERO:
                # No other multiple of this power of two is within the range.
                count = max(map(abs, bounds(operands[0]))).bit_length()
                self._sums[value] = self._gather(operands[0], count, is_root=False)
            case Op.ALL:
                self._conjuncts[value] = self._gather_conjuncts(value)
            case Op.FIELD:
                self.want(operands[0], value.detail + count)
            case Op.TABLE:
                self.want(operands[0], width(operands[0]))
            case Op.JOIN:
                for part, size in zip(operands, value.detail, strict=True):
                    self.want(part, min(size, count))
                    count -= size
            case _:
                for operand in operands:
                    self.want(operand, count)

    def _gather(self, root: Number, count: int, *, is_root: bool) -> _Sum:
        total, stack = _Sum(count), [(1, root)]
        while stack:
            coefficient, term = stack.pop()
            wanted = count - trailing_zeros(coefficient)
            if wanted <= 0:
                continue
            if not isinstance(term, Value):
                total.constant += coefficient * term
                continue
            is_private = (is_root and term is root) or self._users[term] == 1
            merges = is_private and is_shift(coefficient)
            if term.op is Op.SUM and merges:
                factors, constant = term.detail
                total.constant += coefficient * constant
                parts = zip(factors[::-1], term.operands[::-1], strict=True)
                stack.extend((coefficient * factor, part) for factor, part in parts)
            elif term.op is Op.PRODUCT and merges:
                total.products.append((coefficient, term.operands[0], term.operands[1]))
                for factor in term.operands:
                    self.want(factor, wanted)
            elif merges and _is_congruent_to_operand(term, wanted):
                stack.append((coefficient, term.operands[0]))
            else:
                total.terms.append((coefficient, term))
                self.want(term, wanted)
        return total

    def _gather_conjuncts(self, root: Value) -> list[Number]:
        conjuncts: list[Number] = []
        stack = list(root.operands[::-1])
        while stack:
            truth = stack.pop()
            if isinstance(truth, Value) and truth.op is Op.ALL and self._users[truth] == 1:
                stack.extend(truth.operands[::-1])
            else:
                conjuncts.append(truth)
                self.want(truth, 1)
        return conjuncts

    def _build(self, value: Value, count: int) -> list[int]:
        gates, operands = self.gates, value.operands
        match value.op:
            case Op.INPUT:
                return [gates.input(value.detail + place) for place in range(count)]
            case Op.SUM | Op.PRODUCT:
                return self._heap(self._sums.pop(value)).total(gates)
            case Op.IS_ZERO:
                return [self._heap(self._sums.pop(value)).is_zero(gates)]
            case Op.ALL:
                return [gates.all_of(self.bits(each, 1)[0] for each in self._conjuncts.pop(value))]
            case Op.FIELD | Op.NARROWED:
                return self.bits(operands[0], count, value.detail or 0)
            case Op.JOIN:
                parts = zip(operands, value.detail, strict=True)
                return [literal for part in parts for literal in self.bits(*part)][:count]
            case Op.TABLE:
                index = self.bits(operands[0], width(operands[0]))
                return gates.include(table_netlist(value.detail, count), index)
        pairs = zip(self.bits(operands[-2], count), self.bits(operands[-1], count), strict=True)
        match value.op:
            case Op.AND:
                return [gates.both(a, b) for a, b in pairs]
            case Op.OR:
                return [gates.both(a ^ 1, b ^ 1) ^ 1 for a, b in pairs]
            case Op.XOR:
                return [gates.xor(a, b) for a, b in pairs]
        (select,) = self.bits(operands[0], 1)
        return [gates.choice(select, low, high) for high, low in pairs]

    def _heap(self, total: _Sum) -> Heap:
        heap = Heap(total.width, total.constant)
        for coefficient, term in total.terms:
            for weight, literal in self._weighted(term, total.width):
                heap.add(coefficient * weight, literal)
        for coefficient, *factors in total.products:
            a, b = (self._weighted(factor, total.width) for factor in factors)
            heap.absorb(product_heap(coefficient, a, b, total.width))
        return heap

    def _weighted(self, number: Number, count: int) -> Weighted:
        size = width(number)
        sign = size - 1 if bounds(number)[0] < 0 else size
        literals = self.bits(number, min(count, size))
        return [
            ((-1 if place == sign else 1) << place, each) for place, each in enumerate(literals)
        ]

    def _check_room(self, more: int) -> None:
        if len(self.gates.nodes) + more > self._limits.signals:
            raise LimitError(self._limits.refusal("signals", "the arithmetic has too many gates"))


def _partial_products(total: _Sum) -> int:
    """How many products of two bits fall within a sum's width."""
    count = 0
    for coefficient, a, b in total.products:
        room = total.width - trailing_zeros(coefficient)
        pairs = sum(min(width(b), room - place) for place in range(min(width(a), room)))
        count += pairs // 2 if a is b else pairs
    return count


def _is_congruent_to_operand(value: Value, bits: int) -> bool:
    """Whether a value has the same lowest bits as its operand."""
    if value.op is Op.FIELD:
        return value.detail == 0 and bits <= width(value)
    return value.op is Op.NARROWED
