"""Inputs that are easy to misread, each with what its writer meant. `/` parts the lines."""

import gzip
import warnings

import pytest

import xmdd


def table(model):
    return [model.evaluate(k) for k in range(1 << len(model.inputs))]


@pytest.fixture
def load(tmp_path):
    def load(name, text, **options):
        (tmp_path / name).write_text(text.replace(" / ", "\n") + "\n", encoding="utf-8")
        return xmdd.load(tmp_path / name, **options)

    return load


HELPER = ".model helper / .inputs a / .outputs y / .names a y / 0 1 / .end"
USER = (
    ".model user / .inputs a b / .outputs y / .subckt helper a=b y=n / .names a n y / 11 1 / .end"
)
SHEET = "a,b,f / 1,1,0 / 0,0,0 / 1,0,1 / 0,1,0"
PROJECTED = "p cnf 3 2 / c ind 1 2 0 / 1 3 0 / 2 -3 0"
PORTS = ".model m / .inputs a b / .outputs y"


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("x.blif", f"{HELPER} / {USER}", [0, 1, 0, 0]),
        ("x.blif", f"{PORTS} / .subckt $and A=a B=b Y=y / .end", [0, 0, 0, 1]),
        ("x.blif", f"{PORTS} / .subckt $_XOR_ A=a B=$true Y=y / .end", [1, 0, 1, 0]),
        (
            "x.blif",
            ".model m / .inputs a b \\ /  / .outputs y / .names a y / 1 1 / .end",
            [0, 1] * 2,
        ),
        ("x.esop", ".i 2 / .o 1 / 1- 1 / -1 1 / .e", [0, 1, 1, 0]),
        ("x.csv", "0 / 1 / 1 / 0", [0, 1, 1, 0]),
        *(("x.csv", SHEET.replace(",", mark), [0, 1, 0, 0]) for mark in ",;\t"),
        (
            "x.csv",
            "My table,, / ,, / " + SHEET.replace("1", "TRUE").replace("0", "FALSE"),
            [0, 1, 0, 0],
        ),
        ("x.truth", "0xF2", [0, 1, 0, 0, 1, 1, 1, 1]),
        ("x.truth", "F2", [0, 1, 0, 0, 1, 1, 1, 1]),
        ("x.truth", "10", [0, 1]),
        ("x.eqn", "INORDER = a b; / OUTORDER = f; / f = a * !b;", [0, 1, 0, 0]),
        ("x.txt", "1 3 / 2 1 1 / 1 1 /  / 2 1 0 1 2 AND", [0, 0, 0, 1]),
    ],
)
def test_an_ordinary_file_is_read_without_a_word(load, name, text, expected):
    with warnings.catch_warnings(action="error"):
        assert table(load(name, text)) == expected


@pytest.mark.parametrize(
    ("name", "text", "doubt", "expected"),
    [
        ("x.blif", f"{HELPER} / {HELPER.replace('helper', 'other')}", "top=", [1, 0]),
        ("x.cnf", PROJECTED, "project", [0, 1, 0, 1, 0, 0, 1, 1]),
        ("x.pla", ".i 2 / .o 1 / #.phase 0 / 0- 1 / -0 1 / .e", "complement", [1, 1, 1, 0]),
        ("x.pla", ".i 2 / .o 3 / .ob f / 12 100 / 01 010 / .e", "ob", [0, 1, 2, 1]),
    ],
)
def test_a_doubtful_file_gets_a_warning(load, name, text, doubt, expected):
    with pytest.warns(xmdd.InputWarning, match=doubt):
        assert table(load(name, text)) == expected


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("x.pla", ".i 2 / .o 1 / .type fr / 1- 1 / 11 0 / .e", "overlap"),
        ("x.cnf", "p cnf 2 1 / 1 2 0 / % / -1 0", "%"),
        ("x.wcnf", "p wcnf 2 1 9 / 9 1 2 0", "(?i)weight|maxsat"),
        ("x.qdimacs", "p cnf 2 1 / a 1 0 / e 2 0 / 1 2 0", "(?i)quantif"),
        ("x.uvl", "features /     A", "UVL"),
    ],
)
def test_a_file_of_another_meaning_is_refused_by_its_cause(load, name, text, cause):
    with pytest.raises(xmdd.InputError, match=cause):
        load(name, text)


def test_weights_and_prose_are_no_part_of_a_cnf(load):
    with warnings.catch_warnings(action="ignore"):
        assert table(load("x.cnf", "p cnf 2 1 / w 1 0.3 / 1 2 0")) == [0, 1, 1, 1]
        assert load("x.cnf", "c 3 variables / p cnf 3 1 / 1 2 0").inputs == ("x1", "x2", "x3")


@pytest.mark.parametrize("mark", ["c ind", "c p show"])
def test_a_cnf_is_projected_when_asked(load, mark):
    assert table(load("x.cnf", PROJECTED.replace("c ind", mark), project=True)) == [0, 1, 1, 1]


def test_following_the_advice_reads_a_short_cnf(load):
    with pytest.raises(xmdd.InputError, match="allow_short=True"):
        load("x.cnf", "p cnf 2 2 / 1 2 0")
    with warnings.catch_warnings(action="ignore"):
        assert table(load("x.cnf", "p cnf 2 2 / 1 2 0", allow_short=True)) == [0, 1, 1, 1]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((text, [0, 1, 0, 0]) for text in ("And(a, Not(b))", "a·b'", "ite(a, ~b, FALSE)")),
        ("f = a & b", [0, 0, 0, 1]),
        ("a nand b", [1, 1, 1, 0]),
        ("a nor b", [1, 0, 0, 0]),
        *((text, [1, 0, 0, 1]) for text in ("a xnor b", "a ~^ b")),
        ("s ? a : b", [0, 0, 0, 1, 1, 0, 1, 1]),
    ],
)
def test_an_expression_means_what_it_says(text, expected):
    assert table(xmdd.from_expression(text)) == expected


@pytest.mark.parametrize("text", ["a \\/ b ^ c", "a => b => c"])
def test_a_grouping_that_differs_from_dds_is_shown(text):
    with pytest.warns(xmdd.InputWarning, match=r"\(b"):
        xmdd.from_expression(text)


def test_the_advice_on_a_dot_leads_to_an_and():
    with pytest.raises(xmdd.InputError, match=r"&.*\||\|.*&"):
        xmdd.from_expression("a.b + c")
    assert xmdd.from_expression("a & b | c").solutions() == (5,)


def test_the_objects_of_other_libraries_are_expressions():
    from pysat.formula import CNF

    assert table(xmdd.from_expression(CNF(from_clauses=[[1], [-2]]))) == [0, 1, 0, 0]
    a, b = pytest.importorskip("sympy").symbols("a b")
    assert table(xmdd.from_expression(a & ~b)) == [0, 1, 0, 0]


def test_a_data_frame_is_read_by_its_rows():
    frame = pytest.importorskip("pandas").DataFrame([[0, 1], [1, 1], [0, 0], [1, 0]])
    assert table(xmdd.from_truth_table(frame)) == [2, 3, 0, 1]


def test_a_table_may_be_short_sparse_or_partial():
    with pytest.raises(xmdd.InputError, match="fill"):
        xmdd.from_truth_table([3, 1, 4, 1, 5])
    assert table(xmdd.from_truth_table([3, 1, 4, 1, 5], fill=0)) == [3, 1, 4, 1, 5, 0, 0, 0]
    assert table(xmdd.from_truth_table({0: 1, 3: 1}, n=2, fill=0)) == [1, 0, 0, 1]
    partial = xmdd.from_truth_table("10x1", f0="left")
    assert table(partial) == [1, 0, 0, 1]
    assert table(
        partial.dont_cares and xmdd.Model(partial.inputs, ("f",), logic=partial.dont_cares)
    ) == [0, 0, 1, 0]


def test_the_advice_on_hexadecimal_digits_gives_both_readings():
    with pytest.raises(xmdd.InputError) as refusal:
        xmdd.from_truth_table("c56b90ad3ef84712")
    assert "16" in str(refusal.value)
    assert "64" in str(refusal.value)


def test_a_function_may_take_one_argument_for_each_input():
    assert table(xmdd.from_function(lambda u, v, w: u & v | w, n=3)) == [0, 0, 0, 1, 1, 1, 1, 1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "start", "item"), [("x.cnf", b"p cnf 12 1\n", b"12 "), ("x.json", b"{", b"[],")]
)
def test_a_small_archive_of_a_huge_file_is_refused_by_a_limit(tmp_path, name, start, item):
    path = tmp_path / f"{name}.gz"
    path.write_bytes(gzip.compress(start + item * 66_000_000, compresslevel=1))
    with pytest.raises(xmdd.LimitError, match="limit"):
        xmdd.load(path)
