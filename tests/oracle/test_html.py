from dataclasses import asdict
from xml.etree import ElementTree

import xmdd


def rows_shown(oracle):
    table = ElementTree.fromstring(oracle._repr_html_())
    return {row[0].text: row[1] for row in table.iter("tr")}


def test_a_notebook_shows_every_figure_of_the_cost():
    oracle = xmdd.synthesize(xmdd.from_expression("a & b & c"))
    rows = rows_shown(oracle)
    assert {name: int(rows[name].text) for name in asdict(oracle.cost)} == asdict(oracle.cost)


def test_names_stay_text():
    names = ["<b>", 'a"b', "[red]", "$x_1$", "=1+1", "&amp;"]
    model = xmdd.from_truth_table(1, n=6, inputs=names, outputs=["</code><script>"])
    rows = rows_shown(xmdd.synthesize(model))
    assert [(cell.tag, cell.text) for cell in rows["inputs"]] == [("code", name) for name in names]
    assert [cell.text for cell in rows["outputs"]] == ["</code><script>"]


def test_a_long_list_of_names_is_cut_short():
    model = xmdd.from_expression(" ^ ".join(f"x{i}" for i in range(40)))
    assert "".join(rows_shown(xmdd.synthesize(model))["inputs"].itertext()).endswith("(40 in all)")
