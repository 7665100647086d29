"""The third link of a proof: the exported Clifford+T gates equal the logic gates.

The passes are asked what they did, and are not believed. Each certificate is checked and then
carried out here. The result must be the exported gates, one for one.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes.certificates import (
    Cancellations,
    Certificate,
    Expansions,
    PhaseMerges,
    Replacements,
)
from xmdd.verify.lowering.cancellations import cancelled
from xmdd.verify.lowering.gadgets import expanded
from xmdd.verify.lowering.merges import merged
from xmdd.verify.lowering.replacements import replaced
from xmdd.verify.specification import OutOfRoomError

_CHECKS: dict[type, Callable[[Circuit, Any, float], Iterable[Gate]]] = {
    Expansions: expanded,
    Cancellations: cancelled,
    PhaseMerges: merged,
    Replacements: replaced,
}
"""Each takes a circuit, a certificate and the seconds for each search. It returns the gates that
the certificate leads to, or raises `OutOfRoomError` if it cannot show that they act alike."""


def rebuilt(
    logic: Circuit, certificates: Iterable[Certificate], seconds: float
) -> tuple[Gate, ...] | None:
    """The gates that the certificates lead to from `logic`, or None if one is not shown to hold.

    They act as `logic` does wherever each `and` finds its target 0 and each `unand` leaves it so.
    `logic` must be well formed. `seconds` bounds the check of each replaced window.
    """
    circuit = logic
    for certificate in certificates:
        try:
            gates = _CHECKS[type(certificate)](circuit, certificate, seconds)
        except OutOfRoomError:
            return None
        circuit = replace(circuit, gates=tuple(gates))
        del gates, certificate
    return circuit.gates
