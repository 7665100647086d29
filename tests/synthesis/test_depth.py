import pytest

import xmdd
from tests.functions import is_oracle, model_of, random_table

SHALLOW = {"ancillas": "any", "measure": True, "objective": "t_depth"}


@pytest.mark.parametrize("kind", ["bit", "phase"])
def test_a_table_is_built_by_doubling(kind):
    table = random_table(0, 8, 2)
    oracle = xmdd.synthesize(model_of(table, 2), kind, **SHALLOW)
    assert oracle.cost.t_depth <= 5
    assert is_oracle(oracle, table, samples=6)


@pytest.mark.parametrize("function", [lambda x, y: x + y, lambda x, y: x < y])
def test_a_carry_chain_becomes_a_prefix(function):
    model = xmdd.from_program(function, {"x": 48, "y": 48})
    oracle = xmdd.synthesize(model, strategy="netlist", **SHALLOW)
    assert oracle.cost.t_depth <= 10
    assert oracle.verify().proved


def test_a_front_trades_qubits_for_depth():
    model = xmdd.from_program(lambda x, y: x + y, {"x": 10, "y": 10})
    front = xmdd.tradeoffs(model, strategy="netlist", **SHALLOW)
    depths = [oracle.cost.t_depth for oracle in front]
    assert depths == sorted(set(depths), reverse=True)
    assert depths[-1] <= 7 < depths[0]
    assert all(oracle.verify().proved for oracle in front)
