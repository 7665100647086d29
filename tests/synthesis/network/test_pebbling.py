import random
from itertools import pairwise

import pytest

import xmdd
from xmdd.circuit.builder import ONE, Tally, wire
from xmdd.diagram.linear.chain import Basis, spread
from xmdd.synthesis.network.pebbling import recipes


def chain_of(model):
    basis = Basis.of_bdd(model.bdd)
    return basis.chain(basis.outputs)


def random_table(seed):
    rng = random.Random(seed)
    return xmdd.from_truth_table([rng.getrandbits(1) for _ in range(128)], outputs=1)


MODELS = {
    "table": lambda: random_table(0),
    "residue": lambda: xmdd.from_function(lambda k: k % 3 == 0, n=12),
    "one level": lambda: xmdd.from_expression("a"),
}


@pytest.mark.parametrize("pieces", [1, 8])
@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("name", MODELS)
def test_each_recipe_stays_within_its_ancillas_and_its_t_count(name, measure, pieces):
    model = MODELS[name]()
    chain, width, controls = chain_of(model), len(model.inputs), {}
    spread(controls, wire(width), chain.roots[0])
    front = recipes(chain.levels, width - len(chain.levels), 1, measure, pieces)
    assert all(a.ancillas < b.ancillas and a.t > b.t for a, b in pairwise(front))
    assert front[-1].ancillas <= chain.ands
    for point in front:
        tally = Tally(width + 1, measure)
        point.how(tally, controls, {0: ONE}, False)
        assert tally.ancillas <= point.ancillas
        assert tally.estimate.t <= point.t


def test_a_narrow_chain_fits_far_fewer_ancillas_than_it_has_ands():
    model = MODELS["residue"]()
    oracle = xmdd.synthesize(model, strategy="network", ancillas=4, reorder=False)
    assert chain_of(model).ands > 3 * oracle.cost.ancillas
    assert oracle.verify().proved
