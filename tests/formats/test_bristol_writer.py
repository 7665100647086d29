"""What is written must run in a tool that knows XOR, AND and INV alone."""

import random

import pytest

import xmdd
from tests.formats.samples import load
from xmdd.frontend.saving import content
from xmdd.netlist.graph import NetlistBuilder


def run_plainly(text, assignment):
    """The outputs, by a reader that insists on three gates and on one writer for each wire."""
    (gates, wires), inputs, outputs, _, *lines = (line.split() for line in text.splitlines())
    values = {wire: assignment >> wire & 1 for wire in range(sum(map(int, inputs[1:])))}
    for *numbers, kind in lines:
        *operands, target = map(int, numbers[2:])
        assert numbers[:2] == [{"XOR": "2", "AND": "2", "INV": "1"}[kind], "1"]
        assert target not in values
        a, b = values[operands[0]], values[operands[-1]]
        values[target] = {"XOR": a ^ b, "AND": a & b, "INV": 1 - a}[kind]
    assert (len(lines), sorted(values)) == (int(gates), list(range(int(wires))))
    first = int(wires) - sum(map(int, outputs[1:]))
    return sum(values[wire] << wire - first for wire in range(first, int(wires)))


@pytest.mark.parametrize("seed", range(40))
def test_constants_copies_and_repeated_outputs_take_three_gates_only(tmp_path, seed):
    rng, netlist = random.Random(seed), NetlistBuilder(3)
    literals = list(range(8))
    for _ in range(3):
        gate = rng.choice([netlist.both, netlist.xor])(*rng.sample(literals[2:], 2))
        literals += [gate, gate ^ 1]
    roots = rng.choices(literals, k=rng.randint(1, 9))
    names = tuple(f"y{place}" for place in range(len(roots)))
    model = xmdd.Model(("a", "b", "c"), names, logic=netlist.finish(roots))
    text = content(model, "bristol")
    again = load(tmp_path, "bristol", text)
    for k in range(8):
        assert run_plainly(text, k) == again.evaluate(k) == model.evaluate(k)


def test_a_model_with_no_input_still_comes_back(tmp_path):
    text = content(xmdd.from_truth_table([0b101]), "bristol")
    assert load(tmp_path, "bristol", text).evaluate(0) == 0b101


def test_a_word_is_one_value(tmp_path):
    model = load(tmp_path, "slp", "Inputs: a0:a2 b\nOutputs: y0:y1\nbegin\nVNOT y0:y1 a0 b\nend")
    assert content(model, "bristol").splitlines()[1:3] == ["2 3 1", "1 2"]
