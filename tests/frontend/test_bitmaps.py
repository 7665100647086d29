"""Truth tables with a bitmap for each output."""

import pytest

import xmdd
from xmdd import InputError, InputWarning, from_truth_table

pytestmark = pytest.mark.filterwarnings("error::xmdd.InputWarning")


def rows(model):
    return [model.evaluate(k) for k in range(1 << len(model.inputs))]


@pytest.mark.parametrize(
    ("total", "carry", "options"),
    [
        ("0110", "0001", {"f0": "left"}),
        ("01 10", "1000", {"f0": "right"}),
        (6, 8, {"n": 2}),
        ("0x6", "0b1000", {}),
        ([0, 1, 1, 0], (False, False, False, True), {}),
        (6, "0001", {"inputs": ["a", "b"], "f0": "left", "outputs": 2}),
        ({1: 1, 2: 1}, 8, {"n": 2, "fill": 0}),
    ],
)
def test_a_dict_of_names_gives_each_output_its_table(total, carry, options):
    model = from_truth_table({"sum": total, "carry": carry}, **options)
    assert (model.outputs, rows(model)) == (("sum", "carry"), [0, 1, 1, 2])


def test_each_bitmap_keeps_its_own_dont_cares():
    model = from_truth_table({"p": "0110", "q": "0-01"}, f0="left", outputs=["u", "v"])
    assert [model.dont_cares.evaluate(k) for k in range(4)] == [0, 2, 0, 0]
    assert model.outputs == ("u", "v")


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ({"p": "0110"}, {}, "the bitmap of 'p': .* is ambiguous"),
        ({"p": 6}, {}, "the bitmap of 'p': .* give n="),
        ({"p": [0, 2]}, {}, r"the bitmap of 'p': f\(1\) has 2 bits"),
        ({"p": "01", "q": "0110"}, {"f0": "left"}, "'p' has 2 and 'q' has 4"),
        ({"p": [0, 1]}, {"f0": "left"}, "leave it out"),
        ({"p": [0, 1]}, {"outputs": 2}, "has 1 bitmap"),
        ({"p": [0, 1], "q": [1, 1]}, {"outputs": ["q", "p"]}, "another's name"),
        ({"00": 0, "01": 1}, {}, r"int\(key, 2\)"),
        (["01101001", "00010111", "00000001"], {"f0": "left"}, "a dict with a bitmap for each"),
        (["0110", "0001"], {"f0": "left", "n": 2}, "a dict with a bitmap for each"),
        (["0x96", "0xE8"], {}, "a dict with a bitmap for each"),
    ],
)
def test_a_fault_is_refused_by_name(table, options, message):
    with pytest.raises(InputError, match=message):
        from_truth_table(table, **options)


@pytest.mark.parametrize(
    ("table", "options"), [(["0110", "0001"], {"f0": "left"}), ([[0, 1, 1, 0], [0, 0, 0, 1]], {})]
)
def test_a_list_that_may_hold_bitmaps_is_rows_with_a_warning(table, options):
    with pytest.warns(InputWarning, match="a dict with a bitmap for each output"):
        assert rows(from_truth_table(table, **options)) == [6, 8]
    assert rows(from_truth_table(dict(enumerate(table)), **options)) == [6, 8]
    assert rows(from_truth_table(table, n=1, **options)) == [6, 8]
    assert rows(from_truth_table(table, outputs=4, **options)) == [6, 8]


def test_what_can_only_be_rows_gets_no_warning():
    assert rows(from_truth_table(["00", "10", "10", "01"], f0="left")) == [0, 1, 1, 2]
    assert rows(from_truth_table(["011", "100"], f0="left")) == [6, 1]
    assert rows(xmdd.from_function(lambda k: (k, 0, 0, 1), n=1)) == [8, 9]
