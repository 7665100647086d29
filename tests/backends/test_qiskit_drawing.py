import sys

import pytest

import xmdd
from tests.backends.circuits import AWKWARD_NAMES
from tests.backends.states import oracle_of

pytest.importorskip("qiskit")


def test_the_text_names_the_wires_and_shows_each_measured_and_as_one_box():
    oracle = oracle_of("measured bit")
    text = str(oracle.draw())
    assert all(f"{name}: " in text for name in (*oracle.inputs, *oracle.outputs, "anc0"))
    assert text.count("unand") == oracle.cost.measurements
    assert str(oracle.draw(level="clifford_t")).count("┤M├") == oracle.cost.measurements


def test_awkward_names_are_not_typeset():
    pytest.importorskip("matplotlib")
    pytest.importorskip("pylatexenc")
    names = [*AWKWARD_NAMES[:5], "$\\frac{", "a__b_", "a^_b_", "f"]
    oracle = xmdd.synthesize(xmdd.from_truth_table([0, 1] * 256, inputs=names))
    assert "<svg" in oracle.draw()._repr_svg_()
    assert oracle.draw().render("png").startswith(b"\x89PNG")


def test_without_the_extra_a_notebook_falls_back_on_text(monkeypatch):
    monkeypatch.setitem(sys.modules, "pylatexenc", None)
    picture = oracle_of("phase").draw()
    assert picture._repr_svg_() is None
    assert picture.render("txt").decode() == f"{picture!r}\n"
    with pytest.raises(xmdd.MissingExtraError, match='"draw" extra'):
        picture.render("pdf")


def test_a_large_circuit_and_an_unknown_format_are_refused():
    with pytest.raises(xmdd.LimitError, match="larger max_gates"):
        oracle_of("bit").draw(max_gates=5)
    with pytest.raises(xmdd.InputError, match="one of txt, svg"):
        oracle_of("bit").draw().render("gif")
