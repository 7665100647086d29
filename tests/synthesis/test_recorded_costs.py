"""The quick cases of the benchmark `regression`, beside the costs that release 0313d8d gave them.

`python -m benchmarks regression --record tests/data/recorded_costs.csv` writes those costs, and
`--revision` takes them from a later release.
"""

import csv
from functools import cache
from pathlib import Path
from statistics import geometric_mean

import pytest

import xmdd
from benchmarks.cases.recorded import CASES, SETTINGS

pytestmark = pytest.mark.filterwarnings("ignore:.*the result is False on every input")

_FILE = Path(__file__).parents[1] / "data" / "recorded_costs.csv"
RECORDED = {
    (row["model"], row["settings"]): row
    for row in csv.DictReader(_FILE.read_text(encoding="utf-8").splitlines())
}


@cache
def cost_of(model, label):
    return xmdd.synthesize(CASES[model].model(), **SETTINGS[label]).cost


@pytest.mark.parametrize(("model", "label"), RECORDED)
def test_t_is_at_most_one_percent_above_the_release(model, label):
    assert cost_of(model, label).t <= 1.01 * int(RECORDED[model, label]["t"])


@pytest.mark.parametrize("count", ["cx", "qubits"])
def test_the_geometric_mean_is_no_higher_than_the_release(count):
    ratios = (getattr(cost_of(*key), count) / int(row[count]) for key, row in RECORDED.items())
    assert geometric_mean(ratios) <= 1
