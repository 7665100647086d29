"""Which levels a network tests, in which order, and the CX gates that put each on one qubit."""

from collections import defaultdict
from heapq import heappop, heappush
from math import inf

from xmdd.circuit.builder import Parity, qubits_of, top_qubit, weight, wire
from xmdd.circuit.gadgets.costs import stored_and
from xmdd.diagram.linear.chain import Basis, Chain
from xmdd.diagram.linear.sifting import best_of_neighbours, sift
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.task import Task

_MOST_SIFTING = 2_000_000
"""The rows rewritten for one model, which take several seconds."""
_SIFTING, _THIN_SIFTING = 2_000, 150
"""The work for each level and each AND: in general, and where no level has two ANDs."""
_MOST_REVERSED = 500_000
"""Reversing takes a pass over the chain for each output, so their product is bounded."""
_REVERSAL_GAIN = 0.9
"""A smaller gain than this is one that sifting finds as well, from the model's own order."""
_ANDS_WORTH_RESTARTS = 50
"""On smaller chains the first search mostly finds the best."""
_FEWEST_NODES_TO_SPARE = 200
"""The searches on a smaller diagram are quick, and always run in full."""
_MOST_GAIN = 3
"""The factor by which sifting is taken to lower a chain's ANDs at best."""
_TRIALS_IN_WORK, _LATE_GAIN = 8, 1.3
"""After an eighth of its work, sifting is taken to gain no more than this factor."""
_RESTARTS, _RESTARTS_PER_EFFORT = 2, 4
"""Each restart costs as much as the first search, and gains a few per cent at most."""

Cnots = list[tuple[Parity, int]]
"""Parities, each with the qubit that it is XORed onto."""


def reordered(chain: Chain, task: Task, budget: Budget) -> list[Chain]:
    """Cheaper chains, the cheapest last. The work follows what there is to gain."""
    size, effort = len(chain.levels) + chain.ands, budget.effort
    may_stop_early = len(task.bdd) >= _FEWEST_NODES_TO_SPARE
    if task.is_dense:
        return [sift(chain, len(chain.levels) * chain.ands * effort**2)]
    # Sifting can scramble a regular chain for no gain, so the locally best one competes too.
    local = best_of_neighbours(chain)
    if size * len(chain.roots) <= _MOST_REVERSED:
        # Sifting one level at a time can never turn a whole carry chain round.
        basis = Basis.of_reversed(chain)
        backwards = basis.chain(basis.outputs)
        if (
            backwards.ands < 2 * chain.ands
            and (other := best_of_neighbours(backwards)).ands < _REVERSAL_GAIN * local.ands
        ):
            chain, local = backwards, other
    leader = budget.leader() if may_stop_early else None
    to_beat = effort * (leader.t if leader else inf) / stored_and(budget.measure).t
    if local.ands > _MOST_GAIN * to_beat:
        return [local]
    if all(level.ands <= 1 for level in local.levels):
        return [local, sift(local, min(_MOST_SIFTING, _THIN_SIFTING * size) * effort**2)]
    work = min(_MOST_SIFTING, _SIFTING * size) * effort
    if local.ands > _LATE_GAIN * to_beat:
        trial = sift(chain, work // _TRIALS_IN_WORK)
        if trial.ands > _LATE_GAIN * to_beat:
            return [local, trial]
    restarts = _RESTARTS * (chain.ands >= _ANDS_WORTH_RESTARTS) + _RESTARTS_PER_EFFORT * (
        effort - 1
    )
    return [local, sift(chain, work, restarts)]


def on_single_qubits(chain: Chain) -> tuple[Cnots, Chain]:
    """XORs onto inputs after which each level tests one qubit, and the chain that does so."""
    variables = [level.variable for level in chain.levels]
    taken = sum(variable for variable in variables if weight(variable) == 1)
    mixed = {index for index, variable in enumerate(variables) if weight(variable) > 1}
    holders: defaultdict[int, set[int]] = defaultdict(set)
    for index in mixed:
        for qubit in qubits_of(variables[index]):
            holders[qubit].add(index)

    def private(index: int) -> list[int]:
        return [qubit for qubit in qubits_of(variables[index] & ~taken) if len(holders[qubit]) == 1]

    def turn(index: int) -> tuple[bool, int, int]:
        # Taking first a qubit that no other parity holds spares the others a longer form.
        return not private(index), weight(variables[index]), index

    cnots, queue = [], sorted(map(turn, mixed))
    while queue:
        *_, index = entry = heappop(queue)
        if index not in mixed:
            continue
        if entry != turn(index):
            heappush(queue, turn(index))
            continue
        mixed.remove(index)
        pivot = max(private(index), default=top_qubit(variables[index] & ~taken))
        rest, variables[index] = variables[index] ^ wire(pivot), wire(pivot)
        cnots.append((rest, pivot))
        taken |= wire(pivot)
        holding = holders.pop(pivot)
        changed = holding - {index}
        for other in changed:
            variables[other] ^= rest
        for qubit in qubits_of(rest & ~taken):
            holders[qubit] ^= holding
            changed |= holders[qubit] if len(holders[qubit]) == 1 else set()
        for other in changed:
            heappush(queue, turn(other))
    levels = [level._replace(variable=v) for level, v in zip(chain.levels, variables, strict=True)]
    return cnots, Chain(levels, chain.roots)
