"""What holds for every format."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import sys

import pytest

import xmdd
from tests.formats.samples import CARRY, FILES, SUM, TEXTS, load, tables
from xmdd import InputError, LimitError, Limits

each_file = pytest.mark.parametrize("suffix", FILES)
SEVERAL_OUTPUTS = [suffix for suffix in FILES if suffix != "cnf"]


@each_file
def test_each_sample_is_a_full_adder(tmp_path, suffix):
    model = load(tmp_path, suffix, FILES[suffix])
    assert tables(model) == ([CARRY] if suffix == "cnf" else [SUM, CARRY])
    assert model.inputs == (("x0", "x1", "x2") if suffix == "truth" else ("a", "b", "c"))
    assert model.outputs == {"cnf": ("f",), "truth": ("f0", "f1")}.get(suffix, ("sum", "carry"))


@each_file
def test_a_suffix_in_capitals_the_content_or_a_name_picks_the_reader(tmp_path, suffix):
    model = load(tmp_path, suffix, FILES[suffix])
    assert load(tmp_path, suffix.upper(), FILES[suffix]) == model
    assert load(tmp_path, "", FILES[suffix]) == model
    assert load(tmp_path, "txt", FILES[suffix]) == model
    assert load(tmp_path, "blif", FILES[suffix], format=suffix) == model


@each_file
@pytest.mark.parametrize(("ending", "module"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_compressed_files_open_directly(tmp_path, suffix, ending, module):
    packed = module.compress(FILES[suffix])
    assert load(tmp_path, f"{suffix}.{ending}", packed) == load(tmp_path, suffix, FILES[suffix])
    with pytest.raises(InputError, match="cannot be decompressed"):
        load(tmp_path, f"{suffix}.{ending}", packed[:-9])


@each_file
def test_a_dash_reads_standard_input(tmp_path, monkeypatch, suffix):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(FILES[suffix]))))
    assert xmdd.load("-") == load(tmp_path, suffix, FILES[suffix])


def swap_keyword_case(text):
    keywords = r"(?m)^\.\w+|^aag|^p cnf|^c\b(?!\n.outputs)|^[io]\d|INPUT|OUTPUT|NAND|XOR|fd|\bT\b"
    return re.sub(keywords, lambda keyword: keyword[0].swapcase(), text)


SAVED_AS = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Latin-1 comment": lambda text: text.replace("a full", "größe\x85 1").encode("latin-1"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "indented": lambda text: "  " + text.replace("\n", "\n  "),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "keywords in another case": swap_keyword_case,
    "no last newline": str.rstrip,
}


@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize("suffix", TEXTS)
def test_a_file_as_really_saved_gives_the_same_model(tmp_path, suffix, way):
    clean, content = load(tmp_path, suffix, TEXTS[suffix]), SAVED_AS[way](TEXTS[suffix])
    assert load(tmp_path, suffix, content) == clean
    assert load(tmp_path, "", content) == clean


@pytest.mark.parametrize("suffix", ["dddmp", "bdd", "json", "cnf", "aig", "pla"])
def test_a_file_cut_at_any_byte_is_refused_or_is_the_same_function(tmp_path, suffix):
    content = FILES[suffix]
    whole, refused = tables(load(tmp_path, suffix, content)), 0
    # Before its .p, a PLA is a whole table that has no cubes.
    for size in range(content.find(b".p 7") + 4 if suffix == "pla" else 0, len(content)):
        try:
            assert tables(load(tmp_path, suffix, content[:size])) == whole
        except InputError:
            refused += 1
    assert refused > 30


@pytest.mark.parametrize("suffix", SEVERAL_OUTPUTS)
def test_outputs_are_picked_by_name_or_index(tmp_path, suffix):
    first, second = load(tmp_path, suffix, FILES[suffix]).outputs
    model = load(tmp_path, suffix, FILES[suffix], outputs=[second, 0])
    assert (model.outputs, tables(model)) == ((second, first), [CARRY, SUM])
    assert len(load(tmp_path, suffix, FILES[suffix], outputs=first).bdd) == 3
    assert load(tmp_path, suffix, FILES[suffix], outputs=["1"]).outputs == (second,)
    with pytest.raises(InputError, match=f"no output 'cary'; pick from '{first}', '{second}'"):
        load(tmp_path, suffix, FILES[suffix], outputs=["cary"])


@pytest.mark.parametrize("outputs", [[], [2], [-1], [True], [1.0], 2.5])
def test_a_bad_pick_of_outputs_is_refused(tmp_path, outputs):
    with pytest.raises(InputError, match="output"):
        load(tmp_path, "pla", FILES["pla"], outputs=outputs)


def test_inputs_reorders_adds_and_drops_unused_ones(tmp_path):
    text = ".i 3\n.o 1\n.ilb p idle q\n1-0 1\n"
    assert tables(load(tmp_path, "pla", text, inputs=["q", "spare", "p"])) == [0b01010000]
    with pytest.raises(InputError, match=r"m\.pla: inputs lacks 'q'"):
        load(tmp_path, "pla", text, inputs=["p"])


def test_inputs_names_those_of_a_file_that_names_none(tmp_path):
    model = load(tmp_path, "truth", "0010", inputs=["p", "q"])
    assert (model.inputs, tables(model)) == (("p", "q"), [0b0010])
    assert tables(load(tmp_path, "truth", "0010", inputs=["x1", "x0"])) == [0b0100]


@pytest.mark.parametrize(
    ("suffix", "text", "limit"),
    [
        ("cnf", "p cnf 4000000000 1\n1 0\n", "variables"),
        ("cnf", "p cnf 1 4000000000\n1 0\n", "signals"),
        ("pla", ".i 4000000000\n.o 1\n", "variables"),
        ("pla", ".i 1\n.o 4000000000\n", "outputs"),
        ("aig", "aig 4000000000 4000000000 0 1 0\n2\n", "variables"),
        ("aig", "aig 4000000001 1 0 1 4000000000\n2\n", "signals"),
        ("dddmp", TEXTS["dddmp"].replace(".nvars 3", ".nvars 4000000000"), "variables"),
        ("dddmp", TEXTS["dddmp"].replace(".nnodes 7", ".nnodes 4000000000"), "nodes"),
    ],
)
def test_a_header_that_claims_billions_is_refused(tmp_path, suffix, text, limit):
    with pytest.raises(LimitError, match=rf"m\.{suffix}:\d+: .*4,000,000,000.*--limit {limit}=N"):
        load(tmp_path, suffix, text)


@each_file
@pytest.mark.parametrize("limit", ["variables", "nodes", "file_size"])
def test_every_reader_keeps_to_the_limits(tmp_path, suffix, limit):
    with pytest.raises(LimitError, match=f"'{limit}' of 2;"):
        load(tmp_path, suffix, FILES[suffix], limits=Limits(**{limit: 2})).solutions()


def test_the_size_limit_counts_bytes_after_decompression(tmp_path):
    packed = gzip.compress(FILES["cnf"] + b" " * 100_000)
    with pytest.raises(LimitError, match="once decompressed"):
        load(tmp_path, "cnf.gz", packed, limits=Limits(file_size=10_000))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "is empty"),
        ("Dear reader,\n", {}, "name it with --format"),
        ("0110", {"format": "edif"}, "'edif' is no format"),
        ("0110", {"limits": {"nodes": 5}}, "must be an xmdd.Limits"),
        ("0110", {"inputs": "ab"}, "must be a list of names"),
    ],
)
def test_what_cannot_be_loaded_is_refused(tmp_path, content, options, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, "", content, **options)
