import bz2
import gzip
import json
import lzma
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xmdd

STORED = Path(__file__).parents[1] / "data" / "oracle_version_1.json"
TABLE = [3, 1, 0, 2, 2, 2, 1, 3, 0, 0, 3, 1, 2, 0, 0, 1]


def load_changed(tmp_path, **changes):
    path = tmp_path / "changed.json"
    path.write_text(json.dumps(json.loads(STORED.read_text()) | changes))
    return xmdd.load_oracle(path)


@pytest.mark.parametrize("kind", ["bit", "phase"])
@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("lower", [False, True])
def test_a_saved_oracle_loads_whole(tmp_path, kind, measure, lower):
    model = xmdd.from_truth_table(TABLE, inputs=["größe", 'a"b', "c\n", "\U0001f600"])
    oracle = xmdd.synthesize(model, kind=kind, measure=measure, ancillas="any", objective="cx")
    oracle = oracle.clifford_t() if lower else oracle
    oracle.save(tmp_path / "oracle.json")
    loaded = xmdd.load_oracle(str(tmp_path / "oracle.json"))
    assert loaded == oracle
    assert (loaded.cost, loaded.to_qasm()) == (oracle.cost, oracle.to_qasm())
    loaded.verify()


def test_an_oracle_with_no_inputs_and_no_gates_loads(tmp_path):
    oracle = xmdd.synthesize(xmdd.from_truth_table([0]))
    oracle.save(tmp_path / "oracle.json")
    assert xmdd.load_oracle(tmp_path / "oracle.json") == oracle


def test_a_file_of_version_1_still_loads():
    oracle = xmdd.load_oracle(STORED)
    assert (oracle.inputs, oracle.outputs, oracle.kind) == (("a", "b", "c"), ("f",), "bit")
    assert [oracle.model.evaluate(index) for index in range(8)] == [0, 0, 0, 1, 0, 0, 0, 0]
    assert oracle.cost.measurements == 1
    oracle.verify()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encoding_and_line_ends_do_not_matter(tmp_path, encoding):
    path = tmp_path / "oracle.json"
    path.write_bytes(STORED.read_text().replace("\n", " \r\n").encode(encoding))
    assert xmdd.load_oracle(path) == xmdd.load_oracle(STORED)


def test_a_well_formed_file_with_a_wrong_circuit_fails_verification(tmp_path):
    oracle = load_changed(tmp_path, gates=[["ccx", [0, 1, 3]]])
    with pytest.raises(xmdd.VerificationError):
        oracle.verify()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": "other"}, "not a saved oracle"),
        ({"version": 4}, "version is 4.*upgrade"),
        ({"version": True}, "version is True"),
        ({"colour": 1}, "no key 'colour'"),
        ({"kind": "both"}, 'kind must be "bit" or "phase"'),
        ({"objective": []}, "objective must be"),
        ({"strategy": 1}, "strategy must be a string"),
        ({"inputs": ["a", "a", "c"]}, "named 2 times"),
        ({"inputs": ["a", 1, "c"]}, r"inputs\[1\] must be a string"),
        ({"outputs": [], "roots": []}, "no outputs"),
        ({"ancillas": -1}, "ancillas must be a count"),
        ({"ancillas": 4_000_000_000}, "past the limit"),
        ({"order": [0, 0, 1]}, "order must be"),
        ({"roots": [99]}, "roots must be"),
        ({"nodes": [[3, 0, 1]]}, r"nodes\[0\] must be a level"),
        ({"nodes": [[0, 0, 2]]}, r"nodes\[0\] must be a level"),
        ({"nodes": [[0, 0, 1], [1, 0, 2]]}, r"nodes\[1\] must be a level"),
        ({"nodes": [[0, 1, 0]]}, r"nodes\[0\] must be new"),
        ({"nodes": [[0, 0, 1], [0, 0, 1]]}, r"nodes\[1\] must be new"),
        ({"gates": {}}, "gates must be a list"),
        ({"gates": ["x"]}, r"gates\[0\] must be \[name"),
        ({"gates": [["rx", [0]]]}, "one of the gates"),
        ({"gates": [["x", [0]], ["cx", [0, 0]]]}, r"gates\[1\] must be on 2"),
        ({"gates": [["x", [5]]]}, "1 of the 5 qubits"),
        ({"gates": [["x", [1.0]]]}, "1 of the 5 qubits"),
        ({"gates": [["measure", [4]]]}, "fresh bit"),
        ({"gates": [["measure", [4], 10**12]]}, "fresh bit"),
        ({"gates": [["measure", [4], 0], ["measure", [4], 0]]}, "fresh bit"),
        ({"gates": [["x", [4], 0]]}, "already measured"),
        ({"gates": [["measure", [4], 0], ["t", [4], 0]]}, "x, z or cz"),
    ],
)
def test_a_broken_field_is_refused_by_name(tmp_path, changes, message):
    with pytest.raises(xmdd.XmddError, match=message):
        load_changed(tmp_path, **changes)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", r"json:1: this is not whole JSON"),
        (b'{\n"format": "xmdd-oracle",\n"gates": [', r"json:3: this is not whole JSON"),
        (b'{"format": "xmdd-oracle", "version": 1}', '"kind" is missing'),
        (b'{"gates": [], "gates": []}', "stands twice"),
        (b"[1]", "not a saved oracle"),
        (b"\xff\x80\x81", "not whole JSON"),
        (b"[" * 100_000, "not a saved oracle|not whole JSON"),
        (b"9" * 10_000, "not a saved oracle"),
    ],
    ids=["empty", "cut", "missing", "repeated", "list", "binary", "deep", "long"],
)
def test_a_broken_file_is_refused_with_its_name(tmp_path, content, message):
    (tmp_path / "broken.json").write_bytes(content)
    with pytest.raises(xmdd.XmddError, match=message) as caught:
        xmdd.load_oracle(tmp_path / "broken.json")
    assert "broken.json" in str(caught.value)


def test_a_path_that_cannot_be_used_is_refused(tmp_path):
    with pytest.raises(xmdd.XmddError, match="absent"):
        xmdd.load_oracle(tmp_path / "absent.json")
    with pytest.raises(xmdd.XmddError, match="absent"):
        xmdd.load_oracle(STORED).save(tmp_path / "absent" / "oracle.json")


def test_limits_apply_to_a_saved_oracle():
    with pytest.raises(xmdd.XmddError, match="limit 'variables'"):
        xmdd.load_oracle(STORED, limits=xmdd.Limits(variables=2))


values = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 6) | st.sampled_from(["x", "cz", "measure", "bit"]),
    lambda inner: st.lists(inner, max_size=3),
)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.data())
def test_a_file_with_one_value_changed_is_refused_or_exports(tmp_path_factory, data):
    holder = document = json.loads(STORED.read_text())
    key = data.draw(st.sampled_from(["gates", "nodes", *document]))
    while isinstance(holder[key], list) and data.draw(st.integers(0, 3)):
        holder, key = holder[key], data.draw(st.integers(0, len(holder[key]) - 1))
    holder[key] = data.draw(values)
    path = tmp_path_factory.getbasetemp() / "changed.json"
    path.write_text(json.dumps(document))
    try:
        oracle = xmdd.load_oracle(path)
        assert f"qreg q[{oracle.cost.qubits}];" in oracle.to_qasm()
        oracle.verify()
    except xmdd.XmddError:
        return


def program_oracle(**options):
    model = xmdd.from_program(lambda x, y: (x + y[0], x < y[1]), {"x": xmdd.Signed(3), "y": [3, 2]})
    return xmdd.synthesize(model, ancillas="any", measure=True, strategy="netlist", **options)


def partial_oracle(**options):
    model = xmdd.from_truth_table([0, None, None, 1, 0, 1, None, 1])
    return xmdd.synthesize(model, dont_cares=True, **options)


@pytest.mark.parametrize("make", [program_oracle, partial_oracle])
@pytest.mark.parametrize(
    "options",
    [{}, {"controls": 2}, {"kind": "phase", "controls": 1}, {"objective": "t_depth"}],
    ids=str,
)
@pytest.mark.parametrize("lower", [False, True])
def test_every_option_survives_and_the_oracle_is_still_proved(tmp_path, make, options, lower):
    oracle = make(**options).clifford_t() if lower else make(**options)
    oracle.save(tmp_path / "oracle.json")
    loaded = xmdd.load_oracle(tmp_path / "oracle.json")
    assert loaded == oracle
    assert (loaded.derivation, loaded.lowered_from) == (oracle.derivation, oracle.lowered_from)
    assert (loaded.model.logic, loaded.model.words) == (oracle.model.logic, oracle.model.words)
    if oracle.partial_model:
        assert loaded.partial_model.dont_cares == oracle.partial_model.dont_cares
    assert loaded.verify().proved


@pytest.mark.parametrize(("suffix", "module"), [(".gz", gzip), (".BZ2", bz2), (".xz", lzma)])
def test_the_suffix_asks_for_compression(tmp_path, suffix, module):
    oracle, path = xmdd.load_oracle(STORED), tmp_path / f"oracle.json{suffix}"
    oracle.save(path)
    assert json.loads(module.decompress(path.read_bytes()))["version"] == 3
    assert xmdd.load_oracle(path) == oracle


@pytest.mark.parametrize(
    ("replacements", "message"),
    [
        (None, "replacements must be a list"),
        ([[0, 1]], r"replacements\[0\] must be \[start, stop, gates\]"),
        ([[0, 1, []], [2, 1, []]], r"replacements\[1\] must be \[start"),
        ([[-1, 1, []]], "0 <= start"),
        ([[0, 1.0, []]], "0 <= start"),
        ([[0, 1, [["x", [99]]]]], r"replacements\[0\]\[2\]\[0\] must be on 1"),
    ],
)
def test_a_broken_replacement_is_refused_by_its_place(tmp_path, replacements, message):
    document = json.loads(STORED.with_name("oracle_version_3.json").read_text())
    (tmp_path / "oracle.json").write_text(json.dumps(document | {"replacements": replacements}))
    with pytest.raises(xmdd.InputError, match=message):
        xmdd.load_oracle(tmp_path / "oracle.json")
