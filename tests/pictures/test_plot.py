from xml.etree import ElementTree

import pytest

import xmdd

pytest.importorskip("matplotlib")

MODEL = xmdd.from_expression("a & b & c & d & (e | f)")


@pytest.mark.parametrize("objective", ["t", "cx"])
def test_the_points_are_the_fronts_qubits_and_objective(objective):
    front = xmdd.tradeoffs(MODEL, measure=True, objective=objective)
    [line] = xmdd.plot_tradeoffs(front).axes[0].lines
    expected = [[oracle.cost.qubits, getattr(oracle.cost, objective)] for oracle in front]
    assert line.get_xydata().tolist() == expected


def test_names_stay_text_and_a_front_of_no_cost_is_drawn(tmp_path):
    free = xmdd.tradeoffs(xmdd.from_expression("a ^ b"))
    names = ["$x_1$", "_hidden", "<b>"]
    xmdd.plot_tradeoffs(dict.fromkeys(names, free), tmp_path / "p.svg", title="$\\bad{$\x00")
    texts = {
        element.text for element in ElementTree.parse(tmp_path / "p.svg").findall(".//{*}text")
    }
    assert texts >= {*names, "$\\bad{$\\x00"}


@pytest.mark.parametrize("fronts", [[], {}, MODEL, [MODEL], {"empty": []}])
def test_anything_but_fronts_is_refused(fronts):
    with pytest.raises(xmdd.InputError, match="list of oracles"):
        xmdd.plot_tradeoffs(fronts)
