import itertools
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xmdd
from tests.formats.samples import tables
from xmdd import InputError, LimitError, Limits


@pytest.fixture(params=["dd.cudd", "dd.autoref"])
def manager(request):
    manager = pytest.importorskip(request.param).BDD()
    manager.declare("s", "r", "q", "p")
    return manager


def marked(model):
    return [k for k in range(1 << len(model.inputs)) if model.evaluate(k)]


def test_a_complemented_root_marks_its_one_assignment(manager):
    function = manager.add_expr("~p & q & ~r & s")
    assert marked(xmdd.from_bdd(function)) == [10]
    assert marked(xmdd.from_bdd(~function)) == [k for k in range(16) if k != 10]


def test_qubits_follow_the_names_and_levels_follow_the_manager(manager):
    function = manager.add_expr("p & ~q")
    manager.reorder({"q": 0, "s": 1, "p": 2, "r": 3})
    before = (dict(manager.var_levels), manager.configure())
    model = xmdd.from_bdd(function)
    assert (model.inputs, model.bdd.order) == (("p", "q", "r", "s"), (1, 3, 0, 2))
    assert marked(model) == [1, 5, 9, 13]
    assert marked(xmdd.from_bdd(function, inputs=["q", "spare", "p"])) == [4, 6]
    assert (dict(manager.var_levels), manager.configure()) == before


def test_constant_and_repeated_outputs_keep_their_places(manager):
    both, p = manager.add_expr("p & q"), manager.var("p")
    model = xmdd.from_bdd([manager.false, both, manager.true, both, p], inputs=["p", "q"])
    assert tables(model) == [0, 0b1000, 0b1111, 0b1000, 0b1010]
    assert xmdd.from_bdd({"z": p, "y": both}).outputs == ("z", "y")


def test_what_is_not_functions_of_one_manager_is_refused(manager):
    other = type(manager)()
    for functions, inputs, message in [
        ([manager.true, other.true], None, "different managers"),
        (manager.var("p"), ["q"], "inputs lacks 'p'"),
        (manager.var("p"), ["p", "p"], "named 2 times"),
        ([], None, "no outputs"),
        ("p & q", None, "expected a BDD function"),
        (manager, None, "expected a BDD function"),
    ]:
        with pytest.raises(InputError, match=message):
            xmdd.from_bdd(functions, inputs)


def python_expressions():
    """Unparenthesised mixtures of operators. Signs come first, as Python's grammar has it."""

    def joined(parts, operators):
        pairs = st.lists(st.tuples(st.sampled_from(operators), parts), max_size=3)
        return st.tuples(parts, pairs).map(lambda t: " ".join([t[0], *itertools.chain(*t[1])]))

    def extend(inner):
        atom = st.sampled_from("abcd01") | inner.map("({})".format)
        signs = joined(atom, ["&", "|", "^"])
        compared = signs | st.tuples(signs, st.sampled_from(["==", "!="]), signs).map(" ".join)
        return joined(compared | compared.map("not {}".format), ["and", "or"])

    return extend(extend(st.sampled_from("abcd")))


@settings(derandomize=True, deadline=None, max_examples=60, database=None)
@given(python_expressions())
def test_an_expression_means_what_it_means_in_python(text):
    model = xmdd.from_expression(text, inputs=list("abcd"))
    for k in range(16):
        assert model.evaluate(k) == eval(text, {name: k >> i & 1 for i, name in enumerate("abcd")})


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("~a & b | !c", lambda a, b, c: (not a and b) or not c),
        ("a -> b => c", lambda a, b, c: not a or not b or c),
        ("a | b -> c <-> a", lambda a, b, c: (not (a or b) or c) == a),
        ("a iff b <=> c", lambda a, b, c: (a == b) == c),
        ("a OR b xor c AND a", lambda a, b, c: a or b != (c and a)),
        ("a & not b | c", lambda a, b, c: (a and not b) or c),
        ("a && b || ~~c && TRUE", lambda a, b, c: (a and b) or c),
        ("¬a ∧ b ⊕ c", lambda a, b, c: (not a and b) != c),
        ("a /\\ b \\/ c", lambda a, b, c: (a and b) or c),
        ("a & a & (b ^ b ^ a) | c & ~c", lambda a, b, c: a),
    ],
)
def test_operators_beyond_pythons_have_their_meaning(text, meaning):
    model = xmdd.from_expression(text)
    assert marked(model) == [k for k in range(8) if meaning(k & 1, k >> 1 & 1, k >> 2)]


def test_any_name_can_be_written_and_inputs_come_as_they_first_appear():
    model = xmdd.from_expression(r"""bus[3] & t | 2nd ^ größe & 'a"; x q[0];' & "or" & u.v & t""")
    assert model.inputs == ("bus[3]", "t", "2nd", "größe", 'a"; x q[0];', "or", "u.v")


def test_an_expression_takes_chosen_inputs_and_several_outputs():
    assert marked(xmdd.from_expression("p & ~q", inputs=["q", "spare", "p"])) == [4, 6]
    model = xmdd.from_expression({"sum": "a ^ b", "carry": "a & b"})
    assert (model.outputs, tables(model)) == (("sum", "carry"), [0b0110, 0b1000])
    assert xmdd.from_expression("f").outputs == ("f_",)
    assert xmdd.from_expression("1").solutions() == (1,)


def test_a_small_expression_keeps_its_order_and_a_large_one_is_reordered():
    assert xmdd.from_expression("a & c | b & d", inputs=list("abcd")).bdd.order == (0, 1, 2, 3)
    inputs = [f"{word}{i}" for word in "ab" for i in range(30)]
    assert len(xmdd.from_expression("|".join(f"a{i}&b{i}" for i in range(30)), inputs).bdd) == 60


def test_long_and_deep_expressions_parse():
    assert xmdd.from_expression("|".join(f"v{i}" for i in range(2000))).solutions() == (
        2**2000 - 1,
    )
    assert marked(xmdd.from_expression("~(" * 5001 + "a" + ")" * 5001)) == [0]
    with pytest.raises(LimitError, match="'nesting'"):
        xmdd.from_expression("(((a)))", limits=Limits(nesting=2))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "column 1: an operand is missing at the end"),
        ("a & | b", r"column 5: an operand is missing before '\|'"),
        ("a b", "column 3: an operator is missing before 'b'"),
        ("a & (b | a", r"column 5: this '\(' is never closed"),
        ("a)", r"column 2: this '\)' closes nothing"),
        ("a &\n b + a", r"line 2, column 4: '\+' is not an operator; write \|"),
        ("a & 2", "column 5: '2' is not 0 or 1"),
        ("a == b != a", "column 8: comparisons do not chain"),
        ("a & 'b", "column 5: .* close the quotes"),
        ("a & z", "column 5: 'z' is not in inputs"),
    ],
)
def test_a_bad_expression_gets_its_column_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        xmdd.from_expression(text, inputs=["a", "b"])


@pytest.mark.parametrize(("width", "outputs"), [(0, 1), (3, 9), (10, 3), (4, 65_536)])
def test_item_k_of_a_table_is_f_of_k(width, outputs):
    rows = [random.Random(k).getrandbits(outputs) for k in range(1 << width)]
    model = xmdd.from_truth_table(rows, outputs=outputs)
    assert (len(model.inputs), len(model.outputs)) == (width, outputs)
    assert all(model.evaluate(k) == rows[k] for k in range(0, 1 << width, 5))


def test_every_way_to_give_a_table_agrees():
    model = xmdd.from_truth_table(0b0010, n=2)
    assert marked(model) == [1]
    assert xmdd.from_truth_table([False, True, False, False]) == model
    assert xmdd.from_truth_table(iter([0, 1, 0, 0])) == model
    assert xmdd.from_truth_table([[0], [1], [0], [0]]) == model
    assert xmdd.from_truth_table("0010", f0="right") == model
    assert xmdd.from_truth_table("01_00", f0="left") == model
    assert xmdd.from_function(lambda k: k == 1, n=2) == model
    named = xmdd.from_function(lambda k: (k == 1, 0), inputs=["p", "q"], outputs=["y", "z"])
    assert (named.inputs, named.outputs, tables(named)) == (("p", "q"), ("y", "z"), [0b0010, 0])


def test_numpy_arrays_and_scalars_are_tables():
    numpy = pytest.importorskip("numpy")
    model = xmdd.from_truth_table([3, 1, 0, 2])
    for kind in (numpy.uint8, numpy.int64, float):
        assert xmdd.from_truth_table(numpy.array([3, 1, 0, 2], dtype=kind)) == model
    assert xmdd.from_truth_table(numpy.array([[1, 1], [1, 0], [0, 0], [0, 1]], dtype=bool)) == model
    assert marked(xmdd.from_truth_table(numpy.uint8(0x80), n=numpy.int64(3))) == [7]
    assert marked(xmdd.from_function(lambda k: numpy.int64(k) > 2, n=2)) == [3]


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ("0010", {}, "ambiguous"),
        ("0xE8", {"f0": "left"}, "is a number"),
        (0xE8, {}, "give n="),
        (0xE8, {"n": 2}, "give n=3"),
        (-1, {"n": 2}, "negative"),
        (1, {"n": -1}, "whole number"),
        (1, {"n": 2, "inputs": ["a"]}, "inputs has 1 name"),
        ([], {}, "0 rows"),
        ([0, 1, 1], {}, "not a power of two"),
        ([0, 1], {"n": 2}, "2 inputs need 4"),
        ([0, -1], {}, r"f\(1\) is negative"),
        ([0, 0.5], {}, r"f\(1\) is 0.5"),
        ([float("nan"), 1], {}, r"f\(0\) is nan"),
        ([0, 4], {"outputs": 2}, r"f\(1\) has 3 bits"),
        ([[0, 1], [1]], {}, r"f\(1\) must be a list of 2 bits"),
        ([[0, 1], [1, 2]], {}, r"output 1 of f\(1\)"),
        ([[], []], {}, "no outputs"),
        ({0, 1}, {}, "no order"),
    ],
)
def test_a_bad_table_is_refused(table, options, message):
    with pytest.raises(InputError, match=message):
        xmdd.from_truth_table(table, **options)


def test_a_function_of_too_many_inputs_is_refused_before_it_is_called():
    with pytest.raises(LimitError, match=r"2\*\*64 rows.*'rows'"):
        xmdd.from_function(pytest.fail, n=64)
