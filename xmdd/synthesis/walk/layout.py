"""How a truth table is laid out over the qubits that there are.

The bottom variables follow an itinerary. Those above them are handled in two ways.

*Spread.* Each doubles the tokens: t becomes t and t & x. The tokens share the itinerary's Toffolis.

*Fold.* One ancilla holds t & [the top variables equal p], and p steps through Gray order with one
multi-controlled X a step. Where the ancilla is 1 those qubits are known, so the itinerary takes
them as extra wires.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import combinations, product
from typing import NamedTuple

from xmdd.bdd.tables import exchanged, support_tables, variable_table
from xmdd.circuit.builder import ONE, Builder, Price, top_qubit, wire
from xmdd.circuit.gates import Objective
from xmdd.circuit.multi_control import mcx
from xmdd.gf2 import bits, total
from xmdd.synthesis.options import Options
from xmdd.synthesis.task import Plan, Task
from xmdd.synthesis.walk.itinerary import itinerary
from xmdd.synthesis.walk.shortcut import reach
from xmdd.synthesis.walk.table import Token, first_products_t, write_quadratic, write_tables

_MOST_ENTRIES = 1 << 22
_MOST_WALKED = 10
_MOST_SPREAD = 4
_SHUFFLES = {4: 6, 5: 10, 6: 8, 7: 2}
"""Short walks differ by luck, so several orders of the variables are tried."""
_SMALL = 6

_Tables = list[tuple[Token, int]]


class _Layout(NamedTuple):
    folded: int
    spread: int
    walked: int
    extra: int
    """The itinerary's wires beside its variables."""
    shuffle: int = 0
    shortcut: bool = True


def plans(task: Task, options: Options) -> Iterator[Plan]:
    """For each number of ancillas, the layouts that a random table would do best in."""
    width, is_phase = len(task.support), task.tokens[0] == ONE
    outputs = 1 if is_phase else len(task.tokens)
    if width < 2 or outputs << width > _MOST_ENTRIES:
        return
    qubits, is_budgeted = task.support[::-1], options.ancillas != "auto"
    shuffles = range(_SHUFFLES.get(width, 1) * options.effort)

    @cache
    def tables() -> _Tables:
        found = support_tables(task.bdd)
        if is_phase:
            return [(None, total(found))]
        return list(zip(map(top_qubit, task.tokens), found, strict=True))

    if (forms := _quadratic_forms(tables(), qubits)) is not None:
        yield Plan(partial(_write_forms, forms), measure=False)
    for measure in options.measurement_choices:
        for layout, guess in _shortlist(width, outputs, is_phase, measure, options.objective):
            share = _floor_share(width, is_budgeted)
            floor = Price(int(guess.t * share), int(guess.cx * share), guess.ancillas)
            # A shortcut saves T gates, but its long parities can cost more CX gates than it saves.
            shortcuts = (True, False) if width <= _SMALL and options.objective == "cx" else (True,)
            for shuffle, shortcut in product(shuffles, shortcuts):
                chosen = layout._replace(shuffle=shuffle, shortcut=shortcut)
                yield Plan(
                    partial(_write, chosen, guess.ancillas, qubits, tables),
                    measure,
                    floor,
                    is_tidy=width > 4,
                )


def _floor_share(width: int, is_budgeted: bool) -> float:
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
) -> list[tuple[_Layout, Price]]:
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


def _layouts(width: int, outputs: int, is_phase: bool) -> Iterator[_Layout]:
    # Folding takes the outputs in turn, so for several of them a long itinerary is worth its time.
    if outputs > 1 and _MOST_WALKED < width <= _MOST_WALKED + 2:
        yield from (_Layout(0, 0, width, extra) for extra in range(2 * width))
    for walked in range(2, min(width, _MOST_WALKED) + 1):
        for spread in range(min(width - walked, _MOST_SPREAD) + 1):
            folded = width - walked - spread
            if folded and (width <= _MOST_WALKED or walked < _MOST_WALKED - 3):
                continue
            extra = folded + (not is_phase) if folded else 0
            if not extra and spread > is_phase:
                extra = walked > 2
            while True:
                yield _Layout(folded, spread, walked, extra)
                if _missing(walked, extra) <= 0:
                    break
                extra += 1


def _missing(walked: int, extra: int) -> int:
    """The dimensions that the products before the first step leave out."""
    wires = walked + extra
    return (1 << walked) - 1 - wires * (wires + 1) // 2 + 3 * extra


def _guess(layout: _Layout, outputs: int, is_phase: bool, measure: bool) -> Price:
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
    return Price(t, cx, stored + (folded > 0))


def _write(
    layout: _Layout,
    ancillas: int,
    qubits: list[int],
    tables: Callable[[], _Tables],
    builder: Builder,
) -> None:
    qubits, shuffled = _shuffled(qubits, tables(), layout.shuffle)
    if not layout.folded:
        _write_spread(builder, layout, qubits, (), shuffled)
        return
    size = 1 << layout.walked + layout.spread
    top = qubits[-layout.folded :]
    for token, table in shuffled:
        controls = top if token is None else [*top, token]
        with builder.scope():
            marker, pattern = builder.ancilla(), (1 << layout.folded) - 1
            mcx(builder, controls, marker, ancillas - 1)
            for count in range(1 << layout.folded):
                if count:
                    changed = bits(count)[0]
                    mcx(builder, [q for q in controls if q != top[changed]], marker, ancillas - 1)
                    builder.gate("x", top[changed])
                    pattern ^= 1 << changed
                part = table >> pattern * size & (1 << size) - 1
                _write_spread(builder, layout, qubits, controls, [(marker, part)])
            mcx(builder, controls, marker, ancillas - 1)
            builder.gate("x", top[-1])


def _shuffled(qubits: list[int], tables: _Tables, seed: int) -> tuple[list[int], _Tables]:
    """The same functions over the variables in another order. Seed 0 keeps the order."""
    qubits, rng = qubits.copy(), random.Random(seed)
    for high in range(1, len(qubits) if seed else 0):
        low = rng.randint(0, high)
        qubits[low], qubits[high] = qubits[high], qubits[low]
        tables = [(token, exchanged(table, low, high, len(qubits))) for token, table in tables]
    return qubits, tables


def _write_spread(
    builder: Builder,
    layout: _Layout,
    qubits: list[int],
    known: Sequence[int],
    tables: _Tables,
) -> None:
    with builder.scope():
        for variable in reversed(range(layout.walked, layout.walked + layout.spread)):
            x, size, doubled = qubits[variable], 1 << variable, []
            for token, table in tables:
                low, high = table & (1 << size) - 1, table >> size
                doubled.append((token, low))
                if low != high:
                    doubled.append((x if token is None else builder.conjoin(token, x), low ^ high))
            tables = doubled
        route = itinerary(layout.walked, layout.extra)
        write_tables(builder, route, qubits[: layout.walked], known, tables, layout.shortcut)


_Form = tuple[Token, int, dict[int, int]]
"""A token, an affine parity, and each qubit's neighbours in a quadratic form."""


def _quadratic_forms(tables: _Tables, qubits: list[int]) -> list[_Form] | None:
    """The tables as quadratic forms, which need no Toffoli at any width, if they all are."""
    forms, width = [], len(qubits)
    for token, table in tables:
        for variable in range(width):
            table ^= table << (1 << variable) & variable_table(variable, width)
        affine = sum(wire(q) for i, q in enumerate(qubits) if table >> (1 << i) & 1) | table & 1
        neighbours = dict.fromkeys(qubits, 0)
        products = 0
        for i, j in combinations(range(width), 2):
            if table & 1 << (1 << i | 1 << j):
                neighbours[qubits[i]] |= wire(qubits[j])
                neighbours[qubits[j]] |= wire(qubits[i])
                products += 1
        if table.bit_count() != affine.bit_count() + products:
            return None
        forms.append((token, affine, neighbours))
    return forms


def _write_forms(forms: list[_Form], builder: Builder) -> None:
    for token, affine, neighbours in forms:
        builder.phase(affine, token)
        write_quadratic(builder, token, neighbours)
