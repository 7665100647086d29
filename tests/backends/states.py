"""Oracles of every sort, and a random superposition with the state that each must turn it into."""

from functools import cache
from typing import NamedTuple

import pytest

import xmdd

TABLE = [3, 1, 0, 2, 2, 2, 1, 3, 0, 0, 3, 1, 2, 0, 0, 1]
CUBIC = [int(index in (3, 7, 9, 12, 14)) for index in range(16)]
SORTS = {
    "bit": (TABLE, {"ancillas": 1}),
    "phase": (CUBIC, {"kind": "phase", "ancillas": 1}),
    "measured bit": ([0, 0, 0, 2, 0, 0, 0, 3], {"ancillas": 2, "measure": True}),
    "measured phase": (CUBIC, {"kind": "phase", "ancillas": 2, "measure": True}),
}
levels = pytest.mark.parametrize("level", ["clifford_t", "toffoli"])
sorts = pytest.mark.parametrize("sort", SORTS)


@cache
def oracle_of(sort):
    table, options = SORTS[sort]
    oracle = xmdd.synthesize(xmdd.from_truth_table(table), **options)
    assert bool(oracle.cost.measurements) == ("measure" in options)
    return oracle


class Trial(NamedTuple):
    """States of the controls, inputs and outputs, in which qubit i is bit i of an index."""

    before: object
    after: object

    @property
    def qubits(self):
        return len(self.before).bit_length() - 1

    def start(self, qubits):
        """`before` on that many qubits, with the ancillas 0."""
        np = pytest.importorskip("numpy")
        return np.pad(self.before, (0, 2**qubits - len(self.before)))

    def assert_ends_in(self, state, tolerance=1e-6):
        """The state is `after`, global phase included, with the ancillas 0."""
        np = pytest.importorskip("numpy")
        expected = np.pad(self.after, (0, len(state) - len(self.after)))
        np.testing.assert_allclose(state, expected, atol=tolerance)


def trial_of(sort, control_values=(), before=None):
    """What the truth table alone says that the oracle does, under controls of these values."""
    np = pytest.importorskip("numpy")
    table, options = SORTS[sort]
    is_phase, first = options.get("kind") == "phase", len(control_values)
    size = len(table) << first << (0 if is_phase else max(table).bit_length())
    if before is None:
        before = np.random.default_rng(0).normal(size=(size, 2)) @ [1, 1j]
        before /= np.linalg.norm(before)
    after = np.zeros_like(before)
    for index, amplitude in enumerate(before):
        is_on = all(index >> at & 1 == value for at, value in enumerate(control_values))
        value = table[(index >> first) % len(table)] * is_on
        if is_phase:
            after[index] = amplitude * (-1) ** value.bit_count()
        else:
            after[index ^ value * len(table) << first] = amplitude
    return Trial(before, after)
