"""The plans for a function read as a table: which layouts are worth estimating."""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import product

from xmdd.bdd.tables import support_tables
from xmdd.circuit.builder import ONE, Estimate
from xmdd.circuit.gates import Objective
from xmdd.gf2 import total
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.dense.forecast import forecast, missing_dimensions
from xmdd.synthesis.dense.layout import VariableSplit, write_layout
from xmdd.synthesis.dense.quadratic import quadratic_forms, write_forms
from xmdd.synthesis.dense.table import Tables
from xmdd.synthesis.from_diagram import from_reduced_diagram
from xmdd.synthesis.plan import Cancels, Plan
from xmdd.synthesis.task import Task

_MOST_ENTRIES = 1 << 22
"""A larger table's circuit is past the default limit on gates."""
_MOST_WALKED = 10
"""Making a schedule is a Gaussian elimination, so each variable more takes eight times as long."""
_MOST_SPREAD = 4
"""Past sixteen controls, the Toffolis that they share are a small part of the cost."""
_SHUFFLES = {4: 6, 5: 10, 6: 8, 7: 2}
"""Short walks differ by luck, so several orders of the variables are tried."""
_SMALL = 6
"""Up to this many inputs, a table's cost strays far from the forecast."""
_NEAR = 1.3
"""So a layout stays in the running if its forecast is within this factor of the best."""


@from_reduced_diagram
def plans(task: Task, budget: Budget) -> Iterator[Plan]:
    """For each number of ancillas, the layouts that a random table would do best in."""
    width, is_phase = len(task.support), task.controls[0] == ONE
    outputs = 1 if is_phase else len(task.controls)
    if width < 2 or outputs << width > _MOST_ENTRIES:
        return
    qubits, is_budgeted = task.support[::-1], budget.ancillas != "auto"
    shuffles = range(_SHUFFLES.get(width, 1) * budget.effort)
    found = support_tables(task.bdd)
    tables: Tables = (
        [(None, total(found))] if is_phase else list(zip(task.control_qubits, found, strict=True))
    )
    if (forms := quadratic_forms(tables, qubits)) is not None:
        yield Plan(partial(write_forms, forms), measure=False)
    cancels: Cancels = "little" if width > 4 else "much"
    if task.is_large_table:
        cancels = "next to nothing"
    for measure in budget.measurement_choices:
        for layout, expected in shortlist(width, outputs, is_phase, measure, budget.objective):
            share = _least_share(width, is_budgeted)
            least = Estimate(int(expected.t * share), int(expected.cx * share), expected.ancillas)
            # A shortcut saves T gates, but its long parities can cost more CX gates than it saves.
            shortcuts = (True, False) if width <= _SMALL and budget.objective == "cx" else (True,)
            for shuffle, shortcut in product(shuffles, shortcuts):
                chosen = layout._replace(shuffle=shuffle, shortcut=shortcut)
                write = partial(write_layout, chosen, expected.ancillas, qubits, tables)
                yield Plan(write, measure, forecast=least, cancels=cancels)


def _least_share(width: int, is_budgeted: bool) -> float:
    """The part of its forecast that a plan is taken to cost. Wide tables cost very near it.

    Under "auto" many layouts nearly tie, and making each one's schedule would gain little.
    """
    if width <= _SMALL:
        return 0.45 if is_budgeted else 0.7
    if not is_budgeted:
        return 1.02
    return 0.85 if width <= 8 else 0.94 if width <= 10 else 0.98


@lru_cache(maxsize=256)
def shortlist(
    width: int, outputs: int, is_phase: bool, measure: bool, objective: Objective
) -> list[tuple[VariableSplit, Estimate]]:
    """The layouts that are forecast to beat all those of fewer ancillas, fewest first."""
    forecasts = [
        (layout, forecast(layout, outputs, is_phase, measure))
        for layout in _layouts(width, outputs, is_phase)
    ]
    forecasts.sort(key=lambda pair: (pair[1].ancillas, getattr(pair[1], objective)))
    kept, best = [], float("inf")
    for layout, expected in forecasts:
        cost = getattr(expected, objective)
        # A layout with no extra wire fails on most tables, so it sets no standard.
        if cost < (best * _NEAR if width <= _SMALL else best):
            kept.append((layout, expected))
            best = min(best, cost) if layout.extra or layout.walked < 3 else best
    return kept


def _layouts(width: int, outputs: int, is_phase: bool) -> Iterator[VariableSplit]:
    # Folding takes the outputs in turn, so for several of them a long schedule is worth its time.
    if outputs > 1 and _MOST_WALKED < width <= _MOST_WALKED + 2:
        yield from (VariableSplit(0, 0, width, extra) for extra in range(2 * width))
    for walked in range(2, min(width, _MOST_WALKED) + 1):
        for spread in range(min(width - walked, _MOST_SPREAD) + 1):
            folded = width - walked - spread
            if folded and (width <= _MOST_WALKED or walked < _MOST_WALKED - 3):
                continue
            extra = folded + (not is_phase) if folded else 0
            if not extra and spread > is_phase:
                extra = walked > 2
            while True:
                yield VariableSplit(folded, spread, walked, extra)
                if missing_dimensions(walked, extra) <= 0:
                    break
                extra += 1
