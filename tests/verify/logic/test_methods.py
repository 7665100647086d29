"""Which algebra the second link takes, and what it does when that one has no room."""

import weakref
from dataclasses import replace

import pytest

import xmdd
from tests.verify.mutants import chain, expression, wide_oracle
from xmdd.model import Model
from xmdd.netlist.derivation import Step
from xmdd.verify import logic
from xmdd.verify.logic import algebra


def fresh(construction):
    """A wide oracle whose model has not built its BDD yet."""
    oracle = wide_oracle(construction, "bit", False)
    return replace(oracle, model=replace(oracle.model))


def raising(error):
    def function(*_):
        raise error

    return function


def test_gates_from_a_bdd_wait_for_it_even_if_it_is_slow(monkeypatch):
    oracle = fresh("network")
    monkeypatch.setattr(Model, "quick_bdd", None)
    assert "with BDDs" in oracle.verify().method


def test_hashing_takes_over_from_a_bdd_that_is_past_the_limits(monkeypatch):
    oracle = fresh("walk")
    monkeypatch.setattr(Model, "quick_bdd", None)
    monkeypatch.setattr(Model, "bdd", property(raising(xmdd.LimitError)))
    assert "with hashed ANDs" in oracle.verify().method


def test_hashing_takes_over_from_a_manager_that_is_out_of_memory(monkeypatch):
    monkeypatch.setattr(algebra, "copy_to_manager", raising(RuntimeError))
    assert "with hashed ANDs" in fresh("walk").verify().method


def test_gates_from_a_netlist_are_sampled_rather_than_wait_for_a_slow_bdd(monkeypatch):
    oracle = fresh("netlist")
    monkeypatch.setattr(Model, "quick_bdd", None)
    monkeypatch.setattr(logic, "_by_hashing", raising(logic.OutOfRoomError))
    assert "on 2,048 sampled" in oracle.verify().method
    assert "bdd" not in vars(oracle.model)


def test_a_false_derivation_cannot_vouch_for_the_gates_of_another_function():
    other = wide_oracle("netlist", "bit", False)
    forged = replace(
        other, model=chain(), derivation=(Step(other.model.netlist), *other.derivation)
    )
    with pytest.raises(xmdd.VerificationError):
        forged.verify()


def test_a_kept_error_does_not_keep_the_bdds(monkeypatch):
    made = []

    def noted(*arguments):
        made.append(weakref.ref(diagrams := algebra.DecisionDiagrams(*arguments)))
        return diagrams

    monkeypatch.setattr(logic, "DecisionDiagrams", noted)
    with pytest.raises(xmdd.VerificationError) as caught:
        replace(fresh("network"), model=expression("x0")).verify()
    assert caught.value.counterexample
    assert [each() for each in made] == [None]


def test_a_narrow_model_must_agree_with_the_partial_one():
    oracle = xmdd.synthesize(xmdd.from_expression("a & b"))
    with pytest.raises(xmdd.VerificationError, match="partial model") as caught:
        replace(oracle, partial_model=xmdd.from_expression("a", inputs=["a", "b"])).verify()
    assert caught.value.counterexample == {"a": 1, "b": 0}


def test_rows_that_were_not_proved_to_agree_leave_the_oracle_unproved(monkeypatch):
    monkeypatch.setattr(logic.HashedAnds, "conclude", raising(logic.OutOfRoomError))
    oracle = fresh("network")
    verification = replace(oracle, partial_model=oracle.model).verify()
    assert not verification.proved
    assert "the partial model was only sampled" in verification.method
