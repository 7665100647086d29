"""From a model to finished circuits, with controls and don't-cares around the planner."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from xmdd.circuit.cost import Cost, count
from xmdd.circuit.gates import Circuit, Gate, Kind
from xmdd.circuit.passes import to_clifford_t
from xmdd.errors import BudgetError
from xmdd.model import Model
from xmdd.model.transforms import with_controls
from xmdd.netlist.derivation import Derivation, Step
from xmdd.synthesis.controls import add_controls, ancillas_for_controls
from xmdd.synthesis.dont_cares import completions
from xmdd.synthesis.options import Options
from xmdd.synthesis.planner import Planner

_MOST_PLANNED_TWICE = 2_000
"""Up to this many gates, a controlled function is also planned as a whole. That can save the few
T gates of the controls, which matter little in a larger circuit."""


@dataclass(frozen=True)
class Design:
    """A circuit, and all that an `Oracle` holds beside it."""

    model: Model
    kind: Kind
    gates: tuple[Gate, ...]
    ancillas: int
    strategy: str
    derivation: Derivation | None
    controls: int = 0
    partial_model: Model | None = None

    @cached_property
    def cost(self) -> Cost:
        outputs = self.model.outputs if self.kind == "bit" else ()
        circuit = Circuit(self.gates, self.model.inputs, outputs, self.ancillas)
        return count(replace(circuit, gates=to_clifford_t(self.gates, circuit.qubits)))


def best_design(model: Model, options: Options) -> Design:
    """The best circuit found."""
    found = _designs(model, options)
    return found[0] if len(found) == 1 else min(found, key=lambda each: options.score(each.cost))


def design_front(model: Model, options: Options) -> list[Design]:
    """The circuits that no other beats on both ancillas and cost, fewest ancillas first."""
    options = replace(options, whole_front=True)
    if options.limit is None:
        options = replace(options, ancillas="any")
    front: list[Design] = []
    for each in sorted(_designs(model, options), key=lambda d: (d.ancillas, options.score(d.cost))):
        if not front or options.score(each.cost)[0] < options.score(front[-1].cost)[0]:
            front.append(each)
    return front


def controlled(design: Design, controls: int, measure: bool) -> Design:
    """A bit oracle that has no controls yet, with that many."""
    return _with_controls(design, design.model, "bit", controls, measure)


def _designs(model: Model, options: Options) -> list[Design]:
    found: list[Design] = []
    refusals: list[BudgetError] = []
    is_free = options.dont_cares and model.dont_cares is not None
    partial = with_controls(model, options.controls) if is_free else None
    for function in _completions(model, options) if is_free else [model]:
        try:
            designs = (_controlled if options.controls else _planned)(function, options)
        except BudgetError as refusal:
            refusals.append(refusal)
        else:
            found += (replace(design, partial_model=partial) for design in designs)
    if not found:
        raise min(refusals, key=lambda refusal: refusal.enough or 0)
    return found


def _completions(model: Model, options: Options) -> Iterator[Model]:
    yield replace(model, dont_cares=None)
    yield from completions(model, options)


def _planned(model: Model, options: Options) -> list[Design]:
    planner = Planner(model, options)
    return [
        Design(
            model, options.kind, each.gates, each.estimate.ancillas, each.strategy, each.derivation
        )
        for each in (planner.front() if options.whole_front else [planner.choose()])
    ]


def _controlled(model: Model, options: Options) -> list[Design]:
    """Controls put around the oracle and, where that is small or does not fit, planned into it."""
    kind, controls = options.kind, options.controls
    inner = model
    if kind == "phase" and len(model.outputs) > 1:
        parity = model.netlist.with_one_output()
        inner = Model(model.inputs, model.outputs[:1], logic=parity, recipe=model.recipe)
    budget, found = options.ancillas, []
    if options.limit is not None:
        budget = options.limit - ancillas_for_controls(kind, len(model.outputs), controls)
    try:
        if isinstance(budget, str) or budget >= 0:
            designs = _planned(inner, replace(options, kind="bit", ancillas=budget))
            found = [_with_controls(d, model, kind, controls, options.measure) for d in designs]
    except BudgetError:
        pass
    if found and min(len(design.gates) for design in found) > _MOST_PLANNED_TWICE:
        return found
    try:
        whole = _planned(with_controls(model, controls), options)
    except BudgetError:
        if not found:
            raise
        return found
    return found + [_marked_as_whole(design, controls) for design in whole]


def _with_controls(inner: Design, model: Model, kind: Kind, controls: int, measure: bool) -> Design:
    outputs = len(model.outputs)
    gates = add_controls(
        inner.gates,
        kind,
        controls=controls,
        inputs=len(model.inputs),
        outputs=outputs,
        ancillas=inner.ancillas,
        measure=measure,
    )
    partial = inner.partial_model and with_controls(inner.partial_model, controls)
    ancillas = inner.ancillas + ancillas_for_controls(kind, outputs, controls)
    model = with_controls(model, controls)
    return Design(model, kind, gates, ancillas, inner.strategy, inner.derivation, controls, partial)


def _marked_as_whole(design: Design, controls: int) -> Design:
    """The proof tells by a derivation's width whether it starts from the controlled function."""
    derivation = design.derivation
    if derivation == ():
        gates = design.model.netlist
        derivation = (Step(gates if design.kind == "bit" else gates.with_one_output()),)
    return replace(design, controls=controls, derivation=derivation)
