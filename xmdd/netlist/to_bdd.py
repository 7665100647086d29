"""From a netlist to its BDD, in a good variable order.

Builds from several starting orders take turns, in rounds of growing work, and each sifts as it
grows. Where they are cheap all finish, and the smallest BDD is kept; where they are not, only the
one that is furthest goes on.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from xmdd.bdd import Bdd
from xmdd.bdd.managers import Function, deep_operations
from xmdd.bdd.order_search import OrderSearch
from xmdd.bdd.tables import bdd_of_tables, variable_table
from xmdd.bdd.workspace import Full, Workspace
from xmdd.errors import LimitError
from xmdd.gf2 import bits, ones
from xmdd.limits import DEFAULT_LIMITS, Limits
from xmdd.netlist.bdd_apply import apply_nodes, depth_first
from xmdd.netlist.graph import Netlist
from xmdd.netlist.variable_orders import starting_orders
from xmdd.support import progress

_MILLION = 1_000_000
_ROUNDS = (100_000, 400_000, 1_600_000, 6_400_000, 25_600_000)
"""The work that each start may have done by the end of each round."""
_PROMISING = (0, 0, 0.4, 1)
"""The share of its logic that a trial build must have passed after each round, to go on. The
rounds so far cost about a second, and the next costs four times as much."""
_SCOUTS, _NEARLY = 2, 0.78
"""Attempts from other orders were never seen to pass the two furthest by more than this."""
_MANY_VARIABLES = 10_000
"""Past this, each manager is so large that only two orders are started."""
_LEAST_ORDERING, _MOST_ORDERING = 10_000_000, 80_000_000
"""The work on a finished BDD's order. Between the two, it is three times that of the build."""
_CHEAP_SIFT = 2_000_000
_WORK_PER_REPORT = 500_000
_FEW_NODES = 64
"""A BDD of this size reads better in the user's order than in a searched one."""
_MOST_TABULATED = 12
"""Up to this many inputs, a truth table takes less time than a manager, let alone `import dd`."""
_MOST_SIMULATED_BITS = 1 << 30
"""Gates times assignments: 128 MB, and a tenth of a second."""
_FEW_SOLUTIONS = 4
"""With so few, the order of the variables matters little."""


class BddRecipe(NamedTuple):
    """How to build a netlist's BDD, should it be needed."""

    name: str = "the model"
    """What messages call the netlist."""
    limits: Limits = DEFAULT_LIMITS
    keep_small: bool = False
    """Whether a BDD that is small with the first input on top stays in that order."""
    is_slow: bool = False
    """Whether the reader knows that no trial would finish, so that none is begun."""


def build_bdd(netlist: Netlist, recipe: BddRecipe, *, is_trial: bool = False) -> Bdd:
    """The BDD of a netlist's outputs, or a `LimitError`.

    A trial gives up within seconds. If it does not, its result is that of a full build.
    """
    if recipe.keep_small and netlist.width <= _MOST_TABULATED:
        bdd = _tabulated(netlist)
        if len(bdd) + netlist.width < min(_FEW_NODES, recipe.limits.nodes):
            return bdd
    elif recipe.keep_small and (sparse := _sparse(netlist)) is not None:
        return sparse
    try:
        return _Build(netlist, recipe, is_trial).run()
    except BaseException as error:
        # `dd` prints errors if the cycle collector frees a manager before these frames' nodes.
        from traceback import clear_frames

        clear_frames(error.__traceback__)
        raise


def _tabulated(netlist: Netlist) -> Bdd:
    """The BDD in the declared order, from the truth tables."""
    return _of_tables(*_tables(netlist))


def _sparse(netlist: Netlist) -> Bdd | None:
    """The BDD of a condition that a few inputs meet, if its truth table is quick to make.

    A search's gates can have huge BDDs where its result has a tiny one.
    """
    signals = netlist.first_node + len(netlist.nodes)
    if len(netlist.roots) > 1 or signals << netlist.width > _MOST_SIMULATED_BITS:
        return None
    width, support = netlist.width, netlist.support()
    (table,), order = _tables(netlist)
    all_rows = ones(1 << width)
    rare = min(table, table ^ all_rows, key=int.bit_count)
    if rare.bit_count() > _FEW_SOLUTIONS:
        return None
    # The inputs on which the rare assignments differ go last, so that they share the chain above.
    rows = [_values(row, order) for row in bits(rare)]
    differing = [each for each in support if len({row[each] for row in rows}) > 1]
    order = (*(each for each in order if each not in differing), *differing)
    moved = sum(1 << int("".join(row[each] for each in order), 2) for row in rows)
    return _of_tables([moved if rare == table else moved ^ all_rows], order)


def _values(row: int, order: Sequence[int]) -> dict[int, str]:
    """The digit of each input in the index of a row."""
    return dict(zip(order, f"{row:0{len(order)}b}", strict=True))


def _tables(netlist: Netlist) -> tuple[list[int], tuple[int, ...]]:
    """The outputs' truth tables, and the inputs in the order of their indices, highest first."""
    width, used = netlist.width, netlist.support()
    order = (*used, *sorted(set(range(width)).difference(used)))
    inputs = [variable_table(width - 1 - order.index(each), width) for each in range(width)]
    return netlist.simulate(inputs, ones(1 << width)), order


def _of_tables(tables: list[int], order: tuple[int, ...]) -> Bdd:
    bdd = bdd_of_tables(tables, len(order))
    return replace(bdd, order=order).with_roots(bdd.roots)


class _Attempt:
    """A build from one starting order, which can be paused."""

    def __init__(self, build: "_Build", order: Sequence[int]) -> None:
        self.space = Workspace(order, build.limits.nodes)
        self._steps = apply_nodes(self.space, order, build.netlist, build.cone)
        self.done = 0
        self.is_full = False
        self.functions: list[Function] = []

    def advance(self, until: int) -> None:
        """Go on until the build ends, or its work reaches `until`."""
        try:
            while self.space.work < until and not (self.functions or self.is_full):
                self.done += next(self._steps)
                self.space.sift_if_grown()
        except StopIteration as finished:
            self.functions = finished.value
        except Full:
            self.is_full = True
            self._steps.close()


class _Build:
    def __init__(self, netlist: Netlist, recipe: BddRecipe, is_trial: bool) -> None:
        self.netlist, self._is_trial = netlist, is_trial
        self.name, self.limits, self._keep_small = recipe.name, recipe.limits, recipe.keep_small
        self.cone = depth_first(netlist)
        self._steps = netlist.ands + netlist.xors
        self._left = self.limits.effort * _MILLION

    def run(self) -> Bdd:
        orders = starting_orders(self.netlist, self.netlist.roots, self.cone)
        first = next(orders)
        with deep_operations(len(first)):
            winner = self._in_declared_order(sorted(first)) if self._keep_small else None
            if winner is None:
                others = islice(orders, 1 if len(first) > _MANY_VARIABLES else None)
                attempts = (_Attempt(self, order) for order in chain([first], others))
                winner = self._best_ordered(self._finishers(attempts, len(first)))
        bdd = winner.space.export(winner.functions, self.netlist.width)
        self.limits.check("nodes", len(bdd), f"{self.name}: the BDD has {len(bdd):,} nodes")
        return bdd

    def _in_declared_order(self, order: list[int]) -> _Attempt | None:
        attempt = _Attempt(self, order)
        self._advance(attempt, _ROUNDS[1])
        return attempt if attempt.functions and attempt.space.count() <= _FEW_NODES else None

    def _finishers(self, attempts: Iterable[_Attempt], variables: int) -> list[_Attempt]:
        """Advance in rounds. Once one attempt finishes, the others get one more round."""
        finished: list[_Attempt] = []
        running: list[_Attempt] = []
        for index, until in enumerate(_ROUNDS):
            is_last = bool(finished)
            if not finished and index < len(_PROMISING) and _PROMISING[index]:
                self._scout(running, until, _PROMISING[index])
            running = []
            for attempt in attempts:
                if finished:
                    attempt.space.hopeless = 2 * min(each.space.peak for each in finished)
                self._advance(attempt, until)
                (finished if attempt.functions else running).append(attempt)
                if attempt.functions and attempt.space.count() <= variables + 1:
                    return [attempt]
            if is_last:
                break
            attempts = running
            if self._is_trial and not finished:
                leader = _furthest(running)
                if leader.is_full or leader.done < _PROMISING[index] * (self._steps + 1):
                    raise self._refusal(leader)
        if finished:
            return finished
        leader = _furthest(running)
        running.clear()  # The others' memory is freed before the long run.
        self._advance(leader, leader.space.work + self._left)
        if not leader.functions:
            raise self._refusal(leader)
        return [leader]

    def _scout(self, attempts: list[_Attempt], until: int, promising: float) -> None:
        """Let the furthest attempts go first. A trial ends if they fall well short of promising."""
        scouts = sorted(attempts, key=_progress, reverse=True)[:_SCOUTS]
        for attempt in scouts:
            self._advance(attempt, until)
            if attempt.functions or attempt.done >= _NEARLY * promising * (self._steps + 1):
                return
        if self._is_trial:
            raise self._refusal(_furthest(scouts))

    def _best_ordered(self, finished: list[_Attempt]) -> _Attempt:
        """Sift the promising attempts, and search on from the one that ends smallest."""
        finished.sort(key=lambda attempt: attempt.space.count())
        spent = self.limits.effort * _MILLION - self._left
        allowance = min(_LEAST_ORDERING + 3 * spent, _MOST_ORDERING, self._left)
        search = OrderSearch(allowance, f"ordering the BDD of {self.name}")
        best = finished[0]
        search.sift(best.space)
        for other in finished[1:]:
            is_close = other.space.count() <= 1.05 * best.space.count()
            if is_close or other.space.sifting_work() <= _CHEAP_SIFT:
                search.sift(other.space)
                best = min(best, other, key=lambda attempt: attempt.space.count())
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


def _furthest(attempts: list[_Attempt]) -> _Attempt:
    return max(attempts, key=_progress)


def _progress(attempt: _Attempt) -> tuple[bool, int]:
    return not attempt.is_full, attempt.done
