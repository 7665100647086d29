"""Linear sifting: the search for the order, and the XORs of inputs, that need the fewest ANDs.

Two neighbouring levels test a and b. They could as well test any two of a, b and a ^ b, in either
order, and no other level would change. Sifting moves each level through the chain by such steps,
and leaves it where the chain was cheapest. A comparator's two ANDs a bit become one this way.

The moves are those of Meinel, Somenzi and Theobald's linear sifting. Counting ANDs is ours.
"""

import random
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from xmdd.diagram.linear.chain import Chain, Level
from xmdd.diagram.linear.window import SUM, A, B, Choice, LevelWindow
from xmdd.support import progress
from xmdd.support.permutations import plain_changes

_KEEP, _SWAP = (A, B), (B, A)
_IN_PLACE = (_KEEP, _SWAP, (SUM, B), (SUM, A), (A, SUM), (B, SUM))
_DOWN = (_SWAP, (B, SUM), (SUM, A))
_UP = (_SWAP, (SUM, A), (B, SUM))
"""The choices that move a level up. Of equal ones the first is taken."""
_MOST_EXHAUSTIVE = 5
"""Up to this many levels, all orders take less work than sifting does."""
_WORK_PER_WINDOW, _ROW_PAIRS_PER_WORK = 6, 32
"""A window's work beside its rows: a fixed part, and the eliminations, which are quadratic."""
_FIRST_REACH, _REACH_GROWTH = 8, 4
"""How far a level moves at first, and the factor after each pass that gains under a tenth."""
_LEAST_SLACK, _ANDS_PER_SLACK = 6, 12
"""A level turns back once it has added 6 ANDs and a twelfth, since few recover from that."""
_LEVELS_PER_PERTURBED = 4
"""A restart moves one level in four: enough to leave a local minimum, and to keep most gains."""
_MOST_REMEMBERED = 4_000
"""A move that gains nothing is taken back and tried again, so its windows are kept."""
_TRIALS_IN_WORK = 6
"""Each of the two searches gets a sixth of the work before they are compared."""


class _LevelMove(NamedTuple):
    """Windows to rewrite in turn, which carries one level along them."""

    positions: Iterable[int]
    choices: tuple[Choice, ...]
    slack: int
    """The extra ANDs that are put up with on the way."""


class _Rewritten(NamedTuple):
    """Two levels in their best form, with the work taken and the ANDs and XORs added."""

    old: list[Level]
    """Kept, since their ids are the key."""
    new: Sequence[Level]
    work: int
    ands: int
    xors: int


def best_of_neighbours(chain: Chain) -> Chain:
    """The chain with each pair of neighbours in its best form. No level moves far."""
    search = _ChainSearch(chain.levels, linear_first=True)
    for move in search.local_moves():
        search.make(move)
    return Chain(search.levels, chain.roots)


def sift(chain: Chain, work: int, restarts: int = 0) -> Chain:
    """The cheapest chain found within `work`, which counts the rows that are rewritten.

    If work is left when nothing more is gained, the search restarts from a perturbed copy.
    """
    # Whether XORs should come first cannot be told beforehand, so both get a trial.
    searches = [_ChainSearch(chain.levels, linear_first) for linear_first in (True, False)]
    trial = work // _TRIALS_IN_WORK
    for search in searches:
        work -= search.run(trial)
    for search in sorted(searches, key=_ChainSearch.cost):
        work -= search.run(work)
    best = min(searches, key=_ChainSearch.cost)
    rng = random.Random(0)
    for _ in range(restarts if work > 0 and len(chain.levels) > 1 else 0):
        search = _ChainSearch(best.levels, linear_first=False)
        search.perturb(rng)
        work -= search.run(work)
        best = min(best, search, key=_ChainSearch.cost)
    return Chain(best.levels, chain.roots)


class _ChainSearch:
    """The state of one sifting of a chain. `run` can be called again to continue it."""

    def __init__(self, levels: list[Level], linear_first: bool) -> None:
        self.levels = list(levels)
        self._ands = sum(level.ands for level in levels)
        self._xors = sum(level.variable.bit_count() - 1 for level in levels)
        self._spent = 0
        self._known: dict[tuple[int, int, tuple[Choice, ...]], _Rewritten] = {}
        self._moves = self._all_moves(linear_first)

    def cost(self) -> tuple[int, int]:
        """The ANDs, and then the XORs of inputs."""
        return self._ands, self._xors

    def run(self, work: int) -> int:
        """Go on until nothing more is gained or this work is done, and return the work done."""
        self._spent = 0
        while self._spent < work and (move := next(self._moves, None)):
            self.make(move)
            progress.report("sifting", min(self._spent, work), work)
        return self._spent

    def perturb(self, rng: random.Random) -> None:
        """Move some levels down at random, even though that costs ANDs."""
        last, most = len(self.levels) - 1, 2 * self._ands
        for _ in range(last // _LEVELS_PER_PERTURBED + 1):
            start = rng.randrange(last)
            for position in range(start, min(start + rng.randint(1, 2 * _FIRST_REACH), last)):
                if self._ands < most:
                    self._rewrite(position, (_SWAP,))

    def _all_moves(self, linear_first: bool) -> Iterator[_LevelMove]:
        if linear_first:
            yield from self.local_moves()
        if len(self.levels) <= _MOST_EXHAUSTIVE:
            yield _LevelMove(plain_changes(len(self.levels)), (_SWAP,), self._ands)
        for linear in (True,) if linear_first else (False, True):
            # Levels go further afield only while that pays, which keeps the work near linear.
            reach, idle_passes = _FIRST_REACH, 0
            while idle_passes < (2 if reach < _REACH_GROWTH * len(self.levels) else 1):
                before = self._ands
                yield from self._pass(reach, linear)
                if before - self._ands <= self._ands // 10:
                    reach *= _REACH_GROWTH
                idle_passes = idle_passes + 1 if before == self._ands else 0

    def _pass(self, reach: int, linear: bool) -> Iterator[_LevelMove]:
        """Sift the level at each position by up to `reach` places, the widest first."""
        last = len(self.levels) - 1
        down, up = (_DOWN, _UP) if linear else ((_SWAP,), (_SWAP,))
        for start in sorted(range(last + 1), key=lambda position: -self.levels[position].ands):
            slack = _LEAST_SLACK + self._ands // _ANDS_PER_SLACK
            yield _LevelMove(range(start, min(start + reach, last)), down, slack)
            yield _LevelMove(range(start - 1, max(start - 1 - reach, -1), -1), up, slack)
        if linear:
            yield from self.local_moves()

    def local_moves(self) -> Iterator[_LevelMove]:
        """Give each pair of neighbours its best form."""
        for position in reversed(range(len(self.levels) - 1)):
            yield _LevelMove([position], _IN_PLACE, slack=0)

    def make(self, move: _LevelMove) -> None:
        """Rewrite the window at each position in turn, then go back to the best chain met."""
        best = self.cost()
        since_best: list[tuple[int, list[Level]]] = []
        for position in move.positions:
            if self._ands > best[0] + move.slack:
                break
            since_best.append((position, self.levels[position : position + 2]))
            self._rewrite(position, move.choices)
            if self.cost() <= best:
                best, since_best = self.cost(), []
        for position, old in reversed(since_best):
            self.levels[position : position + 2] = old
        self._ands, self._xors = best

    def _rewrite(self, position: int, choices: tuple[Choice, ...]) -> None:
        upper, lower = pair = self.levels[position : position + 2]
        key = id(upper), id(lower), choices
        if key not in self._known:
            if len(self._known) >= _MOST_REMEMBERED:
                self._known.clear()
            self._known[key] = _rewritten(pair, choices)
        _, self.levels[position : position + 2], work, ands, xors = self._known[key]
        self._spent += work
        self._ands += ands
        self._xors += xors


def _rewritten(pair: list[Level], choices: tuple[Choice, ...]) -> _Rewritten:
    window = LevelWindow(*pair)
    work = _WORK_PER_WINDOW + len(window) + len(window) ** 2 // _ROW_PAIRS_PER_WORK
    choice = min(choices, key=window.cost)
    if choice == _KEEP:
        return _Rewritten(pair, pair, work, 0, 0)
    (ands, tested), (old_ands, old_tested) = window.cost(choice), window.cost(_KEEP)
    return _Rewritten(pair, window.levels(choice), work, ands - old_ands, tested - old_tested)
