"""Each format's own features, and the errors that its broken files get."""

import json
import shutil
import subprocess

import pytest

import xmdd
from tests.formats.samples import AIG, BINARY_DDDMP, CARRY, JSON, SUM, TEXTS, load, tables
from xmdd import InputError, LimitError, Limits


def dddmp(header, nodes="1 T 1 0 0\n2 1 1 -1\n3 0 2 1"):
    """A dump of `top -> bottom`, with these fields about its variables."""
    count = nodes.count("\n") + 1
    fields = header.replace(" .", "\n.")
    return f"{fields}\n.nnodes {count}\n.nroots 1\n.rootids {count}\n.nodes\n{nodes}\n.end\n"


SUPPORT = ".nvars 3 .nsuppvars 2 .ids 0 2 .permids 2 1"


@pytest.mark.parametrize(
    ("header", "inputs"),
    [
        (f".ver DDDMP-2.0 {SUPPORT}", ("x0", "x2")),
        (f".ver DDDMP-1.0 {SUPPORT} .varnames p q", ("p", "q")),
        (f".ver DDDMP-2.0 {SUPPORT} .suppvarnames p\nq", ("p", "q")),
        (f".ver DDDMP-2.0 {SUPPORT} .orderedvarnames idle q p", ("p", "idle", "q")),
        (f".ver DDDMP-3.0 {SUPPORT} .varnames p idle q", ("p", "idle", "q")),
        (f".ver DDDMP-3.0 {SUPPORT} .varnames idle q p .suppvarnames p q", ("p", "idle", "q")),
    ],
)
def test_dddmp_inputs_come_by_id_and_nodes_count_by_level(tmp_path, header, inputs):
    model = load(tmp_path, "dddmp", dddmp(header))
    assert model.inputs == inputs
    for k in range(1 << len(inputs)):
        assert model.evaluate(k) == (k & 1 or not k >> len(inputs) - 1)


def test_dddmp_may_have_two_terminals_on_short_lines(tmp_path):
    text = dddmp(SUPPORT, "1 F 0 0\n2 T 0 0\n3 1 2 1\n4 0 3 2")
    assert tables(load(tmp_path, "dddmp", text)) == [0b1011]


def test_binary_dddmp_unescapes_its_bytes(tmp_path):
    header = ".mode B .nvars 6 .nsuppvars 6 .ids 0 1 2 3 4 5"
    head = dddmp(header, "\n").partition(".nodes\n")[0].encode()
    # The variable 5 is written as 0x0a, which must be escaped.
    model = load(tmp_path, "bdd", head + b".nodes\n\x00\x00\x24\x00\x01.end\n")
    assert tables(model) == [0xFFFFFFFF << 32]


def test_json_may_be_reindented_with_its_nodes_in_any_order(tmp_path):
    entries = dict(reversed(json.loads(JSON).items()))
    model = load(tmp_path, "json", json.dumps(entries, indent=4))
    assert model == load(tmp_path, "json", JSON)
    assert model.bdd.order == (2, 0, 1)


def test_binary_aiger_written_in_windows_text_mode_is_the_same(tmp_path):
    content = b"aig 6 5 0 1 1\n12\n\x0a\x01i0 a\n"
    model = load(tmp_path, "aig", content.replace(b"\n", b"\r\n"))
    assert (model.inputs[:2], tables(model)) == (("a", "x1"), [0xAAAAAAAA])


@pytest.mark.parametrize(
    ("suffix", "text", "expected"),
    [
        ("pla", ".i 2\n.o 1\n.type esop\n1- 1\n-1 1\n", [0b0110]),
        ("pla", ".i 2\n.o 2\n.type fdr\n00|1-\n11|~1\n10|00\n", [0b0001, 0b1000]),
        ("pla", ".i 2\n.o 1\n.type fr\n1- 1\n0- 0\n.end\n", [0b1010]),
        ("pla", ".i 2\n.o 3\n1\n0 1\n01\n", [0b0010, 0, 0b0010]),
        ("pla", ".i 2\n.o 3\n.ilb a\n b\n.phase 101\n1 2 4 3 2\n", [0b1010, 0, 0]),
        ("pla", "A title\n.mv 3 2 1\n10 1\n.e\nNotes\n", [0b0010]),
        ("pla", ".i 0\n.o 2\n10\n", [1, 0]),
        ("blif", ".inputs a\n.outputs y z a\n.names y\n1\n.names z\n.end", [0b11, 0, 0b10]),
        ("blif", ".inputs a b\n.outputs y\n.names a b y\n1\\\n1 0\n.area 3\n.end", [0b0111]),
        ("blif", ".inputs a\n.outputs y\n.names a y\n1 1\n.exdc\n.names a y\n0 1\n.end", [0b10]),
        ("blif", ".inputs a\n.clock c d\n.outputs y\n.names a d y\n10 1\n.end", [0b0010]),
        ("aag", "aag 0 0 0 2 0\n1\n0\n", [1, 0]),
        ("aag", "aag 9 2 0 0 1 1\n18\n4\n7\n6 18 5\nb0 bad\n", [0b1101]),
        ("cnf", "p cnf 3 1\n2\n-3 0\n", [0b11001111]),
        ("cnf", "p cnf 2 2\n-1 0 2 0\n", [0b0100]),
        ("cnf", "p cnf 2 1\n1 2 0\n%\n0\n", [0b1110]),
        ("cnf", "p cnf 3 2\nx1 -2 0\nx 2 3 3 0\n", [0b10001000]),
        ("cnf", "p cnf 2 1\n1 0\nx1 2 0\n", [0b0010]),
        ("cnf", "p cnf 1 2\n1 0\n0\n", [0]),
        ("cnf", "p cnf 1 0\n", [0b11]),
        ("truth", "1\n0\n", [1, 0]),
    ],
)
def test_a_feature_of_a_format_is_read_as_specified(tmp_path, suffix, text, expected):
    assert tables(load(tmp_path, suffix, text)) == expected


@pytest.mark.parametrize(
    ("gate", "table"),
    [
        ("AND(a, b, c)", 0x80),
        ("NAND(a, b, c)", 0x7F),
        ("OR(a, b, c)", 0xFE),
        ("NOR(a, b, c)", 0x01),
        ("XOR(a, b, c)", 0x96),
        ("XNOR(a, b, c)", 0x69),
        ("NOT(a)", 0x55),
        ("BUFF(b)", 0xCC),
        ("buf( c )", 0xF0),
        ("LUT 0xd8 ( a, b, c )", 0xD8),
        ("gnd", 0x00),
        ("vdd", 0xFF),
    ],
)
def test_each_bench_gate_has_its_table(tmp_path, gate, table):
    text = f"INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\ny = {gate}\n"
    assert tables(load(tmp_path, "bench", text)) == [table]


@pytest.mark.parametrize(
    ("comments", "inputs"),
    [
        ("c 2 Engine\nc 3$ aux", ("x1", "Engine", "aux")),
        ("c 1 Air Bag\nc 2 Engine\nc 3 Roof", ("Air Bag", "Engine", "Roof")),
        ("c 3 literals in each clause\nc 9 ghost", ("x1", "x2", "x3")),
        ("c 1 Door\nc 2 Door\nc 3 x1", ("Door_1", "Door_2", "x1")),
        ("c 3 x1", ("x1_", "x2", "x1")),
    ],
)
def test_cnf_comments_name_the_variables(tmp_path, comments, inputs):
    assert load(tmp_path, "cnf", f"{comments}\np cnf 3 1\n1 0\n").inputs == inputs


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        ("bench", "INPUT(t)\nOUTPUT(q)\nq = DFF(d)\nd = XOR(q, t)\n"),
        ("blif", ".inputs t\n.outputs q\n.latch d q re clk 0\n.names q t d\n01 1\n10 1\n.end\n"),
        ("aag", "aag 5 1 1 1 3\n2\n4 10 1\n4\n6 4 2\n8 5 3\n10 9 7\ni0 t\nl0 q\no0 q\n"),
        ("aig", b"aig 5 1 1 1 3\n10\n4\n\x02\x02\x03\x02\x01\x02i0 t\nl0 q\no0 q\n"),
    ],
)
def test_a_sequential_circuit_is_refused_unless_its_latches_are_cut(tmp_path, suffix, text):
    with pytest.raises(InputError, match=r":\d: the circuit is sequential.* 'q'.*--cut-latches"):
        load(tmp_path, suffix, text)
    model = load(tmp_path, suffix, text, cut_latches=True)
    assert (model.inputs, model.outputs) == (("t", "q"), ("q", "q_next"))
    assert tables(model) == [0b1100, 0b0110]


def test_blif_without_its_end_is_read_with_a_warning(tmp_path):
    with pytest.warns(UserWarning, match=r"m\.blif:18: .* may be cut short"):
        model = load(tmp_path, "blif", TEXTS["blif"].removesuffix(".end\n"))
    assert tables(model) == [SUM, CARRY]


def nested_blif(depth, copies):
    """Each model is `copies` of the next in a row, and the last is an inverter."""
    ports = ".inputs w0\n.outputs w" + str(copies)
    lines = []
    for level in range(depth):
        calls = [f".subckt m{level + 1} w0=w{k} w{copies}=w{k + 1}" for k in range(copies)]
        lines += [f".model m{level}", ports, *calls, ".end"]
    return "\n".join([*lines, f".model m{depth}", ports, f".names w0 w{copies}\n0 1\n.end"])


def test_subcircuits_nest_deeply_up_to_the_limit(tmp_path):
    assert tables(load(tmp_path, "blif", nested_blif(1500, 1))) == [0b01]
    with pytest.raises(LimitError, match="'nesting'"):
        load(tmp_path, "blif", nested_blif(5, 1), limits=Limits(nesting=4))


def test_subcircuits_that_would_expand_to_billions_are_refused(tmp_path):
    assert tables(load(tmp_path, "blif", nested_blif(4, 2))) == [0b10]
    with pytest.raises(LimitError, match="'signals'"):
        load(tmp_path, "blif", nested_blif(40, 2))


@pytest.mark.parametrize(
    ("suffix", "old", "new", "message"),
    [
        ("dddmp", "7 2 0 5 6\n", "", "22: the file ends after 6 nodes, but its header declares 7"),
        ("dddmp", ".nnodes 7", ".nnodes 6", "22: expected .end"),
        ("dddmp", ".mode A", ".add", "3: this is an ADD"),
        ("dddmp", "1 T 1 0 0", "1 T 2.5 0 0", "16: the terminal '2.5'"),
        ("dddmp", "5 0 1 1 2", "5 0 1 1 6", "20: node 6 is used, but not defined"),
        ("dddmp", "5 0 1 1 2", "5 0 2 1 2", "20: node 5 tests variable 2"),
        ("dddmp", "5 0 1 1 2", "5 2 1 1 2", "20: this node is labelled '2'"),
        ("dddmp", "5 0 1 1 2", "4 0 1 1 2", "20: expected node 5"),
        ("dddmp", ".permids 1 2 0", ".permids 0 1 2", "9: the header contradicts itself"),
        ("dddmp", ".ids 0 1 2", ".ids 0 1 1", "10: .ids must be distinct"),
        ("dddmp", ".rootids 4 7", ".rootids 4 8", "13: node 8 is used"),
        ("dddmp", "names a b c", "names a b", "8: .suppvarnames has 2 items"),
        ("dddmp", ".end\n", ".end\n.ver DDDMP-2.0\n", "24: the file goes on after .end"),
        ("json", '"6": [1, "F", 2],\n', "", "8: '7' refers to node 6, which is missing"),
        ("json", '"5": [1, 2,', '"5": [1, 7,', "7: '5' refers to node 7"),
        ("json", '"6":', '"5":', "7: '5' is defined twice"),
        ("json", '"carry": 7', '"carry": 77777777', "3: 'roots' refers to node 77777777"),
        ("json", '"a": 1', '"a": 0', "2: 'level_of_var' puts two variables on one level"),
        ("json", '"3": [1,', '"3": [9,', "5: '3' must be a node's number"),
        ("json", '"roots"', '"rots"', " this is no BDD dump"),
        ("json", "[2,", "[" * 100_000, " the JSON nests too deeply"),
        ("pla", "010 10", "01 10", "9: this cube has 2 inputs, but .i declares 3"),
        ("pla", "010 10", "010 101", "9: this cube has 3 outputs, but .o declares 2"),
        ("pla", "010 10", "0101 0", "9: this cube has 4 inputs"),
        ("pla", "010 10", "0 1\n0 10", "9: this cube has 1 input,"),
        ("pla", "010 10", "0?0 10", r"9: '\?' cannot stand here"),
        ("pla", "-11 01\n", "", "14: the file ends after 6 cubes"),
        ("pla", ".ilb a b c", ".ilb a b", "4: .ilb has 2 names"),
        ("pla", ".ilb a b c", ".ilb a b a", "4: two inputs are named 'a'"),
        ("pla", ".type fd", ".type r", "6: the type 'r' gives no on-set"),
        ("pla", ".i 3", ".mv 4 2 3 2", "2: .mv is for multiple-valued logic"),
        ("pla", ".e\n", ".e\n000 11\n", "16: the table goes on after .e"),
        ("pla", ".i 3\n", "", "7: .i is missing"),
        ("blif", ".names g h", ".names g z", "6: the signal 'z' is used but never defined"),
        ("blif", "s=sum k=h", "s=sum k=g", "9: the signal 'g' is already defined on line 8"),
        ("blif", "p=a", "p=carry", r"\d+: the signal '.*' depends on itself"),
        ("blif", "01 1", "011 1", "15: this cube has 3 inputs, but .names declares 2"),
        ("blif", "10 1", "10 0", "16: this cover mixes"),
        ("blif", "half p=a", "third p=a", "8: the file gives no logic for the subcircuit 'third'"),
        ("blif", "p=a", "r=a", "8: the model 'half' has no port 'r'"),
        ("blif", ".names p q k\n11 1", ".subckt full a=p", "17: the model 'full' contains itself"),
        (
            "blif",
            ".names p q k\n11 1",
            ".gate and2 a=p b=q O=k",
            "17: '.gate' needs a cell library",
        ),
        ("blif", "11 1\n.end\n", "", "17: the file ends without .end"),
        ("bench", "XOR(a, b)", "XOR(a, z)", "9: the signal 'z' is used but never defined"),
        ("bench", "OUTPUT(sum)", "OUTPUT(total)", "5: the signal 'total' is used"),
        ("bench", "g = NAND", "t = NAND", "10: the signal 't' is already defined on line 9"),
        ("bench", "XOR(a, b)", "XOR(a, sum)", "9: the signal 'sum' depends on itself"),
        ("bench", "XOR(a, b)", "NOT(a, b)", "9: NOT takes 1 operand, but this one has 2"),
        ("bench", "XOR(a, b)", "MAJ(a, b)", "9: 'MAJ' is no gate type"),
        ("bench", "XOR(a, b)", "MUX(a, b, c)", "9: tools differ"),
        ("bench", "XOR(a, b)", "LUT 0x1f (a, b)", "9: this LUT needs a table of 4 bits"),
        ("bench", "NAND(t, c)", "NAND(t, c", "11: expected INPUT"),
        ("aag", "18 17 15\n", "", "13: the file ends after 6 gates, but its header declares 7"),
        ("aag", "8 4 2", "8 4 20", r"\d+: the signal '\d+' depends on itself"),
        ("aag", "10 5 3", "8 5 3", "9: the signal '8' is already defined on line 8"),
        ("aag", "10 5 3", "11 5 3", "9: only an even literal"),
        ("aag", "10 5 3", "10 5 22", "9: the literal 22 is past"),
        ("aag", "2 7\n", "2 6\n", "10: the signal '18' is used|5: the signal '18' is used"),
        ("aag", "2 7\n", "2 7 0 1\n", "1: the file has constraints"),
        ("aag", "i2 c", "i3 c", "16: 'i3' names nothing"),
        ("aag", "i2 c", "i2 b", " two inputs are named 'b'"),
        ("cnf", "2 3 0\n", "", "7: the file ends after 2 clauses, but its header declares 3"),
        ("cnf", "2 3 0\n", "2 3", "8: the last clause does not end in 0"),
        ("cnf", "2 3 0\n", "2 3 0 1 0", "8: the header declares 3 clauses, but this is one more"),
        ("cnf", "1 3 0", "1 4 0", "7: this clause uses variable 4"),
        ("cnf", "1 3 0", "1 b 0", "7: a literal must be an integer, not 'b'"),
        ("cnf", "p cnf", "p knf", "5: expected 'p cnf"),
        ("truth", "11101000", "1110", "2: this table has 4 digits, not the 8 of the first line"),
        ("truth", "10010110", "1001011", "1: this table has 7 digits, not a power of two"),
        ("truth", "11101000", "1110100x", "2: a table holds only 0 and 1"),
    ],
    ids=lambda value: value[:24],
)
def test_a_broken_file_gets_its_name_line_and_cause(tmp_path, suffix, old, new, message):
    assert old in TEXTS[suffix]
    with pytest.raises(InputError, match=rf"m\.{suffix}:(?:{message})"):
        load(tmp_path, suffix, TEXTS[suffix].replace(old, new, 1))


@pytest.mark.parametrize(
    ("suffix", "content", "message"),
    [
        ("aig", AIG.replace(bytes([4, 2, 5]), bytes([9, 2, 5])), "gate 1 does not read earlier"),
        ("aig", AIG.replace(bytes([4, 2, 5]), bytes([0, 2, 5])), "gate 1 does not read earlier"),
        ("aig", AIG[:25], "the file ends after 2 gates"),
        ("bdd", BINARY_DDDMP.replace(b"\x61\x04", b"\x61\x7e"), "node 5 is damaged"),
        ("bdd", BINARY_DDDMP[:-7], "the file ends after 6 nodes"),
        ("aag", b"aag 0 0 0 0 0\n", "the file has no outputs"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_binary_file_gets_its_cause(tmp_path, suffix, content, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, suffix, content)


@pytest.mark.parametrize(
    ("suffix", "commands"),
    [
        ("blif", "write_blif"),
        ("blif", "strash; if -K 4; write_blif"),
        ("pla", "collapse; write_pla"),
        ("aig", "strash; write_aiger -s"),
        ("bench", "strash; write_bench -l"),
        ("bench", "strash; if -K 4; write_bench"),
    ],
)
def test_a_multiplier_that_abc_writes_multiplies(tmp_path, suffix, commands):
    abc = shutil.which("berkeley-abc") or shutil.which("abc")
    if abc is None:
        pytest.skip("ABC is not installed")
    script = f"gen -N 3 -m nested.blif; read nested.blif; {commands} out.{suffix}"
    subprocess.run([abc, "-q", script], cwd=tmp_path, check=True, capture_output=True)
    for name in ("nested.blif", f"out.{suffix}"):
        model = xmdd.load(tmp_path / name)
        assert [model.evaluate(k) for k in range(64)] == [(k & 7) * (k >> 3) for k in range(64)]


def test_a_pla_cut_short_in_its_header_is_refused(tmp_path):
    (tmp_path / "cut.pla").write_text(".i 2\n.o 1\n.ilb a b\n.ob ")
    with pytest.raises(InputError, match=r"cut\.pla:4: the file ends before its first cube"):
        xmdd.load(tmp_path / "cut.pla")


def test_outputs_that_a_pla_does_not_name_get_their_numbers(tmp_path):
    (tmp_path / "short.pla").write_text(".i 1\n.o 3\n.ob f\n1 101\n.e\n")
    with pytest.warns(UserWarning, match=r"\.ob leaves out"):
        model = xmdd.load(tmp_path / "short.pla")
    assert (model.outputs, model.evaluate(1)) == (("f", "1", "2"), 0b101)
