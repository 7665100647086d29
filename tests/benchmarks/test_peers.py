import pytest

from benchmarks.cases.case import Case, function, sample
from benchmarks.harness.runs import NOT_EXPRESSED, checked, theirs
from benchmarks.peers import ABC, REAL_PEERS, TABLE_PEERS, Attempt, qiskit_oracles, with_abc
from benchmarks.peers.expressions import minterms, nested, values_of

AND_OF_THREE = function(3, 0x80)
VALUES = values_of(3, 0x80)
AWKWARD = [function(2, 0), function(2, 0xF), function(3, 0x0A), *sample(5, 2)]
"""Constants, a function that ignores an input, and random ones."""


def installed(name):
    peer = next(peer for peer in (*TABLE_PEERS, *REAL_PEERS) if peer.name == name)
    if not peer.software.version():
        pytest.skip(peer.software.missing)
    return peer


@pytest.mark.parametrize("form", [minterms, nested])
def test_an_expression_has_the_values_of_its_table(form):
    for case in [*sample(2, 16), *AWKWARD]:
        n, values = case.data["n"], values_of(**case.data)
        code = compile(form(values), "expression", "eval")
        rows = ({f"x{i}": k >> i & 1 for i in range(n)} for k in range(1 << n))
        assert [eval(code, row) & 1 for row in rows] == values


@pytest.mark.slow
@pytest.mark.parametrize("name", [peer.name for peer in TABLE_PEERS])
def test_every_peer_passes_its_check(name):
    peer = installed(name)
    assert {theirs(case, peer).check for case in AWKWARD} <= {"proved", "simulated", "formula"}


def test_a_kind_that_a_peer_has_no_function_for_is_not_expressed():
    assert theirs(Case("sum", "sum_below", {"bits": 2}), REAL_PEERS[-1]) == NOT_EXPRESSED


def test_a_peer_that_stops_in_its_own_process_is_reported():
    figures = theirs(Case("bad", "function", {"rows": 2}), REAL_PEERS[-1], fresh=True)
    assert not figures.has_circuit
    assert figures.check.startswith("it stopped: TypeError")


def test_a_price_by_formula_gets_its_qubits_from_the_model():
    assert checked(AND_OF_THREE.model(), Attempt(2, t=8))[:5] == ("formula", 8, None, 6, 2)


@pytest.mark.parametrize(("measure", "t", "ancillas"), [(False, 31, 1), (True, 16, 4)])
def test_a_cube_of_five_literals_costs_what_the_literature_says(measure, t, ancillas):
    result = checked(function(5, 1 << 0b01101).model(), with_abc.circuit_of(5, ("10110",), measure))
    assert (result.t, result.ancillas) == (t, ancillas)


def test_a_wrong_cover_is_not_counted():
    result = checked(AND_OF_THREE.model(), with_abc.circuit_of(3, ("110",), measure=False))
    assert result.t is None
    assert result.check.startswith("wrong")


@pytest.mark.skipif(not ABC.version(), reason=ABC.missing)
def test_exorcism_finds_the_two_cubes_of_a_sum_of_two_products():
    table = sum((k & 1 & k >> 1 ^ k >> 2 & 1 & ~k >> 3) << k for k in range(16))
    assert with_abc.covers(4, table) == [("--10", "11--")]


@pytest.fixture
def transpiled():
    pytest.importorskip("qiskit_aer")
    gate = qiskit_oracles.oracle_gate(nested(VALUES), 3)
    return qiskit_oracles.transpiled(gate, 3)


def test_qiskit_is_charged_only_for_the_spares_that_it_uses(transpiled):
    assert qiskit_oracles.count(VALUES, transpiled).ancillas == 1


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
    assert qiskit_oracles.count(VALUES, transpiled).ancillas is None


def test_a_circuit_with_rotations_has_no_t_count():
    result = theirs(AND_OF_THREE, installed("Qiskit, no spare"))
    assert (result.t, result.ancillas) == (None, 0)
    assert result.cx > 0


@pytest.mark.slow
def test_the_translated_qrom_has_the_t_count_that_qualtran_gives():
    peer = installed("QROM")
    from qualtran.bloqs.data_loading import QROM
    from qualtran.resource_counting import QECGatesCost, get_cost_value

    for case in sample(6, 3):
        bloq = QROM.build_from_data(values_of(**case.data), target_bitsizes=(1,))
        assert theirs(case, peer).t == get_cost_value(bloq, QECGatesCost()).total_t_count()


@pytest.mark.slow
def test_qroam_has_the_published_price_at_its_best_block_size():
    rows, block = 256, 16
    toffolis = (rows // block - 2) + (block - 1) + (rows // block + block - 4)
    assert theirs(sample(8, 1)[0], installed("QROAMClean")).t == 4 * toffolis
