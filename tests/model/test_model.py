import pickle

import pytest

import xmdd
from tests.formats.samples import load
from tests.netlist.circuits import multiplier


def test_a_model_with_no_small_bdd_is_evaluated_shown_hashed_and_compared(tmp_path):
    model = load(tmp_path, "bench", multiplier(24), limits=xmdd.Limits(nodes=100))
    assert model.evaluate(1234 << 24 | 4321) == 1234 * 4321
    assert "48 inputs, 24 outputs" in repr(model)
    assert len({model, pickle.loads(pickle.dumps(model))}) == 1
    with pytest.raises(xmdd.LimitError, match="nodes"):
        model.solutions()


def test_models_of_one_function_are_equal_whatever_their_gates():
    first = xmdd.from_expression("a & b | a & c")
    assert first == xmdd.from_expression("a & (b | c)")
    assert first != xmdd.from_expression("a & (b ^ c)")


@pytest.mark.parametrize("assignment", [-1, 4, 1.0, "1"])
def test_an_assignment_outside_the_inputs_is_refused(assignment):
    with pytest.raises(xmdd.InputError, match="from 0 to"):
        xmdd.from_expression("a & b").evaluate(assignment)
