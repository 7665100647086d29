"""RevLib's reversible circuits, against a simulation of their gates."""

import cmath
import random

import pytest

import xmdd
from tests.formats.samples import REAL, load
from xmdd import InputError, InputWarning, LimitError

pytestmark = pytest.mark.filterwarnings("error::xmdd.InputWarning")


def circuit(gates, header="", variables="a b c"):
    lines = [".version 1.0", f".variables {variables}", header, ".begin", gates, ".end"]
    return "\n".join(lines).replace(" / ", "\n")


def rows(model):
    return [model.evaluate(k) for k in range(1 << len(model.inputs))]


def test_constants_and_garbage_are_no_inputs_and_no_outputs(tmp_path):
    text = circuit("t3 p q r", ".numvars 3 / .constants --0 / .garbage 11-", "p q r")
    for suffix in ("real", "txt"):
        model = load(tmp_path, suffix, text)
        assert (model.inputs, model.outputs, rows(model)) == (("p", "q"), ("r",), [0, 0, 0, 1])
    assert rows(load(tmp_path, "real", text.replace("--0", "- - 1"))) == [1, 1, 1, 0]


def run(gates, bits):
    bits = dict(bits)
    for name, words in gates:
        targets = 1 if name == "t" else 2
        a, b = ([None, *words])[-2:]
        if not all(bits[word[-1]] != word.startswith("-") for word in words[:-targets]):
            continue
        if name == "t":
            bits[b] ^= 1
        elif name == "f":
            bits[a], bits[b] = bits[b], bits[a]
        elif name == "p":
            bits[b] ^= bits[a]
            bits[a] ^= 1
        else:
            bits[a] ^= 1
            bits[b] ^= bits[a]
    return sum(bit << place for place, bit in enumerate(bits.values()))


@pytest.mark.parametrize("seed", range(20))
def test_a_random_circuit_is_the_permutation_of_its_gates(tmp_path, seed):
    rng, gates = random.Random(seed), []
    for name in rng.choices(["t", "f", "p", "pi"], k=12):
        size = {"t": rng.randint(1, 5), "f": rng.randint(2, 5)}.get(name, 3)
        controls = size - (1 if name == "t" else 2)
        words = rng.sample("abcde", size)
        words[:controls] = [rng.choice(["", "-"]) + word for word in words[:controls]]
        gates.append((name, words))
    lines = (f"{name}{rng.choice(['', len(words)])} {' '.join(words)}" for name, words in gates)
    model = load(tmp_path, "real", circuit("\n".join(lines), variables="a b c d e"))
    starts = [{name: k >> at & 1 for at, name in enumerate("abcde")} for k in range(32)]
    assert rows(model) == [run(gates, start) for start in starts]


def amplitudes(gates, start):
    """The state after gates (power of NOT, control, target), by complex amplitudes."""
    state = {start: 1}
    for power, control, target in gates:
        turn, after = cmath.exp(1j * cmath.pi * power), dict.fromkeys(range(8), 0)
        for k, amplitude in state.items():
            phase = turn if k >> control & 1 else 1
            after[k] += amplitude * (1 + phase) / 2
            after[k ^ 1 << target] += amplitude * (1 - phase) / 2
        state = after
    return state


def test_v_gates_are_refused_or_read_as_their_amplitudes_say(tmp_path):
    rng, names, read = random.Random(0), {1: "t2", 0.5: "v", -0.5: "v+"}, 0
    for _ in range(300):
        pairs = [(0, 2), (1, 2), (0, 1)]
        gates = [(rng.choice([*names]), *rng.choice(pairs)) for _ in range(rng.randint(2, 5))]
        text = "\n".join(f"{names[power]} {'abc'[a]} {'abc'[b]}" for power, a, b in gates)
        try:
            model = load(tmp_path, "real", circuit(text))
        except InputError:
            continue
        read += any(power != 1 for power, _, _ in gates)
        for k, row in enumerate(rows(model)):
            assert amplitudes(gates, k)[row] == pytest.approx(1)
    assert read > 15


TOFFOLI_OF_V = "v b c / t2 a b / v+ b c / t2 a b / v a c"


def test_a_toffoli_made_of_v_gates_is_a_toffoli(tmp_path):
    assert rows(load(tmp_path, "real", circuit(TOFFOLI_OF_V))) == [0, 1, 2, 7, 4, 5, 6, 3]


def test_garbage_may_end_between_0_and_1(tmp_path):
    assert (
        rows(load(tmp_path, "real", circuit("v a c / t2 a b", ".garbage 1-1"))) == [0, 1, 1, 0] * 2
    )


def test_a_v_gate_that_fires_on_one_input_in_a_trillion_is_found(tmp_path):
    names = " ".join(f"x{k}" for k in range(40))
    text = circuit(f"v {names} y", variables=f"{names} y")
    with pytest.raises(InputError, match="leave the output 'y' between 0 and 1"):
        load(tmp_path, "real", text)


def test_a_define_is_expanded_and_replaces_the_gate_of_its_name(tmp_path):
    header = f".define tof a b c / .cost 5 / .description by Barenco / {TOFFOLI_OF_V} / .enddefine"
    header += " / .define p x y z / TOF z y x / .enddefine"
    model = load(tmp_path, "real", circuit("p3 a b c", header))
    assert rows(model) == rows(load(tmp_path, "real", circuit("t3 b c a")))


def test_a_module_takes_further_controls_before_its_variables(tmp_path):
    module = ".module swap / .numvars 2 / .variables u v / .begin / t2 u v / t2 v u / t2 u v / .end"
    model = load(tmp_path, "real", circuit("swap -a b c / swap a b", module))
    assert rows(model) == rows(load(tmp_path, "real", circuit("f3 -a b c / f2 a b")))


def test_labels_name_the_bits_unless_they_repeat(tmp_path):
    model = load(tmp_path, "real", circuit("t3 a b c", '.inputs "in 1" x x / .outputs g g f'))
    assert (model.inputs, model.outputs) == (("in 1", "b", "c"), ("a", "b", "f"))


def test_buses_are_words_also_when_outputs_are_picked(tmp_path):
    header = ".inputbus x b a / .outputbus y c a"
    model = load(tmp_path, "real", circuit("t2 b c", header))
    assert model.decode_outputs(model.evaluate(model.encode(x=1, c=0))) == {"y": 1, "b": 1}
    picked = load(tmp_path, "real", circuit("t2 b c", header), outputs=["c", "a"])
    assert picked.decode_outputs(2) == {"y": 2}


def test_a_state_is_a_latch(tmp_path):
    text = circuit("t2 b a", ".garbage 11- / .state s a")
    with pytest.raises(InputError, match="sequential"):
        load(tmp_path, "real", text)
    model = load(tmp_path, "real", text, cut_latches=True)
    assert (model.inputs, model.outputs) == (("b", "c", "a"), ("c", "a_next"))
    assert rows(model) == [0, 2, 1, 3, 2, 0, 3, 1]


def test_outputs_with_the_names_of_inputs_give_a_proved_oracle(tmp_path):
    oracle = xmdd.synthesize(load(tmp_path, "real", circuit("t3 a b c / f2 a c")))
    assert "proved" in str(oracle.verify()).lower()


@pytest.mark.parametrize(
    ("header", "doubt"),
    [(".inputs a b 0", "'c' is labelled 0"), (".constants --0 / .garbage --1", "wrong way round")],
)
def test_a_header_that_contradicts_itself_gets_a_warning(tmp_path, header, doubt):
    with pytest.warns(InputWarning, match=doubt):
        load(tmp_path, "real", circuit("t3 a b c", header))


@pytest.mark.parametrize(
    ("gates", "header", "message"),
    [
        ("t3 a b", "", ":5: 't3' is followed by 2 variables"),
        ("f1 a", "", "takes at least 2 variables"),
        ("p a b", "", "takes 3 variables"),
        ("t2 a a", "", "names a variable twice"),
        ("t2 a -b", "", "only a control can be negative"),
        ("t2 a z", "", "'z' is no variable"),
        ("h1 a", "", "'h1' is a quantum gate"),
        ("q1:-4 a", "", "is a quantum gate"),
        ("majority a b c", "", "no gate type"),
        ("010", "", r"truth table \(\.spec\)"),
        ("v a b / t2 b c / v a b", "", ":6: V gates leave the control 'b'"),
        ("t1 a / .end / t1 b", "", "follows the circuit's .end"),
        ("", ".numvars 4", ".numvars is 4, but .variables names 3"),
        ("", ".constants --", "for each of 3 variables"),
        ("", ".garbage 111", "every variable ends as garbage"),
        ("", ".outputs f", "1 name for 3 variables"),
        ("", ".variables d", "already stands on line 2"),
        ("", ".inputbus x a z", "'z' is no variable"),
        ("", ".module m other.real", "kept in another file"),
        ("", ".define m a / m a / .enddefine", "'m' is no gate type"),
    ],
)
def test_a_fault_is_refused_by_name(tmp_path, gates, header, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, "real", circuit(gates, header))


def test_a_file_that_is_cut_short_is_refused(tmp_path):
    for size in range(len(REAL.rstrip())):
        with pytest.raises(InputError):
            load(tmp_path, "real", REAL[:size])


def test_defines_may_nest_deeply_but_not_grow_past_the_limit(tmp_path):
    def nested(depth, calls):
        levels = (f".define g{k + 1}_ a / {f'g{k}_ a / ' * calls}.enddefine" for k in range(depth))
        return circuit(f"g{depth}_ b", "\n".join([".define g0_ a / t1 a / .enddefine", *levels]))

    assert load(tmp_path, "real", nested(3000, 1)).evaluate(0) == 2
    with pytest.raises(LimitError, match="signals"):
        load(tmp_path, "real", nested(60, 2))
