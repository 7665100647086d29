import pytest

from tests.verify.lowering.claims import checked, gates
from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Gate
from xmdd.circuit.passes.certificates import Expansions
from xmdd.circuit.passes.lowering import lower

LOGIC = [name for name, gate in GATES.items() if gate.lowering]


def gadget_of(name):
    return tuple(lower([Gate(name, tuple(range(GATES[name].arity)))]))


def with_gadget(name, gadget):
    gate = Gate(name, tuple(range(GATES[name].arity)))
    return checked([gate], Expansions({name: tuple(gadget)}))


@pytest.mark.parametrize("name", LOGIC)
def test_a_gadget_is_accepted_but_not_without_any_one_of_its_gates(name):
    gadget = gadget_of(name)
    assert with_gadget(name, gadget) == gadget
    for position in range(len(gadget)):
        assert with_gadget(name, gadget[:position] + gadget[position + 1 :]) is None


@pytest.mark.parametrize("name", LOGIC)
@pytest.mark.parametrize("extra", ["x 0, z 0, x 0, z 0", "t 0", "cz 0 1", "x 2", "h 1"])
def test_a_gadget_that_does_more_is_refused_though_it_be_a_global_phase(name, extra):
    assert with_gadget(name, gadget_of(name) + gates(extra)) is None


@pytest.mark.parametrize(
    ("name", "other"),
    [("ccx", "rccx"), ("rccx", "ccx"), ("ccx", "and"), ("and", "rccx"), ("ccx", "unand")],
)
def test_one_toffoli_does_not_pass_for_another(name, other):
    assert with_gadget(name, gadget_of(other)) is None


@pytest.mark.parametrize("name", ["and", "unand"])
def test_the_exact_toffoli_is_a_gadget_for_the_gates_that_promise_more(name):
    assert with_gadget(name, gadget_of("ccx")) == gadget_of("ccx")


@pytest.mark.parametrize(
    "text",
    [
        "measure 2 ?0, x 2 ?0",
        "h 2, measure 2 ?0, cz 0 1, x 2 ?0",
        "h 2, cz 0 1 ?0, measure 2 ?0, x 2 ?0",
        "h 2, measure 2 ?0, cz 0 1 ?1, x 2 ?0",
        "h 2, measure 2 ?0, cz 0 1 ?0, x 2 ?0, h 2, measure 2 ?1, x 2 ?1",
        "h 2, measure 2 ?0, cz 0 1 ?0, x 2 ?0, x 3, x 3",
        "unand 0 1 2",
        "y 2",
    ],
)
def test_a_forged_measurement_is_refused(text):
    assert with_gadget("unand", gates(text)) is None


def test_each_measurement_gets_a_fresh_bit_and_other_gates_stay():
    old = gates("measure 3 ?0, unand 0 1 2, ccx 0 1 2, ccx 0 1 2, borrow 3, release 3, unand 1 0 2")
    gadgets = {name: gadget_of(name) for name in ("unand", "ccx", "borrow", "release")}
    assert checked(old, Expansions(gadgets)) == tuple(lower(old))
    assert checked(old, Expansions({})) == old


def test_a_marker_stands_for_nothing():
    assert with_gadget("borrow", gates("z 0")) is None


def test_a_conditioned_gate_does_not_lose_its_condition():
    certificate = Expansions({"z": gates("s 0, s 0")})
    assert checked(gates("z 1"), certificate) == gates("s 1, s 1")
    assert checked(gates("measure 0 ?0, z 1 ?0"), certificate) is None


def test_a_new_gate_with_no_definition_has_only_its_own_lowering(monkeypatch):
    monkeypatch.setitem(GATES, "undefined", GATES["ccx"])
    assert with_gadget("undefined", gadget_of("ccx")) == gadget_of("ccx")
    assert with_gadget("undefined", gadget_of("rccx")) is None


def test_a_gate_that_takes_a_basis_state_to_several_has_no_gadget():
    assert with_gadget("h", gates("x 0")) is None
