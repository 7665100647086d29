"""From a netlist to its BDD, in a good variable order.

Builds from several starting orders race, each sifting as it grows. Where they are cheap all
finish, and the smallest BDD wins; where they are not, only the one that is furthest goes on.
"""

from collections import Counter, deque
from collections.abc import Generator, Iterable, Sequence
from itertools import chain, islice
from typing import NamedTuple, TypeAlias

from xmdd.bdd import Bdd
from xmdd.bdd.managers import Function, deep_operations
from xmdd.bdd.order_search import OrderSearch
from xmdd.bdd.workspace import Full, Workspace
from xmdd.errors import LimitError
from xmdd.limits import DEFAULT_LIMITS, Limits
from xmdd.netlist.graph import Netlist
from xmdd.netlist.variable_orders import starting_orders
from xmdd.support import progress

_Sized: TypeAlias = tuple[Function, int]
"""A function, and about how many nodes it has."""

_MILLION = 1_000_000
_LAPS = (100_000, 400_000, 1_600_000, 6_400_000, 25_600_000)
"""The work that each start may have done by the end of each lap of the race."""
_MANY_VARIABLES = 10_000
"""Past this, each manager is so large that only two starts race."""
_LEAST_POLISH, _MOST_POLISH = 10_000_000, 80_000_000
_CHEAP_SIFT = 2_000_000
_WORK_PER_REPORT = 500_000
_FEW_NODES = 64


class BddRecipe(NamedTuple):
    """How to build a netlist's BDD, should it be needed."""

    name: str = "the model"
    """What messages call the netlist."""
    limits: Limits = DEFAULT_LIMITS
    keep_small: bool = False
    """Whether a BDD that is small with the first input on top stays in that order."""


def build_bdd(netlist: Netlist, recipe: BddRecipe) -> Bdd:
    """The BDD of a netlist's outputs, or a `LimitError`."""
    try:
        return _Race(netlist, netlist.roots, recipe.limits, recipe.name).run(recipe.keep_small)
    except BaseException as error:
        # `dd` prints errors if the cycle collector frees a manager before these frames' nodes.
        from traceback import clear_frames

        clear_frames(error.__traceback__)
        raise


class _Attempt:
    """A build from one starting order, which can be paused."""

    def __init__(self, race: "_Race", order: Sequence[int]) -> None:
        self.space = Workspace(order, race.limits.nodes)
        self._steps = _evaluate(self.space, order, race.netlist, race.cone, race.roots)
        self.done = 0
        self.is_full = False
        self.functions: list[Function] = []

    def advance(self, until: int) -> None:
        """Go on until the build ends, or its work reaches `until`."""
        try:
            while self.space.work < until and not (self.functions or self.is_full):
                self.done += next(self._steps)
                self.space.tidy()
        except StopIteration as finished:
            self.functions = finished.value
        except Full:
            self.is_full = True
            self._steps.close()


class _Race:
    def __init__(self, netlist: Netlist, roots: Sequence[int], limits: Limits, name: str) -> None:
        self.netlist, self.roots, self.limits, self.name = netlist, roots, limits, name
        self.cone = _cone(netlist)
        self._steps = sum(len(netlist.node(signal).operands) - 1 for signal in self.cone)
        self._left = limits.effort * _MILLION

    def run(self, keep_small: bool) -> Bdd:
        orders = starting_orders(self.netlist, self.roots, self.cone)
        first = next(orders)
        with deep_operations(len(first)):
            winner = self._in_declared_order(sorted(first)) if keep_small else None
            if winner is None:
                rivals = islice(orders, 1 if len(first) > _MANY_VARIABLES else None)
                attempts = (_Attempt(self, order) for order in chain([first], rivals))
                winner = self._polished(self._finishers(attempts, len(first)))
        bdd = winner.space.export(winner.functions, self.netlist.width)
        self.limits.check("nodes", len(bdd), f"{self.name}: the BDD has {len(bdd):,} nodes")
        return bdd

    def _in_declared_order(self, order: list[int]) -> _Attempt | None:
        attempt = _Attempt(self, order)
        self._advance(attempt, _LAPS[1])
        return attempt if attempt.functions and attempt.space.count() <= _FEW_NODES else None

    def _finishers(self, entrants: Iterable[_Attempt], variables: int) -> list[_Attempt]:
        """Race in laps. Once one attempt finishes, the others get one more lap."""
        finished: list[_Attempt] = []
        running: list[_Attempt] = []
        for lap in _LAPS:
            is_last = bool(finished)
            running = []
            for attempt in entrants:
                if finished:
                    attempt.space.hopeless = 2 * min(each.space.peak for each in finished)
                self._advance(attempt, lap)
                (finished if attempt.functions else running).append(attempt)
                if attempt.functions and attempt.space.count() <= variables + 1:
                    return [attempt]
            if is_last:
                break
            entrants = running
        if finished:
            return finished
        leader = max(running, key=lambda attempt: (not attempt.is_full, attempt.done))
        running.clear()  # The others' memory is freed before the long run.
        self._advance(leader, leader.space.work + self._left)
        if not leader.functions:
            raise self._refusal(leader)
        return [leader]

    def _polished(self, finished: list[_Attempt]) -> _Attempt:
        """Sift the promising attempts, and search on from the one that ends smallest."""
        finished.sort(key=lambda attempt: attempt.space.count())
        spent = self.limits.effort * _MILLION - self._left
        allowance = min(_LEAST_POLISH + 3 * spent, _MOST_POLISH, self._left)
        search = OrderSearch(allowance, f"ordering the BDD of {self.name}")
        best = finished[0]
        search.sift(best.space)
        for rival in finished[1:]:
            is_close = rival.space.count() <= 1.05 * best.space.count()
            if is_close or rival.space.sifting_work() <= _CHEAP_SIFT:
                search.sift(rival.space)
                best = min(best, rival, key=lambda attempt: attempt.space.count())
        search.shake(best.space)
        return best

    def _advance(self, attempt: _Attempt, until: int) -> None:
        space = attempt.space
        while space.work < until and self._left > 0 and not (attempt.functions or attempt.is_full):
            work = space.work
            attempt.advance(min(until, work + _WORK_PER_REPORT))
            self._left -= space.work - work
            progress.report(f"building the BDD of {self.name}", attempt.done, self._steps)

    def _refusal(self, attempt: _Attempt) -> LimitError:
        limit, need = ("nodes", "many nodes") if attempt.is_full else ("effort", "much work")
        share = 100 * attempt.done // max(self._steps, 1)
        what = f"{self.name}: {share}% of the way through its logic, the BDD needs too {need}"
        return LimitError(self.limits.refusal(limit, what))


def _evaluate(
    space: Workspace, inputs: Sequence[int], netlist: Netlist, cone: list[int], roots: Sequence[int]
) -> Generator[int, None, list[Function]]:
    """Make each gate's function, and free it after its last use. Yields the operations done."""
    gates, last_input = dict(netlist.items()), 2 * netlist.width + 1
    values: dict[int, _Sized] = {signal: (space.variable(signal), 1) for signal in inputs}
    values[0] = (space.manager.false, 0)
    uses = Counter(literal >> 1 for literal in chain(roots, *(gates[s].operands for s in cone)))

    def take(literal: int) -> _Sized:
        signal = literal >> 1
        uses[signal] -= 1
        function, size = values[signal] if uses[signal] else values.pop(signal)
        return (~function if literal & 1 else function), size

    for signal in cone:
        is_xor, operands = gates[signal]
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


def _cone(netlist: Netlist) -> list[int]:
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
