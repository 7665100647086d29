"""Controls for an oracle that has been synthesised already."""

from dataclasses import replace

from xmdd.circuit.block import Block
from xmdd.errors import BudgetError
from xmdd.model import Model
from xmdd.model.transforms import with_controls, without_controls
from xmdd.model.words import Words, moved
from xmdd.synthesis.controls import ancillas_for_controls, controlled
from xmdd.synthesis.options import Options
from xmdd.synthesis.search import best_block
from xmdd.synthesis.strategies import WITHOUT_BDD


def with_more_controls(block: Block, options: Options) -> Block:
    """The block with `options.controls` more controls. Its function stays as it was chosen."""
    measure = any(gate.name in ("unand", "measure") for gate in block.gates)
    specification = block.specification
    model, signature, had = specification.model, specification.signature, specification.controls
    if not signature.is_phase and not had:
        return controlled(block, model, signature, options.controls, measure)
    inner, controls = _without_controls(model, had), options.controls
    if inner is not None:
        model, controls = inner, controls + had
    # One ancilla more stands in for the output of the bit oracle inside a phase oracle.
    room = block.ancillas + options.controls + (not had)
    if not signature.is_phase:
        room = max(room, ancillas_for_controls(signature, controls))
    # A circuit that was not made from the BDD, which solves a search, must not be made from it now.
    is_from_bdd = specification.derivation is None and block.strategy != WITHOUT_BDD
    strategy = "auto" if is_from_bdd else WITHOUT_BDD
    options = replace(options, ancillas=room, measure=measure, strategy=strategy, controls=controls)
    try:
        found = best_block(model, options)
    except BudgetError as refusal:
        found = best_block(model, replace(options, ancillas=refusal.enough or "any"))
    partial = specification.partial_model and _without_controls(specification.partial_model, had)
    if partial is None or partial.dont_cares is None:
        return found
    return found.claiming(partial_model=with_controls(partial, controls))


def _without_controls(model: Model, controls: int) -> Model | None:
    """The model that the controls were put around, with its words."""
    inner = without_controls(model, controls)
    if inner is None or not controls or model.words is None:
        return inner
    positions = {old: old - controls for old in range(controls, len(model.inputs))}
    shapes = ((name, moved(shape, positions)) for name, shape in model.words.inputs.items())
    inputs = {name: shape for name, shape in shapes if shape is not None}
    return replace(inner, words=Words(inputs, model.words.outputs))
