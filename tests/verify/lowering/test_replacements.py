import random

import pytest

from tests.verify.lowering.claims import UNITARY, act_alike, checked, gates, random_gates
from tests.verify.mutants import inverse
from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Circuit, Gate, global_phase
from xmdd.circuit.passes.certificates import Replacement, Replacements
from xmdd.circuit.passes.lowering import lower
from xmdd.circuit.passes.pipeline import to_clifford_t
from xmdd.verify.lowering import replacements
from xmdd.verify.lowering.rotations import Rotations

NEVER = float("inf")


def is_accepted(old, new, **options):
    result = checked(old, Replacements((Replacement(0, len(old), tuple(new)),)), **options)
    assert result in (None, tuple(new))
    return result is not None


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("t 0, t 0", "s 0"),
        ("h 1, cz 0 1, h 1", "cx 0 1"),
        ("cx 0 1, cx 1 0, cx 0 1", "cx 1 0, cx 0 1, cx 1 0"),
        ("h 2, ccz 0 1 2, h 2", "ccx 1 0 2"),
        ("ccx 0 1 2, cx 2 3, ccx 0 1 2", "ccx 0 1 3, cx 2 3"),
        ("rccx 0 1 2", "rccx_shallow 0 1 2"),
        ("borrow 0, x 1, release 0", "x 1"),
    ],
)
def test_gates_with_the_same_unitary_replace_each_other(old, new):
    assert is_accepted(gates(old), gates(new))
    assert is_accepted(gates(new), gates(old))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("t 0", "tdg 0"),
        ("x 0", ""),
        ("h 0", ""),
        ("x 0, z 0", "z 0, x 0"),
        ("cx 0 1, cx 1 0, cx 0 1", ""),
        ("h 0, t 0, h 0", ""),
        ("ccx 0 1 2", "rccx 0 1 2"),
        ("ccx 0 1 2", "and 0 1 2"),
        ("ccx 0 1 2", "unand 0 1 2"),
        ("and 0 1 2, unand 0 1 2", ""),
        ("measure 0 ?0", "measure 0 ?0"),
        ("measure 0 ?0, x 1 ?0", "x 1"),
    ],
)
def test_a_forged_replacement_is_refused(old, new):
    assert not is_accepted(gates(old), gates(new))
    assert not is_accepted(gates(new), gates(old))


@pytest.mark.parametrize("new", ["cx 0 0, cx 0 0", "x 4, x 4", "x -1, x -1", "y 0", "x 0 1, x 0 1"])
def test_gates_that_are_no_circuit_are_refused(new):
    assert not is_accepted((), gates(new))


@pytest.mark.parametrize(("start", "stop"), [(-2, 2), (2, 0), (0, 3), (3, 3)])
def test_a_window_outside_the_circuit_is_refused(start, stop):
    assert checked(gates("x 0, x 0"), Replacements((Replacement(start, stop, ()),))) is None


@pytest.mark.parametrize("eighths", range(8))
def test_the_global_phases_of_all_the_steps_must_cancel(eighths):
    lose = Replacement(0, 3, gates("x 0"))
    old = gates("t 0, x 0, t 0") * 2
    steps = (lose, lose._replace(start=1, stop=4), Replacement(2, 2, (*global_phase(eighths, 1),)))
    assert (checked(old, Replacements(steps)) is not None) == (eighths == 2)


def test_a_false_lowering_in_the_table_is_not_believed(monkeypatch):

    monkeypatch.setitem(GATES, "ccx", GATES["rccx"])
    assert not is_accepted(gates("ccx 0 1 2"), gates("rccx 0 1 2"))


@pytest.mark.parametrize("amplitudes_per_term", [1 / 1000, 1000])
def test_a_changed_circuit_is_accepted_just_where_its_unitary_stays(
    monkeypatch, amplitudes_per_term
):
    """Once with every qubit followed through the rotations, and once with as few as can be."""
    monkeypatch.setattr(replacements, "_AMPLITUDES_PER_TERM", amplitudes_per_term)
    rng, verdicts = random.Random(0), []
    for _ in range(150):
        old = random_gates(rng, 12, names=[*UNITARY, "ccx"])
        new = list(to_clifford_t(Circuit(old, (), (), 3)).gates)
        at = rng.randrange(len(new) - 1)
        new[at : at + 2] = rng.choice([new[at : at + 2][::-1], random_gates(rng, 2)])
        verdicts.append(is_accepted(old, new))
        assert verdicts[-1] == act_alike(old, new)
    assert 20 < sum(verdicts) < 130


def test_a_qubit_is_found_to_be_kept_just_where_the_gates_commute_with_its_z():
    rng, verdicts = random.Random(0), []
    for _ in range(100):
        outer = lower(random_gates(rng, 4, names=[*UNITARY, "ccx", "ccx"]))
        circuit = [*outer, *random_gates(rng, 1), *map(inverse, reversed(outer))]
        z = Gate("z", (0,))
        verdicts.append(Rotations(circuit, 3).keeps(0, 64, NEVER))
        assert verdicts[-1] == act_alike([z, *circuit], [*circuit, z])
    assert 20 < sum(verdicts) < 80


def test_a_fault_on_one_basis_state_of_a_wide_window_is_found():
    """The ladder flips the sign where qubits 0 to 6 are all 1, whatever 7 to 10 hold."""
    down = gates("ccx 4 8 9, ccx 3 7 8")
    ladder = (*down, *gates("ccx 1 2 7"), *down[::-1])
    half = (*gates("ccx 5 9 10"), *ladder) * 2
    flip = (*gates("ccz 0 6 10"), *half) * 2
    assert is_accepted(flip * 2, (), qubits=11)
    assert not is_accepted(flip, (), qubits=11)


def test_a_window_that_is_too_wide_or_too_slow_is_not_accepted(monkeypatch):
    monkeypatch.setattr(replacements, "MOST_SIMULATED_QUBITS", 3)
    assert is_accepted(gates("x 0, x 1, x 2") * 2, ())
    assert not is_accepted(gates("x 0, x 1, x 2") * 2, (), seconds=-1)
    assert not is_accepted(gates("x 0, x 1, x 2, x 3") * 2, ())
    # These rotations do not merge, and each qubit that they leave in doubt counts twice.
    old, new = gates("ccx 0 1 2, ccx 0 2 1, ccx 0 1 2"), gates("ccx 0 2 1, ccx 0 1 2, ccx 0 2 1")
    assert not is_accepted(old, new)
    monkeypatch.setattr(replacements, "MOST_SIMULATED_QUBITS", 6)
    assert is_accepted(old, new)


def test_a_new_gate_in_a_window_stands_for_its_lowering(monkeypatch):
    monkeypatch.setitem(GATES, "another_toffoli", GATES["ccx"])
    assert is_accepted(gates("another_toffoli 0 1 2"), gates("ccx 0 1 2"))
    assert not is_accepted(gates("another_toffoli 0 1 2"), gates("ccz 0 1 2"))
