import random
import shutil
import subprocess

import pytest

import xmdd
from tests.shared_models import MODELS, NETLISTS, needs_models


def run(model, **words):
    return model.decode_outputs(model.evaluate(model.encode(**words)))


@needs_models
def test_every_public_module_gives_its_vectors(front_end):
    names = [name for name in NETLISTS if name.startswith("verilog/")]
    assert len(names) >= 12
    for name in names:
        model = xmdd.load(MODELS / name)
        for inputs, outputs in NETLISTS[name]["vectors"]:
            assert model.evaluate(int(inputs[::-1], 2)) == int(outputs[::-1], 2), name


PRODUCT = """module product #(parameter W = 4)(input [W-1:0] a, b, output [2*W-1:0] y);
assign y = a * b; endmodule"""


def test_a_product_costs_what_the_python_one_does(load):
    model = load(PRODUCT, parameters={"W": 16})
    program = xmdd.from_program(lambda a, b: a * b, {"a": 16, "b": 16})
    assert model.netlist.ands == program.netlist.ands
    assert run(model, a=40_000, b=50_001) == {"y": 40_000 * 50_001}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it_reads_the_same(load, encoding):
    assert load(PRODUCT.replace("\n", "\r\n"), "a; b.V", encoding) == load(PRODUCT)


def test_ports_keep_their_signs_and_directions(load, tmp_path):
    (tmp_path / "the header.vh").write_text("`define OFFSET 3")
    model = load("""`include "the header.vh"
        module m(input signed [0:3] a, input [4:1] b, output signed [5:0] y, output top, low);
        assign y = a - `OFFSET, top = a[0], low = b[1]; endmodule""")
    assert run(model, a=-7, b=1) == {"y": -10, "top": 1, "low": 1}


def test_a_word_may_feed_its_own_higher_bits(load):
    model = load("""module m(input [3:0] g, p, output [4:0] c);
        assign c[0] = 0; assign c[4:1] = g | (p & c[3:0]); endmodule""")
    assert run(model, g=1, p=0b0110) == {"c": 0b01110}


def test_a_table_is_read_and_its_gaps_are_dont_cares(load):
    model = load("""module m(input [1:0] a, output [3:0] y); reg [3:0] rom [0:2];
        initial begin rom[0] = 9; rom[1] = 4; rom[2] = 7; end assign y = rom[a]; endmodule""")
    assert [model.evaluate(a) for a in range(4)] == [9, 4, 7, 0]
    assert [model.dont_cares.evaluate(a) for a in range(4)] == [0, 0, 0, 15]


COUNTER = """module m(input clk, en, output reg [1:0] q);
always @(posedge clk) if (en) q <= q + 1; endmodule"""
TWO = "module a(input x, output y); assign y = x; endmodule\n" + PRODUCT


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (COUNTER, {}, "latch 'q'.*cut_latches"),
        ("module m(input d, e, output reg q); always @* if (e) q = d; endmodule", {}, "latch 'q'"),
        (TWO, {}, "'a'.*'product'.*top="),
        (TWO, {"top": "a; !touch x"}, "no plain Verilog name"),
        (TWO, {"top": "missing"}, "missing"),
        (PRODUCT, {"parameters": {"V": 1}}, "V"),
        ("module m(input a, output y);\nwire w; assign y = a & w; endmodule", {}, ":2: .*'w'"),
        ("module m(input a, output y); assign y = a & ~y; endmodule", {}, "loop through 'y'"),
        ("module m(input a, b, output y); assign y = a, y = b; endmodule", {}, "driver"),
        ("module m(input a, output y);\n\nassign y = ; endmodule", {}, r"design.sv:3: syntax"),
    ],
)
def test_what_is_no_function_is_refused_by_name(load, text, options, message):
    with pytest.raises(xmdd.InputError, match=message):
        load(text, **options)


def test_following_the_advice_gives_the_module(load):
    assert run(load(TWO, top="a"), x=1) == {"y": 1}
    assert run(load(COUNTER, cut_latches=True), clk=0, en=1, q=2) == {"q": 2, "q_next": 3}


BINARY = "+ - * / % & | ^ ~^ < <= > >= == != && || << >> >>> <<< === !==".split()  # noqa: SIM905
FORMS = [
    *(f"({{}} {operator} {{}})" for operator in BINARY),
    *(f"({operator}{{}})" for operator in ("-", "~", "!", "&", "|", "^", "~^")),
    *("(|a ? {} : {})", "$signed({})", "$unsigned({})", "{{{}, b}}", "({} ** c[1:0])"),
]


def expression(rng, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice(["a", "b", "c", "a", "b", "c[2:1]", "4'd9", "3'sd5", "c[b]", "c[a +: 2]"])
    form = rng.choice(FORMS)
    return form.format(*(expression(rng, depth - 1) for _ in range(form.count("{}"))))


@pytest.mark.skipif(not shutil.which("iverilog"), reason="Icarus Verilog is not installed")
@pytest.mark.parametrize("seed", range(6))
def test_random_expressions_agree_with_icarus(load, tmp_path, seed):
    rng = random.Random(seed)
    widths = [rng.randint(1, 3), rng.randint(2, 3), rng.randint(3, 4)]
    ports = [
        f"input {rng.choice(['', 'signed'])} [{w - 1}:0] {n}"
        for w, n in zip(widths, "abc", strict=True)
    ]
    texts = [expression(rng, 3) for _ in range(25)]
    body = "".join(f"assign y[{6 * at} +: 6] = {text};\n" for at, text in enumerate(texts))
    model = load(f"module m({', '.join(ports)}, output [149:0] y);\n{body}endmodule")
    wires = ", ".join(f"k[{sum(widths[:at])} +: {size}]" for at, size in enumerate(widths))
    (tmp_path / "bench.sv").write_text(
        f"module bench; integer k; wire [149:0] y; m it({wires}, y);"
        f'initial for (k = 0; k < {1 << sum(widths)}; k++) #1 $display("%b", y); endmodule'
    )
    subprocess.run(["iverilog", "-g2012", "bench.sv", "design.sv"], cwd=tmp_path, check=True)
    rows = subprocess.check_output(["vvp", "a.out"], cwd=tmp_path, text=True).split()
    assert len(rows) == 1 << sum(widths)
    for assignment, row in enumerate(rows):
        wrong = model.evaluate(assignment) ^ int(row.replace("x", "0"), 2)
        assert not wrong, (ports, assignment, texts[(wrong.bit_length() - 1) // 6])


def test_two_blocks_may_share_a_counter(load):
    model = load("""module m(input [3:0] a, output reg [3:0] y, output reg z); integer i;
        always @* for (i = 0; i < 4; i = i + 1) y[i] = a[3 - i];
        always @* begin z = 0; for (i = 0; i < 3; i = i + 1) z = z ^ a[i]; end endmodule""")
    assert run(model, a=0b1011) == {"y": 0b1101, "z": 0}


def test_ports_come_in_the_order_of_the_head(load):
    model = load("module m(z, b, y, a); input a, b; output y, z; assign y = a, z = b; endmodule")
    assert (model.inputs, model.outputs) == (("b", "a"), ("z", "y"))


def test_a_variable_that_is_never_assigned_is_refused(load):
    with pytest.raises(xmdd.InputError, match="nothing drives the wire 'w'"):
        load("module m(input a, output y); logic w; assign y = a & w; endmodule")


def test_the_words_of_a_memory_are_states_in_the_order_of_their_use(load):
    text = """module m(input clk, a, d, output y); reg t[0:1]; reg z;
        always @(posedge clk) begin t[a] <= d; z <= t[1]; end assign y = z; endmodule"""
    assert load(text, cut_latches=True).inputs == ("clk", "a", "d", "y", "t[0]", "t[1]")


def test_a_file_of_words_is_read_as_a_simulator_reads_it(load, tmp_path):
    (tmp_path / "words.hex").write_text("// title\n5// five\n6\n7\n8\n")
    model = load("""module m(input [1:0] a, output [3:0] y); (* rom_style = "block" *)
        reg [3:0] t[0:3]; initial $readmemh("words.hex", t, 1, 2); assign y = t[a]; endmodule""")
    assert [model.evaluate(a) for a in range(4)] == [0, 5, 6, 0]


def test_a_case_of_constants_costs_what_a_table_does(load):
    words = random.Random(0).sample(range(64), 64)
    rows = "".join(f"6'd{at}: y = {word};" for at, word in enumerate(words))
    head = "module m(input [5:0] a, output reg [5:0] y);"
    model = load(f"{head} always @* case (a) {rows} endcase endmodule")
    assert model.netlist.ands == xmdd.from_program(lambda a: words[a], {"a": 6}).netlist.ands


def test_legacy_code_that_slang_refuses_is_read(load):
    model = load("module m(input [3:0] a, output [3:0] y,); assign y = a + 1; endmodule", "old.v")
    assert run(model, a=4) == {"y": 5}
