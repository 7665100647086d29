from dataclasses import replace

import pytest

import xmdd
from xmdd.model.words import Word, Words

TABLE = [3, 1, 0, 2, 2, 2, 1, 3, 0, 0, 3, 1, 2, 0, 0, 1]


def table_of(oracle):
    return [oracle.model.evaluate(index) for index in range(2 ** len(oracle.inputs))]


def under_controls(table, controls):
    return [value * (at == 2**controls - 1) for value in table for at in range(2**controls)]


@pytest.mark.parametrize("kind", ["bit", "phase"])
@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("strategy", ["auto", "netlist"])
def test_controls_can_be_added_again_and_again(kind, measure, strategy):
    oracle = xmdd.synthesize(xmdd.from_truth_table(TABLE), kind, "any", measure, strategy=strategy)
    once = oracle.clifford_t().controlled()
    thrice = once.controlled(2)
    for controlled, controls in ((once, 1), (thrice, 3)):
        assert (controlled.controls, controlled.kind) == (controls, kind)
        assert table_of(controlled) == under_controls(TABLE, controls)
        assert controlled.verify().proved
        assert bool(controlled.cost.measurements) == measure
    assert strategy == "auto" or thrice.strategy == "netlist"


def test_a_bit_oracle_pays_for_its_outputs_and_its_controls_alone():
    oracle = xmdd.synthesize(xmdd.from_truth_table(TABLE), ancillas="any", measure=True)
    assert oracle.controlled(3).cost.t <= oracle.cost.t + 4 * 2 + 4 * 2


@pytest.mark.parametrize("kind", ["bit", "phase"])
def test_the_function_that_was_chosen_stays(kind):
    model = xmdd.from_truth_table([0, None, None, 1, 0, 1, None, 1])
    oracle = xmdd.synthesize(model, kind, dont_cares=True)
    controlled = oracle.controlled()
    assert table_of(controlled) == under_controls(table_of(oracle), 1)
    assert controlled.partial_model.dont_cares is not None
    assert controlled.verify().proved


def test_words_outlast_controls():
    words = Words({"x": Word((0, 1, 2, 3), "signed")}, Word((0, 1)))
    oracle = xmdd.synthesize(replace(xmdd.from_truth_table(TABLE), words=words))
    assert oracle.controlled().controlled().model.decode_inputs(0b111110) == {"control": 2, "x": -1}


def test_no_controls_change_nothing_and_fewer_are_refused():
    oracle = xmdd.synthesize(xmdd.from_truth_table(TABLE))
    assert oracle.controlled(0) is oracle
    with pytest.raises(xmdd.InputError, match="controls must be a whole number"):
        oracle.controlled(-1)
