"""NIST's straight-line programs, in each of the ways in which they are written."""

import pytest

from tests.formats.samples import CARRY, SLP, SUM, load, tables
from xmdd import InputError, InputWarning, LimitError

pytestmark = pytest.mark.filterwarnings("error::xmdd.InputWarning")


def program(steps, inputs="a b", outputs="y", name="m"):
    header = [f"begin circuit {name}", f"Inputs: {inputs}", f"Outputs: {outputs}"]
    return "\n".join([*header, "begin SLP", steps, "end SLP", "end circuit\n"]).replace(" / ", "\n")


HALF_ADDER = program("XOR R0 A0 A1 / AND R1 A0 A1", "A0:A1", "R0:R1", "half")


@pytest.mark.parametrize("suffix", ["slp", "circ.txt"])
def test_ranges_are_words_with_the_first_signal_lowest(tmp_path, suffix):
    model = load(tmp_path, suffix, HALF_ADDER)
    assert (model.inputs, model.outputs) == (("A0", "A1"), ("R0", "R1"))
    assert [model.evaluate(k) for k in range(4)] == [0, 1, 1, 2]
    assert model.decode_outputs(model.evaluate(model.encode(A=3))) == {"R": 2}


@pytest.mark.parametrize(
    ("inputs", "names", "words"),
    [
        ("U2:U0", "U2 U1 U0", ["U"]),
        ("k1:k2, c, x08:x10", "k1 k2 c x08 x09 x10", ["k", "c", "x"]),
        ("x9 : 11", "x9 x10 x11", ["x"]),
        ("t1:t2 t4:t5", "t1 t2 t4 t5", ["t"]),
        ("x0:x1 x", "x0 x1 x", ["x", "x_"]),
        ("s[0:1][2 4:5]", "s[0][2] s[0][4] s[0][5] s[1][2] s[1][4] s[1][5]", ["s"]),
        ("a,\n b0:b1", "a b0 b1", ["a", "b"]),
    ],
)
def test_a_list_names_the_inputs_in_its_order(tmp_path, inputs, names, words):
    model = load(tmp_path, "slp", program("NOT y 0", inputs))
    assert (list(model.inputs), list(model.decode_inputs(0))) == (names.split(), words)


@pytest.mark.parametrize(
    ("steps", "table"),
    [
        ("XNOR y a b", 0b1001),
        ("nand y a b % a comment", 0b0111),
        ("OR y a b # a comment", 0b1110),
        ("NOR y, a, b;", 0b0001),
        ("NOT y a", 0b0101),
        ("EQUAL y b", 0b1100),
        ("XOR3 y a b 1", 0b1001),
        ("XOR y a b / AND y y a", 0b0010),
        ("y = a + b", 0b0110),
        ("y=a+b+1", 0b1001),
        ("y = a x b # a comment", 0b1000),
        ("y = a # b", 0b1001),
        ("y=a#b # a comment", 0b1001),
        ("y = a XNOR b", 0b1001),
        ("y = XOR(a,b)", 0b0110),
        ("x = not a / y = x x b", 0b0100),
        ("y = b", 0b1100),
    ],
)
def test_each_way_to_write_a_gate_gives_its_table(tmp_path, steps, table):
    assert tables(load(tmp_path, "slp", program(steps))) == [table]


OLDER = """\
5 gates
3 inputs
U0 U1
U2
2 outputs
S0 S1
begin
t1 = U0 # U1
S0 = t1 # U2
t2 = U0 + U2
t3 = S0 + U0
t4 = t2 x t3
S1 = t4 + U2
end
"""


def test_the_older_lists_are_found_by_their_content(tmp_path):
    assert tables(load(tmp_path, "txt", OLDER)) == [SUM, CARRY]
    with pytest.raises(InputError, match="declares 4 inputs, but there are 3"):
        load(tmp_path, "txt", OLDER.replace("3 inputs", "4 inputs"))
    with pytest.warns(InputWarning, match="declares 9 gates"):
        load(tmp_path, "txt", OLDER.replace("5 gates", "9 gates"))


def test_a_preamble_with_an_index_is_passed_over(tmp_path):
    preamble = "% remark\n" * 9 + "## Index (name outputs inputs)\nadder 2 3  % remark\n"
    assert tables(load(tmp_path, "txt", preamble + SLP)) == [SUM, CARRY]


FOLDED = program(
    "half s[0][0:1] x[0:1] / half y0 t s[0][0] c / VOR y[1] t s[0][1] / VXNOR z[0:1] y[0:1] 0 0",
    "x0:x1 c",
    "y0:y1 z0:z1",
    "full",
)


def test_circuits_call_each_other_in_any_order_and_gates_take_vectors(tmp_path):
    for text in (FOLDED + HALF_ADDER, HALF_ADDER + FOLDED):
        assert tables(load(tmp_path, "slp", text)) == [SUM, CARRY, SUM ^ 255, CARRY ^ 255]
        assert load(tmp_path, "slp", text, top="half").inputs == ("A0", "A1")


def test_brackets_spell_a_numbered_signal_unless_they_are_a_name_of_their_own(tmp_path):
    assert tables(load(tmp_path, "slp", program("EQUAL y x[0]", "x0:x1"))) == [0b1010]
    assert tables(load(tmp_path, "slp", program("EQUAL y x[0]", "x[0] x0:x0"))) == [0b1010]


def test_picked_outputs_keep_the_words_that_are_whole(tmp_path):
    model = load(tmp_path, "slp", FOLDED + HALF_ADDER, outputs=["z1", "y0", "y1"])
    assert model.decode_outputs(0b101) == {"y": 2, "z1": 1}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FOLDED, ":5: 'half' is no gate, and no circuit of this file"),
        (SLP + HALF_ADDER, "several circuits; pick from 'adder', 'half' with --top"),
        (SLP + SLP, "has the same name"),
        (program("m y a b"), "'m' calls itself"),
        (program("half y a b") + HALF_ADDER, "takes 2 outputs and then 2 inputs"),
        (program("XOR y a t"), ":5: the signal 't' is read before"),
        (program("XOR t a b"), "no gate writes the output 'y'"),
        (program("XOR y a"), "'XOR' cannot take 2 signals"),
        (program("NOT y a b"), "'NOT' cannot take 3 signals"),
        (program("VXOR y t a b a"), "all of one width"),
        (program("XOR 1 a b"), "a constant is no output"),
        (program("y = a + b x a"), "give each operation a line"),
        (program("y = a # copied"), "'copied' is read before"),
        (program("NOT y a", "a a"), "two inputs are named 'a'"),
        (program("NOT y a", "a0:b7"), "no signal and no range"),
        (program("NOT y a", "a / stray words"), ":3: expected Inputs:"),
        (SLP.replace("Output Inputs", "Inputs Output"), "put each gate's output first"),
        (SLP.replace("Outputs: sum carry", ""), "does not list its outputs"),
    ],
)
def test_a_fault_is_refused_by_name(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, "slp", text)


def test_a_file_that_is_cut_short_is_refused(tmp_path):
    for size in range(SLP.index("end SLP") + 3):
        with pytest.raises(InputError):
            load(tmp_path, "slp", SLP[:size])


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (program("NOT y x0", "x0:x999999999"), "variables"),
        (program("NOT y a", outputs="y[0:99999][0:99999]"), "outputs"),
        (program("VNOT t[0:999999999] a"), "signals"),
    ],
)
def test_a_range_of_billions_is_refused(tmp_path, text, limit):
    with pytest.raises(LimitError, match=limit):
        load(tmp_path, "slp", text)
