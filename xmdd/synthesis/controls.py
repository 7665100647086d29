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

from collections.abc import Sequence

from xmdd.circuit.builder import Emitter
from xmdd.circuit.gates import Gate, Kind
from xmdd.circuit.passes.cancellation import cancel_inverses


def ancillas_for_controls(kind: Kind, outputs: int, controls: int) -> int:
    """How many ancillas `add_controls` takes beside those of the oracle."""
    return controls - 1 + (outputs if kind == "bit" else 0)


def add_controls(
    gates: Sequence[Gate],
    kind: Kind,
    *,
    controls: int,
    inputs: int,
    outputs: int,
    ancillas: int,
    measure: bool,
) -> tuple[Gate, ...]:
    """From a bit oracle's gates, those of the controlled oracle of this kind.

    For a phase oracle, `gates` must have one output.
    """
    first_output = controls + inputs
    targets = range(first_output, first_output + (outputs if kind == "bit" else 0))
    builder = Emitter(targets.stop, measure)
    with builder.hadamard_basis(*targets), builder.scope():
        layer = list(range(controls))
        while len(layer) > 1:
            pairs = zip(layer[::2], layer[1::2], strict=False)
            layer = [builder.conjoin(*pair) for pair in pairs] + layer[len(layer) & ~1 :]
        stand_ins = [builder.conjoin(layer[0], target) for target in targets] or layer
        own = range(builder.in_use, builder.in_use + ancillas)
        place = [*range(controls, first_output), *stand_ins, *own]
        moved = {
            gate: gate._replace(qubits=tuple(place[qubit] for qubit in gate.qubits))
            for gate in set(gates)
        }
        with builder.hadamard_basis(*stand_ins):
            builder.gates += map(moved.__getitem__, gates)
    return tuple(cancel_inverses(builder.gates, own.stop))
