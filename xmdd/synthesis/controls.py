"""Controls around a finished bit oracle. Only the outputs need them.

With an output y between Hadamards the oracle is the phase (-1)^(y f(x)), which does nothing where
y is 0. So let an ancilla that holds c & y stand in for the output:

    c    -------*-----------------*-------
    x    -------|------[   ]------|-------
    y    --H----*------[ f ]------*----H--
    |0>  -------+---H--[   ]--H---+-------

That is one AND and one ancilla for each output, and for each control after the first. A controlled
phase oracle is the bit oracle with the AND of the controls as its output, between Hadamards.
"""

from xmdd.circuit.block import Block, Specification
from xmdd.circuit.emitter import Emitter
from xmdd.circuit.passes.cancellation import cancel_inverses
from xmdd.circuit.signature import Signature
from xmdd.model import Model
from xmdd.model.transforms import with_controls


def ancillas_for_controls(signature: Signature, controls: int) -> int:
    """How many ancillas `controlled` takes beside those of the oracle."""
    return controls - 1 + len(signature.targets)


def controlled(
    inner: Block, model: Model, signature: Signature, controls: int, measure: bool
) -> Block:
    """The oracle of a model and a signature with so many controls, around a bit oracle.

    For a phase oracle, `inner` must have one output, which is the XOR of the model's.
    """
    model, partial = with_controls(model, controls), inner.specification.partial_model
    signature = Signature.of(signature.kind, len(model.inputs), len(model.outputs))
    builder = Emitter(signature.qubits, measure)
    with builder.hadamard_basis(*signature.targets), builder.scope():
        layer = list(signature.inputs[:controls])
        while len(layer) > 1:
            pairs = zip(layer[::2], layer[1::2], strict=False)
            layer = [builder.conjoin(*pair) for pair in pairs] + layer[len(layer) & ~1 :]
        stand_ins = [builder.conjoin(layer[0], target) for target in signature.targets] or layer
        with builder.hadamard_basis(*stand_ins):
            builder.call(inner, [*signature.inputs[controls:], *stand_ins])
    specification = Specification(
        model,
        signature,
        inner.specification.derivation,
        controls,
        partial and with_controls(partial, controls),
    )
    gates = tuple(cancel_inverses(builder.gates, builder.peak))
    return Block(specification, gates, builder.ancillas, inner.strategy)
