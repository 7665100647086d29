"""The public model files in ../shared/models, and their right answers, where that folder exists."""

import json
from pathlib import Path

import pytest

MODELS = Path(__file__).resolve().parents[2] / "shared" / "models"
_ANSWERS = MODELS / "expected.json"

EXPECTED = json.loads(_ANSWERS.read_text(encoding="utf-8")) if _ANSWERS.exists() else {}
"""Each file's inputs, outputs, solutions and vectors, by its path within MODELS."""

NETLISTS = json.loads((MODELS / "netlists.json").read_text(encoding="utf-8")) if EXPECTED else {}
"""The same without solutions, for the netlists that are too large for a BDD, and for Verilog."""

needs_models = pytest.mark.skipif(
    not EXPECTED, reason="the public model files are not in ../shared/models"
)


def vectors(name, inputs):
    """A file's vectors as (assignment, outputs) integers, over a model's `inputs`."""
    entry = EXPECTED.get(name) or NETLISTS[name]
    position = {each: place for place, each in enumerate(inputs)}
    places = [position[each] for each in entry["names"]] if "names" in entry else range(len(inputs))
    return [
        (sum(int(bit) << place for bit, place in zip(bits, places, strict=True)), int(out[::-1], 2))
        for bits, out in entry["vectors"]
    ]


def solutions(name, inputs):
    """A file's solution counts over a model's `inputs`, of which a dump may declare spare ones."""
    entry = EXPECTED[name]
    return tuple(int(count, 16) << len(inputs) - entry["inputs"] for count in entry["solutions"])
