"""Designs that synthesis tools read otherwise than a simulator. The answers are Icarus's."""

import shutil
import warnings

import pytest

import xmdd
from tests.frontend.verilog.statements import verdict


def module(body, inputs="input [1:0] a, b", head=""):
    return f"module m {head}({inputs}, output logic [3:0] y);\n{body}\nendmodule"


def column(model, values, **others):
    return [model.evaluate(model.encode(a=a, **others)) for a in values]


SIGNED = module("assign y = a < K;", "input signed [3:0] a", "#(parameter K = 0)")
PARAMETER = module("assign y = P + a;", "input a", "#(parameter P = 0)")


@pytest.mark.parametrize("value", [-3, "-3", "-4'sd3", "3'sb101"])
def test_a_parameter_keeps_its_sign(load, value):
    assert column(load(SIGNED, parameters={"K": value}), range(-8, 8)) == [1] * 5 + [0] * 11


@pytest.mark.parametrize("value", ["'hF", "4 'b1_111", "15", "'sd15", "O", '"?"'])
def test_a_parameter_is_a_literal_or_text(load, value):
    assert column(load(PARAMETER, parameters={"P": value}), [0]) == [15]


@pytest.mark.parametrize("value", ["1.5", 1.5, "1e3", "4'hG", "'1", "0101"])
def test_a_parameter_that_only_looks_like_an_integer_is_refused(load, value):
    with pytest.raises(xmdd.InputError, match="integer"):
        load(PARAMETER, parameters={"P": value})


def test_text_in_a_parameter_stays_text(load, tmp_path):
    text = 'a" ; write_json x\n# é'
    literal = text.replace('"', '\\"').replace("\n", "\\n")
    design = module(f'assign y = P == "{literal}";', "input a", '#(parameter P = "")')
    assert column(load(design, parameters={"P": text}), [0]) == [1]


def test_a_local_parameter_cannot_be_set(load):
    with pytest.raises(xmdd.InputError, match="param"):
        load(module("localparam L = 1; assign y = L;"), parameters={"L": 2})


@pytest.mark.parametrize(
    "head",
    [
        "unique case (1'b1)",
        "unique0 /* one */ casez (1'b1)",
        "`ONE case (1'b1)",
        "(* parallel_case *) case (1'b1)",
        "case (1'b1) // synopsys parallel_case\n",
    ],
)
def test_the_first_branch_that_matches_is_taken(load, head):
    body = f"always_comb {head} a[0]: y = 1; a[1]: y = 3; default: y = 0; endcase"
    assert column(load("`define ONE unique\n" + module(body)), range(4), b=0) == [0, 1, 3, 1]


FULL = ["priority case (a)", "unique case (a)", "(* full_case *) case (a)"]
FULL += ["case (a) /* synopsys full_case */"]


@pytest.mark.parametrize("head", FULL)
def test_a_case_that_does_not_match_changes_nothing(load, head):
    model = load(module(f"always @* begin y = 7; {head} 0: y = 1; 1: y = 2; endcase end"))
    assert column(model, range(4), b=0) == [1, 2, 7, 7]


@pytest.mark.parametrize("head", FULL)
@pytest.mark.parametrize("block", ["always @*", "always_comb"])
def test_a_case_that_is_promised_full_makes_no_latch(load, head, block):
    body = f"{block} begin y[3:2] = 1; {head} 0: y = 1; 1: y = 10; endcase end"
    model = load(module(body))
    assert column(model, range(4), b=0) == [1, 10, 4, 4]
    assert [model.dont_cares.evaluate(a) for a in range(4)] == [0, 0, 3, 3]


def test_a_latch_beside_a_promise_is_still_refused(load):
    body = "always @* begin unique case (a) 0: y[1:0] = 1; endcase if (b) y[3:2] = a; end"
    with pytest.raises(xmdd.InputError, match="latch"):
        load(module(body))


FILL = "integer i; always @* begin for (i = {}; i < 4; i = i + 1) t[i] = {}; {} end"
MISREAD_BY_CLASSIC = {
    "negative range": (
        module(
            "reg [3:0] t[-4:3];" + FILL.format(-4, "3 * i + 1", "y = t[b];"),
            "input a, input signed [2:0] b",
        ),
        {"a": 0, "b": 0},
        1,
    ),
    "write out of range": (
        module("reg [3:0] t[0:3];" + FILL.format(0, 0, "t[a + b + 1] = 1; y = t[0];")),
        {"a": 2, "b": 1},
        0,
    ),
    "select at the edge": (module("always @* begin y = 0; y[a -: 2] = b; end"), {"b": 2}, 1),
    "counter that wraps": (
        module(
            "reg [2:0] i; always @* begin y = 0; for (i = 5; i > 2 && i < 12; i = i + 1) "
            "y = y + a; end"
        ),
        {"a": 1},
        3,
    ),
}


@pytest.mark.parametrize("name", MISREAD_BY_CLASSIC)
def test_slang_reads_right_what_the_classic_front_end_warns_of(load, front_end, name):
    text, inputs, right = MISREAD_BY_CLASSIC[name]
    with warnings.catch_warnings():
        warnings.simplefilter("error", xmdd.InputWarning)
        if front_end == "classic":
            with pytest.raises((xmdd.InputWarning, xmdd.InputError), match=r"design\.sv:2: "):
                load(text)
        else:
            model = load(text)
            assert model.evaluate(model.encode(**{"a": 0, "b": 0} | inputs)) == right


@pytest.mark.filterwarnings("error")
def test_a_read_past_an_array_of_wires_is_unknown(load):
    model = load(module("wire [3:0] t[0:2]; assign t[0] = 5, t[1] = 6, t[2] = 7, y = t[a];"))
    assert column(model, range(4), b=0) == [5, 6, 7, 0]
    assert [model.dont_cares.evaluate(a) for a in range(4)] == [0, 0, 0, 15]


@pytest.mark.parametrize("first", ["2", "a", "a + b"])
def test_two_drivers_are_refused(load, first):
    with pytest.raises(xmdd.InputError, match="one driver"):
        load(module(f"assign y = {first}; assign y = 1;"))


def test_a_z_in_a_table_is_refused(load):
    with pytest.raises(xmdd.InputError, match="can be z"):
        load(module("reg [3:0] t[0:1]; initial begin t[0] = 1; t[1] = 4'bz; end assign y = t[a];"))


def test_a_module_that_keeps_its_hierarchy_is_read(load):
    inner = "(* keep_hierarchy *) module inner(input [1:0] a, output [3:0] y); assign y = a + 1;"
    model = load(f"{inner} endmodule\n" + module("(* keep_hierarchy *) inner it(a, y);"))
    assert column(model, range(4), b=0) == [1, 2, 3, 4]


def test_the_top_is_found_without_its_defaults(load):
    text = module('if (W == 0) $error("set W"); assign y = a + W;', head="#(parameter W = 0)")
    assert column(load(text, parameters={"W": 1}), range(4), b=0) == [1, 2, 3, 4]


CRC = """
function [31:0] row(input integer place);
  reg [31:0] state [0:31]; reg [31:0] top; integer i, j;
  begin
    for (i = 0; i < 32; i = i + 1) state[i] = 0;
    for (i = 31; i >= 0; i = i - 1) begin
      top = state[31] ^ (1 << i);
      for (j = 31; j > 0; j = j - 1) state[j] = state[j-1] ^ (32'h04C11DB7 >> j & 1 ? top : 0);
      state[0] = top;
    end
    row = state[place];
  end
endfunction
for (genvar k = 0; k < 4; k++) begin localparam ROW = row(k); assign y[k] = ^(a & ROW); end"""
ONLY_FOR_SLANG = {
    "import in a header": (
        "package cfg; localparam STEP = 3; endpackage\n"
        + module("assign y = a + STEP;", "input [3:0] a", "import cfg::*; "),
        4,
        7,
    ),
    "packed array": (
        module(
            "localparam logic [3:0][1:0] T = {2'd1, 2'd0, 2'd3, 2'd2}; assign y = T[a];",
            "input [1:0] a",
        ),
        1,
        3,
    ),
    "array of gates": (
        module("nand g[2:0] (y[2:0], a[5:3], a[2:0]); assign y[3] = 0;", "input [5:0] a"),
        0o63,
        5,
    ),
    "matrix of a constant function": (module(CRC, "input [31:0] a"), 1, 0x04C11DB7 & 15),
    "case inside": (
        module(
            "always_comb case (a) inside [2:5]: y = 1; 3'b1?1: y = 2; default: y = 3; endcase",
            "input [2:0] a",
        ),
        7,
        2,
    ),
}


@pytest.mark.parametrize("front_end", ["slang"], indirect=True)
@pytest.mark.parametrize("name", ONLY_FOR_SLANG)
def test_slang_reads_ordinary_systemverilog(load, name):
    text, a, right = ONLY_FOR_SLANG[name]
    assert column(load(text), [a]) == [right]


@pytest.mark.skipif(not shutil.which("iverilog"), reason="Icarus Verilog is not installed")
def test_random_statements_agree_with_icarus(front_end, tmp_path):
    verdicts = {seed: verdict(seed, tmp_path) for seed in range(20)}
    assert [seed for seed, each in verdicts.items() if each == "wrong"] == []
    if front_end == "slang":
        assert set(verdicts.values()) <= {"agreed", "not simulated"}
    assert "agreed" in verdicts.values()
