import pytest

import xmdd
from tests.shared_models import EXPECTED, MODELS, needs_models, vectors


@needs_models
@pytest.mark.slow
@pytest.mark.parametrize("name", EXPECTED)
def test_a_public_model_gets_an_oracle_of_its_vectors(name):
    oracle = xmdd.synthesize(xmdd.load(MODELS / name))
    assert oracle.verify().proved
    for assignment, outputs in vectors(name, oracle.inputs):
        assert oracle.model.evaluate(assignment) == outputs
