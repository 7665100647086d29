"""Multi-controlled Z and X, from whatever spare qubits there are.

For an X with k controls, which is a Z on k + 1 qubits:

    one clean ancilla, or two conditionally clean     8k - 9 T
    k - 1 clean ancillas and measurement              4k - 4 T
    one borrowed qubit in any state                   16k - 26 T
    no other qubit at all, k >= 3                     no exact circuit: `NoCircuitError`

A *conditionally clean* qubit is one that is 1 whenever the first control is. It serves as an
ancilla, because where it is not 1, the first control switches the gate off. The constructions are
those of Khattar and Gidney, "Rise of conditionally clean ancillae for efficient quantum circuit
constructions" (arXiv:2407.17966).
"""

from collections.abc import Sequence
from functools import cache

from xmdd.circuit.builder import ONE, Builder, Estimate, NoCircuitError, Tally

_SPARES_FOR_A_LADDER = 2
"""The conditionally clean qubits with which a ladder starts. It then makes its own."""


def mcx(builder: Builder, controls: Sequence[int], target: int, clean: int = 0) -> None:
    """Flip `target` where all the controls are 1, taking at most `clean` ancillas."""
    with builder.hadamard_basis(target):
        mcz(builder, [*controls, target], clean)


def mcz(
    builder: Builder, qubits: Sequence[int], clean: int = 0, conditionally_clean: Sequence[int] = ()
) -> None:
    """Apply -1 where all the qubits are 1, taking at most `clean` ancillas."""
    if len(qubits) > 2 and isinstance(builder, Tally):
        width, can_borrow = len(qubits), builder.pool.has_idle(len(qubits))
        spare = min(len(conditionally_clean), _SPARES_FOR_A_LADDER)
        builder.charge(_estimate(width, min(clean, width), spare, can_borrow, builder.measure))
    else:
        _controlled(builder, qubits, clean, conditionally_clean, targets=())


def flip_all(
    builder: Builder, controls: Sequence[int], targets: Sequence[int], clean: int = 0
) -> None:
    """As `mcx`, for one or more `targets` at the T count of one, and with no Hadamard."""
    _controlled(builder, [*controls, targets[0]], clean, (), targets)


def conjoin_conditionally(builder: Builder, a: int, b: int, target: int) -> int:
    """Compute a AND b on a conditionally clean qubit."""
    builder.compute("x", target)
    builder.compute("rccx", a, b, target)
    return target


def _controlled(
    builder: Builder,
    qubits: Sequence[int],
    clean: int,
    spare: Sequence[int],
    targets: Sequence[int],
) -> None:
    """Apply a Z on `qubits`. If the last is the first of some `targets`, flip those instead."""
    if len(qubits) <= 2 or (len(qubits) == 3 and not (clean and builder.measure)):
        _narrow(builder, qubits, targets)
    else:
        with builder.scope():
            _wide(builder, qubits, clean, list(spare), targets)


def _narrow(builder: Builder, qubits: Sequence[int], targets: Sequence[int]) -> None:
    """As `_controlled`, on at most three qubits."""
    if not qubits:
        builder.phase(ONE)
    elif not targets:
        builder.gate(("z", "cz", "ccz")[len(qubits) - 1], *qubits)
    elif len(qubits) < 3:
        for target in targets:
            builder.gate(("x", "cx")[len(qubits) - 1], *qubits[:-1], target)
    else:
        for other in targets[1:]:
            builder.gate("cx", targets[0], other)
        builder.gate("ccx", *qubits)
        for other in targets[1:]:
            builder.gate("cx", targets[0], other)


def _wide(
    builder: Builder, qubits: Sequence[int], clean: int, spare: list[int], targets: Sequence[int]
) -> None:
    """AND controls on clean ancillas while that pays, and end with a ladder on the rest."""
    first, *rest, last = qubits
    rest.reverse()
    while (
        rest
        and clean
        and (builder.measure or len(spare) < min(len(rest) - 1, _SPARES_FOR_A_LADDER))
    ):
        spare = [first, rest.pop()]
        first, clean = builder.conjoin(*spare), clean - 1
    rest.reverse()
    if not rest:
        _narrow(builder, (first, last), targets)
    elif len(spare) >= min(len(rest) - 1, _SPARES_FOR_A_LADDER):
        _narrow(builder, (first, _ladder(builder, rest, spare), last), targets)
    else:
        _toggle_detection(builder, [first, *rest, last], targets)


def _ladder(builder: Builder, qubits: list[int], spare: list[int]) -> int:
    """Compute the AND of the qubits. Each pair, once ANDed, is conditionally clean afterwards."""
    products, unused = [], []
    for index in range(0, len(qubits) - 1, 2):
        products.append(conjoin_conditionally(builder, qubits[index], qubits[index + 1], spare[0]))
        unused.append(spare[-1])
        spare = qubits[index : index + 2]
    result = qubits[-1] if len(qubits) % 2 else products.pop()
    while products:
        result = conjoin_conditionally(builder, products.pop(), result, unused[len(products)])
    return result


def _toggle_detection(builder: Builder, qubits: list[int], targets: Sequence[int]) -> None:
    """Apply the gate twice under a borrowed qubit, which the first two toggle in between."""
    borrowed = next(builder.pool.idle({*qubits, *targets}), None)
    if borrowed is None:
        raise NoCircuitError
    _controlled(builder, [borrowed, *qubits[2:]], 0, qubits[:2], targets)
    builder.compute("rccx", qubits[0], qubits[1], borrowed)
    _controlled(builder, [borrowed, *qubits[2:]], 0, qubits[:2], targets)


@cache
def _estimate(width: int, clean: int, spare: int, can_borrow: bool, measure: bool) -> Estimate:
    trial = Tally(width + max(spare, can_borrow), measure)
    _controlled(trial, range(width), clean, range(width, width + spare), targets=())
    return trial.estimate
