"""From a model to finished blocks, with controls and don't-cares around the planner."""

from collections.abc import Iterator
from dataclasses import replace

from xmdd.circuit.block import Block
from xmdd.circuit.signature import Signature
from xmdd.errors import BudgetError
from xmdd.model import Model
from xmdd.model.transforms import with_controls
from xmdd.netlist.derivation import Step
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.controls import ancillas_for_controls, controlled
from xmdd.synthesis.dont_cares import completions
from xmdd.synthesis.from_netlist import for_signature
from xmdd.synthesis.options import Options
from xmdd.synthesis.planner import Planner

_MOST_PLANNED_TWICE = 2_000
"""Up to this many gates, a controlled function is also planned as a whole. That can save the few
T gates of the controls, which matter little in a larger circuit."""


def best_block(model: Model, options: Options) -> Block:
    """The best circuit found."""
    budget = options.budget
    found = _blocks(model, options, budget)
    return found[0] if len(found) == 1 else min(found, key=lambda each: budget.score(each.cost))


def block_front(model: Model, options: Options) -> list[Block]:
    """The circuits that no other beats on both ancillas and cost, fewest ancillas first."""
    limit = options.budget.limit
    budget = replace(options.budget, ancillas="any" if limit is None else limit, whole_front=True)
    front: list[Block] = []
    found = _blocks(model, options, budget)
    for each in sorted(found, key=lambda block: (block.ancillas, budget.score(block.cost))):
        if not front or budget.score(each.cost)[0] < budget.score(front[-1].cost)[0]:
            front.append(each)
    return front


def _blocks(model: Model, options: Options, budget: Budget) -> list[Block]:
    found: list[Block] = []
    refusals: list[BudgetError] = []
    is_free = options.dont_cares and model.dont_cares is not None
    partial = with_controls(model, options.controls) if is_free else None
    for function in _completions(model, options, budget) if is_free else [model]:
        try:
            if options.controls:
                found += _controlled(function, options, budget)
            else:
                found += _planned(function, options.signature(function), options, budget)
        except BudgetError as refusal:
            refusals.append(refusal)
    if not found:
        raise min(refusals, key=lambda refusal: refusal.enough or 0)
    return [each.claiming(partial_model=partial) for each in found] if is_free else found


def _completions(model: Model, options: Options, budget: Budget) -> Iterator[Model]:
    yield replace(model, dont_cares=None)
    yield from completions(model, options.signature(model), options.strategy, budget)


def _planned(model: Model, signature: Signature, options: Options, budget: Budget) -> list[Block]:
    planner = Planner(model, signature, budget, options.strategy, options.limits)
    return [each.block for each in (planner.front() if budget.whole_front else [planner.choose()])]


def _controlled(model: Model, options: Options, budget: Budget) -> list[Block]:
    """Controls put around the oracle and, where that is small or does not fit, planned into it."""
    signature, controls, inner = options.signature(model), options.controls, model
    if signature.is_phase and len(model.outputs) > 1:
        parity = model.netlist.with_one_output()
        inner = Model(model.inputs, model.outputs[:1], logic=parity, recipe=model.recipe)
    room, found = budget.ancillas, []
    if budget.limit is not None:
        room = budget.limit - ancillas_for_controls(signature, controls)
    try:
        if isinstance(room, str) or room >= 0:
            flipping = Signature.of("bit", len(inner.inputs), len(inner.outputs))
            blocks = _planned(inner, flipping, options, replace(budget, ancillas=room))
            found = [
                controlled(each, model, signature, controls, budget.measure) for each in blocks
            ]
    except BudgetError:
        pass
    if found and min(len(block.gates) for block in found) > _MOST_PLANNED_TWICE:
        return found
    whole = with_controls(model, controls)
    try:
        blocks = _planned(whole, options.signature(whole), options, budget)
    except BudgetError:
        if not found:
            raise
        return found
    return found + [_marked_as_whole(block, controls) for block in blocks]


def _marked_as_whole(block: Block, controls: int) -> Block:
    """The proof tells by a derivation's width whether it starts from the controlled function."""
    specification = block.specification
    derivation = specification.derivation
    if derivation == ():
        derivation = (Step(for_signature(specification.model.netlist, specification.signature)),)
    return block.claiming(controls=controls, derivation=derivation)
