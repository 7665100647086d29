"""What a layout will cost on a random table, worked out without making its schedule."""

from xmdd.circuit.builder import Estimate
from xmdd.circuit.gadgets.costs import MIRRORED_TOFFOLI, SHARED_CCZ, mcx_t, stored_and
from xmdd.synthesis.dense.layout import VariableSplit
from xmdd.synthesis.dense.shortcut import reach
from xmdd.synthesis.dense.table import first_products_t

_PRODUCTS_LOST = 3
"""A Toffoli's result times its own three wires gives nothing new."""
_TRIPLES = 2
"""The cubic terms that a shortcut usually takes for each control."""


def missing_dimensions(walked: int, extra: int) -> int:
    """The dimensions that the products before the first step leave out."""
    wires = walked + extra
    spanned = 1 + wires * (wires + 1) // 2 - _PRODUCTS_LOST * extra
    return (1 << walked) - spanned


def forecast(layout: VariableSplit, outputs: int, is_phase: bool, measure: bool) -> Estimate:
    """About what a random table costs, and exactly the ancillas that the layout needs."""
    folded, spread = layout.folded, layout.spread
    conditional = folded + (not is_phase) if folded else 0
    given = 1 if folded else outputs
    # One control of a phase oracle is the constant 1, and `spread` more are plain inputs.
    free = is_phase and not folded
    stored = layout.extra - conditional + (given << spread) - (1 + spread if free else given)
    t, cx, _ = _products(layout, (given << spread) - free, free)
    t += stored * stored_and(measure).t + conditional * MIRRORED_TOFFOLI.t
    cx += stored * stored_and(measure).cx + conditional * MIRRORED_TOFFOLI.cx
    if not folded:
        return Estimate(t, cx, stored)
    between, parts = mcx_t(conditional - 1, has_clean=stored > 0), outputs << folded
    return Estimate((t + between) * parts, (cx + between) * parts, stored + 1)


def _products(layout: VariableSplit, controls: int, has_free_control: bool) -> Estimate:
    """The schedule's steps and all the phases, under so many controls that are qubits."""
    wires = layout.walked + layout.extra
    missing = missing_dimensions(layout.walked, layout.extra)

    def steps_for(dimensions: int) -> int:
        return -(-max(dimensions, 0) // max(wires - _PRODUCTS_LOST, 1))

    # With more controls than wires, the step's target is the shared control instead.
    phases_t = min(SHARED_CCZ.t * controls, SHARED_CCZ.t * (wires - 2) - 1)
    step_t, steps = MIRRORED_TOFFOLI.t + phases_t, steps_for(missing)
    walk_t = steps * step_t
    if reach(wires):
        triple_t = MIRRORED_TOFFOLI.t * (controls + has_free_control) + SHARED_CCZ.t * controls
        walk_t = min(walk_t, steps_for(missing - reach(wires)) * step_t + _TRIPLES * triple_t)
    # A random parity holds half of the wires, and is gathered and scattered again.
    first_cx = controls * wires * (wires + 4) * 3 // 8
    step_cx = MIRRORED_TOFFOLI.cx + 1 + controls * (wires - 1)
    free_cx = has_free_control * (1 << layout.walked) // 2
    first_t = min(first_products_t(controls, wires))
    return Estimate(first_t + walk_t, first_cx + steps * step_cx + free_cx)
