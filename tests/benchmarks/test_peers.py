import shutil

import pytest

from benchmarks.comparison.peers import PEERS, esop, qiskit, qualtran
from benchmarks.comparison.results import checked
from benchmarks.expressions import minterms, nested
from benchmarks.functions import Function, sample

AND_OF_THREE = Function(3, 0, 0x80)
AWKWARD = [Function(2, 0, 0), Function(2, 0, 0xF), Function(3, 0, 0x0A), *sample(5, 2)]
"""Constants, a function that ignores an input, and random ones."""

needs_abc = pytest.mark.skipif(not shutil.which(esop.PROGRAM), reason="ABC is not installed")


@pytest.mark.parametrize("form", [minterms, nested])
def test_an_expression_has_the_values_of_its_table(form):
    for function in [*sample(2, 16), *AWKWARD]:
        code = compile(form(function), "expression", "eval")
        rows = ({f"x{i}": k >> i & 1 for i in range(function.n)} for k in range(1 << function.n))
        assert [eval(code, row) & 1 for row in rows] == function.values()


@pytest.mark.slow
@pytest.mark.parametrize("peer", PEERS, ids=lambda peer: peer.name)
def test_every_peer_passes_its_check(peer):
    if not peer.software.version():
        pytest.skip(f"{peer.software.name} is not installed")
    assert [peer.run(function).fault for function in AWKWARD] == [""] * len(AWKWARD)


@pytest.mark.parametrize(("measure", "t", "ancillas"), [(False, 31, 1), (True, 16, 4)])
def test_a_cube_of_five_literals_costs_what_the_literature_says(measure, t, ancillas):
    result = checked(esop.oracle_of(Function(5, 0, 1 << 0b01101), ("10110",), measure))
    assert (result.t, result.ancillas) == (t, ancillas)


def test_a_wrong_cover_is_not_counted():
    result = checked(esop.oracle_of(AND_OF_THREE, ("110",), measure=False))
    assert result.t is None
    assert "not the oracle" in result.fault


@needs_abc
def test_exorcism_finds_the_two_cubes_of_a_sum_of_two_products():
    table = sum((k & 1 & k >> 1 ^ k >> 2 & 1 & ~k >> 3) << k for k in range(16))
    assert esop.covers(Function(4, 0, table)) == [("--10", "11--")]


@pytest.fixture
def transpiled():
    pytest.importorskip("qiskit_aer")
    gate = qiskit.oracle_gate(nested(AND_OF_THREE), 3)
    return qiskit.transpiled(gate, 3, qiskit.CLIFFORD_T)


def test_qiskit_is_charged_only_for_the_spares_that_it_uses(transpiled):
    assert qiskit.count(AND_OF_THREE, transpiled).ancillas == 1


@pytest.mark.parametrize(
    "spoil",
    [
        lambda circuit: circuit.x(3),
        lambda circuit: circuit.cz(0, 1),
        lambda circuit: circuit.cx(0, 5),
        lambda circuit: setattr(circuit, "global_phase", circuit.global_phase + 0.1),
    ],
    ids=["output", "relative phase", "ancilla", "global phase"],
)
def test_a_spoilt_qiskit_circuit_is_not_counted(transpiled, spoil):
    spoil(transpiled)
    assert qiskit.count(AND_OF_THREE, transpiled).fault


def test_a_circuit_with_rotations_has_no_t_count():
    pytest.importorskip("qiskit_aer")
    result = qiskit.without_spares(AND_OF_THREE)
    assert (result.t, result.ancillas) == (None, 0)
    assert result.cx > 0


@pytest.mark.slow
def test_the_translated_qrom_has_the_t_count_that_qualtran_gives():
    pytest.importorskip("qualtran")
    for function in sample(6, 3):
        assert qualtran.qrom(function).t == qualtran.t_count(qualtran.lookup("QROM", function))


@pytest.mark.slow
def test_qroam_has_the_published_price_at_its_best_block_size():
    pytest.importorskip("qualtran")
    rows, block = 256, 16
    toffolis = (rows // block - 2) + (block - 1) + (rows // block + block - 4)
    assert qualtran.qroam_clean(sample(8, 1)[0]).t == 4 * toffolis
