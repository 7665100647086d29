"""What it costs to add a product to outputs, which is a multi-controlled Z or X."""

from xmdd.circuit.gadgets.costs import CCZ, TOFFOLI

AND_T, CCZ_T = TOFFOLI.t, CCZ.t
RUN_T = CCZ_T - AND_T
"""What each CCZ after the first saves in a run with a shared control."""


def clean_wanted(width: int, measure: bool) -> int:
    """The clean qubits on which a Z of so many qubits is cheapest."""
    return max(width - 2, 0) if measure else int(width > 3)


def product_t(width: int, clean: int, measure: bool) -> int:
    """The T gates of a Z on so many qubits, with that many clean ones."""
    if width < 3:
        return 0
    if not clean:
        return CCZ_T if width == 3 else 16 * width - 42
    measured = min(clean, width - 2) if measure else 0
    return AND_T * measured + max(2 * AND_T * (width - 2 - measured) - 1, 0)
