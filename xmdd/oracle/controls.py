"""Controls for an oracle that has been synthesised already."""

from dataclasses import replace

from xmdd.errors import BudgetError
from xmdd.model import Model
from xmdd.model.transforms import with_controls, without_controls
from xmdd.model.words import Words, moved
from xmdd.synthesis.controls import ancillas_for_controls
from xmdd.synthesis.designs import Design, best_design, controlled
from xmdd.synthesis.options import Options, Strategy


def with_more_controls(design: Design, options: Options) -> Design:
    """The design with `options.controls` more controls. Its function stays as it was chosen."""
    measure = any(gate.name in ("unand", "measure") for gate in design.gates)
    if design.kind == "bit" and not design.controls:
        return controlled(design, options.controls, measure)
    inner = _without_controls(design.model, design.controls)
    model, controls = design.model, options.controls
    if inner is not None:
        model, controls = inner, controls + design.controls
    # One ancilla more stands in for the output of the bit oracle inside a phase oracle.
    room = design.ancillas + options.controls + (not design.controls)
    if design.kind == "bit":
        room = max(room, ancillas_for_controls("bit", len(model.outputs), controls))
    # A circuit that was not made from the BDD, which solves a search, must not be made from it now.
    is_from_bdd = design.derivation is None and design.strategy != "netlist"
    strategy: Strategy = "auto" if is_from_bdd else "netlist"
    options = replace(options, ancillas=room, measure=measure, strategy=strategy, controls=controls)
    try:
        found = best_design(model, options)
    except BudgetError as refusal:
        found = best_design(model, replace(options, ancillas=refusal.enough or "any"))
    partial = design.partial_model and _without_controls(design.partial_model, design.controls)
    if partial is None or partial.dont_cares is None:
        return found
    return replace(found, partial_model=with_controls(partial, controls))


def _without_controls(model: Model, controls: int) -> Model | None:
    """The model that the controls were put around, with its words."""
    inner = without_controls(model, controls)
    if inner is None or not controls or model.words is None:
        return inner
    positions = {old: old - controls for old in range(controls, len(model.inputs))}
    shapes = ((name, moved(shape, positions)) for name, shape in model.words.inputs.items())
    inputs = {name: shape for name, shape in shapes if shape is not None}
    return replace(inner, words=Words(inputs, model.words.outputs))
