"""The plans that `network` offers."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from xmdd.circuit.builder import ONE, Builder, Estimate, Parity, weight
from xmdd.circuit.gadgets.costs import SHARED_CCZ, SHARED_RUN, stored_and, summed
from xmdd.diagram.linear.chain import Basis, Chain, Level, spread
from xmdd.gf2 import total
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.from_diagram import from_reduced_diagram
from xmdd.synthesis.network.orders import Cnots, on_single_qubits, reordered
from xmdd.synthesis.network.pebbling import Point, Recipe, recipes
from xmdd.synthesis.network.segment import Slots, write_segment
from xmdd.synthesis.network.slots import Targets
from xmdd.synthesis.pebbling.fronts import matched, undominated
from xmdd.synthesis.plan import Cancels, Plan
from xmdd.synthesis.task import Task

_Write = Callable[[Builder], None]

_MOST_LEVELS_TO_MEET = 1000
"""Controls have far larger BDDs than values, so deep chains meet at the top to stay provable."""
_IN_PLACE_SHARES = 4
"""With measurement, the ANDs go in place by quarters, each of which is a plan."""
_MOST_ANDS_FOR_ALL_CHAINS, _NEAR = 2_000, 1.1
"""A longer chain takes seconds to estimate, so only those near the best one are."""
_SMALL_T = 3000
"""Below this a pebbled plan is quick to estimate, so its forecast can be cautious."""


@from_reduced_diagram
def plans(task: Task, budget: Budget) -> Iterator[Plan]:
    """Whole networks, in the model's order and in the best one found, and pebbled ones."""
    basis = Basis.of_bdd(task.bdd)
    outputs, controls = basis.outputs, task.controls
    if controls[0] == ONE:
        outputs, controls = [total(outputs)], (ONE,)
    chains = [basis.chain(outputs)]
    if budget.reorder is not False:
        chains += reordered(chains[0], task, budget)
    if chains[-1].ands > _MOST_ANDS_FOR_ALL_CHAINS:
        chains = [each for each in chains if each.ands <= _NEAR * chains[-1].ands]
    cancels: Cancels = "next to nothing" if task.is_large_table else "little"
    for original in chains:
        cnots, chain = on_single_qubits(original)
        for measure in budget.measurement_choices:
            for lower_bound, write in _whole(
                chain, controls, measure, try_in_place=not task.is_dense
            ):
                whole = partial(_between_cnots, cnots, write)
                yield Plan(whole, measure, lower_bound, cancels=cancels)
            if original is chains[-1]:
                for forecast, write in _pebbled(chain, controls, task.qubits, measure, budget):
                    yield Plan(partial(_between_cnots, cnots, write), measure, forecast=forecast)


def _between_cnots(cnots: Cnots, write: _Write, builder: Builder) -> None:
    with builder.scope():
        for parity, pivot in cnots:
            builder.add(parity, pivot)
        write(builder)


def _slot_controls(chain: Chain, controls: Sequence[Parity]) -> Slots:
    """The control of each slot of the top cut: the sum of those of the outputs that hold it."""
    by_slot: Slots = {}
    for root, control in zip(chain.roots, controls, strict=True):
        spread(by_slot, control, root)
    return by_slot


def _meetings(levels: Sequence[Level], is_phase: bool) -> list[int | None]:
    """The levels at which controls and values may best meet."""
    if not levels or len(levels) > _MOST_LEVELS_TO_MEET:
        return [0 if levels else None]
    widest = max(range(len(levels)), key=lambda i: (levels[i].ands, -abs(2 * i - len(levels))))
    # Going down from the constant control, one AND on each level may be free.
    deeper = [min(widest + 1, len(levels) - 1), len(levels) - 1] if is_phase else []
    return [*sorted({0, widest, *deeper}), None]


def _whole(
    chain: Chain, controls: Sequence[Parity], measure: bool, try_in_place: bool
) -> Iterator[tuple[Estimate, _Write]]:
    """The plans that compute each AND once, with their lower bounds."""
    by_slot, is_phase, ands = _slot_controls(chain, controls), controls[0] == ONE, chain.ands

    def write(meeting: int | None, spare: int, in_place: int, builder: Builder) -> None:
        write_segment(builder, chain.levels, by_slot, {0: ONE}, Targets(in_place), meeting, spare)

    for meeting in _meetings(chain.levels, is_phase):
        crossing = 0 if meeting is None else chain.levels[meeting].ands
        stored = max(ands - crossing - (meeting or 0) * is_phase, 0)
        crossing = max(crossing - is_phase, 0)
        for spare in (0, 1) if measure and crossing else (0,):
            runs = crossing > 0 and not spare
            t, cx, _ = summed(
                (stored, stored_and(measure)), (crossing, SHARED_CCZ), (runs, SHARED_RUN)
            )
            yield Estimate(t, cx, stored + spare), partial(write, meeting, spare, 0)
            if try_in_place and stored and not spare and meeting is not None:
                # An AND in place cannot be measured away, so with measurement it is a trade.
                parts = _IN_PLACE_SHARES if measure else 1
                for share in sorted({stored * (k + 1) // parts for k in range(parts)} - {0}):
                    yield Estimate(t, cx, stored - share), partial(write, meeting, 0, share)


def _pebbled(
    chain: Chain, controls: Sequence[Parity], qubits: int, measure: bool, budget: Budget
) -> Iterator[tuple[Estimate, _Write]]:
    """The plans that compute some ANDs again, with their forecasts."""
    basis = cache(lambda: Basis.of_chain(chain))
    # Each group of outputs is cut anew, so many outputs get fewer cuts.
    pieces = (8 if len(controls) <= 4 else 3) + min(budget.effort - 1, 8)

    def front(first: int, end: int) -> list[Point[_Write]]:
        """The ways to do the outputs from `first` to `end`, together or in two groups."""
        is_all, group = end - first == len(controls), controls[first:end]
        part = chain if is_all else basis().chain(basis().outputs[first:end])
        outputs = sum(map(weight, group))
        idle = qubits - len(part.levels) - outputs
        points: list[Point[_Write]] = [
            Point(lower_bound.ancillas, lower_bound.t, write)
            for lower_bound, write in _whole(part, group, measure, try_in_place=False)
            if controls[0] != ONE
        ]
        by_slot = _slot_controls(part, group)
        points += [
            Point(point.ancillas, point.t, partial(_follow, point.how, by_slot))
            for point in recipes(part.levels, idle, outputs, measure, pieces)
        ]
        if end - first > 1 and part.ands:
            middle = (first + end) // 2
            points += [
                Point(room, one.t + other.t, partial(_in_turn, one.how, other.how))
                for room, one, other in matched(front(first, middle), front(middle, end))
            ]
        return undominated(points)

    for ancillas, t, write in front(0, len(controls)):
        # A second pass on borrowed qubits skips some ANDs, so the estimate can be high.
        least = t // 2 if t < _SMALL_T and budget.ancillas != "auto" else t * 9 // 10
        yield Estimate(least, least * 3 // 4, ancillas), write


def _follow(recipe: Recipe, controls: Slots, builder: Builder) -> None:
    recipe(builder, controls, {0: ONE}, False)


def _in_turn(first: _Write, second: _Write, builder: Builder) -> None:
    first(builder)
    second(builder)
