"""What the gadgets cost, by name. The strategies build their cost formulas from these."""

from xmdd.circuit.builder import Estimate
from xmdd.circuit.gate_table import GATES


def _cost_of(*names: str) -> Estimate:
    return Estimate(sum(GATES[name].t for name in names), sum(GATES[name].cx for name in names))


TOFFOLI = _cost_of("rccx")
"""One relative-phase Toffoli."""
MIRRORED_TOFFOLI = _cost_of("rccx", "rccx")
"""One, and its mirror image."""
MEASURED_AND = _cost_of("and", "unand")
"""An AND on a clean ancilla, and the CZ that may follow its measurement."""
CCZ = _cost_of("ccz")
SHARED_CCZ = Estimate(t=4, cx=4)
"""One CCZ of single qubits, in a run that shares a control."""
SHARED_RUN = Estimate(t=3)
"""What such a run costs beside its CCZs."""


def stored_and(measure: bool) -> Estimate:
    """An AND that is computed on a clean ancilla, and later undone."""
    return MEASURED_AND if measure else MIRRORED_TOFFOLI


def mcx_t(controls: int, has_clean: bool) -> int:
    """The T gates of an unmeasured multi-controlled X, on a clean ancilla or a borrowed qubit."""
    if controls < 2:
        return 0
    if has_clean or controls == 2:
        return CCZ.t + (controls - 2) * MIRRORED_TOFFOLI.t
    return MIRRORED_TOFFOLI.t + 2 * mcx_t(controls - 1, has_clean=True)


def summed(*parts: tuple[float, Estimate], ancillas: int = 0) -> Estimate:
    """The cost of so many of each part.

    >>> summed((2, MIRRORED_TOFFOLI), (1, CCZ), ancillas=1)
    Estimate(t=23, cx=18, ancillas=1)
    """
    t = sum(count * part.t for count, part in parts)
    return Estimate(int(t), int(sum(count * part.cx for count, part in parts)), ancillas)
