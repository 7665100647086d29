"""Oracles of a large AND of small constraints: a CNF, a puzzle's rules, or a sum of products."""

from collections.abc import Iterator
from functools import partial

from xmdd.netlist.derivation import Derivation, derived
from xmdd.synthesis.allocation import plans_of
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.clauses.cones import Cones
from xmdd.synthesis.clauses.conjunction import Conjunction
from xmdd.synthesis.clauses.folding import folded
from xmdd.synthesis.clauses.merging import factored, paired
from xmdd.synthesis.from_netlist import NetlistTask, from_netlist
from xmdd.synthesis.plan import Plan

_FEWEST_CONSTRAINTS = 4
"""With fewer, the optimiser sees the whole conjunction in one window."""
_STEPS_OF_A_FRONT = 12
"""T falls in a nearly straight line from the fewest ancillas to the most, so a few points do."""
_ANY = 1 << 62


@from_netlist
def plans(task: NetlistTask, budget: Budget) -> Iterator[Plan]:
    """The plans on offer."""
    if len(task.netlist.roots) != 1:
        return
    given = Conjunction(task.netlist)
    if len(given.constraints) < _FEWEST_CONSTRAINTS:
        return
    if steps := factored(given):
        yield from plans_of(derived(task.netlist, steps), task.signature, steps, budget)
    for steps in dict.fromkeys([paired(given), task.derivation]):
        yield from _folded_plans(task, steps, budget)


def _folded_plans(task: NetlistTask, steps: Derivation, budget: Budget) -> Iterator[Plan]:
    cones = Cones(Conjunction(derived(task.netlist, steps)))
    if not cones.are_small or cones.flags < 2:
        return
    for measure in budget.measurement_choices:
        offered = dict.fromkeys(
            cones.shares(room, measure, has_clean_steps)
            for has_clean_steps in {False, measure}
            for room in _budgets(cones, measure, budget)
        )
        for shares in offered:
            build = partial(folded, cones, shares, task.signature, steps)
            yield Plan(build, measure, forecast=shares.forecast, is_tallied=False)


def _budgets(cones: Cones, measure: bool, budget: Budget) -> list[int]:
    """The least budget is always offered, so that a refusal can name it."""
    largest = _ANY if budget.limit is None else budget.limit
    if budget.is_exhaustive(cones.conjunction.netlist.ands):
        return [*range(cones.shares(largest, measure, measure).forecast.ancillas + 1), largest]
    if not budget.whole_front:
        return [0, largest]
    low, high = (cones.shares(each, measure, False).forecast.ancillas for each in (0, largest))
    return [low + (high - low) * k // _STEPS_OF_A_FRONT for k in range(_STEPS_OF_A_FRONT + 1)]
