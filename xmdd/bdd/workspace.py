"""A `dd` manager that counts its work, and reorders only at points that the work decides.

Work is counted in nodes visited, never read from a clock, a cache or an address, so the same
netlist takes the same path in every process.
"""

from collections.abc import Sequence
from typing import Any

from xmdd.bdd import Bdd
from xmdd.bdd.managers import Function, copy_from_manager, new_manager

_FIRST_SIFT = 8_000
"""Below this many nodes a poor order costs less than sifting would."""
_CALL = 40
"""The work of one call from Python into CUDD."""
_SWAP = 12
"""The work of swapping two levels that are almost empty."""
_PURE_PYTHON = 70
"""How many times more each node counts in `dd.autoref`."""
_BUILT_NODE = 3
"""The work of a node that an operation makes, where one that a sifting passes is 1."""
_CACHED_NODES, _SLOWEST = 60_000, 8
"""Each time a manager outgrows the processor's cache once more, a node counts once more."""
_LONGEST_SIFT = 30_000_000
"""A sifting cannot be interrupted, so this bounds the wait for Ctrl-C."""
_MOST_SIFTED_VARIABLES = 10_000
"""Before it sifts, CUDD fills a table of all pairs of variables."""
_PYTHON_STEP = 200
"""How many nodes CUDD counts while Python inspects one."""
_BYTES_PER_NODE, _BYTES_PER_VARIABLE, _BYTES_FOR_CACHE = 64, 4096, 200 << 20
"""What CUDD may take, rounded up so that the limit on nodes is met first."""
_MOST_GROWTH = 1.2
"""How far a sifted variable may grow the BDD before it turns back. It is CUDD's default."""


class Full(Exception):
    """The manager holds more nodes than it may."""


class Workspace:
    """A manager over these input signals, first on top, that may hold `most_nodes` nodes."""

    def __init__(self, order: Sequence[int], most_nodes: int) -> None:
        self.manager = manager = new_manager()
        self.is_cudd = not hasattr(manager, "_bdd")
        self._signals, self._most_nodes = order, most_nodes
        manager.declare(*map(str, order))
        # One operation can outgrow any limit, so the manager itself must be able to stop it.
        if self.is_cudd:
            room = _BYTES_FOR_CACHE + _BYTES_PER_VARIABLE * len(order)
            room += _BYTES_PER_NODE * most_nodes
            manager.configure(max_cache_hard=1 << 22, max_memory=min(room, 1 << 62))
        else:
            manager._bdd.max_nodes = 2 * (most_nodes + len(order) + _FIRST_SIFT)
        self.work = _CALL * len(order)
        self.siftings = self.peak = 0
        self.hopeless: int | None = None
        """A number of nodes at which to give up without trying to sift."""
        self._next_sift = _FIRST_SIFT + 8 * len(order)
        self._live = self._growth = 0

    def variable(self, signal: int) -> Function:
        """The function of an input."""
        return self.manager.var(str(signal))

    def chain(self, operator: str, literals: list[Function]) -> Function:
        """Combine variables and their complements from the bottom up, at one node for each."""
        apply = self.manager.apply
        literals.sort(key=lambda literal: literal.level)
        self._charge(len(literals), calls=len(literals) // 4 + 1)
        result = literals.pop()
        try:
            for literal in reversed(literals):
                result = apply(operator, literal, result)
        except (RuntimeError, ValueError):
            raise Full from None
        return result

    def combine(
        self, operator: str, first: tuple[Function, int], second: tuple[Function, int]
    ) -> tuple[Function, int]:
        """Apply "and" or "xor" to two functions. Each, like the result, comes with its size."""
        try:
            result = self.manager.apply(operator, first[0], second[0])
        except (RuntimeError, ValueError):
            raise Full from None
        # To measure a large function after each small change to its top would take quadratic time.
        larger = max(first[1], second[1])
        added = self._own_nodes(result, at_most=larger // _PYTHON_STEP)
        if added:
            self._charge(added, calls=1 + added)
            return result, larger + added
        size = len(result)
        self._charge(size)
        self.work += (first[1] + second[1]) * self._weight()
        return result, size

    def sift_if_grown(self) -> None:
        """Sift if the nodes have doubled since the last time. Call this between operations."""
        bound = min(self._next_sift, self._most_nodes)
        counting_costs = self._live // 4 + 8 * len(self._signals)
        if self._live + self._growth <= bound or self._growth < counting_costs:
            return
        before = self.count()
        if self.hopeless is not None and before > self.hopeless:
            raise Full
        if before > self._next_sift:
            after = self.sift(self.work + _LONGEST_SIFT // 2)
            self._next_sift = max(after * (2 if after < 0.8 * before else 4), _FIRST_SIFT)
        if self._live > self._most_nodes:
            raise Full

    def count(self) -> int:
        """The number of nodes in use."""
        if not self.is_cudd:
            self.manager.collect_garbage()
        self._live, self._growth = len(self.manager), 0
        self.peak = max(self.peak, self._live)
        return self._live

    def sifting_work(self) -> int:
        """What it would take to sift every variable."""
        width = len(self._signals)
        return (3 * self.count() + _SWAP * width) * width * self._weight()

    def order(self) -> list[int]:
        """The input signals, from the top."""
        return [int(self.manager.var_at_level(level)) for level in range(len(self._signals))]

    def reorder(self, order: Sequence[int]) -> None:
        """Put the input signals in `order`, from the top.

        Nothing bounds this work, so the order must be close to one that is known to fit.
        """
        self.manager.reorder({str(signal): level for level, signal in enumerate(order)})

    def sift(self, allowance: int) -> int:
        """Sift as many of the widest levels as `allowance` pays for. Return the node count."""
        width = len(self._signals)
        each = max(self.sifting_work() // max(width, 1), 1)
        variables = min(width, min(allowance, _LONGEST_SIFT) // each)
        if not variables or not 1 < width <= _MOST_SIFTED_VARIABLES:
            return self._live
        self.work += variables * each
        self.siftings += 1
        if self.is_cudd:
            # CUDD joins variables into groups as it goes, and a group's move takes many swaps.
            self.manager.configure(max_vars=variables, max_swaps=2 * variables * width)
            self.manager.reorder()
        else:
            _sift_in_python(self.manager._bdd, variables)
        return self.count()

    def export(self, functions: Sequence[Function], width: int) -> Bdd:
        """Copy functions out, over `width` inputs, of which the unused ones go to the bottom."""
        used = [signal - 1 for signal in self.order()]
        order = list(dict.fromkeys([*used, *range(width)]))
        return copy_from_manager(functions, order, {level: level for level in range(len(used))})

    def _charge(self, nodes: int, calls: int = 1) -> None:
        self._growth += nodes
        self.work += nodes * _BUILT_NODE * self._weight() + calls * _CALL

    def _weight(self) -> int:
        return min(1 + self._live // _CACHED_NODES, _SLOWEST) if self.is_cudd else _PURE_PYTHON

    @staticmethod
    def _own_nodes(function: Function, at_most: int) -> int:
        """How many nodes only `function` refers to, or 0 if they are more than `at_most`."""
        if at_most < 4:
            return 0
        references: dict[int, int] = {}
        stack, count = [function], 0
        while stack:
            count += 1
            if count > at_most:
                return 0
            node = stack.pop()
            if node.var is None:
                continue
            for side in ("low", "high"):
                child = getattr(node, side)
                child = ~child if child.negated else child
                seen = references[int(child)] = references.get(int(child), 0) + 1
                # `child` itself holds one reference more.
                if child.ref == seen + 1:
                    stack.append(child)
        return count


def _sift_in_python(table: Any, variables: int) -> None:
    """Rudell's sifting on a `dd.bdd.BDD`, whose own has no bound and follows the hash seed.

    `dd` has no public way to swap two levels, so its version is bounded, and a test pins this one.
    """
    nodes_at = table._levels()
    widest = sorted(nodes_at, key=lambda level: -len(nodes_at[level]))[:variables]
    for name in [table.var_at_level(level) for level in widest]:
        level = best_level = table.level_of_var(name)
        best = len(table)
        ends = sorted([0, len(nodes_at) - 1], key=lambda end: abs(end - level))
        for end in ends:
            start = best_level
            while level != end:
                step = 1 if end > level else -1
                table.swap(level, level + step, nodes_at)
                level += step
                if len(table) < best:
                    best, best_level = len(table), level
                elif len(table) > _MOST_GROWTH * best and (level - start) * step > 0:
                    break
        step = 1 if best_level > level else -1
        for each in range(level, best_level, step):
            table.swap(each, each + step, nodes_at)
