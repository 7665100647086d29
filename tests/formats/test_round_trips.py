"""Random functions, written in each format and read back."""

import dataclasses

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xmdd
from tests.formats.samples import FILES, load, tables
from xmdd import InputError
from xmdd.formats.source import Source
from xmdd.frontend.loading import read
from xmdd.frontend.saving import content

seeded = settings(derandomize=True, deadline=None, max_examples=30, database=None)


@st.composite
def functions(draw):
    width = draw(st.integers(1, 5))
    return width, draw(st.lists(st.integers(0, (1 << (1 << width)) - 1), min_size=1, max_size=3))


def ones(width, table):
    """The minterms of a table, each as a list of bits."""
    return [[k >> i & 1 for i in range(width)] for k in range(1 << width) if table >> k & 1]


def as_pla(width, outputs):
    rows = [f"{k:0{width}b}"[::-1] + " " for k in range(1 << width)]
    rows = [row + "".join(str(t >> k & 1) for t in outputs) for k, row in enumerate(rows)]
    return "\n".join([f".i {width}", f".o {len(outputs)}", *rows])


def as_esop(width, outputs):
    lines = [f".i {width}", f".o {len(outputs)}", ".type esop"]
    for term in range(1 << width):
        below = [k for k in range(1 << width) if k & term == k]
        parities = "".join(str(sum(table >> k for k in below) & 1) for table in outputs)
        lines.append("".join("-1"[term >> i & 1] for i in range(width)) + " " + parities)
    return "\n".join(lines)


def as_blif(width, outputs):
    inputs = " ".join(f"i{i}" for i in range(width))
    lines = [f".inputs {inputs}"]
    for j, table in enumerate(outputs):
        value = 0 if j % 2 and ones(width, ~table) else 1
        lines += [f".outputs o{j}", f".names {inputs} o{j}"]
        rows = ones(width, table if value else ~table)
        lines += ["".join(map(str, bits)) + f" {value}" for bits in rows]
    return "\n".join([*lines, ".end"])


def as_bench(width, outputs):
    lines = [f"INPUT(v{i}_1)\nv{i}_0 = NOT(v{i}_1)" for i in range(width)]
    for k in range(1 << width):
        lines.append(f"m{k} = AND({', '.join(f'v{i}_{k >> i & 1}' for i in range(width))})")
    for j, table in enumerate(outputs):
        terms = ", ".join(f"m{k}" for k in range(1 << width) if table >> k & 1)
        lines.append(f"OUTPUT(o{j})\no{j} = " + (f"OR({terms})" if terms else "gnd"))
    return "\n".join(lines)


def and_gates(width, outputs):
    gates = []

    def both(first, second):
        gates.append((2 * (width + len(gates) + 1), max(first, second), min(first, second)))
        return gates[-1][0]

    roots = []
    for table in outputs:
        none = 1
        for bits in ones(width, table):
            term = 1
            for i, bit in enumerate(bits):
                term = both(term, 2 * i + 3 - bit)
            none = both(none, term ^ 1)
        roots.append(f"{none ^ 1}\n")
    return f"{width + len(gates)} {width} 0 {len(outputs)} {len(gates)}\n", "".join(roots), gates


def as_ascii_aiger(width, outputs):
    header, roots, gates = and_gates(width, outputs)
    inputs = "".join(f"{2 * i + 2}\n" for i in range(width))
    return f"aag {header}{inputs}{roots}" + "".join(f"{a} {b} {c}\n" for a, b, c in gates[::-1])


def as_binary_aiger(width, outputs):
    header, roots, gates = and_gates(width, outputs)
    text = f"aig {header}{roots}"
    for result, first, second in gates:
        for delta in (result - first, first - second):
            text += chr(delta) if delta < 128 else chr(delta % 128 + 128) + chr(delta // 128)
    return text


def as_truth(width, outputs):
    return "\n".join(f"{table:0{1 << width}b}" for table in outputs)


def as_cnf(width, table):
    rows = ones(width, ~table)
    clauses = [" ".join(str(-i if b else i) for i, b in enumerate(r, 1)) + " 0" for r in rows]
    return "\n".join([f"p cnf {width} {len(clauses)}", *clauses])


def from_text(text):
    return read(Source("random", text.encode("latin-1")), None)


@pytest.mark.parametrize(
    "writer", [as_pla, as_esop, as_blif, as_bench, as_ascii_aiger, as_binary_aiger, as_truth]
)
@seeded
@given(functions())
def test_a_random_function_is_read_back(writer, function):
    width, outputs = function
    model = from_text(writer(width, outputs))
    assert (len(model.inputs), tables(model)) == (width, outputs)


@seeded
@given(functions())
def test_a_random_function_is_read_back_from_clauses(function):
    width, outputs = function
    assert tables(from_text(as_cnf(width, outputs[0]))) == outputs[:1]


@st.composite
def models(draw):
    """Models in any variable order, with unused inputs, any names, and repeated output names."""
    width, outputs = draw(functions())
    model = from_text(as_truth(width, outputs))
    name = st.text('ab _#"\\\t\nß\x00\u2028', max_size=4) | st.sampled_from(
        ["a b", "a_b", ".end", "#", "T", "1", "f"]
    )
    size = width + draw(st.integers(0, 3))
    inputs = draw(st.lists(name, min_size=size, max_size=size, unique=True))
    levels = tuple(level + size - width for level in model.bdd.levels)
    order = tuple(draw(st.permutations(range(size))))
    bdd = dataclasses.replace(model.bdd, order=order, levels=levels)
    return xmdd.Model(tuple(inputs), tuple(draw(name) for _ in outputs), bdd)


@pytest.mark.parametrize("format", ["dddmp", "json"])
@settings(seeded, max_examples=60)
@given(models())
def test_a_saved_model_loads_again_whole(format, model):
    assert read(Source("saved", content(model, format).encode()), None) == model


@pytest.mark.parametrize("name", ["m.dddmp", "m.JSON", "m.bdd.gz", "m.json.bz2", "m.dddmp.xz"])
def test_the_suffix_picks_the_writer_and_the_compression(tmp_path, name):
    model = load(tmp_path, "blif", FILES["blif"])
    xmdd.save(model, tmp_path / name)
    assert xmdd.load(tmp_path / name) == model
    assert (tmp_path / name).read_bytes().isascii() == (name.count(".") == 1)


@pytest.mark.parametrize(
    ("name", "format", "message"),
    [("m.txt", None, "the suffix names no format"), ("m.json", "pla", "cannot be written as pla")],
)
def test_a_refused_save_leaves_the_old_file(tmp_path, name, format, message):
    (tmp_path / name).write_text("old")
    with pytest.raises(InputError, match=message):
        xmdd.save(xmdd.from_expression("a"), tmp_path / name, format)
    assert (tmp_path / name).read_text() == "old"


def test_a_dash_saves_to_standard_output(capsys):
    model = xmdd.from_expression("a")
    xmdd.save(model, "-", "dddmp")
    assert from_text(capsys.readouterr().out) == model


@pytest.mark.parametrize("module", ["dd.cudd", "dd.autoref"])
def test_dd_and_xmdd_read_each_others_json(tmp_path, monkeypatch, module):
    monkeypatch.chdir(tmp_path)
    manager = pytest.importorskip(module).BDD()
    manager.declare("c", "b", "a", "idle")
    functions = {"y": manager.add_expr("~a & b | c"), "never": manager.false, "1": manager.true}
    model = xmdd.from_bdd(functions)
    xmdd.save(xmdd.from_bdd(functions, inputs=["c", "a", "idle", "b"]), "ours.json")
    assert manager.load("ours.json") == functions
    manager.dump("theirs.json", functions)
    assert xmdd.load("theirs.json") == model


def test_cudd_and_xmdd_read_each_others_dddmp(tmp_path):
    manager = pytest.importorskip("dd.cudd").BDD()
    manager.declare("a", "b", "c", "idle")
    manager.reorder({"c": 0, "idle": 1, "a": 2, "b": 3})
    function, path = manager.add_expr("~(a & ~b | c)"), str(tmp_path / "m.dddmp")
    xmdd.save(xmdd.from_bdd({"named": function}), path)
    assert manager.load(path) == [function]
    manager.dump(path, [function])
    assert xmdd.load(path) == xmdd.from_bdd(function)
