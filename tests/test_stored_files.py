"""Files that earlier releases wrote."""

from pathlib import Path

import pytest

import xmdd
from tests.functions import is_oracle

DATA = Path(__file__).with_name("data")


@pytest.mark.parametrize("suffix", ["dddmp", "json"])
def test_a_model_saved_by_release_0_1_opens_whole(suffix):
    model = xmdd.load(DATA / f"model_0_1.{suffix}")
    assert (model.inputs, model.outputs) == (("c", "unused", "a", "b"), ("the sum", "carry"))
    assert [model.evaluate(k) for k in range(16)] == [(k & 0b1101).bit_count() for k in range(16)]


def test_an_oracle_of_version_2_opens_whole():
    oracle = xmdd.load_oracle(DATA / "oracle_version_2.json")
    rows = [(k & 1, k >> 1 & 7, k >> 4) for k in range(64)]
    assert is_oracle(oracle, [int(c and (x + y > 4 or x == y)) for c, x, y in rows])
    assert oracle.controls == 1
    assert oracle.model.decode_inputs(0b101010)["x"] == 5
