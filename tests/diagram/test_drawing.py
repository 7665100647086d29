import random
import re
import shutil
from xml.etree import ElementTree

import pytest

import xmdd

needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


def random_diagram(n, outputs=1, seed=0):
    rng = random.Random(seed)
    table = [rng.getrandbits(outputs) for _ in range(1 << n)]
    return xmdd.reduce(xmdd.from_truth_table(table, outputs=outputs)), table


def read_picture(dot, start, values):
    """Follow the edges from `start` as the manual tells a reader to."""
    labels = dict(re.findall(r'^ *(\w+) \[label="(.*?)"', dot, re.MULTILINE))
    edges = re.findall(r"(\w+) -> (\w+) \[(.*)\]", dot)
    values, negated, node = dict(values), False, start
    while labels[node] not in ("0", "1"):
        is_low = node != start and not values[labels[node]]
        [(node, marks)] = [(to, m) for at, to, m in edges if (at, "dashed" in m) == (node, is_low)]
        negated ^= "dot" in marks
        for name in re.findall(r"x\d+", marks):
            values[name] ^= 1
    return int(labels[node]) ^ negated


@pytest.mark.parametrize("n", range(6))
def test_both_halves_of_a_picture_read_as_the_function(n):
    diagram, table = random_diagram(n, outputs=3, seed=n)
    dot = diagram.draw(bdd=True).dot
    for k, row in enumerate(table):
        values = {f"x{bit}": k >> bit & 1 for bit in range(n)}
        for half in ("bdd", "xmdd"):
            read = [read_picture(dot, f"{half}_output{j}", values) for j in range(3)]
            assert read == [row >> j & 1 for j in range(3)]


def test_nodes_that_merge_share_a_colour():
    model = xmdd.from_expression("(a == c) & (b == d)", inputs=list("abcd"))
    dot = xmdd.reduce(model).draw(bdd=True).dot
    coloured = re.findall(r'(bdd|xmdd)\d+ \[label="(\w)".*fillcolor="(#\w+)"', dot)
    assert sorted(half + name for half, name, _ in coloured) == [
        *["bddb"] * 2 + ["bddc"] * 4 + ["bddd"] * 2,
        *("xmddb", "xmddc", "xmddd"),
    ]
    assert len({entry[1:] for entry in coloured}) == len({entry[2] for entry in coloured}) == 3


@pytest.mark.parametrize("bdd", [False, True])
def test_a_large_diagram_is_refused_with_the_greatest_depth_that_fits(bdd):
    diagram, _ = random_diagram(9, outputs=4)
    with pytest.raises(xmdd.LimitError, match="outputs=") as refusal:
        diagram.draw(bdd=bdd)
    depth, size = map(int, re.findall(r"=(\d+)", str(refusal.value)))
    assert "triangle" in diagram.draw(bdd=bdd, depth=depth).dot
    assert "triangle" not in diagram.draw(bdd=bdd, max_nodes=size).dot
    with pytest.raises(xmdd.LimitError):
        diagram.draw(bdd=bdd, depth=depth + 1)
    assert diagram._repr_svg_() is None


def test_chosen_outputs_bring_only_their_own_nodes():
    diagram = xmdd.reduce(xmdd.from_expression({"left": "a & b", "right": "c | d"}))
    labels = set(re.findall(r'\[label="(\w+)"', diagram.draw(outputs="right").dot))
    assert labels == {"right", "c", "d", "0", "1"}


@needs_graphviz
def test_names_stay_text_in_the_image_that_a_notebook_shows():
    names = ["<b>", 'a"b', "[red]", "$x_1$", "=1+1", "\\N", "&lt;", "{a|b}", "größe", "end\\"]
    model = xmdd.from_truth_table(1, inputs=names, outputs=["\x00\n"])
    image = ElementTree.fromstring(xmdd.reduce(model)._repr_svg_().encode())
    texts = {element.text for element in image.findall(".//{*}text")}
    assert texts >= {*names, "\\x00\\n"}


@needs_graphviz
@pytest.mark.parametrize(
    ("name", "start"),
    [("d.gv", b"digraph"), ("d.svg", b"<?xml"), ("d.PNG", b"\x89PNG"), ("d.pdf", b"%PDF")],
)
def test_the_suffix_picks_the_format(tmp_path, name, start):
    random_diagram(5, outputs=2)[0].draw(tmp_path / name, bdd=True, depth=4)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_notebook_without_graphviz_is_told_what_to_install(monkeypatch):
    class Printer(list):
        text = list.append

    monkeypatch.setenv("PATH", "")
    diagram, printer = random_diagram(3)[0], Printer()
    diagram._repr_pretty_(printer, False)
    assert diagram._repr_svg_() is None
    assert "install Graphviz" in "".join(printer)


@pytest.mark.parametrize(
    "arguments", [{"path": "d.bmp"}, {"path": 3}, {"depth": 0}, {"max_nodes": "9"}, {"outputs": 7}]
)
def test_a_bad_argument_is_refused(arguments):
    with pytest.raises(xmdd.InputError):
        random_diagram(3)[0].draw(**arguments)
