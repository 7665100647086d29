"""The plans for a function read as a table: which layouts are worth estimating."""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import product

from xmdd.bdd.tables import support_tables
from xmdd.circuit.builder import ONE, Estimate
from xmdd.circuit.gates import Objective
from xmdd.gf2 import total
from xmdd.synthesis.dense.layout import Layout, write_layout
from xmdd.synthesis.dense.quadratic import quadratic_forms, write_forms
from xmdd.synthesis.dense.shortcut import reach
from xmdd.synthesis.dense.table import Tables, first_products_t
from xmdd.synthesis.options import Options
from xmdd.synthesis.task import Plan, Task

_MOST_ENTRIES = 1 << 22
_MOST_WALKED = 10
_MOST_SPREAD = 4
_SHUFFLES = {4: 6, 5: 10, 6: 8, 7: 2}
"""Short walks differ by luck, so several orders of the variables are tried."""
_SMALL = 6


def plans(task: Task, options: Options) -> Iterator[Plan]:
    """For each number of ancillas, the layouts that a random table would do best in."""
    width, is_phase = len(task.support), task.controls[0] == ONE
    outputs = 1 if is_phase else len(task.controls)
    if width < 2 or outputs << width > _MOST_ENTRIES:
        return
    qubits, is_budgeted = task.support[::-1], options.ancillas != "auto"
    shuffles = range(_SHUFFLES.get(width, 1) * options.effort)
    found = support_tables(task.bdd)
    tables: Tables = (
        [(None, total(found))] if is_phase else list(zip(task.control_qubits, found, strict=True))
    )
    if (forms := quadratic_forms(tables, qubits)) is not None:
        yield Plan(partial(write_forms, forms), measure=False)
    for measure in options.measurement_choices:
        for layout, guess in _shortlist(width, outputs, is_phase, measure, options.objective):
            share = _lower_bound_share(width, is_budgeted)
            lower_bound = Estimate(int(guess.t * share), int(guess.cx * share), guess.ancillas)
            # A shortcut saves T gates, but its long parities can cost more CX gates than it saves.
            shortcuts = (True, False) if width <= _SMALL and options.objective == "cx" else (True,)
            for shuffle, shortcut in product(shuffles, shortcuts):
                chosen = layout._replace(shuffle=shuffle, shortcut=shortcut)
                write = partial(write_layout, chosen, guess.ancillas, qubits, tables)
                yield Plan(write, measure, lower_bound, is_tidy=width > 4)


def _lower_bound_share(width: int, is_budgeted: bool) -> float:
    """The part of its guess that a plan is taken to cost. Wide tables cost very near the guess.

    Under "auto" many layouts nearly tie, and making each one's itinerary would gain little.
    """
    if width <= _SMALL:
        return 0.45 if is_budgeted else 0.7
    if not is_budgeted:
        return 1.02
    return 0.85 if width <= 8 else 0.94


@lru_cache(maxsize=256)
def _shortlist(
    width: int, outputs: int, is_phase: bool, measure: bool, objective: Objective
) -> list[tuple[Layout, Estimate]]:
    guesses = [
        (layout, _guess(layout, outputs, is_phase, measure))
        for layout in _layouts(width, outputs, is_phase)
    ]
    guesses.sort(key=lambda pair: (pair[1].ancillas, getattr(pair[1], objective)))
    shortlist, best = [], float("inf")
    for layout, guess in guesses:
        cost = getattr(guess, objective)
        # A layout with no extra wire fails on most tables, so it sets no standard.
        if cost < (best * 1.3 if width <= _SMALL else best):
            shortlist.append((layout, guess))
            best = min(best, cost) if layout.extra or layout.walked < 3 else best
    return shortlist


def _layouts(width: int, outputs: int, is_phase: bool) -> Iterator[Layout]:
    # Folding takes the outputs in turn, so for several of them a long itinerary is worth its time.
    if outputs > 1 and _MOST_WALKED < width <= _MOST_WALKED + 2:
        yield from (Layout(0, 0, width, extra) for extra in range(2 * width))
    for walked in range(2, min(width, _MOST_WALKED) + 1):
        for spread in range(min(width - walked, _MOST_SPREAD) + 1):
            folded = width - walked - spread
            if folded and (width <= _MOST_WALKED or walked < _MOST_WALKED - 3):
                continue
            extra = folded + (not is_phase) if folded else 0
            if not extra and spread > is_phase:
                extra = walked > 2
            while True:
                yield Layout(folded, spread, walked, extra)
                if _missing(walked, extra) <= 0:
                    break
                extra += 1


def _missing(walked: int, extra: int) -> int:
    """The dimensions that the products before the first step leave out."""
    wires = walked + extra
    return (1 << walked) - 1 - wires * (wires + 1) // 2 + 3 * extra


def _guess(layout: Layout, outputs: int, is_phase: bool, measure: bool) -> Estimate:
    """About what a random table costs, and the ancillas that the layout needs."""
    folded, spread, walked, extra, *_ = layout
    wires, known = walked + extra, folded + (not is_phase) if folded else 0
    tokens = (1 if folded else outputs) << spread
    is_constant = is_phase and not folded
    stored = extra - known + tokens - (1 + spread if is_constant else tokens >> spread)
    tokens -= is_constant
    missing, gain = _missing(walked, extra), max(wires - 3, 1)
    steps, step_t = -(-max(missing, 0) // gain), 8 + min(4 * tokens, 4 * wires - 9)
    walk_t = steps * step_t
    if reach(wires):
        fewer_steps = -(-max(missing - reach(wires), 0) // gain)
        walk_t = min(walk_t, fewer_steps * step_t + 24 * tokens + 16 * is_constant)
    t = (4 if measure else 8) * stored + 8 * known + min(first_products_t(tokens, wires))
    t += walk_t
    cx = (4 if measure else 6) * stored + 6 * known + tokens * wires * (wires + 4) * 3 // 8
    cx += steps * (7 + tokens * (wires - 1)) + is_constant * (1 << walked) // 2
    if folded:
        step = max(8 * known - 17 if stored else 16 * known - 42, 0)
        t, cx = (t + step) * outputs << folded, (cx + step) * outputs << folded
    return Estimate(t, cx, stored + (folded > 0))
