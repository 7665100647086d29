"""The search for the variable order in which a strategy's circuit is cheapest."""

from collections.abc import Callable, Iterator
from math import factorial
from typing import Any

from xmdd.bdd.transforms import swapped
from xmdd.support import progress
from xmdd.support.permutations import plain_changes
from xmdd.synthesis.task import Task

_MOST_EXHAUSTIVE = 10
"""No work pays for all the orders of more variables, so their factorial is not even computed."""


def cheapest_order(task: Task, cost: Callable[[Task], Any], work: int) -> Task:
    """The task in the best order found, estimating about `work` BDD nodes in all.

    Every order is tried if that fits. Otherwise variables are sifted while the work lasts,
    provided that it lasts for a good part of one pass.
    """
    width = len(task.support)
    trials = work // (len(task.bdd) + 1)
    if width < 2 or 2 * trials < width * width:
        return task
    levels = sorted(set(task.bdd.levels[1:]))
    best, best_cost = task, cost(task)
    # Sifting comes by the same orders again and again. Each is kept without its XMDD.
    tasks = {task.bdd.order: task}

    def swap_from_best(positions: Iterator[int] | range) -> None:
        """From the best order, swap the neighbours at each position in turn."""
        nonlocal best, best_cost, work
        current = best
        for position in positions:
            if work <= 0:
                return
            upper, lower = levels[position : position + 2]
            order = list(current.bdd.order)
            order[upper], order[lower] = order[lower], order[upper]
            if tuple(order) in tasks:
                current = tasks[tuple(order)]
            else:
                bdd = swapped(current.bdd, upper, lower)
                current, tasks[bdd.order] = task.with_bdd(bdd), task.with_bdd(bdd)
                if (current_cost := cost(current)) < best_cost:
                    best, best_cost = current, current_cost
            work -= 0 if exhaustive else len(current.bdd)
            progress.report("ordering", 0)

    exhaustive = width <= _MOST_EXHAUSTIVE and factorial(width) <= trials
    if exhaustive:
        swap_from_best(plain_changes(width))
        return best
    while work > 0:
        before = best
        for variable in task.support:
            swap_from_best(range(best.support.index(variable) - 1, -1, -1))
            swap_from_best(range(best.support.index(variable), width - 1))
        if best is before:
            break
    return best
