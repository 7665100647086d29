import random
from functools import cache

import pytest

from xmdd.synthesis.pebbling.schedules import Checkpoint, DirectRun
from xmdd.synthesis.pebbling.search import Pebbler


class Steps:
    """Bennett's game: each step takes a qubit and costs 1, and reads only the step before."""

    def runs(self, start, stop):
        return [DirectRun(stop - start, stop - start, start, stop)]

    def cuts(self, start, stop):
        return range(start + 1, stop)

    def copies(self, start, cut):
        return 1


class RandomLine(Steps):
    """Parts of several sizes. Each value is made by one part, and last read by a later one."""

    def __init__(self, seed, size, saving=0):
        rng, self.size, self.saving = random.Random(seed), size, saving
        self.sizes = [rng.randint(1, 3) for _ in range(size)]
        made = [part for part in range(size - 1) for _ in range(rng.choice([0, 1, 1, 1, 2]))]
        self.values = [(part, min(part + rng.choice([1, 1, 2]), size - 1)) for part in made]

    def runs(self, start, stop):
        """A wide run, and for a few parts a narrower one that is dearer."""
        work = sum(self.sizes[start:stop])
        narrow = DirectRun(work // 2, 7 * work, start, stop, 1, work // 2, self.saving)
        return [DirectRun(work, 2 * work, start, stop), narrow][: 1 + (stop - start < 3)]

    def live(self, start, cut):
        return {k for k, (made, read) in enumerate(self.values) if start <= made < cut <= read}

    def copies(self, start, cut):
        return len(self.live(start, cut))


def play(line, pebbling, start, stop, held=()):
    """Follow a schedule by the rules of the game, and return its peak and its cost.

    `held` has an entry for each qubit that holds a copy: its value, or None while it is reserved.
    """
    if isinstance(pebbling, DirectRun):
        assert (pebbling.start, pebbling.stop) == (start, stop)
        assert line.live(0, start) <= set(held)
        offered = line.runs(start, stop)[pebbling.method]
        more = pebbling.qubits - offered.qubits
        assert 0 <= more == offered.shortfall - pebbling.shortfall <= offered.shortfall
        return len(held) + pebbling.qubits, offered.cost - more * offered.saving
    assert start < pebbling.cut < stop
    results = line.live(start, pebbling.cut)
    assert pebbling.copies == len(results)
    making = play(line, pebbling.head, start, pebbling.cut, (*held, *[None] * len(results)))
    using = play(line, pebbling.rest, pebbling.cut, stop, (*held, *results))
    moves = [making, using, making] if results else [making, using]
    return max(peak for peak, _ in moves), sum(cost for _, cost in moves)


def every_outcome(line):
    """The qubits and the cost of every nest of checkpoints, with none pruned."""

    @cache
    def outcomes(start, stop):
        found = {
            (run.qubits + more, run.cost - more * run.saving)
            for run in line.runs(start, stop)
            for more in range(run.shortfall + 1)
        }
        for cut in range(start + 1, stop):
            copies = line.copies(start, cut)
            found |= {
                (copies + max(head[0], rest[0]), head[1] + rest[1] + head[1] * bool(copies))
                for head in outcomes(start, cut)
                for rest in outcomes(cut, stop)
            }
        return found

    return outcomes(0, line.size)


def least_cost(outcomes, budget):
    return min((cost for qubits, cost in outcomes if qubits <= budget), default=None)


@pytest.mark.parametrize("saving", [0, 3])
@pytest.mark.parametrize("seed", range(15))
def test_every_schedule_obeys_the_game_and_takes_what_it_says(seed, saving):
    line = RandomLine(seed, 14, saving)
    pebbler = Pebbler(line, 0, line.size)
    for budget in range(pebbler.budgets()[0], sum(line.sizes) + 2):
        pebbling = pebbler.within(budget)
        assert play(line, pebbling, 0, line.size) == (pebbling.qubits, pebbling.cost)
        assert pebbling.qubits <= budget


@pytest.mark.parametrize("seed", range(25))
def test_no_nest_of_checkpoints_beats_the_front_of_a_short_line(seed):
    line = RandomLine(seed, 1 + seed % 5)
    outcomes, pebbler = every_outcome(line), Pebbler(line, 0, line.size)
    best = {budget: least_cost(outcomes, budget) for budget in range(-1, 17)}
    for budget, cost in best.items():
        pebbling = pebbler.within(budget)
        assert (pebbling and pebbling.cost) == cost
    corners = [(budget, best[budget]) for budget in range(17) if best[budget] != best[budget - 1]]
    assert [(each.qubits, each.cost) for each in pebbler.front()] == corners


def test_spare_qubits_are_handed_on_to_the_runs():
    gains = 0
    for seed in range(20):
        line = RandomLine(seed, 5, saving=3)
        outcomes, pebbler = every_outcome(line), Pebbler(line, 0, 5)
        rigid = Pebbler(RandomLine(seed, 5), 0, 5)
        for budget in range(pebbler.budgets()[0], 16):
            cost, without = pebbler.within(budget).cost, rigid.within(budget).cost
            assert least_cost(outcomes, budget) <= cost <= without
            gains += cost < without
    assert gains > 10


@pytest.mark.parametrize("seed", range(15))
def test_a_largest_budget_loses_nothing_below_it(seed):
    line = RandomLine(seed, 10)
    whole = Pebbler(line, 0, 10).front()
    for most in range(12):
        front = Pebbler(line, 0, 10, most).front()
        assert [each[:2] for each in front] == [each[:2] for each in whole if each.qubits <= most]


@pytest.mark.parametrize("depth", range(6))
def test_each_qubit_doubles_the_steps_in_reach_and_trebles_the_cost(depth):
    tightest = Pebbler(Steps(), 0, 2**depth).front()[0]
    assert tightest.qubits == depth + 1
    assert tightest.cost <= 3**depth
    assert Pebbler(Steps(), 0, 2**depth + 1).within(depth + 1) is None


def test_a_head_that_leaves_nothing_behind_is_run_once():
    line = Steps()
    line.copies = lambda start, cut: 0 if cut == 3 else 5
    halves = DirectRun(3, 3, 0, 3), DirectRun(3, 3, 3, 6)
    assert Pebbler(line, 0, 6).front() == [Checkpoint(3, 6, 3, 0, *halves)]


def test_a_line_that_cannot_be_run_has_no_schedule():
    line = Steps()
    line.runs = lambda start, stop: [] if start <= 2 < stop else Steps().runs(start, stop)
    assert Pebbler(line, 0, 5).front() == []
    assert Pebbler(line, 0, 5).within(100) is None
    assert Pebbler(line, 3, 5).within(100) == DirectRun(2, 2, 3, 5)
