"""Multi-controlled Z and X, from whatever spare qubits there are.

For an X with k controls, which is a Z on k + 1 qubits:

    one clean ancilla, or two known qubits     8k - 9 T
    k - 1 clean ancillas and measurement       4k - 4 T
    one borrowed qubit in any state            16k - 26 T
    no other qubit at all, k >= 3              no exact circuit: `NoCircuitError`

A *known* qubit is one that is 1 whenever the first control is. It serves as a clean ancilla,
because where it is not, the first control switches the gate off. The constructions are those of
Khattar and Gidney, "Rise of conditionally clean ancillae for efficient quantum circuit
constructions".
"""

from collections.abc import Sequence
from functools import cache

from xmdd.circuit.builder import ONE, Builder, Estimate, NoCircuitError, Tally


def mcx(builder: Builder, controls: Sequence[int], target: int, clean: int = 0) -> None:
    """Flip `target` where all the controls are 1, taking at most `clean` ancillas."""
    with builder.hadamard_basis(target):
        mcz(builder, [*controls, target], clean)


def mcz(
    builder: Builder, qubits: Sequence[int], clean: int = 0, conditionally_clean: Sequence[int] = ()
) -> None:
    """Apply -1 where all the qubits are 1, taking at most `clean` ancillas."""
    if len(qubits) <= 2:
        if qubits:
            builder.gate("cz" if len(qubits) == 2 else "z", *qubits)
        else:
            builder.phase(ONE)
    elif isinstance(builder, Tally) and not isinstance(builder, _Trial):
        clean, spare = min(clean, len(qubits)), builder.in_use > len(qubits)
        builder.charge(
            _estimate(len(qubits), clean, min(len(conditionally_clean), 2), spare, builder.measure)
        )
    else:
        with builder.scope():
            _wide_mcz(builder, list(qubits), clean, list(conditionally_clean))


def conjoin_conditionally(builder: Builder, a: int, b: int, known: int) -> int:
    """Compute a AND b on a qubit that is known to be 1."""
    builder.compute("x", known)
    builder.compute("rccx", a, b, known)
    return known


def _wide_mcz(builder: Builder, qubits: list[int], clean: int, known: list[int]) -> None:
    first, *rest, last = qubits
    rest.reverse()
    while rest and clean and (builder.measure or len(known) < min(len(rest) - 1, 2)):
        known = [first, rest.pop()]
        first, clean = builder.conjoin(*known), clean - 1
    rest.reverse()
    if not rest:
        builder.gate("cz", first, last)
    elif len(known) >= min(len(rest) - 1, 2):
        builder.gate("ccz", first, _ladder(builder, rest, known), last)
    else:
        _toggled(builder, [first, *rest, last])


def _ladder(builder: Builder, qubits: list[int], known: list[int]) -> int:
    """Compute the AND of the qubits. Each pair, once ANDed, is known for the steps after it."""
    products, spares = [], []
    for index in range(0, len(qubits) - 1, 2):
        products.append(conjoin_conditionally(builder, qubits[index], qubits[index + 1], known[0]))
        spares.append(known[-1])
        known = qubits[index : index + 2]
    result = qubits[-1] if len(qubits) % 2 else products.pop()
    while products:
        result = conjoin_conditionally(builder, products.pop(), result, spares[len(products)])
    return result


def _toggled(builder: Builder, qubits: list[int]) -> None:
    """Apply the gate twice under a borrowed qubit, which the first two toggle in between."""
    taken = set(qubits)
    borrowed = next((qubit for qubit in range(builder.in_use) if qubit not in taken), None)
    if borrowed is None:
        raise NoCircuitError
    mcz(builder, [borrowed, *qubits[2:]], conditionally_clean=qubits[:2])
    builder.compute("rccx", qubits[0], qubits[1], borrowed)
    mcz(builder, [borrowed, *qubits[2:]], conditionally_clean=qubits[:2])


class _Trial(Tally):
    """A tally that runs the construction, where others look its estimate up."""


@cache
def _estimate(width: int, clean: int, known: int, spare: bool, measure: bool) -> Estimate:
    trial = _Trial(width + max(known, spare), measure)
    mcz(trial, range(width), clean, range(width, width + known))
    return trial.estimate
