"""The plans that `network` offers."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from xmdd.circuit.builder import ONE, Builder, Estimate, Parity, top_qubit, weight, wire
from xmdd.diagram.linear.chain import Basis, Chain, Level, spread
from xmdd.diagram.linear.sifting import settle, sift
from xmdd.gf2 import total
from xmdd.synthesis.network.pebbling import Point, Recipe, matched, recipes, undominated
from xmdd.synthesis.network.register import Targets
from xmdd.synthesis.network.segment import Slots, write_segment
from xmdd.synthesis.options import Options
from xmdd.synthesis.task import Plan, Task

_Write = Callable[[Builder], None]

_MOST_SIFTING = 2_000_000
_SIFTING, _THIN_SIFTING = 2_000, 150
"""The work for each level and each AND: in general, and where no level has two ANDs."""
_MOST_REVERSED = 500_000
_ANDS_WORTH_RESTARTS = 50
_MOST_LEVELS_TO_MEET = 1000
"""Tokens have far larger BDDs than values, so deep chains meet at the top to stay provable."""
_SMALL_T = 3000


def plans(task: Task, options: Options) -> Iterator[Plan]:
    """Whole networks, in the model's order and in the best one found, and pebbled ones."""
    basis = Basis.of_bdd(task.bdd)
    outputs, tokens = basis.outputs, task.controls
    if tokens[0] == ONE:
        outputs, tokens = [total(outputs)], (ONE,)
    chains = [basis.chain(outputs)]
    if options.reorder is not False:
        chains += _reordered(chains[0], task.is_dense, options.effort)
    for original in chains:
        shears, chain = _on_single_qubits(original)
        for measure in options.measurement_choices:
            for lower_bound, write in _whole(
                chain, tokens, measure, try_in_place=not task.is_dense
            ):
                yield Plan(partial(_sheared, shears, write), measure, lower_bound, is_tidy=True)
            if original is chains[-1]:
                for lower_bound, write in _pebbled(chain, tokens, task.qubits, measure, options):
                    yield Plan(partial(_sheared, shears, write), measure, lower_bound)


def _reordered(chain: Chain, is_dense: bool, effort: int) -> list[Chain]:
    """Cheaper chains, the cheapest last. The work follows what there is to gain."""
    size = len(chain.levels) + chain.ands
    if is_dense:
        return [sift(chain, len(chain.levels) * chain.ands * effort**2)]
    # Sifting can scramble a regular chain for no gain, so the merely settled one competes too.
    settled = settle(chain)
    if size * len(chain.roots) <= _MOST_REVERSED:
        # Sifting one level at a time can never turn a whole carry chain round.
        basis = Basis.of_reversed(chain)
        backwards = basis.chain(basis.outputs)
        if (
            backwards.ands < 2 * chain.ands
            and (other := settle(backwards)).ands < 0.9 * settled.ands
        ):
            chain, settled = backwards, other
    if all(level.ands <= 1 for level in settled.levels):
        return [settled, sift(settled, min(_MOST_SIFTING, _THIN_SIFTING * size) * effort**2)]
    restarts = 2 * (chain.ands >= _ANDS_WORTH_RESTARTS) + 4 * (effort - 1)
    return [settled, sift(chain, min(_MOST_SIFTING, _SIFTING * size) * effort, restarts)]


def _on_single_qubits(chain: Chain) -> tuple[list[tuple[Parity, int]], Chain]:
    """XORs onto inputs after which each level tests one qubit, and the chain that does so."""
    variables = [level.variable for level in chain.levels]
    taken = sum(variable for variable in variables if weight(variable) == 1)
    mixed = [index for index, variable in enumerate(variables) if weight(variable) > 1]
    shears = []
    while mixed:
        # Taking first a qubit that no other parity holds spares the others a longer form.
        once = twice = 0
        for index in mixed:
            twice |= once & variables[index]
            once |= variables[index]
        private = once & ~twice & ~taken
        index = min(mixed, key=lambda i: (not variables[i] & private, weight(variables[i])))
        mixed.remove(index)
        host = top_qubit(variables[index] & private or variables[index] & ~taken)
        rest, variables[index] = variables[index] ^ wire(host), wire(host)
        shears.append((rest, host))
        taken |= wire(host)
        for other in mixed:
            if variables[other] & wire(host):
                variables[other] ^= rest
    levels = [level._replace(variable=v) for level, v in zip(chain.levels, variables, strict=True)]
    return shears, Chain(levels, chain.roots)


def _sheared(shears: list[tuple[Parity, int]], write: _Write, builder: Builder) -> None:
    with builder.scope():
        for parity, host in shears:
            builder.add(parity, host)
        write(builder)


def _slot_tokens(chain: Chain, tokens: Sequence[Parity]) -> Slots:
    by_slot: Slots = {}
    for root, token in zip(chain.roots, tokens, strict=True):
        spread(by_slot, token, root)
    return by_slot


def _meetings(levels: Sequence[Level], is_phase: bool) -> list[int | None]:
    """The levels at which tokens and values may best meet."""
    if not levels or len(levels) > _MOST_LEVELS_TO_MEET:
        return [0 if levels else None]
    widest = max(range(len(levels)), key=lambda i: (levels[i].ands, -abs(2 * i - len(levels))))
    # Going down from the constant token, one AND on each level may be free.
    deeper = [min(widest + 1, len(levels) - 1), len(levels) - 1] if is_phase else []
    return [*sorted({0, widest, *deeper}), None]


def _whole(
    chain: Chain, tokens: Sequence[Parity], measure: bool, try_in_place: bool
) -> Iterator[tuple[Estimate, _Write]]:
    """The plans that compute each AND once, with their lower_bounds."""
    by_slot, is_phase, ands = _slot_tokens(chain, tokens), tokens[0] == ONE, chain.ands

    def write(meeting: int | None, spare: int, in_place: int, builder: Builder) -> None:
        write_segment(builder, chain.levels, by_slot, {0: ONE}, Targets(in_place), meeting, spare)

    for meeting in _meetings(chain.levels, is_phase):
        crossing = 0 if meeting is None else chain.levels[meeting].ands
        stored = max(ands - crossing - (meeting or 0) * is_phase, 0)
        crossing = max(crossing - is_phase, 0)
        for spare in (0, 1) if measure and crossing else (0,):
            t = stored * (4 if measure else 8) + 4 * crossing + 3 * (crossing > 0 and not spare)
            cx = stored * (4 if measure else 6) + 4 * crossing
            yield Estimate(t, cx, stored + spare), partial(write, meeting, spare, 0)
            if try_in_place and stored and not spare and meeting is not None:
                # An AND in place cannot be measured away, so with measurement it is a trade.
                shares = {stored * k // 4 for k in (1, 2, 3, 4)} - {0} if measure else {stored}
                for share in sorted(shares):
                    yield Estimate(t, cx, stored - share), partial(write, meeting, 0, share)


def _pebbled(
    chain: Chain, tokens: Sequence[Parity], qubits: int, measure: bool, options: Options
) -> Iterator[tuple[Estimate, _Write]]:
    basis = cache(lambda: Basis.of_chain(chain))
    pieces = (8 if len(tokens) <= 4 else 3) + min(options.effort - 1, 8)

    def front(first: int, end: int) -> list[Point[_Write]]:
        is_all, group = end - first == len(tokens), tokens[first:end]
        part = chain if is_all else basis().chain(basis().outputs[first:end])
        outputs = sum(map(weight, group))
        idle = qubits - len(part.levels) - outputs
        points: list[Point[_Write]] = [
            Point(lower_bound.ancillas, lower_bound.t, write)
            for lower_bound, write in _whole(part, group, measure, try_in_place=False)
            if tokens[0] != ONE
        ]
        by_slot = _slot_tokens(part, group)
        points += [
            Point(point.ancillas, point.t, partial(_follow, point.how, by_slot))
            for point in recipes(part.levels, idle, outputs, measure, pieces)
        ]
        if end - first > 1 and part.ands:
            middle = (first + end) // 2
            points += [
                Point(budget, one.t + other.t, partial(_in_turn, one.how, other.how))
                for budget, one, other in matched(front(first, middle), front(middle, end))
            ]
        return undominated(points)

    for ancillas, t, write in front(0, len(tokens)):
        # A second pass on borrowed qubits skips some ANDs, so the estimate can be high.
        least = t // 2 if t < _SMALL_T and options.ancillas != "auto" else t * 9 // 10
        yield Estimate(least, least * 3 // 4, ancillas), write


def _follow(recipe: Recipe, tokens: Slots, builder: Builder) -> None:
    recipe(builder, tokens, {0: ONE}, False)


def _in_turn(first: _Write, second: _Write, builder: Builder) -> None:
    first(builder)
    second(builder)
