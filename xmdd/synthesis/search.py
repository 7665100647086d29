"""From a model to finished blocks, with controls and don't-cares around the planner."""

from collections.abc import Iterator
from dataclasses import replace

from xmdd.bdd import Bdd
from xmdd.circuit.block import Block
from xmdd.circuit.signature import Signature
from xmdd.errors import BudgetError
from xmdd.model import Model
from xmdd.model.transforms import with_controls
from xmdd.netlist.derivation import Step
from xmdd.synthesis.budget import SMALL_CIRCUIT, Budget
from xmdd.synthesis.controls import ancillas_for_controls, controlled
from xmdd.synthesis.dont_cares import completions
from xmdd.synthesis.from_netlist import for_signature
from xmdd.synthesis.options import Options
from xmdd.synthesis.planner import Planner
from xmdd.synthesis.problem import Problem
from xmdd.synthesis.strategies import WITHOUT_BDD

_MOST_PLANNED_TWICE = 2_000
"""Up to this many gates, a controlled function is also planned as a whole. That can save the few
T gates of the controls, which matter little in a larger circuit."""
_MOST_HELD_TO_DEFAULT = 20_000
"""Under `ancillas="auto"`, fewer qubits can outweigh more of what was asked for. Up to this many
gates, that is not allowed to make it more than at the default objective."""


def best_block(model: Model, options: Options) -> Block:
    """The best circuit found. It raises `BudgetError` if none fits."""
    search, budget = _Search(model, options), options.budget
    best = search.best(budget)
    most = _MOST_HELD_TO_DEFAULT if budget.ancillas == "auto" else SMALL_CIRCUIT
    if budget.objective == "t" or best.cost.t + best.cost.cx > most:
        return best
    try:
        default = search.best(replace(budget, objective="t"))
    except BudgetError:
        return best
    return min(best, default, key=lambda block: getattr(block.cost, budget.objective))


def block_front(model: Model, options: Options) -> list[Block]:
    """The circuits that no other beats on both ancillas and cost, fewest ancillas first."""
    limit = options.budget.limit
    budget = replace(options.budget, ancillas="any" if limit is None else limit, whole_front=True)
    front: list[Block] = []
    found = _Search(model, options).blocks(budget)
    for each in sorted(found, key=lambda block: (block.ancillas, budget.score(block.cost))):
        if not front or budget.score(each.cost)[0] < budget.score(front[-1].cost)[0]:
            front.append(each)
    return front


def problem_of(model: Model, signature: Signature, options: Options) -> Problem:
    """The problem of an oracle, with the BDD that the user's choice of strategy allows."""

    def find_bdd(model: Model) -> Bdd | None:
        if options.strategy == WITHOUT_BDD and model.has_netlist:
            return None
        return model.quick_bdd if options.strategy == "auto" else model.bdd

    def solve(part: Model, signature: Signature, budget: Budget) -> Block:
        problem = problem_of(part, signature, replace(options, strategy="auto"))
        return Planner(problem, budget, "auto", options.limits).choose().block

    return Problem(model, signature, find_bdd, solve)


class _Search:
    """The problems that one request gives rise to, each kept with what was worked out for it."""

    def __init__(self, model: Model, options: Options) -> None:
        self._model, self._options = model, options
        self._problems: dict[tuple[object, ...], Problem] = {}

    def best(self, budget: Budget) -> Block:
        found = self.blocks(budget)
        return found[0] if len(found) == 1 else min(found, key=lambda b: budget.score(b.cost))

    def blocks(self, budget: Budget) -> list[Block]:
        """The best circuits for each choice of the don't-cares, and each way to add controls."""
        model, options = self._model, self._options
        found: list[Block] = []
        refusals: list[BudgetError] = []
        is_free = options.dont_cares and model.dont_cares is not None
        for function in self._completions(budget) if is_free else [model]:
            try:
                if options.controls:
                    found += self._controlled(function, budget)
                else:
                    found += self._planned(function, options.signature(function), budget)
            except BudgetError as refusal:
                refusals.append(refusal)
        if not found:
            raise min(refusals, key=lambda refusal: refusal.enough or 0)
        if not is_free:
            return found
        given = with_controls(model, options.controls)
        return [each.claiming(partial_model=given) for each in found]

    def _completions(self, budget: Budget) -> Iterator[Model]:
        model, options = self._model, self._options
        yield replace(model, dont_cares=None)
        yield from completions(model, options.signature(model), options.strategy, budget)

    def _planned(self, model: Model, signature: Signature, budget: Budget) -> list[Block]:
        options = self._options
        # A huge model is slow to hash, and is planned only once.
        key = (signature, id(model) if model is self._model else model.logic)
        if key not in self._problems:
            self._problems[key] = problem_of(model, signature, options)
        planner = Planner(self._problems[key], budget, options.strategy, options.limits)
        chosen = planner.front() if budget.whole_front else [planner.choose()]
        return [each.block for each in chosen]

    def _controlled(self, model: Model, budget: Budget) -> list[Block]:
        """Controls put around the oracle and, if that is small or does not fit, planned into it."""
        controls = self._options.controls
        found = self._with_controls_around(model, budget)
        if found and min(len(block.gates) for block in found) > _MOST_PLANNED_TWICE:
            return found
        whole = with_controls(model, controls)
        try:
            blocks = self._planned(whole, self._options.signature(whole), budget)
        except BudgetError:
            if not found:
                raise
            return found
        return found + [_marked_as_whole(block, controls) for block in blocks]

    def _with_controls_around(self, model: Model, budget: Budget) -> list[Block]:
        signature, controls, inner = self._options.signature(model), self._options.controls, model
        if signature.is_phase and len(model.outputs) > 1:
            parity = model.netlist.with_one_output()
            inner = Model(model.inputs, model.outputs[:1], logic=parity, recipe=model.recipe)
        if budget.limit is not None:
            room = budget.limit - ancillas_for_controls(signature, controls)
            if room < 0:
                return []
            budget = replace(budget, ancillas=room)
        try:
            flipping = Signature.of("bit", len(inner.inputs), len(inner.outputs))
            blocks = self._planned(inner, flipping, budget)
        except BudgetError:
            return []
        return [controlled(each, model, signature, controls, budget.measure) for each in blocks]


def _marked_as_whole(block: Block, controls: int) -> Block:
    """The proof tells by a derivation's width whether it starts from the controlled function."""
    specification = block.specification
    derivation = specification.derivation
    if derivation == ():
        derivation = (Step(for_signature(specification.model.netlist, specification.signature)),)
    return block.claiming(controls=controls, derivation=derivation)
