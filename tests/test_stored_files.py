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


@pytest.mark.parametrize("suffix", ["dddmp", "json", "aag", "aig", "bristol"])
def test_a_model_saved_by_release_0_2_opens_whole(suffix):
    """Its outputs include constants, copies and a repeat, for which Bristol had EQ and EQW."""
    model = xmdd.load(DATA / f"model_0_2.{suffix}")
    if suffix != "bristol":
        assert model.inputs == ("c", "unused", "a", "b")
        assert model.outputs == ("one", "copy of b", "zero", "the sum", "carry", "not a", "again")
    for k in range(16):
        a, b, (carry, total) = k >> 2 & 1, k >> 3, divmod((k & 0b1101).bit_count(), 2)
        bits = [1, b, 0, total, carry, 1 - a, total]
        assert model.evaluate(k) == sum(bit << place for place, bit in enumerate(bits))


def test_an_oracle_of_version_2_opens_whole():
    oracle = xmdd.load_oracle(DATA / "oracle_version_2.json")
    rows = [(k & 1, k >> 1 & 7, k >> 4) for k in range(64)]
    assert is_oracle(oracle, [int(c and (x + y > 4 or x == y)) for c, x, y in rows])
    assert oracle.controls == 1
    assert oracle.model.decode_inputs(0b101010)["x"] == 5


def test_an_oracle_of_version_3_opens_whole():
    oracle = xmdd.load_oracle(DATA / "oracle_version_3.json")
    assert is_oracle(oracle, [int(k == ord("a")) for k in range(256)])
    assert oracle.model.decode_inputs(ord("a")) == {"key": b"a"}
    assert "matched its program on all 256 inputs" in str(oracle.verify())
